namespace Sbs.Core;

/// <summary>The results that there are of some units, in order.</summary>
/// <param name="Results">Those that are finished.</param>
/// <param name="MissingShards">The shards that owe the others.</param>
/// <param name="CutShort">Whether the deadline came first.</param>
internal sealed record Gathered<T>(T[] Results, int[] MissingShards, bool CutShort = false)
{
    public bool IsComplete => MissingShards.Length == 0 && !CutShort;
}

/// <summary>Runs units of work side by side, through the store if there is one.</summary>
/// <param name="Execution">The threads, the store and this process's workload.</param>
/// <param name="Codec">Restores a result bit for bit.</param>
/// <param name="Caption">What a reader of the progress is told.</param>
internal sealed record Units<T>(Execution Execution, Codec<T> Codec, string Caption)
    where T : class
{
    /// <summary>Progress within a unit is counted in these parts of it.</summary>
    private const int Ticks = 1000;

    /// <summary>Carries out a decision, as far as this process may.</summary>
    /// <param name="run">The units.</param>
    /// <param name="ownerOf">The shard that computes a unit.</param>
    /// <param name="prepare">
    /// Called once if anything must be computed. It gives the function that computes a unit, and reports the share of it that is done.
    /// </param>
    public Gathered<T> Gather(Decision.Run run, Func<int, int> ownerOf, Func<Func<int, Action<double>, T>> prepare)
    {
        var results = new T?[run.End - run.First];
        string Name(int offset) => Invariant.Say($"{run.Stage}-{run.First + offset}");
        int[] Absent() => [.. Enumerable.Range(0, results.Length).Where(offset => results[offset] is null)];
        try
        {
            if (Execution.Store is { } store)
            {
                Execution.Map(results.Length, offset =>
                    results[offset] = store.Load(Name(offset)) is { } found ? Codec.Decode(found) : null);
            }

            if (Array.FindAll(Absent(), offset => ownerOf(run.First + offset) == Execution.Workload.Index) is [_, ..] own)
            {
                Execution.Cancellation.ThrowIfCancellationRequested();
                var compute = prepare();
                var meter = Meter(own.Length);
                Execution.Map(own.Length, task =>
                {
                    var report = meter();
                    var result = results[own[task]] = compute(run.First + own[task], report);
                    Execution.Store?.Save(Name(own[task]), Codec.Encode(result));
                    report(1);
                    return result;
                });
            }
        }
        catch (OperationCanceledException) when (Execution.Deadline.IsCancellationRequested)
        {
            return new([.. results.OfType<T>()], [], CutShort: true);
        }

        return new([.. results.OfType<T>()], Array.ConvertAll(Absent(), offset => ownerOf(run.First + offset)));
    }

    /// <summary>Gives each unit a function that adds its progress to that of all.</summary>
    private Func<Action<double>> Meter(int units)
    {
        long total = 0;
        Execution.Report(Caption, 0);
        return () =>
        {
            int counted = 0;
            return done =>
            {
                int gain = (int)(done * Ticks) - counted;
                counted += gain;
                Execution.Report(Caption, (double)Interlocked.Add(ref total, gain) / Ticks / units);
            };
        };
    }
}
