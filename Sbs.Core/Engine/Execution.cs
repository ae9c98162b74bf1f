namespace Sbs.Core;

/// <summary>What the pure core is lent by its caller. None of it changes a result.</summary>
public sealed record Execution
{
    private const int ChunkSize = 32;

    /// <summary>One task after another, and no cancellation.</summary>
    public static Execution Sequential { get; } = new();

    /// <summary>Calls the action once for each index below the count, in any order and on any threads. Calls may nest.</summary>
    public Action<int, Action<int>> ForEach { get; init; } = (count, action) =>
    {
        for (int index = 0; index < count; index++)
        {
            action(index);
        }
    };

    /// <summary>Stops the work with an <see cref="UnfinishedError"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    internal static UnfinishedError DeadlineCameFirst => new("The deadline came before there was a result.") { AtDeadline = true };

    /// <summary>Cancelled when the deadline comes, and also by <see cref="Cancellation"/>.</summary>
    internal CancellationToken Deadline { get; init; }

    internal IUnitStore? Store { get; init; }

    /// <summary>Which units this process may compute.</summary>
    internal Workload Workload { get; init; } = Workload.All;

    /// <summary>Whether the search for a precision must stop, given the share of the time limit that it may have used by now.</summary>
    internal Func<double, bool>? OutOfTime { get; init; }

    /// <summary>
    /// For tests: multiplies every default effort, as a later release might. A stored run must open the same under any value.
    /// </summary>
    internal double Rigour { get; init; } = 1;

    internal double MemoryBytes { get; init; } = double.PositiveInfinity;

    /// <summary>Hears a stage in words, and the share of it that is done.</summary>
    internal Action<string, double>? Progress { get; init; }

    internal void Report(string stage, double done) => Progress?.Invoke(stage, done);

    /// <summary>For the work that a deadline ends: all but the summary of what has been found.</summary>
    internal Execution UntilDeadline() => Deadline.CanBeCanceled ? this with { Cancellation = Deadline } : this;

    /// <summary>What work under <see cref="UntilDeadline"/> gave, unless it was cancelled or gave nothing.</summary>
    internal Fin<T[]> UnlessCancelled<T>(T[] results) => Cancellation.IsCancellationRequested
        ? new UnfinishedError("The run was cancelled.")
        : results.Length == 0 ? DeadlineCameFirst : results;

    /// <summary>
    /// The stored value of this name, which is computed and stored first if there is none. Without a store it still passes through
    /// its codec, so that a store changes no bit.
    /// </summary>
    internal T Recall<T>(string name, Codec<T> codec, Func<T> compute)
    {
        if (Store?.Load(name) is not { } record)
        {
            record = codec.Encode(compute());
            Store?.Save(name, record);
        }

        return codec.Decode(record);
    }

    internal T[] Map<T>(int count, Func<int, T> valueAt)
    {
        var values = new T[count];
        ForEach(count, index =>
        {
            Cancellation.ThrowIfCancellationRequested();
            values[index] = valueAt(index);
        });
        return values;
    }

    /// <summary>Runs over [first, end) in chunks whose bounds depend on the count alone, and returns their results in order.</summary>
    internal T[] MapChunks<T>(int count, Func<int, int, T> chunk, int size = ChunkSize) =>
        Map((int)(((long)count + size - 1) / size), index => chunk(index * size, (int)Math.Min(count, (index + 1L) * size)));
}
