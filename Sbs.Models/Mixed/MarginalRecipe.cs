namespace Sbs.Models;

/// <summary>The parts of a regression that has variances: a few coordinates are sampled, and all else is integrated out.</summary>
internal sealed class MarginalRecipe<TFit>(MixedProblem problem, RunContext run, Func<MixedPosterior, Execution, TFit> summarise)
    : Recipe<MixedApproximation, MixedPoint, TFit>(run)
    where TFit : Fit
{
    /// <summary>
    /// The start's tails are heavier than the posterior's, so weights that keep this share of the draws effective are safe, and cost
    /// less than moves. A pilot is small, and needs a larger share to learn from.
    /// </summary>
    private const double Threshold = 0.04, PilotThreshold = 0.1;

    /// <summary>The nanoseconds that a population is given, within these sizes. Replicates are added until the draws are precise.</summary>
    private const double PopulationCost = 6.5e7, FewestParticles = 256, MostParticles = 640;

    /// <summary>The nanoseconds that draws of the effects are given, within these numbers.</summary>
    private const double EffectsCost = 2e8, FewestDraws = 400, MostDraws = 4000;

    /// <summary>Draws of the effects that are made side by side, and so held at once.</summary>
    private const int DrawsAtOnce = 16;

    private readonly Lazy<MixedParts> parts = new(() => new(problem, run.Execution.Cancellation));

    protected override Codec<MixedApproximation> Codec => MixedApproximation.Codec;

    protected override MixedApproximation Approximate(int variant) =>
        MixedApproximation.Of(parts.Value, Run.Key.Split("approximation"), Run.Execution);

    protected override Plan<MixedPoint> PlanFor(int variant, Lazy<MixedApproximation> approximation)
    {
        int dimension = MixedParts.Dimension(problem);
        int particles = (int)Math.Clamp(PopulationCost / MixedParts.Cost(problem), FewestParticles, MostParticles);
        static Settings Effort(int size, double threshold) => new() { Particles = size, Tau1 = threshold, Tau2 = threshold + 0.01 };
        Bridge<MixedPoint> From((RealStart Law, KernelFamily<Reals> Kernels) start) =>
            new MixedTarget(parts.Value, approximation.Value.Aim, Run.Execution.Cancellation).BridgeFrom(start.Law, start.Kernels);
        return new("model", (_, _) => From((approximation.Value.Start, Kernels.Adaptive())))
        {
            Defaults = Effort(Math.Max(particles, 24 * dimension), Threshold),
            Codec = MixedPoint.Codec(dimension),
            BytesPerParticle = (16 * (dimension + problem.ParameterCount)) + 300,
            FewestParticles = _ => Math.Max(50, 2 * dimension),
            Watched = new(problem.ParameterNames, point => point.Parameters),
            Pilot = new(
                Scouts: 4,
                Settings: Effort(Math.Max(particles / 2, 16 * dimension), PilotThreshold),
                Refit: (rounds, _) => From(StartRefit.To(rounds, approximation.Value.Start, Run.Execution)))
            {
                NeedsRound = StartRefit.NeedsRound,
            },
            Review = (posterior, key) => Review(posterior, approximation.Value.Aim, key),
        };
    }

    protected override TFit Summarise((MixedApproximation Approximation, Posterior<MixedPoint> Posterior)[] results, Execution execution)
    {
        var (approximation, posterior) = results[0];

        // Effects may be asked for long after the run's deadline, so their parts must not heed it.
        var lasting = new Lazy<MixedTarget>(() => new(new(problem, CancellationToken.None), approximation.Aim, CancellationToken.None));
        IEnumerable<EffectDraw> Effects(int count, Key key, Execution lent) => posterior.Resample(count, key.Split("points"))
            .Index()
            .Chunk(DrawsAtOnce)
            .SelectMany(chunk =>
                lent.Map(chunk.Length, at => lasting.Value.WithEffects(chunk[at].Item, key.Split(chunk[at].Index).Open())));
        string what = problem.Terms.Length > 0 ? "effects" : "coefficients";
        string how = problem.Family is not CountFamily ? "exactly"
            : QuadratureIntegrator.Serves(problem) ? "by quadrature" : "by annealing";
        var result = new MixedPosterior(
            posterior.Select(point => point.Parameters),
            approximation.Laplace,
            $"Laplace, refitted to a pilot run, with the {what} integrated out {how}",
            Effects,
            (int)Math.Clamp(EffectsCost / MixedParts.Cost(problem), FewestDraws, MostDraws));
        return summarise(result, execution);
    }

    /// <summary>The integral was tuned where the posterior was thought to lie. This checks it where the posterior does lie.</summary>
    private Diagnostics Review(Posterior<MixedPoint> posterior, Aim aim, Key key)
    {
        var integrator = parts.Value.Integrator;
        var points = posterior.Resample(integrator.MostEffort > 0 ? InnerNoise.Points : InnerNoise.Points / 4, key.Split(0));
        var doubt = InnerNoise.Doubt(integrator, aim, [.. points.Select(point => point.Coordinates)], key.Split(1), Run.Execution);
        return doubt is null ? posterior.Diagnostics : posterior.Diagnostics.Doubting(doubt);
    }
}
