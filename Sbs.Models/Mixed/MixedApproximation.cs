namespace Sbs.Models;

/// <summary>All that a mixed model works out before it samples.</summary>
/// <param name="Laplace">The fit that the result is compared with.</param>
/// <param name="Start">The law of the coordinates that the first pilot starts from: a t law at each mode and each shoulder.</param>
/// <param name="Setup">How the effects are integrated out.</param>
internal sealed record MixedApproximation(LaplaceFit Laplace, RealMixture Start, IntegralSetup Setup)
{
    /// <summary>The differences on an estimated integral are a whole sd long, and its climb ends with a step of 0.3 sd.</summary>
    private const double NoisyStride = 1, NoisyGain = 0.1;

    private const int MostNoisySteps = 15;

    /// <summary>A mode keeps this weight at least, so that the pilot measures it.</summary>
    private const double LeastWeight = 0.05;

    /// <summary>
    /// The start has this many degrees of freedom more than its dimension. Its tails must be heavy, since a log sd that the data hardly
    /// bound has an exponential one.
    /// </summary>
    private const double FewestFreedom = 3;

    /// <summary>Below this cost of an integral, in nanoseconds, threads would slow a search down.</summary>
    private const double WorthThreads = 10_000;

    public static Codec<MixedApproximation> Codec { get; } = new(
        fitted => UnitRecord.Of(
            [fitted.Laplace.ToNumbers(), StartCodec.ToNumbers(fitted.Start), fitted.Setup.Mode, fitted.Setup.Skew, [fitted.Setup.Effort]]),
        record =>
        {
            double[][] arrays = record.Arrays();
            var setup = new IntegralSetup(arrays[2], (int)arrays[4][0]) { Skew = arrays[3] };
            return new(LaplaceFit.FromNumbers(arrays[0]), (RealMixture)StartCodec.FromNumbers(arrays[1]), setup);
        });

    public static MixedApproximation Of(MixedParts parts, Key key, Execution execution, LaplaceFit? known = null)
    {
        execution = MixedParts.Cost(parts.Problem) < WorthThreads ? execution with { ForEach = Execution.Sequential.ForEach } : execution;
        var (integrator, peaks) = (parts.Integrator, PeakSearch.Run(parts, execution));
        var laplace = known ?? LaplaceEstimates.Of(parts, peaks, execution);
        var setup = new IntegralSetup(peaks[0].Centre.Mode, 0);
        var modes = Array.ConvertAll(peaks, peak =>
            (Shape: integrator is QuadratureIntegrator ? MixedParts.WithCoefficients(peak.Shape, peak.Centre) : peak.Shape, peak.LogMass));
        if (integrator.MostEffort > 0)
        {
            setup = InnerNoise.Tune(integrator, setup, modes[0].Shape, key.Split(0), execution);
            modes = Array.ConvertAll(modes, mode => Corrected(parts, mode.Shape, setup, key.Split(1), execution) ?? mode);
            setup = InnerNoise.Tune(integrator, setup, modes.MaxBy(mode => mode.LogMass).Shape, key.Split(2), execution);
        }

        var best = modes.MaxBy(mode => mode.LogMass);
        var shoulders = Shoulders.Of(parts.Problem, best.Shape, point => Height(parts, point, setup, key.Split(1)));
        return new(laplace, Around([.. modes, .. shoulders.Select(one => (one.Shape, best.LogMass + one.LogShare))]), setup);
    }

    /// <summary>
    /// Laplace's error grows with the number of groups, and may put a mode many sds away. So the climb goes on, on the estimate
    /// itself, which one key for all points makes a smooth function.
    /// </summary>
    private static (AffineMap Shape, double LogMass)? Corrected(
        MixedParts parts, AffineMap shape, IntegralSetup setup, Key key, Execution execution)
    {
        var summit = new FrameClimb(point => Height(parts, point, setup, key), shape, parts.Problem.VarianceCount, execution)
        {
            Stride = NoisyStride,
        };
        summit.Climb(NoisyGain, MostNoisySteps, done => execution.Report("correcting the mode", done));
        return double.IsFinite(summit.LogMass) ? (summit.Frame, summit.LogMass) : null;
    }

    private static double Height(MixedParts parts, Reals point, IntegralSetup setup, Key key) =>
        parts.Integrator.At(point, setup, key)?.LogJoint ?? double.NegativeInfinity;

    private static RealMixture Around((AffineMap Shape, double LogMass)[] modes) => new(Array.ConvertAll(modes, mode => (
        Math.Max(Math.Exp(mode.LogMass - modes.Max(other => other.LogMass)), LeastWeight),
        (RealStart)new MultivariateT(mode.Shape, FewestFreedom + mode.Shape.Dimension))));
}
