namespace Sbs.Models;

/// <summary>A fit's evidence and estimates with the scale of one prior changed, and all else as it was.</summary>
public sealed record PriorVariant
{
    internal PriorVariant(string prior, double multiplier, double value) => (Prior, Multiplier, Value) = (prior, multiplier, value);

    /// <summary>
    /// Which prior: <c>prior-sd</c>, <c>prior-scale</c>, <c>prior-weights</c> or <c>prior-items</c>; in a program, such as
    /// <c>scale(tau)</c>.
    /// </summary>
    public string Prior { get; }

    /// <summary>What its scale was multiplied by: 0.1, 0.2, 0.4, 1, 2, 4 or 10.</summary>
    public double Multiplier { get; }

    /// <summary>The scale that results, in the units in which <see cref="Fit.Priors"/> states that prior.</summary>
    public double Value { get; }

    /// <summary>The log evidence under this prior.</summary>
    public Estimate LogEvidence { get; internal init; }

    /// <summary>The most probable number of groups under this prior; 1 for a model without groups.</summary>
    public int BestGroups { get; internal init; }

    /// <summary>The estimates. For a whole fit they are those of its own <see cref="Fit.Best"/> number of groups.</summary>
    public IReadOnlyList<ParameterSummary> Parameters { get; internal init; } = [];

    /// <summary>False if this result may be wrong by more than its errors. <see cref="Fit.Warnings"/> says why.</summary>
    public bool Reliable { get; internal init; }

    internal Way Way { get; init; }

    /// <summary>Why it is not reliable, unless that is because the fit is not.</summary>
    internal string[] Doubts { get; init; } = [];

    /// <summary>For one number of groups, log p(g | Y) under this prior.</summary>
    internal Estimate LogProbability { get; init; }

    /// <summary>The summary of one parameter.</summary>
    /// <exception cref="KeyNotFoundException">There is no such parameter.</exception>
    public ParameterSummary this[string name] => Parameters.FirstOrDefault(parameter => parameter.Name == name)
        ?? throw Schema.Unknown(name, Parameters.Select(parameter => parameter.Name));

    /// <summary>The prior, its scale and the evidence.</summary>
    public override string ToString() =>
        Invariant.Say($"{Prior} {Value:G4}: log evidence {LogEvidence}{(Reliable ? "" : ", not reliable")}");
}
