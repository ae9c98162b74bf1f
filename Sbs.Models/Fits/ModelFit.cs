namespace Sbs.Models;

/// <summary>The result for one number of groups, or for the whole model if it has no groups.</summary>
public sealed record ModelFit
{
    internal ModelFit(int groups, Posterior<Point> posterior, IReadOnlyList<ParameterSummary> parameters, Approximation? approximation) =>
        (Groups, Posterior, Parameters, Approximation) = (groups, posterior, parameters, approximation);

    /// <summary>g; 1 for a model without groups.</summary>
    public int Groups { get; internal init; }

    /// <summary>The weighted draws. Groups are relabelled, so that group 1 is the largest and the same in every draw.</summary>
    public Posterior<Point> Posterior { get; internal init; }

    /// <summary>A summary of each parameter.</summary>
    public IReadOnlyList<ParameterSummary> Parameters { get; }

    /// <summary>log p(Y | g), over all labellings.</summary>
    public Estimate LogEvidence => Posterior.LogEvidence;

    /// <summary>log p(g | Y) under a uniform prior on the numbers tried. It stays exact where the probability rounds to 0.</summary>
    public Estimate LogProbability { get; internal init; }

    /// <summary>p(g | Y).</summary>
    public Estimate Probability => new ModelProbability(LogProbability).Probability;

    /// <summary>The variational bound, or the Laplace estimate of the log evidence.</summary>
    public Option<double> ApproximateLogEvidence => Approximation?.LogEvidence ?? default;

    /// <summary>log p(g | Y) according to <see cref="ApproximateLogEvidence"/>.</summary>
    public Option<double> ApproximateLogProbability { get; internal init; }

    /// <summary>How the run went, and whether to trust it.</summary>
    public Diagnostics Diagnostics => Posterior.Diagnostics;

    /// <summary>As <see cref="Fit.Sensitivity"/>, for this number of groups alone.</summary>
    public IReadOnlyList<PriorVariant> Sensitivity { get; internal init; } = [];

    /// <summary>As <see cref="Fit.Loo"/>, for this number of groups alone.</summary>
    public Option<LeaveOneOut> Loo { get; internal init; }

    internal Approximation? Approximation { get; }

    /// <summary>The summary of one parameter.</summary>
    /// <exception cref="KeyNotFoundException">There is no such parameter.</exception>
    public ParameterSummary this[string name] =>
        Parameters.FirstOrDefault(parameter => parameter.Name == name)
        ?? throw Schema.Unknown(name, Parameters.Select(parameter => parameter.Name));

    /// <summary>Independent draws from the approximation, in the labelling of <see cref="Posterior"/>; none if there is none.</summary>
    public ImmutableArray<Point> ApproximateDraws(int count, Key key) =>
        Approximation is { } approximation ? Spans.Tabulate(count, index => approximation.Draw(key.Split(index).Open())).AsImmutable() : [];

    /// <summary>The number of groups and the evidence.</summary>
    public override string ToString() => Invariant.Say($"g = {Groups}: log evidence {LogEvidence}");
}

/// <summary>The fast approximation that a fit is compared with.</summary>
/// <param name="Name">Such as "Laplace" or "variational Bayes".</param>
/// <param name="LogEvidence">Its own estimate of the evidence.</param>
/// <param name="Draw">Draws from it, in the units and labelling of the results.</param>
internal sealed record Approximation(string Name, Option<double> LogEvidence, Func<RandomSource, Point> Draw)
{
    /// <summary>The mean and sd of a value, by its position, where they have a closed form.</summary>
    public Func<int, (double Mean, double Sd)?> Moments { get; init; } = _ => null;
}
