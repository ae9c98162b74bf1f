namespace Sbs.Core;

/// <summary>The posterior probability of a model.</summary>
public sealed record ModelProbability
{
    internal ModelProbability(Estimate logProbability) => LogProbability = logProbability;

    /// <summary>Its logarithm, which stays exact where the probability itself rounds to 0.</summary>
    public Estimate LogProbability { get; }

    /// <summary>The probability, with its Monte Carlo error.</summary>
    public Estimate Probability => new(Math.Exp(LogProbability.Value), Math.Exp(LogProbability.Value) * LogProbability.Se);
}
