namespace Sbs.Models;

/// <summary>An ordered pair of nodes with its tie: a count above 0, or <see cref="Network.Missing"/>.</summary>
internal readonly record struct ListedPair(int From, int To, int Value)
{
    public ListedPair Reversed => new(To, From, Value);
}

/// <summary>An immutable sparse matrix of ties. Each node's list is sorted by the other node, and a pair that is not listed is 0.</summary>
internal sealed class TieLists
{
    private readonly int[] starts, others, values;

    private TieLists(int[] starts, int[] others, int[] values) => (this.starts, this.others, this.values) = (starts, others, values);

    /// <summary>The number of nodes.</summary>
    public int Size => starts.Length - 1;

    public int Count => others.Length;

    /// <summary>The values of all lists, one list after another.</summary>
    public ReadOnlySpan<int> AllValues => values;

    public int this[int from, int to] => IndexOf(from, to) is >= 0 and var index ? values[index] : 0;

    /// <summary>The lists of some pairs, which are enumerated twice. Repeats of a pair stand side by side.</summary>
    public static TieLists Of(int size, IEnumerable<ListedPair> pairs) => Unsorted(size, pairs.Select(pair => pair.Reversed)).Transposed();

    public ReadOnlySpan<int> Others(int node) => others.AsSpan(starts[node], starts[node + 1] - starts[node]);

    public ReadOnlySpan<int> Values(int node) => values.AsSpan(starts[node], starts[node + 1] - starts[node]);

    /// <summary>A pair's place in <see cref="AllValues"/>, the same for all its repeats; negative if it is not listed.</summary>
    public int IndexOf(int from, int to) => Array.BinarySearch(others, starts[from], starts[from + 1] - starts[from], to);

    public IEnumerable<ListedPair> Pairs()
    {
        for (int from = 0; from < Size; from++)
        {
            for (int index = starts[from]; index < starts[from + 1]; index++)
            {
                yield return new(from, others[index], values[index]);
            }
        }
    }

    public TieLists Where(Func<ListedPair, bool> keeps) => Pairs().All(keeps) ? this : Unsorted(Size, Pairs().Where(keeps));

    public TieLists Transposed() => Unsorted(Size, Pairs().Select(pair => pair.Reversed));

    /// <summary>A counting sort by the first node, which keeps the order within each list.</summary>
    private static TieLists Unsorted(int size, IEnumerable<ListedPair> pairs)
    {
        var starts = new int[size + 1];
        foreach (var pair in pairs)
        {
            starts[pair.From + 1]++;
        }

        for (int node = 0; node < size; node++)
        {
            starts[node + 1] += starts[node];
        }

        int[] next = [.. starts], others = new int[starts[size]], values = new int[starts[size]];
        foreach (var pair in pairs)
        {
            int index = next[pair.From]++;
            (others[index], values[index]) = (pair.To, pair.Value);
        }

        return new(starts, others, values);
    }
}
