namespace Sbs.Models;

/// <summary>The parts of a regression that has variances: a few coordinates are sampled, and all else is integrated out.</summary>
internal sealed class MarginalRecipe<TFit>(MixedProblem problem, RunContext run, Func<MixedPosterior, Execution, TFit> summarise)
    : Recipe<MixedApproximation, MixedPoint, TFit>(run)
    where TFit : Fit
{
    /// <summary>
    /// The effects are drawn as often as fits in <see cref="EffectsCost"/> nanoseconds, between the fewest and the most draws.
    /// </summary>
    private const double EffectsCost = 2e8, FewestDraws = 400, MostDraws = 4000;

    /// <summary>Draws of the effects that are made side by side, and so held at once.</summary>
    private const int DrawsAtOnce = 16;

    private readonly Lazy<MixedParts> parts = new(() => new(problem, run.Execution.Cancellation));

    protected override Codec<MixedApproximation> Codec => MixedApproximation.Codec;

    protected override MixedApproximation Approximate(int variant) =>
        MixedApproximation.Of(parts.Value, Run.Key.Split("approximation"), Run.Execution);

    protected override Plan<MixedPoint> PlanFor(int variant, Lazy<MixedApproximation> approximation) =>
        MixedPlan.Of(problem, parts, approximation, Run.Execution);

    protected override Continuation<MixedPoint>? Continue(int variant, object earlier, Lazy<MixedApproximation> approximation) =>
        earlier is MixedDraws draws
            ? new(draws.Sampled, () => new MixedPassages(draws).To(new(problem, parts, approximation, Run.Execution)))
            : null;

    protected override TFit Summarise((MixedApproximation Approximation, Posterior<MixedPoint> Posterior)[] results, Execution execution)
    {
        var (approximation, posterior) = results[0];

        // Effects may be asked for long after the run's deadline, so their parts must not heed it.
        var lasting = new Lazy<MixedTarget>(() => new(new(problem, CancellationToken.None), approximation.Setup, CancellationToken.None));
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
            (int)Math.Clamp(EffectsCost / MixedParts.Cost(problem), FewestDraws, MostDraws),
            new MixedDraws(problem, approximation, posterior));
        return summarise(result, execution);
    }
}
