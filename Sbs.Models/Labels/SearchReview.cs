namespace Sbs.Models;

/// <summary>Holds a final evidence against those of the scouts, which searched independently of each other.</summary>
internal static class SearchReview
{
    /// <summary>Evidences within a factor of two agree: a scout has few particles, and its own is rough.</summary>
    private const double Agreement = 0.7;

    /// <summary>A scout's estimate is unbiased, so however noisy it is, it is e⁴ times too high in under one run of fifty.</summary>
    private const double BeyondLuck = 4;

    /// <summary>Further replicates hardly ever lower an evidence by this many of its errors.</summary>
    private const double Leeway = 4;

    /// <summary>A relative variance at which noise alone often leaves a scout short of agreement.</summary>
    private const double Noisy = 0.15;

    /// <summary>Whether most scouts fall short of every value that this evidence may yet take.</summary>
    public static bool IsBoundToDoubt<T>(Estimate evidence, Replicate<T>[][] rounds) =>
        Agreeing(rounds[0], evidence.Value - (Leeway * evidence.Se)) * 2 < rounds[0].Length;

    public static Diagnostics Of<T>(Posterior<T> posterior, Replicate<T>[][] rounds)
    {
        var (evidence, scouts) = (posterior.LogEvidence.Value, rounds[0]);
        int agreeing = Agreeing(scouts, evidence);
        int above = scouts.Count(scout => scout.LogEvidence > evidence + Agreement);
        double highest = rounds.Max(round => round.Max(scout => scout.LogEvidence));
        var unsettled = posterior.Diagnostics with { SearchUnsettled = true };
        string remedy = $"Read it as a lower bound. Raise {Setting.Particles} to widen the search.";
        if (agreeing * 2 < scouts.Length)
        {
            return unsettled.Doubting(
                $"only {agreeing} of {scouts.Length} independent searches found most of this evidence, so others may find more. {remedy}");
        }

        return above * 2 > scouts.Length || highest > evidence + BeyondLuck
            ? unsettled.Doubting(Invariant.Say(
                $"pilot runs found a log evidence of up to {highest:F2}, so the final start has lost mass that they reached. {remedy}"))
            : posterior.Diagnostics;
    }

    /// <summary>
    /// The same, but where noise may be why the scouts fall short, all are weighed again with more work and judged by that. Each keeps
    /// to what its own search found, so one that missed a basin falls short again.
    /// </summary>
    public static Diagnostics Of<T>(Posterior<T> posterior, Replicate<T>[][] rounds, Func<Replicate<T>[]> weighAgain)
    {
        var scouts = rounds[0];
        bool fallShort = Agreeing(scouts, posterior.LogEvidence.Value) * 2 < scouts.Length;
        return Of(posterior, fallShort && scouts.Average(scout => scout.RelativeVariance) > Noisy ? [weighAgain(), .. rounds] : rounds);
    }

    private static int Agreeing<T>(Replicate<T>[] scouts, double evidence) =>
        scouts.Count(scout => scout.LogEvidence > evidence - Agreement);
}
