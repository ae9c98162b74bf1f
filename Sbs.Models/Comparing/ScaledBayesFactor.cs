namespace Sbs.Models;

/// <summary>
/// A Bayes factor with the scale of one prior multiplied by the same number in both fits. A fit without that prior stays as it is.
/// </summary>
public sealed record ScaledBayesFactor
{
    internal ScaledBayesFactor(string model, string against, string prior, double multiplier) =>
        (Model, Against, Prior, Multiplier) = (model, against, prior, multiplier);

    /// <summary>The name of the fit whose evidence is the numerator.</summary>
    public string Model { get; }

    /// <summary>The name of the other: the most probable of the fits that have a sensitivity.</summary>
    public string Against { get; }

    /// <inheritdoc cref="PriorVariant.Prior"/>
    public string Prior { get; }

    /// <inheritdoc cref="PriorVariant.Multiplier"/>
    public double Multiplier { get; }

    /// <summary>The log evidence of <see cref="Model"/> less that of <see cref="Against"/>.</summary>
    public Estimate LogBayesFactor { get; internal init; }

    /// <summary>False if either evidence may be wrong by more than its error.</summary>
    public bool Reliable { get; internal init; }
}
