namespace Sbs.Core;

/// <summary>The reasons to doubt a result that hold for any model.</summary>
internal static class Doubts
{
    /// <summary>Beyond this error of the log evidence, the estimate is too skewed for its spread to describe it.</summary>
    private const double LargestTrustedError = 0.3;

    /// <summary>The evidence must rest on a quarter of the replicates, or on this many.</summary>
    private const double EnoughEffective = 8;

    /// <summary>A heavy tail of weights does harm once a single draw holds this share of the evidence.</summary>
    private const double HarmfulShare = 0.05;

    /// <summary>A step that keeps less than this share of the particles effective leaves mostly copies.</summary>
    private const double Bottleneck = 0.1;

    /// <summary>Moves that are accepted more rarely than this leave nearly every copy where it was.</summary>
    private const double Frozen = 0.02;

    public static Diagnostics Of<T>(Posterior<T> posterior, Replicate<T>[] replicates, Plan<T> plan, Settings settings)
    {
        string?[] reasons =
        [
            RestsOnFew(replicates, posterior.LogEvidence),
            LightTails(replicates, posterior),
            HardlyMoved(replicates),
            TooFewParticles(posterior.Diagnostics.Particles, plan.FewestParticles(posterior.Draws[0])),
        ];
        var doubted = reasons.OfType<string>().Aggregate(posterior.Diagnostics, (diagnostics, reason) => diagnostics.Doubting(reason));
        return plan.Watched is { } watched ? DrawPrecision.Of(posterior, watched).Review(doubted, settings.Replicates.IsSome) : doubted;
    }

    public static Diagnostics OfPartial(Diagnostics facts) => (facts with { Partial = true }).Doubting(
        Invariant.Say($"the deadline came after {facts.Replicates} of its replicates, before the run had finished and checked itself."));

    private static string? RestsOnFew<T>(Replicate<T>[] replicates, Estimate evidence)
    {
        double effective = Pooling.Shares(replicates).Ess;
        return evidence.Se > LargestTrustedError || effective < Math.Min(EnoughEffective, replicates.Length / 4.0)
            ? Invariant.Say($"the evidence rests on about {effective:F1} of {replicates.Length} populations, ")
                + Invariant.Say($"so its error of {evidence.Se:F2} may be too small. Use more particles.")
            : null;
    }

    /// <summary>Moves reach tails that the start lacks, so only a run of plain importance sampling is doubted.</summary>
    private static string? LightTails<T>(Replicate<T>[] replicates, Posterior<T> posterior)
    {
        bool unmoved = IsMost(replicates, replicate => replicate.Path.Length == 1);
        double paretoK = posterior.Diagnostics.ParetoK.IfNone(0);
        double drawn = replicates.Sum(replicate => (double)replicate.Particles);
        double Heaviest() => replicates.Max(replicate => Spans.Max(replicate.StartTail)) - posterior.LogEvidence.Value;
        return unmoved && paretoK > ParetoTail.LargestTrusted && Heaviest() > Math.Log(HarmfulShare * drawn)
            ? Invariant.Say($"the start has lighter tails than the posterior (Pareto k = {paretoK:F2}), so mass may be missing. ")
                + "Use a wider start."
            : null;
    }

    private static string? HardlyMoved<T>(Replicate<T>[] replicates)
    {
        const string Remedy = "so they may not have explored the posterior. Use a better start or kernel.";
        return IsMost([.. replicates.SelectMany(replicate => replicate.Path)], step => step.Stuck)
            ? $"the particles hardly moved in most generations, {Remedy}"
            : IsMost(replicates, IsStuckAtDecisiveStep) ? $"the particles hardly moved after a decisive step, {Remedy}" : null;
    }

    /// <summary>
    /// Later moves mend a step that merely mixed slowly. They do not mend one whose moves froze or that left only a few
    /// ancestors, and after the last step there are none.
    /// </summary>
    private static bool IsStuckAtDecisiveStep<T>(Replicate<T> replicate)
    {
        int lastMoved = Array.FindLastIndex(replicate.Path, step => step.Moves > 0);
        return replicate.Path.Where((step, index) => step is { Stuck: true, Resampled: true }
            && (index == lastMoved || step.Acceptance.IfNone(1) < Frozen || step.Ess < Bottleneck * replicate.Particles)).Any();
    }

    private static string? TooFewParticles(int particles, int fewest) =>
        particles < fewest ? $"{particles} particles are too few to tune the moves and to judge the error. Use at least {fewest}." : null;

    private static bool IsMost<TItem>(TItem[] items, Func<TItem, bool> holds) => items.Count(holds) * 2 > items.Length;
}
