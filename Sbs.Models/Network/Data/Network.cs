using System.Runtime.InteropServices;

namespace Sbs.Models;

/// <summary>An immutable network, in which each pair of nodes has a tie, present or absent or a count, or else is missing.</summary>
public sealed class Network
{
    /// <summary>The entry of <see cref="Ties"/> for a missing pair.</summary>
    internal const int Missing = -1;

    /// <summary>Stored runs know a binary network of up to this many nodes by the hash of its whole matrix.</summary>
    private const int MostDescribedInFull = 10_000;

    /// <summary>The rows of <paramref name="nodeTable"/> are in the order of the nodes.</summary>
    internal Network(ImmutableArray<string> nodes, bool directed, TieLists ties, Table? nodeTable = null, Table? pairTable = null)
    {
        (Nodes, Directed, Ties, NodeTable, PairTable) = (nodes, directed, ties, nodeTable, pairTable);
        TieCount = (ties.Count - ties.AllValues.Count(Missing)) / (directed ? 1 : 2);
    }

    private Network(Network other)
        : this([.. other.Nodes], other.Directed, other.Ties, other.NodeTable, other.PairTable) =>
        (HasCounts, Unseen) = (other.HasCounts, other.Unseen);

    /// <summary>The nodes' ids, in the order of the nodes table, or without one in the order of their first appearance.</summary>
    public IReadOnlyList<string> Nodes { get; }

    /// <summary>Whether a tie from one node to another is distinct from the tie back.</summary>
    public bool Directed { get; }

    /// <summary>Whether the ties are counts, as <see cref="TieCoding.Counts"/> reads them, rather than present or absent.</summary>
    public bool HasCounts { get; internal init; }

    /// <summary>The number of tied pairs, whatever their counts. An undirected tie counts once.</summary>
    public int TieCount { get; }

    /// <summary>What was skipped or assumed in reading the network and its tables, to be shown to the user.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>The pairs that are tied or missing. The lists are symmetric unless the network is directed, and hold no loop.</summary>
    internal TieLists Ties { get; }

    /// <summary>Nodes whose every pair is missing, and which <see cref="Ties"/> therefore leaves out. Only a model makes any.</summary>
    internal ImmutableHashSet<int> Unseen { get; init; } = [];

    /// <summary>The number of pairs whose tie is missing.</summary>
    internal long MissingCount => PairsAmong(Nodes.Count) - ObservedCount;

    /// <summary>The number of pairs whose tie is known.</summary>
    internal long ObservedCount => PairsAmong(Nodes.Count - Unseen.Count) - ((Ties.Count / (Directed ? 1 : 2)) - TieCount);

    /// <summary>The sum of all counts.</summary>
    internal long Total => Ties.Pairs().Sum(pair => Math.Max(0L, pair.Value)) / (Directed ? 1 : 2);

    /// <summary>Such as "an undirected network with 34 nodes and 78 ties".</summary>
    internal string Summary =>
        $"{(Directed ? "a directed" : "an undirected")} network with {Wording.Count(Nodes.Count, "node")} and "
        + (HasCounts ? Invariant.Say($"a total count of {Total:N0} on ") : "") + Wording.Count(TieCount, HasCounts ? "tied pair" : "tie");

    /// <summary>How the columns that gave the nodes and the ties were understood.</summary>
    internal ImmutableArray<ColumnReading> Columns { get; private init; } = [];

    internal Table? NodeTable { get; }

    internal Table? PairTable { get; }

    /// <summary>
    /// The network whose edges are the first two columns of a table. A column named <c>weight</c> may hold
    /// 1 for a tie, 0 for none, or a missing value for a pair that was not observed; <see cref="NetworkOptions.Ties"/> allows
    /// others. Columns that name each edge's direction or relation are heeded.
    /// </summary>
    public static Fin<Network> FromEdges(Table edges, NetworkOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(edges);
        options ??= new();
        return EdgeColumns.Of(edges, options).Bind(columns => EdgeList.ToNetwork(columns, options));
    }

    /// <summary>
    /// The network of a square table of 1, 0 and missing values, with a row for each sender.
    /// The nodes are named by an extra first column, or else by the columns.
    /// </summary>
    public static Fin<Network> FromMatrix(Table matrix, NetworkOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return AdjacencyMatrix.ToNetwork(matrix, options ?? new());
    }

    /// <summary>Whether there is a tie; None for a missing pair, and from a node to itself.</summary>
    /// <param name="from">An index into <see cref="Nodes"/>.</param>
    /// <param name="to">An index into <see cref="Nodes"/>.</param>
    public Option<bool> Tie(int from, int to) => CountAt(from, to).Map(count => count > 0);

    /// <summary>The count of a pair, which is 1 or 0 unless the network <see cref="HasCounts"/>; None where <see cref="Tie"/> is.</summary>
    /// <param name="from">An index into <see cref="Nodes"/>.</param>
    /// <param name="to">An index into <see cref="Nodes"/>.</param>
    public Option<int> CountAt(int from, int to)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(from);
        ArgumentOutOfRangeException.ThrowIfNegative(to);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(from, Nodes.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(to, Nodes.Count);
        int tie = from == to || Unseen.Contains(from) || Unseen.Contains(to) ? Missing : Ties[from, to];
        return tie == Missing ? Option<int>.None : tie;
    }

    /// <summary>The network that was read from <paramref name="source"/>, with the notes of all its tables.</summary>
    internal static Fin<Network> Create(Table source, NodeList nodes, TieLists ties, NetworkOptions options, IEnumerable<string> notes)
    {
        int size = nodes.Index.Count;
        if (size < 2)
        {
            return new InputError(
                $"{source.Source} has {Wording.Count(size, "node")}, and a network needs at least two. "
                + $"Name nodes without ties in a table of nodes, given with {NetworkSettings.Nodes}.");
        }

        var network = new Network([.. nodes.Index.Names], options.Directed, ties, nodes.Table, options.PairTable)
        {
            HasCounts = options.Ties == TieCoding.Counts,
        };
        string[] missingNote = network.MissingCount is > 0 and var missing
            ? [$"{source.Source}: left {Wording.Count(missing, "pair")} with a missing tie out of the likelihood."]
            : [];
        string[] all = [.. source.ReaderNotes, .. nodes.Notes, .. options.PairTable?.ReaderNotes ?? [], .. notes, .. missingNote];
        var oneMode = options.Edition == Edition.FormatOne ? Unit.Default : TwoModes.RefuseMarked(network);
        return oneMode.Map(_ => network.With(all, nodes.Columns));
    }

    /// <summary>The same network, with these notes and columns before its own.</summary>
    internal Network With(IEnumerable<string> notes, IEnumerable<ColumnReading> columns) =>
        new(this) { Notes = [.. notes, .. Notes], Columns = [.. columns, .. Columns] };

    /// <summary>Feeds the nodes, the ties and the tables of covariates to a hash.</summary>
    internal void Describe(Action<ReadOnlySpan<byte>> sink)
    {
        var content = new ContentWriter(sink);
        content.Write((Directed ? 1 : 0) + (NodeTable is null ? 0 : 2) + (PairTable is null ? 0 : 4) + (HasCounts ? 8 : 0));
        content.Write(Nodes.Count);
        foreach (var node in Nodes)
        {
            content.Write(node);
        }

        if (HasCounts || Nodes.Count > MostDescribedInFull)
        {
            DescribeLists(content);
        }
        else
        {
            content.Flush();
            DescribeMatrix(sink);
        }

        NodeTable?.Describe(sink);
        PairTable?.Describe(sink);
    }

    private long PairsAmong(long nodes) => nodes * (nodes - 1) / (Directed ? 1 : 2);

    private void DescribeLists(ContentWriter content)
    {
        content.Write(Ties.Count);
        foreach (var (from, to, value) in Ties.Pairs())
        {
            content.Write(((long)from << 32) + to);
            content.Write(value);
        }

        content.Flush();
    }

    /// <summary>A byte for each cell, with a missing diagonal.</summary>
    private void DescribeMatrix(Action<ReadOnlySpan<byte>> sink)
    {
        var row = new sbyte[Nodes.Count];
        for (int node = 0; node < row.Length; node++)
        {
            Array.Clear(row);
            row[node] = Missing;
            for (int index = 0; index < Ties.Others(node).Length; index++)
            {
                row[Ties.Others(node)[index]] = (sbyte)Ties.Values(node)[index];
            }

            sink(MemoryMarshal.AsBytes(row.AsSpan()));
        }
    }
}
