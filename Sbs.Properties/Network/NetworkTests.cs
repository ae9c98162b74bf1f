using FsCheck.Xunit;

namespace Sbs.Properties;

public class NetworkTests
{
    private static readonly NetworkModel Karate = Demos.KarateClub() with { Groups = new(1, 2) };

    /// <summary>Each block's effect is integrated out by quadrature. Some pairs are missing.</summary>
    [Property(Replay = "(6,13)", MaxTest = 10)]
    public void TheEvidenceIsThatOfEveryLabellingEnumerated(byte order, bool directed, int seed)
    {
        var random = new Key(seed).Open();
        var (groups, sd, weights) = (2 + (order % 3), 1 + (2 * random.Uniform()), 0.5 + random.Uniform());
        int Tie(int from, int to) => random.Uniform() < (from / 3 == to / 3 ? 0.85 : 0.15) ? 1 : 0;
        int[] ties = Spans.Tabulate(36, cell => random.Index(8) == 0 ? -1 : Tie(cell / 6, cell % 6));
        var network = Matrix(6, directed, (from, to) => ties[directed ? (6 * from) + to : (6 * Math.Min(from, to)) + Math.Max(from, to)]);
        var pairs = Enumerable.Range(0, 36)
            .Where(cell => ties[cell] >= 0 && (directed ? cell / 6 != cell % 6 : cell / 6 < cell % 6))
            .ToArray();
        double LogBlock(int observed, int tied) => Spans.LogSumExp(Spans.Tabulate(800, point =>
        {
            double effect = (point - 400) * 0.05;
            return LogPdf.Normal(effect, 0, sd) + Math.Log(0.05) + (tied * effect) - (observed * Math.Log(1 + Math.Exp(effect)));
        }));
        double[] block = Spans.Tabulate(31 * 31, counts => LogBlock(counts / 31, counts % 31));
        (int, int) BlockOf(int from, int to) => directed || from < to ? (from, to) : (to, from);
        double LogJoint(int[] labels) => Toys.LogUrn(Spans.Tabulate(groups, group => labels.Count(label => label == group)), weights)
            + pairs
                .GroupBy(cell => BlockOf(labels[cell / 6], labels[cell % 6]))
                .Sum(members => block[(31 * members.Count()) + members.Sum(cell => ties[cell])]);
        double exact = Spans.LogSumExp([.. Toys.Labellings(6, groups).Select(LogJoint)]);
        var model = new NetworkModel(network) { Groups = groups, PriorSd = sd, PriorWeights = weights };
        Near.Matches(exact, Toys.Fit(model).LogEvidence);
        var fromPrior = Toys.Fit(model with { Start = StartFrom.Prior }, Toys.Seeded with { Particles = 150, Replicates = 8 });
        Near.Matches(exact, fromPrior.LogEvidence);
    }

    [Fact]
    public void OneGroupIsALogisticRegressionOnThePairs()
    {
        var network = new NetworkSimulator { Nodes = 12, Groups = 1, Covariates = 2, Directed = true }.Draw(new(1)).OrThrow().Data;
        var ties = Enumerable.Range(0, 144).SelectMany(cell => network.Tie(cell / 12, cell % 12)).Select(tie => tie ? 1.0 : 0);
        var pairs = Table.Of([.. network.PairTable!.Columns.Skip(2), Column.Of("y", ties)]).OrThrow();
        var regression = Toys.Fit(new LogisticModel(pairs, "y") { PriorSd = 2 });
        var fit = Toys.Fit(new NetworkModel(network) { Groups = 1, Covariates = ["x1", "x2"], PriorSd = 2 });
        Near.Matches(regression.LogEvidence.Value, fit.LogEvidence);
        Near.Within(regression["x2"].Mean, fit["x2"].Mean, 0.1 * fit["x2"].Sd);
        Near.Within(regression["intercept"].Mean, fit["alpha[1,1]"].Mean, 0.1 * fit["alpha[1,1]"].Sd);
    }

    [Theory]
    [InlineData("cliques")]
    [InlineData("empty")]
    [InlineData("complete")]
    public void DegenerateNetworksAreFiniteAndKeepTheBound(string kind)
    {
        var network = Matrix(11, false, (from, to) => kind == "complete" || (kind == "cliques" && from / 5 == to / 5) ? 1 : 0);
        var fit = Toys.Fit(new NetworkModel(network) { Groups = new(1, 4) });
        Assert.All(fit.Models, model => Assert.InRange(model.LogEvidence.Se, 0, 0.15));
        Toys.KeepsTheBound(fit, 11);
        if (kind == "cliques")
        {
            Assert.True(fit.CoMemberships()[0][4] > 0.9 && fit.CoMemberships()[0][5] < 0.1);
            Assert.InRange(fit.LogProbabilityOfOneGroup.IfNone(default(Estimate)).Value, -50, -10);
            Assert.Contains(fit.Warnings, warning => warning.Contains("largest number of groups", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void AnEdgeListWithoutEdgesEqualsAMatrixOfZeros()
    {
        var listed = Network.FromEdges(Toys.Csv("from,to"), new() { Nodes = Toys.Csv("id", "a", "b", "c", "d") }).OrThrow();
        Assert.Equal(EvidenceOf(Matrix(4, false, (_, _) => 0)), EvidenceOf(listed));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(100, 7)]
    public void IdsFromOneOrWithGapsGiveTheEvidenceOfIdsFromZero(int first, int step)
    {
        static Network Chain(Func<int, int> id) =>
            Network.FromEdges(Toys.Csv(["from,to", .. Spans.Tabulate(7, node => $"{id(node)},{id(node + 1)}")])).OrThrow();
        Assert.Equal(EvidenceOf(Chain(node => node)), EvidenceOf(Chain(node => first + (step * node))));
    }

    [Fact]
    public void TheEvidenceOfAFitAveragesThoseOfItsNumbersOfGroups()
    {
        var fit = Toys.Fit(Karate, Toys.Quick);
        Assert.Equal(Math.Log(fit.Models.Average(model => Math.Exp(model.LogEvidence.Value))), fit.LogEvidence.Value, 1e-9);
        Assert.InRange(fit.LogEvidence.Se, 0.5 * fit.Best.LogEvidence.Se, fit.Models.Max(model => model.LogEvidence.Se));
        Assert.Same(fit.Averaged[1], fit.Average("sum:leader"));
    }

    [Fact]
    public void TieProbabilitiesSumToAboutTheNumberOfTies()
    {
        var fit = Toys.Fit(Karate, Toys.Quick);
        Near.Within(78, fit.TieProbabilities().Sum(row => Spans.Sum(row.AsSpan())) / 2, 3);
        Assert.All(fit.Memberships(2), row => Assert.Equal(1, Spans.Sum(row.AsSpan()), 1e-9));
        Assert.True(fit.For(2)["pi[1]"].Mean > fit.For(2)["pi[2]"].Mean);
    }

    [Fact]
    public void AMissingPairIsPredictedAndNotReadAsZero()
    {
        var fit = Toys.Fit(new NetworkModel(Matrix(6, false, (from, to) => from + to == 5 ? -1 : 1)) { Groups = 1 });
        static double LogJoint(double effect) => LogPdf.Normal(effect, 0, 3) - (12 * Math.Log(1 + Math.Exp(-effect)));
        double[] logs = Spans.Tabulate(6000, point => LogJoint((point - 2000) * 0.005));
        Near.Matches(Spans.LogSumExp(logs) + Math.Log(0.005), fit.LogEvidence);
        Assert.InRange(fit.TieProbabilities()[0][5], 0.9, 1);
    }

    [Fact]
    public void OnlyOneNumberOfGroupsAtATimeNeedsMemoryForItsFeatures()
    {
        // The run needs about 0.6 GB, and the relabelled draws of all 16 at once would make that 0.8.
        var model = new NetworkModel(Matrix(200, false, (from, to) => (from + to) % 2)) { Groups = new(1, 16) };
        string Ending(double bytes)
        {
            using var deadline = new CancellationTokenSource();
            var store = new MemoryStore { Saved = _ => deadline.Cancel() };
            var execution = new Execution { MemoryBytes = bytes, Store = store, Deadline = deadline.Token };
            return model.Fit(new() { Particles = 4000, Replicates = 2 }, new(1), execution).Match(_ => "", error => error.Message);
        }

        Assert.Contains("The particles need", Ending(4e8));
        Assert.DoesNotContain("The particles need", Ending(7e8));
    }

    [Fact]
    public void NamesOrderRepeatsAndUnitsChangeNoConclusion()
    {
        var (network, usual) = (Karate.Data, Toys.Fit(Karate));
        string Name(int node) => $"\"member, no. {7 * node}\"";
        string Club(int node) => network.NodeTable!.Columns[1].TextAt(node).IfNone("");
        double Leader(int node) => 500 + (1000 * network.NodeTable!.Columns[2].NumberAt(node).IfNone(0));
        var nodes = Toys.Csv(Enumerable.Range(0, 34)
            .Select(node => node * 5 % 34)
            .Select(node => $"{Name(node)},{Club(node)},{Leader(node)}")
            .Prepend("id,club,leader"));
        var edges = Toys.Csv(Enumerable.Range(0, 34 * 34)
            .Where(cell => network.Tie(cell / 34, cell % 34).IfNone(cell == 0))
            .Select(cell => $"{Name(cell % 34)},{Name(cell / 34)}")
            .Prepend("from,to"));
        var changed = Toys.Fit(Karate with { Data = Network.FromEdges(edges, new() { Nodes = nodes }).OrThrow() });
        Assert.All(usual.Models, model =>
            Near.Matches(model.LogEvidence.Value, changed.For(model.Groups).LogEvidence, model.LogEvidence.Se));
        Near.Within(usual.Averaged[1].Mean, 1000 * changed.Averaged[1].Mean, 0.1 * usual.Averaged[1].Sd);
        Assert.True(changed.Warnings.Count > usual.Warnings.Count);
    }

    private static Estimate EvidenceOf(Network network) => Toys.Fit(new NetworkModel(network) { Groups = 2 }, Toys.Quick).LogEvidence;

    /// <summary>A negative tie is a missing one.</summary>
    private static Network Matrix(int size, bool directed, Func<int, int, int> tie)
    {
        double Cell(int from, int to)
        {
            int value = from == to ? 0 : tie(from, to);
            return value >= 0 ? value : double.NaN;
        }

        var columns = Spans.Tabulate(size, to => Column.Of($"n{to}", Spans.Tabulate(size, from => Cell(from, to))));
        return Network.FromMatrix(Table.Of(columns).OrThrow(), new() { Directed = directed }).OrThrow();
    }
}
