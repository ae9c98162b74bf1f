namespace Sbs.Models;

/// <summary>
/// A Bayes factor with the scale of one prior changed by the same factor in both fits. A fit without that prior stays as it is.
/// </summary>
public sealed record ScaledBayesFactor
{
    internal ScaledBayesFactor(string model, string against, string prior, double factor) =>
        (Model, Against, Prior, Factor) = (model, against, prior, factor);

    /// <summary>The name of the fit whose evidence is the numerator.</summary>
    public string Model { get; }

    /// <summary>The name of the other: the most probable of the fits that have a sensitivity.</summary>
    public string Against { get; }

    /// <inheritdoc cref="PriorVariant.Prior"/>
    public string Prior { get; }

    /// <inheritdoc cref="PriorVariant.Factor"/>
    public double Factor { get; }

    /// <summary>Its logarithm.</summary>
    public Estimate LogBayesFactor { get; internal init; }

    /// <summary>False if either evidence may be wrong by more than its error.</summary>
    public bool Reliable { get; internal init; }
}
