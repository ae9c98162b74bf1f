namespace Sbs.Core;

/// <summary>The path p₀^(1−ρ)·p₁^ρ between two posteriors, for the sampler's four steps.</summary>
/// <param name="LogFrom">The log joint density of p₀.</param>
/// <param name="LogTo">That of p₁. A factor that both share may be left out, if the kernels do without it.</param>
/// <param name="Kernels">The moves.</param>
internal sealed record PosteriorBridge<T>(Func<T, double> LogFrom, Func<T, double> LogTo, KernelFamily<T> Kernels)
{
    /// <summary>
    /// τ₁ on this path; τ₂ lies just above. Steps are shorter than from an approximation, since the tails may grow heavier.
    /// </summary>
    private const double Threshold = 0.7;

    /// <summary>A longer path costs more than a start that is fitted at its end.</summary>
    private const int MostSteps = 4;

    private const int MostReplicates = 32;

    /// <summary>
    /// Reweighting the result back to p₀ must return its evidence, to within <see cref="Errors"/> standard errors plus <see cref="Slack"/>.
    /// That is tested only if it keeps <see cref="EnoughBack"/> draws effective.
    /// </summary>
    private const double EnoughBack = 50, Errors = 3.5, Slack = 0.02;

    /// <summary>
    /// If p₁ has a tail that p₀ lacks, weights have a variance only on steps that cover at most half of what is left. No sample shows
    /// that, so the path always stops at these.
    /// </summary>
    private static readonly ImmutableArray<double> Stops = [0.45, 0.72, 0.9];

    /// <summary>The size of a population, unless the user gives one.</summary>
    public int Particles { get; init; } = 160;

    /// <summary>Null if the populations are not to be stored.</summary>
    public PointCodec<T>? Codec { get; init; }

    /// <summary>The bridge whose start is the posterior itself. Its evidence is Z₁.</summary>
    public Bridge<T> From(Posterior<T> posterior) => new(new PosteriorStart(posterior, LogFrom), LogTo, Kernels);

    /// <summary>Null if the path is long, or its result is rough or in doubt.</summary>
    public Arrival<T>? Cross(Departure<T> from, Journey journey)
    {
        var (before, bridge) = (from.Posterior, From(from.Posterior));
        var defaults = new Settings { Particles = Particles, Tau1 = Threshold, Tau2 = Threshold + 0.01 };
        double[] rehearsed = journey.Execution.Recall(
            Shelf.Decision($"{journey.Name}-steps"), new(steps => new(steps, []), record => record.Numbers),
            () => Rehearse(bridge, defaults, journey));
        if (rehearsed is not [.., 1])
        {
            return null;
        }

        var plan = new Plan<T>("path", (_, _) => bridge with { Rehearsed = [.. rehearsed.Union(Stops).Order()] })
        {
            Defaults = defaults,
            Precision = journey.Precision,
            MostReplicates = MostReplicates,
            Extensions = 1,
            Codec = Codec,
            FewestParticles = _ => 50,
            Review = (posterior, _) => ReviewReturn(before, posterior),
        };
        var after = (journey with { Settings = journey.Settings with { Schedule = [], Precision = default } }).Run(plan);

        // All populations come from the same draws, so their spread lacks the error of the first step on those.
        double error = double.Hypot(after.LogEvidence.Se, Math.Sqrt(((1 / Threshold) - 1) / from.Ess));
        var diagnostics = after.Diagnostics with { Reliable = before.Diagnostics.Reliable, Warnings = before.Diagnostics.Warnings };
        var evidence = after.LogEvidence with { Se = double.Hypot(before.LogEvidence.Se, error) };
        return after.Diagnostics.Reliable && after.LogEvidence.Se <= journey.Precision
            ? new(new(after.Draws, after.Weights, after.Batches, evidence, diagnostics), Way.Bridged, new([], Own: error))
            : null;
    }

    /// <summary>The first values of ρ that one population takes.</summary>
    private static double[] Rehearse(Bridge<T> bridge, Settings settings, Journey journey)
    {
        var generations = bridge.Generations(settings, journey.Key.Split("rehearsal"), journey.Execution).Take(MostSteps).ToArray();
        journey.Execution.Cancellation.ThrowIfCancellationRequested();
        return Array.ConvertAll(generations, generation => generation.OrThrow().Rho);
    }

    /// <summary>Moves at the end may find mass that the weights never saw. Reweighting back to p₀ then misses its evidence.</summary>
    private Diagnostics ReviewReturn(Posterior<T> before, Posterior<T> after)
    {
        var back = Journey.Reweigh<T>(new(after), point => LogFrom(point) - LogTo(point)).Step;
        double gap = after.LogEvidence.Value + back.LogRatio - before.LogEvidence.Value;
        return back is { HasLightTail: true, Ess: >= EnoughBack }
            && Math.Abs(gap) > Slack + (Errors * double.Hypot(back.Error.Se, after.LogEvidence.Se))
            ? after.Diagnostics.Doubting("the way back does not return the evidence.")
            : after.Diagnostics;
    }

    /// <summary>A posterior has no fresh draws to give, so it declines all but those of generation 0.</summary>
    private sealed class PosteriorStart(Posterior<T> posterior, Func<T, double> logJoint) : Start<T>
    {
        private readonly T any = posterior.Draws[Spans.IndexOfMax(posterior.Weights.AsSpan())];

        internal override bool MayDecline => true;

        public override T Sample(RandomSource random) => posterior.Draws[random.Category(posterior.Weights.AsSpan())];

        public override double LogDensity(T point) => logJoint(point) - posterior.LogEvidence.Value;

        internal override (T Point, double LogDensity) Draw(RandomSource random) => (any, double.NegativeInfinity);

        internal override Func<int, (T Point, double LogDensity)> Draws(int count, Key key)
        {
            int[] chosen = Resampler.Ancestors(posterior.Weights.AsSpan(), count, Resampling.Stratified, key.Open());
            return index => (posterior.Draws[chosen[index]], LogDensity(posterior.Draws[chosen[index]]));
        }
    }
}
