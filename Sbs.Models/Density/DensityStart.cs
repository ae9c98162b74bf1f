namespace Sbs.Models;

/// <summary>A start for a <see cref="DensityModel"/>, in place of the Laplace approximation.</summary>
public sealed class DensityStart
{
    private DensityStart(Func<ParameterSpace, Fin<RealStart>> build, Func<ParameterSpace, Fin<RealStart>>? standIn = null) =>
        (Build, StandIn) = (build, standIn ?? build);

    internal Func<ParameterSpace, Fin<RealStart>> Build { get; }

    /// <summary>A law that tells this start from others in a stored run's fingerprint, and that no tuning of Sbs changes.</summary>
    internal Func<ParameterSpace, Fin<RealStart>> StandIn { get; }

    /// <summary>
    /// A point estimate with a standard error for each value. The start is Gaussian on the unconstrained scale, and so
    /// log-Gaussian for a positive parameter; with degrees of freedom it is a Student t.
    /// </summary>
    public static DensityStart Around(
        IReadOnlyList<ParameterValue> estimate,
        IReadOnlyList<ParameterValue> scales,
        Option<double> degreesOfFreedom = default) => new(space =>
        from values in space.Flatten(estimate, "The start's estimate")
        from errors in space.Flatten(scales, "The start's scales")
        from centre in space.FreeInside(values, "The start's estimate")
        from gaussian in Gaussian.Independent(centre, space.FreeScales(values, errors))
        from valid in Failures.All(Checks.Between(degreesOfFreedom.IfNone(1), 1, 1e6, "The degrees of freedom"))
        select degreesOfFreedom.Case is double freedom ? new MultivariateT(gaussian.Affine, freedom) : (RealStart)gaussian);

    /// <summary>
    /// The prior, or any law that you can draw from: a sampler of natural values and its normalised log density.
    /// </summary>
    public static DensityStart From(Func<RandomSource, IReadOnlyList<ParameterValue>> sample, Func<Point, double> logDensity) =>
        new(space => Starts.From(
            random => space.Flatten(sample(random), "The start's sampler")
                .Bind(values => space.FreeInside(values, "A draw from the start"))
                .OrThrow(),
            free => space.LogDensity(logDensity, free)));

    /// <summary>
    /// A Student t fitted to draws from another tool.
    /// Columns are named like <c>mu</c>, and <c>theta[1]</c> or <c>theta.1</c>.
    /// </summary>
    public static DensityStart FromDraws(Table draws) => new(
        space => ReadDraws(draws, space)
            .Map<RealStart>(cloud => StudentMixture.Refit(StudentMixture.Marginals(cloud), cloud, 1, Execution.Sequential)),
        space => ReadDraws(draws, space).Map<RealStart>(StudentMixture.Marginals));

    /// <summary>
    /// A law on the unconstrained scale, such as a correlated <see cref="Gaussian"/>. The coordinates follow the
    /// parameters: a real value itself, the log of a distance from one bound, the logit between two, for a simplex the
    /// log ratios to its last value, and for an ordered vector its first value and the logs of its gaps.
    /// </summary>
    public static DensityStart Unconstrained(Start<ImmutableArray<double>> start) => new(space =>
    {
        int length = start.Sample(new Key(0).Open()).Length;
        return length != space.Dimension
            ? new InputError($"The start has {length} coordinates, and the model has {space.Dimension}.")
            : start;
    });

    /// <summary>A mixture of starts, for a posterior with several modes.</summary>
    public static DensityStart Mixture(params IEnumerable<(double Weight, DensityStart Start)> components)
    {
        var parts = components.ToArray();
        Fin<RealStart> Mix(Func<DensityStart, Fin<RealStart>> lawOf) =>
            Checks.Collect(parts.Select(part => lawOf(part.Start).Map(law => (part.Weight, law)))).Bind(laws => Starts.Mixture(laws));
        return new(space => Mix(start => start.Build(space)), space => Mix(start => start.StandIn(space)));
    }

    private static Fin<Cloud> ReadDraws(Table draws, ParameterSpace space)
    {
        Fin<Column> Find(string name) =>
            draws.Find(name.Replace('[', '.').TrimEnd(']')) is { IsSucc: true } found ? found : draws.Find(name);
        Fin<Reals> ReadRow(ReadOnlyMemory<double>[] columns, int row) =>
            space.FreeInside(Array.ConvertAll(columns, column => column.Span[row]), $"{draws.Source}, {draws.Line(row)},");
        return from columns in Checks.Collect(space.Schema.Names.Select(name => Find(name).Bind(draws.Numbers)))
               from enough in Failures.All(Failures.Require(draws.RowCount >= 10, $"{draws.Source} must hold at least 10 draws."))
               from points in Checks.Collect(Enumerable.Range(0, draws.RowCount).Select(row => ReadRow(columns, row)))
               select Cloud.Of(points, Weights.Equal(points.Length).Values);
    }
}
