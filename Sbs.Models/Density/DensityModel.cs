namespace Sbs.Models;

/// <summary>
/// Your own model: named parameters and a log density.
/// The evidence means something only if the prior is proper and no constant is left out.
/// </summary>
/// <param name="Parameters">Made with the methods of <see cref="Parameter"/>.</param>
/// <param name="LogDensity">
/// log likelihood + log prior at natural values; −∞ outside the support. It is called from several threads.
/// </param>
public sealed record DensityModel(IReadOnlyList<Parameter> Parameters, Func<Point, double> LogDensity) : Model<DensityFit>
{
    /// <summary>The parameters.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init => field = [.. value]; } = [.. Parameters];

    /// <summary>
    /// Writes the gradient of the log density, if you have it.
    /// It is checked against differences. With it, a model may have thousands of parameters.
    /// </summary>
    /// <remarks>It is not an Option, because C# would not convert a lambda to one.</remarks>
    public Action<Point, Gradient>? Gradient { get; init; }

    /// <summary>A start in place of the search for modes and their Laplace approximations.</summary>
    public Option<DensityStart> GivenStart { get; init; }

    /// <summary>Whether pilot runs refit the start before the replicates use it.</summary>
    public bool Refine { get; init; } = true;

    /// <summary>Given if this is the density of a program.</summary>
    internal Presentation? Presentation { get; init; }

    /// <summary>Given if that program has effects.</summary>
    internal KnownEffects? Effects { get; init; }

    /// <summary>
    /// The bridge from the unrefined start, on the unconstrained scale, to step through with <see cref="Smc.Generations"/>.
    /// </summary>
    /// <param name="key">For the starting points of the search for modes.</param>
    public Fin<Bridge<ImmutableArray<double>>> Bridge(Key key) =>
        Failures.Guard(() =>
            from space in ParameterSpace.Of(Parameters)
            from given in GivenOn(space)
            select new DensityRecipe(this, space, given.FirstOrDefault(), new(new(), key, Execution.Sequential)).FirstBridge());

    /// <summary>The function that reads a particle of <see cref="Bridge"/> as natural values.</summary>
    public Fin<Func<ImmutableArray<double>, Point>> Reader() =>
        Space().Map<Func<Reals, Point>>(space => free => space.Constrain(free).Point);

    internal override Description Describe(Description description)
    {
        var space = Space().OrThrow();
        return new DensityFingerprint(this, space)
            .Describe(description, GivenStart.Map(given => given.StandIn(space).OrThrow()))
            .Add("model", "density")
            .Add("parameters", space.Schema.Names)
            .Add("gradient", Gradient is not null)
            .Add("refine", Refine);
    }

    internal override Fin<IRecipe<DensityFit>> Prepare(RunContext run) =>
        from space in Space()
        from given in GivenOn(space)
        select (IRecipe<DensityFit>)new LargeRoute(this, space, given.FirstOrDefault(), run);

    /// <summary>Without a gradient, a climb and a draw from a dense start both cost the square of the dimension.</summary>
    internal override Forecast? Forecast()
    {
        const double Fixed = 40_000, Each = 3000, EachPair = 20, IfBent = 20;
        if (Gradient is not null || !Refine || Space().Case is not ParameterSpace space)
        {
            return null;
        }

        int size = space.Dimension;
        var (origin, row) = (new double[size].AsImmutable(), new double[size]);
        void Evaluate()
        {
            ObjectiveOn(space).At(origin);
            for (int pass = 0; pass < 3 * size; pass++)
            {
                Spans.AddScaled(row, 1, origin.AsSpan());
            }
        }

        double fewest = Fixed + (Each * size) + (EachPair * size * size);
        string advice = size > LargeRoute.MostForUsualSearch
            ? "Give it a Gradient, or write it as a program, and it will take some 200,000."
            : "Take all that does not depend on the parameters out of the density, or write it as a program, which works on whole vectors.";
        return new($"Without a gradient, a density of {Wording.Count(size, "parameter")}", fewest, IfBent * fewest, Evaluate, advice);
    }

    /// <summary>A start that is used as it is takes the moves of the usual search, and so has its limit.</summary>
    internal Fin<ParameterSpace> Space() => ParameterSpace.Of(Parameters, hasGradient: Gradient is not null && Refine);

    internal Objective ObjectiveOn(ParameterSpace space) => new(free => space.LogDensity(LogDensity, free), GradientOn(space));

    /// <summary>The density within one cell of a symmetry, times the number of cells, which has the same evidence.</summary>
    internal Objective ObjectiveOn(ParameterSpace space, Symmetry symmetry)
    {
        double logCells = symmetry.LogCells;
        double InCell(Point point) => symmetry.Contains(point.Values) ? LogDensity(point) + logCells : double.NegativeInfinity;
        Func<Point, double> logDensity = symmetry.IsTrivial ? LogDensity : InCell;
        return new(free => space.LogDensity(logDensity, free), GradientOn(space));
    }

    internal AddGradient? GradientOn(ParameterSpace space) =>
        Gradient is { } write ? (free, factor, sum) => space.AddGradient(write, free, factor, sum) : null;

    private Fin<RealStart[]> GivenOn(ParameterSpace space) => Checks.Collect(GivenStart.AsEnumerable().Select(start => start.Build(space)));
}
