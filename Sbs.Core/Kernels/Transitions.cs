namespace Sbs.Core;

/// <summary>The Metropolis–Hastings corrections that turn a proposal into a move on the bridge.</summary>
internal static class Transitions
{
    public static Transition<T> Symmetric<T>(Bridge<T> bridge, double rho, Func<T, RandomSource, T> propose) => (current, random, tally) =>
    {
        var proposed = bridge.Evaluate(propose(current.Value, random));
        return tally.Decide(proposed.LogTarget(rho) - current.LogTarget(rho), random) ? proposed : current;
    };

    /// <summary>A proposal that is reversible for the posterior is accepted with probability (α / α′)^(1−ρ).</summary>
    public static Transition<T> PosteriorReversible<T>(Bridge<T> bridge, double rho, Func<T, RandomSource, T> update) =>
        (current, random, tally) =>
        {
            var proposed = bridge.Evaluate(update(current.Value, random));
            double logRatio = rho == 1 ? 0 : (1 - rho) * (proposed.LogStart - proposed.LogJoint + current.LogAlpha);
            return tally.Decide(logRatio, random) ? proposed : current;
        };

    /// <summary>A fresh draw from the start is accepted with probability (α′ / α)^ρ. It can jump between modes.</summary>
    public static Transition<T> FromStart<T>(Bridge<T> bridge, double rho) => (current, random, tally) =>
    {
        var proposed = bridge.Draw(random);

        // At ρ = 1 a particle may have left the start's support, and no draw from the start could bring it back.
        double logRatio = double.IsNegativeInfinity(current.LogStart) ? current.LogStart : rho * (proposed.LogAlpha - current.LogAlpha);
        return tally.Decide(logRatio, random) ? proposed : current;
    };

    public static Transition<T> Then<T>(this Transition<T> first, Transition<T> second) =>
        (particle, random, tally) => second(first(particle, random, tally), random, tally);
}
