namespace Sbs.Models;

/// <summary>The ties that a block model explains, in an order that depends on the nodes' ids and not on any file.</summary>
internal static class ObservedTies
{
    /// <summary>
    /// An entry for each node, and then for each pair that is tied or missing. A node whose every pair is missing has none, since it
    /// leaves the evidence as it is.
    /// </summary>
    public static Observed Of(Network network)
    {
        int[] nodes = [.. Seen(network).OrderBy(node => network.Nodes[node], StringComparer.Ordinal)];
        int[] ranks = Spans.Tabulate(network.Nodes.Count, _ => -1);
        foreach (var (rank, node) in nodes.Index())
        {
            ranks[node] = rank;
        }

        var ranked = network.Ties.Pairs().Select(pair => new ListedPair(ranks[pair.From], ranks[pair.To], pair.Value))
            .Where(pair => pair is { From: >= 0, To: >= 0 } && (network.Directed || pair.From < pair.To));
        ListedPair[] pairs = [.. TieLists.Of(nodes.Length, ranked).Pairs()];
        Key OfNode(int rank) => new Key(network.Directed ? 1 : 0).Split(network.Nodes[nodes[rank]]);
        static Key OfPair(ListedPair pair) => Observed.Mix(Observed.Mix(new Key(pair.From).Split(0), pair.To), pair.Value);

        string Id(int rank) => Wording.Quote(network.Nodes[nodes[rank]]);
        string Show(ListedPair pair) =>
            pair.Value switch { Network.Missing => "a missing tie", 1 => "a tie", var count => $"a count of {Numerals.Count(count)}" }
            + (network.Directed ? $" from {Id(pair.From)} to {Id(pair.To)}" : $" between {Id(pair.From)} and {Id(pair.To)}");
        return new(
            [network.Directed ? "directed ties" : "ties"],
            nodes.Length + pairs.Length,
            entry => new(entry, (entry < nodes.Length ? OfNode(entry) : OfPair(pairs[entry - nodes.Length])).Seed, 1),
            entry => entry < nodes.Length ? $"the node {Id(entry)}" : Show(pairs[entry - nodes.Length]))
        {
            Noun = "pair",
            Extent = $"{Wording.Count(network.TieCount, "tie")} among {Wording.Count(network.ObservedCount, "pair")}",
        };
    }

    /// <summary>The nodes with any pair whose tie is known.</summary>
    public static IEnumerable<int> Seen(Network network)
    {
        var missing = new int[network.Nodes.Count];
        foreach (var pair in network.Ties.Pairs().Where(pair => pair.Value == Network.Missing))
        {
            missing[pair.From]++;
            missing[pair.To]++;
        }

        int all = 2 * (missing.Length - network.Unseen.Count - 1);
        return Enumerable.Range(0, missing.Length).Where(node => missing[node] < all && !network.Unseen.Contains(node));
    }
}
