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
    /// It is checked against differences, and then speeds up the search and the moves.
    /// </summary>
    /// <remarks>It is not an Option, because C# would not convert a lambda to one.</remarks>
    public Action<Point, Gradient>? Gradient { get; init; }

    /// <summary>A start in place of the search for modes and their Laplace approximations.</summary>
    public Option<DensityStart> GivenStart { get; init; }

    /// <summary>Whether pilot runs refit the start before the replicates use it.</summary>
    public bool Refine { get; init; } = true;

    /// <summary>Given if this is the density of a program.</summary>
    internal Presentation? Presentation { get; init; }

    /// <summary>
    /// The bridge from the unrefined start, on the unconstrained scale, to step through with <see cref="Smc.Generations"/>.
    /// </summary>
    /// <param name="key">For the starting points of the search for modes.</param>
    public Fin<Bridge<ImmutableArray<double>>> Bridge(Key key) =>
        Failures.Guard(() => RecipeFor(new(new(), key, Execution.Sequential)).Map(recipe => recipe.FirstBridge()));

    /// <summary>The function that reads a particle of <see cref="Bridge"/> as natural values.</summary>
    public Fin<Func<ImmutableArray<double>, Point>> Reader() =>
        ParameterSpace.Of(Parameters).Map<Func<Reals, Point>>(space => free => space.Constrain(free).Point);

    internal override Description Describe(Description description)
    {
        var space = ParameterSpace.Of(Parameters).OrThrow();
        return new DensityFingerprint(this, space)
            .Describe(description, GivenStart.Map(given => given.StandIn(space).OrThrow()))
            .Add("model", "density")
            .Add("parameters", space.Schema.Names)
            .Add("gradient", Gradient is not null)
            .Add("refine", Refine);
    }

    internal override Fin<IRecipe<DensityFit>> Prepare(RunContext run) => RecipeFor(run).Map(recipe => (IRecipe<DensityFit>)recipe);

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

    private Fin<DensityRecipe> RecipeFor(RunContext run) =>
        from space in ParameterSpace.Of(Parameters)
        from given in Checks.Collect(GivenStart.AsEnumerable().Select(start => start.Build(space)))
        select new DensityRecipe(this, space, given.FirstOrDefault(), run);
}
