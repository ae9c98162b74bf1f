namespace Sbs.Models;

/// <summary>A parameter averaged over the numbers of groups, beside the same average under the approximation.</summary>
public sealed record AveragedParameter : AveragedSummary
{
    internal AveragedParameter(AveragedSummary summary, string name)
        : base(summary)
    {
        Name = name;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>The mean over the sd: the paper's measure of an effect. It is 0 for a parameter that cannot vary.</summary>
    public double Ratio => Varies ? Mean / Sd : 0;

    /// <summary>The mean when both the laws and the models' probabilities are approximate.</summary>
    public Option<double> ApproximateMean { get; internal init; }

    /// <summary>The standard deviation, likewise.</summary>
    public Option<double> ApproximateSd { get; internal init; }

    /// <summary>The variance within models, likewise.</summary>
    public Option<double> ApproximateWithinVariance { get; internal init; }

    /// <summary>The variance between models, likewise.</summary>
    public Option<double> ApproximateBetweenVariance { get; internal init; }

    /// <summary>The <see cref="Ratio"/>, likewise.</summary>
    public Option<double> ApproximateRatio =>
        ApproximateSd.Case is double sd and > 0 ? ApproximateMean.IfNone(0) / sd : Option<double>.None;
}
