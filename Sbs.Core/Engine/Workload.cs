namespace Sbs.Core;

/// <summary>The part of the units that one process computes: shard <paramref name="Index"/> of <paramref name="Count"/>, from 1.</summary>
/// <remarks>A merge has index 0, and computes no replicate.</remarks>
internal readonly record struct Workload(int Index, int Count)
{
    public static Workload All => new(1, 1);

    /// <summary>Whether this shard also does what the others have not stored yet, because it needs the whole to go on.</summary>
    public bool Covers { get; init; }

    /// <summary>Shards take runs of neighbouring units, so that few of them need the same model's pilot.</summary>
    public int OwnerOf(long position, long total) => Covers ? Index : 1 + (int)(position * Count / total);

    public UnfinishedError Missing(IEnumerable<int> shards)
    {
        int count = Count;
        return new(count == 1
            ? "The run is not finished. Run its command again to do the rest."
            : $"Units are missing from these shards: {string.Join(", ", shards.Distinct().Order().Select(shard => $"{shard}/{count}"))}.");
    }
}
