namespace Sbs.Properties;

/// <summary>Networks under other priors, against sums over all labellings; their comparison; and their predictive check.</summary>
public class NetworkBridgeTests
{
    private static readonly string[] Edges = ["from,to,weight", "a,b,1", "b,c,1", "a,c,1", "c,d,1", "d,e,NA", "e,f,1"];
    private static readonly FitOptions Small = Toys.Seeded with { Particles = 60, Replicates = 8 };

    [Fact]
    public void EveryScaleMatchesTheSumOverLabellings()
    {
        var model = new NetworkModel(Read(Edges)) { Groups = new(1, 2), PriorSd = 1.5 };
        var fit = Toys.Fit(model, Small with { Sensitivity = true });
        Assert.Equal(14, fit.Sensitivity.Count);
        foreach (var (groups, variant) in fit.Models.SelectMany(one => one.Sensitivity.Select(variant => (one.Groups, variant))))
        {
            var (sd, shape) = variant.Prior == "prior-sd" ? (variant.Value, 1) : (1.5, variant.Value);
            var (logEvidence, squares) = Exact(model.Data, groups, sd, shape);
            Near.Matches(logEvidence, variant.LogEvidence);
            var shares = variant.Parameters.Where(law => law.Name.StartsWith("pi", StringComparison.Ordinal));
            Near.Within(squares, shares.Sum(law => (law.Mean * law.Mean) + (law.Sd * law.Sd)), 0.03);
        }

        // A search that was recalled from the store under the wrong prior would change the draws.
        var stored = model.Fit((Small with { Sensitivity = true }).Plain(), new(fit.Seed), new() { Store = new MemoryStore() }).OrThrow();
        Assert.Equal(fit.Sensitivity.Select(one => one.LogEvidence), stored.Sensitivity.Select(one => one.LogEvidence));
        Assert.Contains("cannot take { Loo }", Sampler.Fit(model, Small with { Loo = true }).InputProblem());
    }

    [Fact]
    public void FitsAreComparedOnlyOnTheSamePairsInWhateverOrder()
    {
        static (string, Fit) Fit(string name, Network network, params string[] terms) =>
            (name, Toys.Fit(new NetworkModel(network) { Groups = 1, Covariates = terms }, Toys.Quick));
        var (one, nodes) = (Fit("one", Read(Edges)), Toys.Csv("id,age", "f,NA", "e,1", "d,3", "c,2", "b,1", "a,5"));
        var aged = Fit("aged", Network.FromEdges(Toys.Csv(Edges), new() { Nodes = nodes }).OrThrow(), "absdiff:age");
        string[] marked = [.. Edges[..^1], .. "abcde".Select(node => $"f,{node},NA")];

        var reversed = Fit("reversed", Read([Edges[0], .. Enumerable.Reverse(Edges[1..])]));
        Assert.Contains("\"dataChecked\": true", ModelComparison.Of(one, reversed).OrThrow().ToJson());
        Assert.True(ModelComparison.Of(aged, Fit("marked", Read(marked))).IsSucc);
        Assert.Contains("one has 5 ties among 14 pairs and aged has 4 ties among 9 pairs", ModelComparison.Of(one, aged).InputProblem());
        Assert.Contains(
            "one has a tie between 'c' and 'd', and moved has a tie between 'c' and 'e'",
            ModelComparison.Of(one, Fit("moved", Read([.. Edges.Select(line => line.Replace("c,d", "c,e"))]))).InputProblem());
    }

    [Fact]
    public void TheCheckCountsTrianglesAndSeesCliquesThatOneGroupCannotMake()
    {
        var cliques = from node in Enumerable.Range(0, 24) from other in Enumerable.Range(0, node % 4) select $"{node},{node - other - 1}";
        var network = Network.FromEdges(Toys.Csv(["from,to", .. cliques, "2,3"]), new() { Directed = true }).OrThrow();
        var fit = Toys.Fit(new NetworkModel(network) { Groups = 1 }, Toys.Quick);
        var check = TieCheck.Of(fit.Results[0], new(1));
        Assert.Equal([37, 0, 3, 0, 24, 1, 1], check.Trials[0].Seen.Statistics);
        Assert.InRange(check.ShareAbove(0), 0.25, 0.75);
        Assert.Equal(0, check.ShareAbove(5));
        Assert.Contains("does not reproduce the data", fit.ToHtml());
    }

    private static Network Read(string[] lines) => Network.FromEdges(Toys.Csv(lines)).OrThrow();

    /// <summary>The log evidence, and the mean of the sum of the squared shares. Each block's effect is integrated on a grid.</summary>
    private static (double LogEvidence, double Squares) Exact(Network network, int groups, double sd, double shape)
    {
        var (pairs, size) = (MadeNetworks.Observed(network).ToArray(), network.Nodes.Count);
        double[] grid = Spans.Tabulate(401, point => (point - 200) * 0.03);
        double Block(int ties, int all) => Spans.LogSumExp(Array.ConvertAll(grid, z =>
            (ties * sd * z) - (all * Spans.Softplus(sd * z)) + LogPdf.Normal(z, 0, 1) + Math.Log(0.03)));
        int[] Sizes(int[] labels) => Spans.Tabulate(groups, group => labels.Count(label => label == group));
        int[][] labellings = [.. Toys.Labellings(size, groups).Select(labels => labels.ToArray())];
        double[] logs = Array.ConvertAll(labellings, labels => Toys.LogUrn(Sizes(labels), shape) + pairs
            .GroupBy(pair => (Math.Min(labels[pair.From], labels[pair.To]), Math.Max(labels[pair.From], labels[pair.To])))
            .Sum(block => Block(block.Sum(pair => pair.Count), block.Count())));
        double evidence = Spans.LogSumExp(logs), total = size + (groups * shape);
        double Squares(int[] labels) => Sizes(labels).Sum(count => (count + shape) * (count + shape + 1)) / (total * (total + 1));
        return (evidence, labellings.Zip(logs, (labels, log) => Math.Exp(log - evidence) * Squares(labels)).Sum());
    }
}
