namespace Sbs.Core;

/// <summary>Plans for models whose points are real vectors.</summary>
internal static class RealPlans
{
    /// <summary>A real vector is stored as its coordinates.</summary>
    public static PointCodec<Reals> Codec { get; } = new(point => [.. point], numbers => numbers.AsImmutable());

    /// <summary>Bridges from the start as it is, with the paper's thresholds.</summary>
    public static Plan<Reals> Direct(Lazy<Bridge<Reals>> bridge, int dimension, int particles) => new("model", (_, _) => bridge.Value)
    {
        Defaults = new() { Particles = Math.Max(particles, 8 * dimension) },
        Codec = Codec,
        BytesPerParticle = (16 * dimension) + 200,
    };

    /// <summary>Bridges from a start refitted to pilot runs, which as a rule leaves a single step of reweighting.</summary>
    /// <param name="bridge">The pilot's bridge, from an approximation.</param>
    /// <param name="dimension">The length of a point.</param>
    /// <param name="particles">The size of a replicate.</param>
    /// <param name="threshold">τ₁. Just above it lies τ₂, so that every step but the last resamples.</param>
    /// <param name="refit">The start fitted to the rounds so far.</param>
    public static Plan<Reals> Refined(
        Lazy<Bridge<Reals>> bridge, int dimension, int particles, double threshold, Func<Replicate<Reals>[][], Key, RealStart> refit)
    {
        var plan = Direct(bridge, dimension, particles);
        var thresholds = new Settings { Tau1 = threshold, Tau2 = threshold + 0.01 };
        return plan with
        {
            Defaults = thresholds.Or(plan.Defaults),
            Pilot = new(
                Scouts: 4,
                Settings: thresholds with { Particles = Math.Max(particles / 2, 8 * dimension) },
                Refit: (rounds, key) => bridge.Value with { Start = refit(rounds, key) }),
        };
    }

    /// <summary>Student t laws in the place of a start's elliptical components.</summary>
    public static RealMixture WithHeavyTails(RealMixture start) => new([.. start.Components.Cast<Elliptical>().Select((component, index) =>
        (start.Weights.Values[index], (RealStart)new MultivariateT(component.Affine, 8 + (2 * component.Mean.Length))))]);
}
