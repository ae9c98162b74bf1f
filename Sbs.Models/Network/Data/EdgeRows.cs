namespace Sbs.Models;

/// <summary>The rows of an edge list, with their ends as indices of nodes.</summary>
internal sealed class EdgeRows
{
    private readonly int[] forth, back;

    /// <param name="size">The number of nodes.</param>
    /// <param name="from">The node where each row starts.</param>
    /// <param name="to">The node where it ends.</param>
    /// <param name="kept">Whether it is of the chosen relation.</param>
    /// <param name="arcs">Whether it has a direction; null if the source does not say.</param>
    public EdgeRows(int size, int[] from, int[] to, bool[] kept, bool[]? arcs)
    {
        (From, To, Kept, Arcs) = (from, to, kept, arcs);
        ListedPair End(int end) => end % 2 == 0 ? new(from[end / 2], to[end / 2], 0) : new(to[end / 2], from[end / 2], 0);
        Slots = TieLists.Of(size, Enumerable.Range(0, 2 * from.Length).Select(End));
        forth = Spans.Tabulate(from.Length, row => Slots.IndexOf(from[row], to[row]));
        back = Spans.Tabulate(from.Length, row => Slots.IndexOf(to[row], from[row]));
    }

    public int[] From { get; }

    public int[] To { get; }

    public bool[] Kept { get; }

    public bool[]? Arcs { get; }

    /// <summary>Gives a number to each ordered pair that a row names either way, so that no n × n array is needed.</summary>
    public TieLists Slots { get; }

    /// <summary>The rows of the chosen relation that join two nodes.</summary>
    public IEnumerable<int> Pairs() => Enumerable.Range(0, From.Length).Where(row => Kept[row] && From[row] != To[row]);

    /// <summary>The slot of a row's pair.</summary>
    public int Forth(int row) => forth[row];

    /// <summary>The slot of its reverse.</summary>
    public int Back(int row) => back[row];

    /// <summary>The matrix with a tie for each slot.</summary>
    public TieLists Lists(int[] ties) =>
        TieLists.Of(Slots.Size, Slots.Pairs().Select((pair, slot) => pair with { Value = ties[slot] }).Where(pair => pair.Value != 0));
}
