using FsCheck.Xunit;
using static Sbs.Properties.Samples;

namespace Sbs.Properties;

/// <summary>Ties that are counts: the Poisson block model, and how they are read.</summary>
public class CountTests
{
    private static readonly NetworkOptions Counts = new() { Ties = TieCoding.Counts };

    /// <summary>
    /// Each block's effect, and the coefficient if there is one, is integrated out by quadrature. Some pairs are missing.
    /// </summary>
    [Property(Replay = "(4,9)", MaxTest = 8)]
    public void TheEvidenceIsThatOfEveryLabellingEnumerated(byte order, bool directed, bool hasCovariate, int seed)
    {
        var (network, groups, sd) = (MadeNetworks.Draw(5, directed, counts: true, seed), 2 + (order % 2), 1.5);
        string[] terms = hasCovariate ? ["same:kind"] : [];
        var (pairs, covariates) = (MadeNetworks.Observed(network).ToArray(), NetworkCovariates.Resolve(network, terms).OrThrow());
        double X(int from, int to) => hasCovariate ? covariates[0].At(from, to) : 0;
        double Integral(Func<double, double> log, int points) => Spans.LogSumExp(Spans.Tabulate(points, point =>
            (point - (points / 2)) * 16.0 / points is var value ? log(value) + LogPdf.Normal(value, 0, sd) + Math.Log(16.0 / points) : 0));
        double Given(double beta)
        {
            Dictionary<(int Ties, int Same, int Pairs), double> known = [];
            double Block((int Ties, int Same, int Pairs) block) => known.TryGetValue(block, out double log) ? log : known[block] =
                Integral(effect => (block.Ties * effect) - ((block.Pairs + (block.Same * (Math.Exp(beta) - 1))) * Math.Exp(effect)), 120);
            double LogJoint(int[] labels) => Toys.LogUrn(Spans.Tabulate(groups, group => labels.Count(label => label == group)), 1) + pairs
                .GroupBy(pair => PairDesign.Block(labels[pair.From], labels[pair.To], groups, directed))
                .Sum(block => Block((block.Sum(pair => pair.Count), (int)block.Sum(pair => X(pair.From, pair.To)), block.Count())));
            return Spans.LogSumExp([.. Toys.Labellings(5, groups).Select(LogJoint)])
                + pairs.Sum(pair =>
                    (pair.Count * beta * X(pair.From, pair.To)) - MathNet.Numerics.SpecialFunctions.FactorialLn(pair.Count));
        }

        double exact = hasCovariate ? Integral(Given, 60) : Given(0);
        var model = new NetworkModel(network) { Groups = groups, Covariates = terms, PriorSd = sd };
        Near.Matches(exact, Toys.Fit(model).LogEvidence);
        Near.Matches(
            exact, Toys.Fit(model with { Start = StartFrom.Prior }, Toys.Seeded with { Particles = 150, Replicates = 8 }).LogEvidence);
    }

    [Fact]
    public void OneGroupIsAPoissonRegressionOnThePairs()
    {
        var network =
            new NetworkSimulator { Nodes = 12, Groups = 1, Covariates = 2, Directed = true, Counts = true }.Draw(new(1)).OrThrow().Data;
        var counts = MadeNetworks.Observed(network).Select(pair => 1.0 * pair.Count);
        var pairs = Table.Of([.. network.PairTable!.Columns.Skip(2), Column.Of("y", counts)]).OrThrow();
        var regression = Toys.Fit(new RegressionModel(pairs, "y ~ x1 + x2") { Family = RegressionFamily.Poisson, PriorSd = 2 });
        var fit = Toys.Fit(new NetworkModel(network) { Groups = 1, Covariates = ["x1", "x2"], PriorSd = 2 });
        Near.Matches(regression.LogEvidence.Value, fit.LogEvidence, regression.LogEvidence.Se);
        Near.Within(regression["x2"].Mean, fit["x2"].Mean, 0.1 * fit["x2"].Sd);
        var predicted = fit.Predict(MadeNetworks.Observed(network).Select(pair => (pair.From, pair.To)));
        Near.Within(counts.Sum(), predicted.Sum(pair => pair.ExpectedTie), 3);
    }

    [Theory]
    [InlineData("from,to,weight\na,b,3\nb,c,0\na,c,NA\n", "3 NA 0")]
    [InlineData("from,to,weight\na,b,3\nb,a,3\nb,c,1\n", "3 0 1")]
    [InlineData("from,to,Freq\na,b,3\nb,c,7\n", "3 0 7")]
    [InlineData("from,to\na,b\nb,a\na,b\nb,c\n", "3 0 1")]
    [InlineData("from,to\na,b\nb,a\na,b\nb,a\nb,c\nc,b\n", "2 0 1")]
    [InlineData(",a,b,c\na,9,3,0\nb,3,0,12\nc,0,12,0\n", "3 0 12")]
    [InlineData(",a,b,c\na,,,\nb,3,,\nc,0,12,\n", "3 0 12")]
    [InlineData("*Vertices 3\n*Edges\n1 2\n1 2\n2 3\n", "2 0 1")]
    public void CountsAreReadFromWeightsRowsAndCells(string text, string expected)
    {
        var network = Read(text).OrThrow();
        string Shown(int from, int to) => network.CountAt(from, to).Match(count => $"{count}", "NA");
        Assert.Equal(expected, $"{Shown(0, 1)} {Shown(0, 2)} {Shown(1, 2)}");
        Assert.Equal(network.CountAt(0, 1), network.CountAt(1, 0));
    }

    [Theory]
    [InlineData("from,to,weight\na,b,3\nb,c,2.5\n", "line 3", "whole number", "TieCoding.Positive")]
    [InlineData("from,to,weight\na,b,-1\nb,c,2\n", "line 2", "negative", "TieCoding.Positive")]
    [InlineData("from,to,weight\na,b,3\nb,c,1e12\n", "line 3", "1,000,000,000")]
    [InlineData("from,to,weight\na,b,3\na,b,3\n", "line 3", "its total")]
    [InlineData("from,to,weight\na,b,3\nb,a,4\n", "line 3", "Directed = true")]
    [InlineData("from,to,emails\na,b,3\nb,c,4\n", "'emails' may hold the counts")]
    [InlineData(",a,b\na,0,3\nb,4,0\n", "not symmetric")]
    public void WhatIsNoCountIsRefusedWithTheRemedy(string text, params string[] parts) => AssertMentions(Read(text).InputProblem(), parts);

    [Fact]
    public void CountsOfOneAreAnotherInputThanBinaryTies()
    {
        static byte[] Described(Network network)
        {
            List<byte> bytes = [];
            network.Describe(block => bytes.AddRange(block));
            return [.. bytes];
        }

        Assert.NotEqual(Described(ReadNetwork("from,to\na,b\nb,c\n").OrThrow()), Described(Read("from,to\na,b\nb,c\n").OrThrow()));
    }

    private static Fin<Network> Read(string text) =>
        NetworkFile.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "edges", Counts);
}
