namespace Sbs.Models;

/// <summary>How the coordinates of a regression with variances are sampled.</summary>
internal static class MixedPlan
{
    /// <summary>
    /// The start's tails are heavier than the posterior's, so weights that keep this share of the draws effective are safe, and cost
    /// less than moves. A pilot is small, and needs a larger share to learn from.
    /// </summary>
    private const double Threshold = 0.04, PilotThreshold = 0.1;

    /// <summary>
    /// A population is as large as fits in <see cref="PopulationCost"/> nanoseconds, between the fewest and the most particles. Replicates
    /// are added until the draws are precise.
    /// </summary>
    private const double PopulationCost = 6.5e7, FewestParticles = 256, MostParticles = 640;

    public static Plan<MixedPoint> Of(
        MixedProblem problem, Lazy<MixedParts> parts, Lazy<MixedApproximation> approximation, Execution execution)
    {
        int dimension = MixedParts.Dimension(problem);
        int particles = (int)Math.Clamp(PopulationCost / MixedParts.Cost(problem), FewestParticles, MostParticles);
        static Settings Effort(int size, double threshold) => new() { Particles = size, Tau1 = threshold, Tau2 = threshold + 0.01 };
        Bridge<MixedPoint> From((RealStart Law, KernelFamily<Reals> Kernels) start) =>
            new MixedTarget(parts.Value, approximation.Value.Setup, execution.Cancellation).BridgeFrom(start.Law, start.Kernels);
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
                Refit: (rounds, _) => From(StartRefit.To(rounds, approximation.Value.Start, execution)))
            {
                NeedsRound = StartRefit.NeedsRound,
            },
            Review = (posterior, key) => Review(posterior, parts.Value.Integrator, approximation.Value.Setup, key, execution),
        };
    }

    /// <summary>The integral was tuned where the posterior was thought to lie. This checks it where the posterior does lie.</summary>
    private static Diagnostics Review(
        Posterior<MixedPoint> posterior, Integrator integrator, IntegralSetup setup, Key key, Execution execution)
    {
        var points = posterior.Resample(integrator.MostEffort > 0 ? InnerNoise.Points : InnerNoise.Points / 4, key.Split(0));
        var doubt = InnerNoise.Doubt(integrator, setup, [.. points.Select(point => point.Coordinates)], key.Split(1), execution);
        return doubt is null ? posterior.Diagnostics : posterior.Diagnostics.Doubting(doubt);
    }
}
