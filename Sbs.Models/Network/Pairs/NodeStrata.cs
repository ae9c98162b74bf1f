namespace Sbs.Models;

/// <summary>
/// The nodes sorted into strata, so that the covariates of a pair depend only on the strata of its two nodes. Pairs with the same
/// covariates share a pattern, and the likelihood needs only the number of pairs of each pattern in each block.
/// </summary>
/// <remarks>Pattern 0 stands for no pair in the likelihood.</remarks>
internal sealed class NodeStrata
{
    public const int MostStrata = 4096, MostPatterns = 4096;

    /// <summary>A pattern costs about as much as this many pairs of the dense path, with a usual number of groups.</summary>
    private const int PairsPerPattern = 40;

    /// <summary>So few patterns are cheap however small the network.</summary>
    private const int FewPatterns = 16;

    private readonly List<(int From, int To)> examples;
    private readonly ushort[][] patterns;
    private readonly double[] pairs, tied;

    private NodeStrata(Network network, int[] stratumOf, int[][] members, ushort[] sent, List<(int From, int To)> examples)
    {
        (StratumOf, Members, this.examples) = (stratumOf, members, examples);
        ushort Reverse(int cell) => sent[(cell % Count * Count) + (cell / Count)];
        patterns = [sent, network.Directed ? Spans.Tabulate(sent.Length, Reverse) : sent];
        (pairs, tied) = (new double[PatternCount], new double[PatternCount]);
        double share = network.Directed ? 1 : 0.5;
        for (int cell = 0; cell < sent.Length; cell++)
        {
            var (from, to) = Math.DivRem(cell, Count);
            pairs[sent[cell]] += share * members[from].Length * (members[to].Length - (from == to ? 1 : 0));
        }

        foreach (var (from, to, value) in network.Ties.Pairs())
        {
            (value > 0 ? tied : pairs)[Pattern(0, from, to)] += value > 0 ? share : -share;
        }

        PatternsOf = Spans.Tabulate(Count, stratum => Row(0, stratum).ToArray().Where(pattern => pattern > 0).Distinct().ToArray());
    }

    /// <summary>The stratum of each node.</summary>
    public int[] StratumOf { get; }

    /// <summary>The nodes of each stratum.</summary>
    public int[][] Members { get; }

    /// <summary>For each stratum, the distinct patterns of the pairs that start in it.</summary>
    public ushort[][] PatternsOf { get; }

    public int Count => Members.Length;

    /// <summary>With pattern 0.</summary>
    public int PatternCount => examples.Count;

    /// <summary>Null if the covariates take too many values for strata to pay.</summary>
    public static NodeStrata? Of(Network network, ImmutableArray<PairCovariate> covariates)
    {
        int size = network.Nodes.Count;
        int[] stratumOf = Spans.Tabulate(size, node => network.Unseen.Contains(node) ? 1 : 0);
        foreach (var covariate in covariates)
        {
            Dictionary<(int, double), int> seen = [];
            stratumOf = Spans.Tabulate(size, node => Number(seen, (stratumOf[node], covariate.ByNode?[node] ?? node)));
        }

        int[][] members = [.. Enumerable.Range(0, size).GroupBy(node => stratumOf[node]).Select(stratum => stratum.ToArray())];
        for (int stratum = 0; stratum < members.Length; stratum++)
        {
            Array.ForEach(members[stratum], node => stratumOf[node] = stratum);
        }

        long most = Math.Clamp(network.ObservedCount / PairsPerPattern, FewPatterns, MostPatterns);
        return members.Length <= MostStrata && NumberPatterns(network, covariates, members, most) is var (sent, examples)
            ? new(network, stratumOf, members, sent, examples)
            : null;
    }

    /// <summary>The pattern between a stratum and each other, on one side.</summary>
    public ReadOnlySpan<ushort> Row(int side, int stratum) => patterns[side].AsSpan(stratum * Members.Length, Members.Length);

    /// <summary>The pattern between a node and another, on one side.</summary>
    public int Pattern(int side, int node, int other) => patterns[side][(StratumOf[node] * Members.Length) + StratumOf[other]];

    /// <summary>A pair of nodes that has a pattern.</summary>
    public (int From, int To) Example(int pattern) => examples[pattern];

    /// <inheritdoc cref="PairDesign.Patterns"/>
    public IEnumerable<(int From, int To, double Pairs, double Tied)> Patterns() => Enumerable.Range(1, PatternCount - 1)
        .Where(pattern => pairs[pattern] > 0)
        .Select(pattern => (examples[pattern].From, examples[pattern].To, pairs[pattern], tied[pattern]));

    private static int Number(Dictionary<(int, double), int> seen, (int, double) value) =>
        seen.TryAdd(value, seen.Count) ? seen.Count - 1 : seen[value];

    private static (ushort[] Sent, List<(int From, int To)> Examples)? NumberPatterns(
        Network network, ImmutableArray<PairCovariate> covariates, int[][] members, long most)
    {
        // Each covariate refines the numbers that those before it gave.
        var seen = Spans.Tabulate(covariates.Length, _ => new Dictionary<(int, double), int>());
        var sent = new ushort[members.Length * members.Length];
        bool[] unseen = Array.ConvertAll(members, nodes => network.Unseen.Contains(nodes[0]));
        List<(int From, int To)> examples = [(0, 0)];
        for (int cell = 0; cell < sent.Length; cell++)
        {
            var (first, second) = Math.DivRem(cell, members.Length);
            var (from, to) = (members[first][0], members[second][^1]);
            int number = from == to || unseen[first] || unseen[second] ? -1 : 0;
            for (int term = 0; term < seen.Length && number >= 0; term++)
            {
                double value = covariates[term].At(from, to);
                number = double.IsNaN(value) ? -1 : Number(seen[term], (number, value));
            }

            if (number >= most)
            {
                return null;
            }

            sent[cell] = (ushort)(number + 1);
            if (sent[cell] == examples.Count)
            {
                examples.Add((from, to));
            }
        }

        return (sent, examples);
    }
}
