namespace Sbs.Models;

/// <summary>One fit of a <see cref="ModelComparison"/>.</summary>
public sealed record ComparedModel
{
    internal ComparedModel(Contender result) => Result = result;

    /// <summary>The name that it was given.</summary>
    public string Name => Result.Name;

    /// <summary>Its log evidence.</summary>
    public Estimate LogEvidence => Result.LogEvidence;

    /// <summary>Against the <see cref="ModelComparison.Best"/>, so it is never above 0.</summary>
    public Estimate LogBayesFactor { get; internal init; }

    /// <summary>Its posterior probability, if the models were equally likely beforehand.</summary>
    public Estimate Probability => new ModelProbability(LogProbability).Probability;

    /// <summary>Its leave-one-out score less the highest one. None unless this fit and another have a score.</summary>
    public Option<PredictiveScore> ElpdDifference { get; internal init; }

    /// <summary>Whether its own fit is reliable.</summary>
    public bool Reliable => Result.Reliable;

    internal Contender Result { get; }

    internal Estimate LogProbability { get; init; }

    /// <summary>The name, the Bayes factor and the probability.</summary>
    public override string ToString() =>
        $"{Name}: log Bayes factor {LogBayesFactor}, probability {Numerals.Probability(LogProbability.Value)}";
}
