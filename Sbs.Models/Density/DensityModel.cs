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

    /// <summary>
    /// The bridge from the unrefined start, on the unconstrained scale, to step through with <see cref="Smc.Generations"/>.
    /// </summary>
    /// <param name="key">For the starting points of the search for modes.</param>
    public Fin<Bridge<ImmutableArray<double>>> Bridge(Key key) =>
        Failures.Guard(() => Prepare(key, Execution.Sequential).Map(prepared => prepared.Bridge));

    /// <summary>The function that reads a particle of <see cref="Bridge"/> as natural values.</summary>
    public Fin<Func<ImmutableArray<double>, Point>> Reader() =>
        ParameterSpace.Of(Parameters).Map<Func<Reals, Point>>(space => free => space.Constrain(free).Point);

    /// <summary>Code cannot be hashed, so the density stands for itself by its values at fixed points, to nine digits.</summary>
    internal override Description Describe(Description description)
    {
        var space = ParameterSpace.Of(Parameters).OrThrow();
        var objective = ObjectiveOn(space);
        var start = GivenStart.Map(given => given.StandIn(space).OrThrow());

        // These points are part of the stored format. Their scales run from 1 to 1,000.
        Reals FixedPoint(int attempt) =>
            Spans.Tabulate(space.Dimension, axis => Math.Sin((1.0 + attempt) * (1 + axis)) * Math.Pow(10, attempt / 1000)).AsImmutable();
        Reals[] probes =
        [
            .. Enumerable.Range(0, 4000).Select(FixedPoint).Where(point => double.IsFinite(objective.At(point))).Take(8),
            .. start.Map(law => law.Sample(new Key(0).Open())),
        ];
        string Values(Func<Reals, double> density) => string.Join(' ', probes.Select(probe => Invariant.Say($"{density(probe):G9}")));
        return description
            .Add("model", "density")
            .Add("parameters", space.Schema.Names)
            .Add("log density", Values(objective.At))
            .Add("gradient", Gradient is not null)
            .Add("start", start.Map(law => Values(law.LogDensity)))
            .Add("refine", Refine);
    }

    private protected override Fin<DensityFit> Run(Settings settings, Key key, Execution execution) =>
        Prepare(key, execution).Bind(prepared =>
        {
            var (space, bridge, approximation, atypical) = prepared;
            var plan = Refine
                ? new DensityPlan(bridge, ObjectiveOn(space), atypical, execution).Plan(space.Dimension)
                : RealPlans.Direct(bridge, space.Dimension, 1000);
            return Sampling.Run([plan], settings, key, execution).Map(posteriors =>
            {
                var contents = new FitContents(
                    key.Seed,
                    $"A log density of {Wording.Count(space.Schema.Names.Length, "value")}",
                    approximation.Name + (Refine ? ", refitted to pilot runs" : ""),
                    ["The prior is part of the log density."],
                    []);
                var natural = posteriors[0].Select(free => space.Constrain(free).Point);
                return new DensityFit(contents.With([FitContents.Summarise(1, natural, approximation, execution)], space.Schema.Names));
            });
        });

    private Fin<Prepared> Prepare(Key key, Execution execution) => ParameterSpace.Of(Parameters).Bind(space =>
    {
        var objective = ObjectiveOn(space);
        Point Natural(Reals free) => space.Constrain(free).Point;
        static (RealStart, RealStart, Option<double>, bool) AsGiven(RealStart law) => (law, law, Option<double>.None, false);
        var (start, shown, logEvidence, atypical) = GivenStart.Case is DensityStart given
            ? AsGiven(given.Build(space).OrThrow())
            : Laplace(space, objective, key.Split("modes"), execution);
        var bridge = new Bridge<Reals>(start, free => space.LogDensity(LogDensity, free), AdaptiveKernel.Family(GradientOn(space)))
        {
            Describe = free => Natural(free).ToString(),
        };
        string name = GivenStart.IsSome ? "given start" : "Laplace";
        var approximation = new Approximation(name, logEvidence, random => Natural(shown.Sample(random)));
        return CheckGradient(space, objective, Spans.Tabulate(3, index => start.Sample(key.Split("gradient").Split(index).Open())))
            .Map(_ => new Prepared(space, bridge, approximation, atypical));
    });

    private (RealStart Start, RealStart Shown, Option<double> LogEvidence, bool Atypical) Laplace(
        ParameterSpace space, Objective objective, Key key, Execution execution)
    {
        var starts = ModeSearch.Scatter(objective, space.Dimension, key);
        if (starts.Length == 0)
        {
            var origin = space.Constrain(new double[space.Dimension].AsImmutable()).Point;
            throw new SbsException(new SamplerError(
                Invariant.Say($"The log density is not finite at any point tried: it is {LogDensity(origin)} at {origin}. ")
                + "Check it, declare the parameters' constraints, or give a start."));
        }

        var (laplace, logEvidence) = ModeSearch.Run(objective, starts, key, execution);
        foreach (var (axis, sd) in laplace.Components.Cast<Gaussian>().SelectMany(mode => mode.Sd.Index()))
        {
            if (!(sd < 1e30))
            {
                throw new SbsException(new SamplerError(
                    $"The log density does not fall off in {Wording.Quote(space.NameOf(axis))}, so the posterior is improper. "
                    + "Give it a proper prior."));
            }
        }

        if (!DensityPlan.IsAtypical(laplace, logEvidence, objective, key.Split("check")))
        {
            return (RealPlans.WithHeavyTails(laplace), laplace, logEvidence, false);
        }

        Reals[] best = [.. starts.OrderByDescending(objective.At).Take(16)];
        var cloud = SliceChains.Run(objective, best, key.Split("chains"), execution);
        return (DensityPlan.Cover(cloud, null, objective, execution), laplace, logEvidence, true);
    }

    private Fin<Unit> CheckGradient(ParameterSpace space, Objective objective, Reals[] points)
    {
        foreach (var point in points.Where(point => Gradient is not null && double.IsFinite(objective.At(point))))
        {
            if (objective.FindWrongSlope(point) is (int axis, double given, double expected))
            {
                return new InputError(
                    Invariant.Say($"The gradient is wrong for {Wording.Quote(space.NameOf(axis))} at {space.Constrain(point).Point}: ")
                    + Invariant.Say($"on the unconstrained scale it gives {given:G6}, and differences give {expected:G6}."));
            }
        }

        return Unit.Default;
    }

    private Objective ObjectiveOn(ParameterSpace space) => new(free => space.LogDensity(LogDensity, free), GradientOn(space));

    private AddGradient? GradientOn(ParameterSpace space) =>
        Gradient is { } write ? (free, factor, sum) => space.AddGradient(write, free, factor, sum) : null;

    private sealed record Prepared(ParameterSpace Space, Bridge<Reals> Bridge, Approximation Approximation, bool AtypicalMode);
}
