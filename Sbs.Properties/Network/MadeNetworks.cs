namespace Sbs.Properties;

/// <summary>
/// Small networks with all that a path must handle: gaps, a node with a missing covariate, and covariates of nodes and pairs.
/// </summary>
internal static class MadeNetworks
{
    /// <summary>The terms are <c>same:kind</c> and <c>sum:rank</c> of the nodes, and <c>near</c> of the pairs.</summary>
    public static Network Draw(int size, bool directed, bool counts, int seed)
    {
        var random = new Key(seed).Open();
        var pairs = Enumerable.Range(0, size * size).Select(cell => (From: cell / size, To: cell % size))
            .Where(pair => directed ? pair.From != pair.To : pair.From < pair.To)
            .ToArray();
        double Tie((int From, int To) pair) => random.Index(9) == 0
            ? double.NaN
            : (counts ? Family.Poisson : Family.Binomial)
                .Draw(1, (pair.From % 2 == pair.To % 2 ? 1 : -1.2) + (0.3 * random.Normal()), 0, random);
        Table OfPairs(string name, Func<(int From, int To), double> value) => Table.Of(
            Column.Of("from", pairs.Select(pair => $"n{pair.From}")),
            Column.Of("to", pairs.Select(pair => $"n{pair.To}")),
            Column.Of(name, Array.ConvertAll(pairs, value.Invoke))).OrThrow();
        var nodes = Table.Of(
            Column.Of("id", Spans.Tabulate(size, node => $"n{node}")),
            Column.Of("kind", Spans.Tabulate(size, _ => $"k{random.Index(3)}")),
            Column.Of("rank", Spans.Tabulate(size, node => node == 2 ? double.NaN : random.Index(2)))).OrThrow();
        var options = new NetworkOptions
        {
            Directed = directed,
            Nodes = nodes,
            Pairs = OfPairs("near", _ => random.Index(20) == 0 ? double.NaN : random.Index(2)),
            Ties = counts ? TieCoding.Counts : TieCoding.Binary,
        };
        return Network.FromEdges(OfPairs("weight", Tie), options).OrThrow();
    }

    /// <summary>The model on the sparse path or on the dense one, with the covariates in their own units.</summary>
    public static BlockSampler Sampler(Network network, string[] terms, bool sparse, int groups, double sd)
    {
        var pairs = CompletePairs.Of(network, terms).OrThrow();
        var strata = sparse ? NodeStrata.Of(pairs.Network, pairs.Covariates) ?? throw new InvalidOperationException("No strata.") : null;
        return new(new(pairs.Network, pairs.Covariates, strata, standardise: false), new(sd, sd, 0.7), groups);
    }

    /// <summary>The pairs in the likelihood, by the public view of the network.</summary>
    public static IEnumerable<(int From, int To, int Count)> Observed(Network network) =>
        from first in Enumerable.Range(0, network.Nodes.Count)
        from second in Enumerable.Range(0, network.Directed ? network.Nodes.Count : first)
        where network.CountAt(first, second).IsSome
        select (first, second, network.CountAt(first, second).IfNone(0));

    /// <summary>A term by the textbook formula.</summary>
    public static double LogTerm(bool counts, int tie, double eta) => counts
        ? (tie * eta) - Math.Exp(eta) - MathNet.Numerics.SpecialFunctions.FactorialLn(tie)
        : LogPdf.BernoulliLogit(tie > 0, eta);

    /// <summary>Equal groups, each node with this many ties within its own and to the others, on average.</summary>
    public static Network Planted(int size, int groups, double within, double between, int seed)
    {
        var random = new Key(seed).Open();
        var edges = Enumerable.Range(0, (int)(size * (within + between) / 2)).Select(_ =>
        {
            int from = random.Index(size), shift = random.Uniform() * (within + between) < within ? 0 : 1 + random.Index(groups - 1);
            return (From: from, To: (random.Index(size / groups) * groups) + ((from + shift) % groups));
        }).ToArray();
        var table =
            Table.Of(Column.Of("from", edges.Select(edge => 1.0 * edge.From)), Column.Of("to", edges.Select(edge => 1.0 * edge.To)));
        var nodes = Table.Of(Column.Of("id", Spans.Tabulate(size, node => 1.0 * node))).OrThrow();
        return Network.FromEdges(table.OrThrow(), new() { Nodes = nodes }).OrThrow();
    }
}
