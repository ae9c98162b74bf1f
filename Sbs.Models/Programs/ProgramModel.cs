namespace Sbs.Models;

/// <summary>
/// Your own model as a query over <see cref="Prior"/> and <see cref="Observe"/>. The query runs once and builds an immutable graph,
/// which gives the normalised density, its gradient, a simulator and a fingerprint.
/// </summary>
public abstract record ProgramModel : Model<ProgramFit>
{
    private readonly Lazy<CompiledProgram> compiled;
    private readonly Lazy<ProgramWalker> walker;

    private protected ProgramModel(ImmutableList<Site> sites, Report reported) =>
        (Sites, Reported, compiled, walker) = (sites, reported, new(() => new(sites, reported.Values)), new(() => new(Compiled)));

    internal ImmutableList<Site> Sites { get; }

    /// <summary>What it selects for the report, after what its parts do.</summary>
    internal Report Reported { get; }

    /// <exception cref="SbsException">The program has a mistake that only shows in the whole of it.</exception>
    internal CompiledProgram Compiled => compiled.Value;

    internal ProgramWalker Walker => walker.Value;

    internal override Offers Offers => new(Sensitivity: Compiled.Scaled.Length > 0, Loo: Walker.Units.Names.Length > 0);

    /// <summary>A draw from the prior, with data drawn given it: the values of a fit, and then those of each observation.</summary>
    public Fin<Point> Simulate(Key key) => Failures.Guard<Point>(() => Walker.Simulate(key.Open()));

    /// <summary>New data, drawn given one draw of a fit. Over the draws of a fit, this is the posterior predictive law.</summary>
    public Fin<Point> Predict(Point draw, Key key) => Failures.Guard<Point>(() => Walker.Predict(draw, key.Open()));

    /// <summary>The log likelihood of each observation, at one draw of a fit.</summary>
    public Fin<Point> LogLikelihoods(Point draw) => Failures.Guard<Point>(() => Walker.LogLikelihoods(draw));

    /// <summary>log likelihood + log prior at one draw of a fit, with every constant. It allocates nothing.</summary>
    /// <param name="draw">The natural values.</param>
    /// <param name="gradient">If given, it gets the derivative in each value of the parameters, in the order of the draw.</param>
    /// <exception cref="SbsException">The draw is not of this program.</exception>
    public double LogDensity(Point draw, Span<double> gradient = default) => Walker.LogDensity(draw, gradient);

    /// <summary>
    /// One trial for <c>Sampler.Calibrate</c>: it simulates from the prior, fits the simulated data, and ranks each true value.
    /// </summary>
    public Fin<IReadOnlyList<Rank>> Trial(Settings settings, Key key, Execution? execution = null) =>
        from truth in Simulate(key.Split("data"))
        from fit in With(site => site is Observation seen ? seen with { Data = truth.Vector(seen.Name).ToArray() } : site)
            .Fit(settings, key.Split("fit"), execution)
        select (IReadOnlyList<Rank>)
        [
            .. fit.Best.Parameters.Where(parameter => parameter.Varies)
                .Select(parameter => fit.Posterior.Rank(parameter.Name, point => point[parameter.Name], truth[parameter.Name])),
        ];

    /// <summary>The statements, one to a line.</summary>
    public sealed override string ToString() => string.Join('\n', Sites.Select(site => $"{site.Name} ~ {(object?)site.Law ?? site.Value}"));

    /// <summary>The same program with some statements changed. Their values must stay the same nodes.</summary>
    internal ProgramModel With(Func<Site, Site> change) => new ProgramModel<Unit>([.. Sites.Select(change)], default, Reported);

    /// <summary>The same program, on the same coordinates, with some of <see cref="CompiledProgram.Scaled"/> widened.</summary>
    internal ProgramModel WithPriorScale(double factor, params string[] names) =>
        With(site => site is Latent && names.Contains(site.Name) ? site with { Law = site.Law!.Widened(factor) } : site);

    /// <summary>The same program without one observation, by its index among <see cref="LogLikelihoods"/>.</summary>
    internal ProgramModel Without(int observation)
    {
        foreach (var seen in Sites.OfType<Observation>())
        {
            if (observation < seen.Units.Length)
            {
                return With(site => ReferenceEquals(site, seen) ? seen with { Omitted = seen.Omitted.Add(observation) } : site);
            }

            observation -= seen.Units.Length;
        }

        throw new ArgumentOutOfRangeException(nameof(observation));
    }

    internal override Description Describe(Description description) => description
        .Add("model", "program")
        .Add("parameters", Compiled.Schema.Variables.Select(variable => variable.Name).ToArray())
        .Add("priors", sink => Write(Sites.OfType<Latent>(), [], sink))
        .Add("observations", sink => Write(Sites.OfType<Observation>(), [], sink))
        .Add("reported values", sink => Write([], Reported.Values.Select(value => value.Value), sink));

    internal override Fin<IRecipe<ProgramFit>> Prepare(RunContext run) =>
        Compiled.Density.Prepare(run).Map<IRecipe<ProgramFit>>(recipe => new ProgramRecipe(recipe, this));

    /// <summary>Part of the stored format. A law goes by its name and its arguments, so that the form of its density may change.</summary>
    private static void Write(IEnumerable<Site> sites, IEnumerable<Expr> values, Action<ReadOnlySpan<byte>> sink)
    {
        var writer = new ContentWriter(sink);
        List<Expr> nodes = [.. values];
        foreach (var site in sites)
        {
            writer.Write($"{site.Name} ~ {(site is Latent { IsOrdered: true } ? "ordered " : "")}{site.Law?.Kind}");
            double[] data = site is Observation seen ? [.. seen.Data, .. seen.Omitted] : [];
            nodes.AddRange([site.Value, .. site.Law?.Arguments ?? [], (double[])[.. data, data.Length]]);
        }

        Graph.Write([.. nodes], writer);
        writer.Flush();
    }

    private sealed class ProgramRecipe(IRecipe<DensityFit> recipe, ProgramModel program) : IRecipe<ProgramFit>
    {
        public Fin<ProgramFit> Follow(Execution execution) => recipe.Follow(execution).Map(fit => new ProgramFit(fit.Contents, program));
    }
}

/// <summary>
/// A program, or a part of one, with the value that it selects. If that is a <see cref="Report"/>, its values are in the fit of this
/// program, and of any that takes it in.
/// </summary>
/// <typeparam name="T">The type of that value.</typeparam>
public sealed record ProgramModel<T> : ProgramModel
{
    private readonly T selected;

    internal ProgramModel(ImmutableList<Site> sites, T selected, Report? ofParts = null)
        : base(sites, (ofParts ?? Report.Empty).Union(selected as Report ?? Report.Empty)) => this.selected = selected;

    /// <summary>For <c>let</c> and <c>select</c> in a query.</summary>
    public ProgramModel<TResult> Select<TResult>(Func<T, TResult> select) => new(Sites, select(selected), Reported);

    /// <summary>For <c>from</c> in a query: this program, and then another that may use its value.</summary>
    public ProgramModel<TResult> SelectMany<TNext, TResult>(Func<T, ProgramModel<TNext>> following, Func<T, TNext, TResult> select)
    {
        var next = following(selected);
        return new(Sites.AddRange(next.Sites), select(selected, next.selected), Reported.Union(next.Reported));
    }
}
