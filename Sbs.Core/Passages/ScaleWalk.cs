namespace Sbs.Core;

/// <summary>Follows a posterior as the scale of one prior goes ever farther from its own, in one direction.</summary>
internal static class ScaleWalk
{
    /// <summary>Two evidences agree within this many errors and a little more.</summary>
    private const double Errors = 3, Slack = 0.03;

    /// <summary>The posterior at each factor on the scale.</summary>
    /// <param name="fitted">The posterior at a factor of 1.</param>
    /// <param name="between">The passage from one factor to another.</param>
    /// <param name="factors">The nearest to 1 first.</param>
    /// <param name="journey">The effort.</param>
    /// <param name="report">Hears the share that is done.</param>
    public static Arrival<T>[] Of<T>(
        Posterior<T> fitted, Func<double, double, Passage<T>> between, double[] factors, Journey journey, Action<double> report)
    {
        var (from, fromFactor) = (new Departure<T>(fitted), 1.0);
        var legs = new Leg<T>[factors.Length];
        var arrivals = new Arrival<T>[factors.Length];
        for (int index = 0; index < factors.Length; index++)
        {
            legs[index] = new(from, between(fromFactor, factors[index]), journey.Part(Invariant.Say($"{index + 1}")));
            var arrival = arrivals[index] = legs[index].Try(leg => leg.Journey.Reach(leg.From, leg.Passage));

            // Fresh draws are a nearer departure. Weights on the same draws would only add their error to that of the next ones.
            if (arrival is { Error.Batches: [], Posterior.Diagnostics.Reliable: true })
            {
                (from, fromFactor) = (new(arrival.Posterior), factors[index]);
            }

            report((index + 1.0) / (factors.Length + 1));
        }

        Confirm(legs, arrivals);
        return arrivals;
    }

    /// <summary>
    /// A mode that the prior kept out of sight gains on the others as the scale moves on. So the farthest result that rests on the first
    /// draws is fitted again, and nearer ones only for as long as that changes them.
    /// </summary>
    private static void Confirm<T>(Leg<T>[] legs, Arrival<T>[] arrivals)
    {
        bool IsUnconfirmed(int index) => legs[index].Passage.NeedsSearch && arrivals[index].Way != Way.Refitted;
        foreach (int index in Enumerable.Range(0, legs.Length).Reverse().Where(IsUnconfirmed))
        {
            var first = arrivals[index];
            arrivals[index] = legs[index].Try(leg => leg.Journey.Refit(leg.From, leg.Passage));
            var gap = ModelChoice.LogBayesFactor(arrivals[index].Posterior.LogEvidence, first.Posterior.LogEvidence);
            if (Math.Abs(gap.Value) <= Slack + (Errors * gap.Se))
            {
                return;
            }
        }
    }

    private sealed record Leg<T>(Departure<T> From, Passage<T> Passage, Journey Journey)
    {
        /// <summary>A prior under which the model cannot be fitted spoils one point of the curve, and not the fit.</summary>
        public Arrival<T> Try(Func<Leg<T>, Arrival<T>> work)
        {
            try
            {
                return work(this);
            }
            catch (SbsException failure) when (failure.Error is SamplerError && Passage.LogRatio is not null)
            {
                var rough = Journey.Reweigh(From, Passage.LogRatio).Arrival;
                var doubted = rough.Posterior.Doubting($"it could not be fitted. {failure.Message}");
                return rough with { Way = Way.Refitted, Posterior = doubted };
            }
        }
    }
}
