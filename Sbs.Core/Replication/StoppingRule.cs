namespace Sbs.Core;

/// <summary>How many replicates to run: a pure function from those so far to the next decision.</summary>
/// <param name="Plan">The model, with the effort that suits it.</param>
/// <param name="Settings">What the user asked for, with the plan's defaults.</param>
/// <param name="HasClock">Whether a time limit will end a search for a precision.</param>
internal sealed record StoppingRule<T>(Plan<T> Plan, Settings Settings, bool HasClock)
{
    private const int MostWithClock = 1_000_000, MostWithoutClock = 10_000;

    /// <summary>Replicates beyond this many draws give only their evidence, so memory is bounded at any precision.</summary>
    private const int MostDraws = 250_000;

    /// <summary>Unless a precision was asked for, replicates that would still miss it by this factor are not run.</summary>
    private const double Hopeless = 4;

    /// <summary>An error up to this many times the usual one needs no note.</summary>
    private const double Tolerable = 2;

    /// <summary>A run grows by about a quarter at a time, within these bounds, so as neither to overshoot nor to idle.</summary>
    private const int SmallestBatch = 8, LargestBatch = 512;

    private const string Shortfall = "log evidence has an error of";

    /// <summary>Whether a result with this evidence will be doubted for a reason that no replicate mends.</summary>
    public Func<Estimate, bool> IsBoundToDoubt { get; init; } = _ => false;

    /// <summary>The replicates that shards share out.</summary>
    public int FirstCount => Settings.Replicates.IfNone(Plan.FewestReplicates);

    /// <summary>Those that keep their draws.</summary>
    public int KeptCount => Math.Max(Plan.FewestReplicates, MostDraws / Settings.ParticleCount / Math.Max(1, Plan.Extensions));

    private double Wanted => Settings.Precision.IfNone(Plan.Precision);

    private bool Asked => Settings.Precision.IsSome;

    private int Most => Settings.Replicates.IfNone(Asked ? MostWhenAsked : Plan.MostReplicates);

    private int MostWhenAsked => HasClock ? MostWithClock : MostWithoutClock;

    public Decision Next(Replicate<T>[][] batches)
    {
        Replicate<T>[] replicates = [.. batches.SelectMany(batch => batch)];
        int count = replicates.Length;
        int next = count == 0 ? FirstCount : Math.Min(count + Math.Clamp(count / 16 * 4, SmallestBatch, LargestBatch), Ceiling(replicates));
        bool isWorthIt = next > count && (count == 0 || Asked || !IsBoundToDoubt(Pooling.LogEvidence(replicates)));
        return isWorthIt ? new Decision.Run($"{Plan.Name}-replicate", count, next) : new Decision.Finish();
    }

    /// <summary>Adds a note if the error is above what was asked for, or far above what is usual.</summary>
    public Diagnostics NoteShortfall(Diagnostics diagnostics, double error)
    {
        if (error <= Wanted || (!Asked && (Settings.Replicates.IsSome || error <= Tolerable * Wanted)))
        {
            return diagnostics;
        }

        int count = diagnostics.Replicates;
        double needed = Math.Ceiling(1.2 * count * Math.Pow(error / Wanted, 2));
        return diagnostics.Noting(
            Invariant.Say($"The {Shortfall} {error:G2} after {count} replicates. ")
            + Invariant.Say($"An error of {Wanted:G2} needs about {Setting.Replicates.Is(needed)}."));
    }

    /// <summary>The note on a shortfall, for a run that the time limit stopped. The clock is no part of what is stored.</summary>
    public static Diagnostics BlameClock(Diagnostics diagnostics) => diagnostics with
    {
        Warnings = [.. diagnostics.Warnings.Select(text =>
            text.Replace($"The {Shortfall}", $"The time limit came first: the {Shortfall}"))],
    };

    /// <summary>The most replicates that are worth running, given these.</summary>
    private int Ceiling(Replicate<T>[] replicates)
    {
        int count = replicates.Length;
        double error = Pooling.LogEvidence(replicates).Se;
        if (error > Wanted && (Asked || error * Math.Sqrt((double)count / Most) < Hopeless * Wanted))
        {
            return Most;
        }

        int mostForDraws = Math.Min(Most, Math.Min(Plan.MostReplicates, KeptCount));
        if (count < mostForDraws && Plan.AreTooFew((double)count * Settings.ParticleCount))
        {
            return mostForDraws;
        }

        bool drawsAreRough = count < mostForDraws && error <= Wanted && Plan.Watched is { } watched
            && !DrawPrecision.Of(Pooling.Draws(replicates), watched).IsReached;
        return drawsAreRough ? mostForDraws : count;
    }
}
