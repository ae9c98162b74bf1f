namespace Sbs.Core;

/// <summary>A point θ with its two log densities.</summary>
/// <typeparam name="T">Any immutable type.</typeparam>
public readonly record struct Particle<T>
{
    internal Particle(T value, double logStart, double logJoint) => (Value, LogStart, LogJoint) = (value, logStart, logJoint);

    /// <summary>The point θ.</summary>
    public T Value { get; }

    /// <summary>log q(θ), the start's density.</summary>
    public double LogStart { get; }

    /// <summary>log ℓ(Y | θ)π(θ), likelihood times prior.</summary>
    public double LogJoint { get; }

    /// <summary>log α = log joint − log start; −∞ where either density is zero.</summary>
    public double LogAlpha => double.IsNegativeInfinity(LogStart) ? LogStart : LogJoint - LogStart;

    /// <summary>log γ_ρ = (1 − ρ) log q + ρ log ℓπ, for ρ > 0.</summary>
    internal double LogTarget(double rho) => rho == 1 ? LogJoint : ((1 - rho) * LogStart) + (rho * LogJoint);
}
