namespace Sbs.Core;

/// <summary>Follows a posterior as the scale of one prior goes ever farther from its own, in one direction.</summary>
/// <param name="fitted">The posterior at a factor of 1.</param>
/// <param name="between">The passage from one factor on the scale to another. It has a log ratio.</param>
/// <param name="factors">The nearest to 1 first.</param>
/// <param name="journey">The effort.</param>
internal sealed class ScaleWalk<T>(Posterior<T> fitted, Func<double, double, Passage<T>> between, double[] factors, Journey journey)
{
    /// <summary>
    /// Two log evidences agree if they differ by less than <see cref="Errors"/> standard errors plus <see cref="Slack"/>.
    /// </summary>
    private const double Errors = 3, Slack = 0.03;

    /// <summary>A result is doubted only for a wider gap than that, since every point of a curve is tried twice.</summary>
    private const double DoubtingErrors = 4.5;

    /// <summary>A reweighting is unbiased, so however poor it is, it is e⁵ times too high in under one case of a hundred.</summary>
    private const double BeyondLuck = 5;

    /// <summary>With fewer effective draws, a reweighting's error means nothing.</summary>
    private const double Measurable = 100;

    private readonly (Departure<T> From, Passage<T> Passage)[] legs = new (Departure<T>, Passage<T>)[factors.Length];
    private readonly Arrival<T>[] arrivals = new Arrival<T>[factors.Length];

    /// <summary>The posterior at each factor.</summary>
    public Arrival<T>[] Run(Action<double> report)
    {
        var (from, fromFactor) = (new Departure<T>(fitted), 1.0);
        for (int index = 0; index < factors.Length; index++)
        {
            legs[index] = (from, between(fromFactor, factors[index]));

            // Fresh draws are a nearer departure. Weights on the same draws would only add their error to that of the next ones.
            if (Go(index, refit: false) is { Error.Batches: [], Posterior.Diagnostics.Reliable: true } fresh)
            {
                (from, fromFactor) = (new(fresh.Posterior), factors[index]);
            }

            report((index + 1.0) / (factors.Length + 1));
        }

        Confirm();
        for (int index = factors.Length - 1; index >= 0 && !legs[index].Passage.HasOneMode; index--)
        {
            HoldAgainstNearer(index);
        }

        return arrivals;
    }

    /// <summary>A prior under which the model cannot be fitted spoils one point of the curve, and not the fit.</summary>
    private Arrival<T> Go(int index, bool refit)
    {
        var ((from, passage), own) = (legs[index], journey.Part(Invariant.Say($"{index + 1}")));
        try
        {
            return arrivals[index] = refit ? own.Refit(from, passage) : own.Reach(from, passage);
        }
        catch (SbsException failure) when (failure.Error is SamplerError)
        {
            arrivals[index] = Journey.Reweigh(from, passage.LogRatio!).Arrival with { Way = Way.Refitted };
            return Doubt(index, $"it could not be fitted. {failure.Message}");
        }
    }

    /// <summary>
    /// A mode that the prior kept out of sight gains on the others as the scale moves on. So the farthest result that rests on the first
    /// draws is fitted again, and nearer ones only for as long as that changes them.
    /// </summary>
    private void Confirm()
    {
        bool IsUnconfirmed(int index) => legs[index].Passage.NeedsSearch && arrivals[index].Way != Way.Refitted;
        foreach (int index in Enumerable.Range(0, factors.Length).Reverse().Where(IsUnconfirmed))
        {
            var gap = ModelChoice.LogBayesFactor(arrivals[index].Posterior.LogEvidence, Go(index, refit: true).Posterior.LogEvidence);
            if (Math.Abs(gap.Value) <= Slack + (Errors * gap.Se))
            {
                return;
            }
        }
    }

    /// <summary>The draws at one scale measure their own share of the evidence at the next, which cannot exceed the whole.</summary>
    private void HoldAgainstNearer(int index)
    {
        const string Reason = "it has missed mass that the draws under a neighbouring prior reach.";
        if (Exceeds(index - 1, index))
        {
            Doubt(index, Reason);
        }

        if (index > 0 && Exceeds(index, index - 1) && arrivals[index - 1].Way != Way.Refitted)
        {
            Go(index - 1, refit: true);
        }

        if (Exceeds(index, index - 1))
        {
            Doubt(Math.Max(0, index - 1), index > 0 ? Reason : "its draws show mass that the fit itself has missed.");
        }
    }

    /// <summary>Whether the draws at one place give more evidence at another than was found there. The fit stands at −1.</summary>
    private bool Exceeds(int source, int target)
    {
        (Posterior<T> Posterior, double Factor) At(int index) => index < 0 ? (fitted, 1) : (arrivals[index].Posterior, factors[index]);
        var (from, to) = (At(source), At(target));
        if (from.Posterior.Draws == to.Posterior.Draws || !from.Posterior.Diagnostics.Reliable)
        {
            return false;
        }

        var (arrival, step) = Journey.Reweigh<T>(new(from.Posterior), between(from.Factor, to.Factor).LogRatio!);
        var gap = ModelChoice.LogBayesFactor(arrival.Posterior.LogEvidence, to.Posterior.LogEvidence);
        return gap.Value > (step is { HasLightTail: true, Ess: >= Measurable } ? Slack + (DoubtingErrors * gap.Se) : BeyondLuck);
    }

    private Arrival<T> Doubt(int index, string reason) =>
        arrivals[index] = arrivals[index] with { Posterior = arrivals[index].Posterior.Doubting(reason) };
}
