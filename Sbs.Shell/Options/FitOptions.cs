namespace Sbs.Shell;

/// <summary>The sampler's <see cref="Settings"/>, and how to run it on this machine.</summary>
public sealed record FitOptions : Settings
{
    /// <summary>The seed. Without it one is drawn, or taken from the run in <see cref="Folder"/>.</summary>
    public Option<long> Seed { get; init; }

    /// <summary>The number of threads; all cores by default. It never changes the result.</summary>
    public Option<int> Threads { get; init; }

    /// <summary>When to stop adding replicates for a <see cref="Settings.Precision"/> that is not yet reached.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(10);

    /// <summary>
    /// Ends the whole run after this time, with the results that it has, marked as <see cref="Fit.Partial"/>; with none, it gives an
    /// <see cref="UnfinishedError"/>. With a <see cref="Folder"/> the same call goes on from there.
    /// </summary>
    public Option<TimeSpan> Deadline { get; init; }

    /// <summary>A folder that keeps finished work, such as each replicate, so that the same call does only what is missing.</summary>
    public Option<string> Folder { get; init; }

    /// <summary>
    /// The share of the units to do. It needs a <see cref="Folder"/>, and gives an <see cref="UnfinishedError"/> while others are missing.
    /// </summary>
    public Option<Shard> Shard { get; init; }

    /// <summary>Stops the run promptly with an <see cref="UnfinishedError"/>. Finished units stay in the <see cref="Folder"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether to draw a progress bar on standard error, if that is a terminal.</summary>
    public bool ShowProgress { get; init; }

    /// <summary>Hears how far each stage has come. It is called from the run's threads, one call at a time, and should be quick.</summary>
    public Action<RunProgress>? Progress { get; init; }

    /// <summary>Whether a run from other inputs in the <see cref="Folder"/> is discarded rather than refused.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Called with the seed once the model has passed its checks, and before any unit is computed.</summary>
    internal Action<long>? Opened { get; init; }

    /// <summary>The time that was spent before the run, as on reading its files, and that counts towards the deadline.</summary>
    internal Func<TimeSpan>? Spent { get; init; }

    /// <inheritdoc cref="Execution.Rigour"/>
    internal double Rigour { get; init; } = 1;

    internal override bool NeedsShell =>
        Seed.IsSome || Threads.IsSome || Folder.IsSome || Shard.IsSome || Cancellation.CanBeCanceled
        || Deadline.IsSome || Progress is not null;
}
