namespace Sbs.Core;

/// <summary>How a run went, and whether to trust it.</summary>
public sealed record Diagnostics
{
    private const string DoubtOpening = "This result is not reliable: ";

    internal Diagnostics()
    {
    }

    /// <summary>The seed, with which the run can be repeated.</summary>
    public long Seed { get; internal init; }

    /// <summary>The number of independent populations.</summary>
    public int Replicates { get; internal init; }

    /// <summary>The size of each.</summary>
    public int Particles { get; internal init; }

    /// <summary>The steps of the first population, from its start to ρ = 1.</summary>
    public IReadOnlyList<StepRecord> Path { get; internal init; } = [];

    /// <summary>The path-sampling estimate of the log evidence: biased when steps are few, absent where α = 0.</summary>
    public Option<double> PathLogEvidence { get; internal init; }

    /// <summary>
    /// The Pareto shape k of the start's importance weights. Above 0.7 the start's tails are too light for importance
    /// sampling alone. Absent when the weights are too few or too even to have a tail.
    /// </summary>
    public Option<double> ParetoK { get; internal init; }

    /// <summary>False when the evidence or the summaries may be wrong by more than their errors; <see cref="Warnings"/> says why.</summary>
    public bool Reliable { get; internal init; } = true;

    /// <summary>What a reader of the result should know, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether independent searches for modes disagreed.</summary>
    internal bool SearchUnsettled { get; init; }

    /// <summary>Whether a deadline ended the run.</summary>
    internal bool Partial { get; init; }

    /// <summary>Whether the draws came from those of an earlier fit.</summary>
    internal bool IsContinued { get; init; }

    /// <summary>The reasons that were given to <see cref="Doubting"/>.</summary>
    internal static IEnumerable<string> ReasonsIn(IEnumerable<string> warnings) =>
        warnings.Where(text => text.StartsWith(DoubtOpening, StringComparison.Ordinal)).Select(text => text[DoubtOpening.Length..]);

    internal Diagnostics Noting(string warning) => this with { Warnings = [.. Warnings, warning] };

    internal Diagnostics Doubting(string reason) => Noting(DoubtOpening + reason) with { Reliable = false };
}
