using static Sbs.Properties.Samples;

namespace Sbs.Properties;

/// <summary>What a fit says about the pairs that it read, and about covariates that they cannot judge.</summary>
public sealed class NetworkReadingTests
{
    private const int Size = 12;

    private static readonly (int From, int To)[] Pairs =
        [.. from high in Enumerable.Range(0, Size) from low in Enumerable.Range(0, high) select (low, high)];

    [Fact]
    public void PairsWithAMissingCovariateAreDroppedAsIfTheirTiesWereMissing()
    {
        string Age(int node) => $"{node * node % 7}";
        var gapped = Fit(Edges(IsTied), Nodes("age", node => node == 0 ? "NA" : Age(node)), null, "absdiff:age");
        var marked = Fit(Edges(pair => pair.From == 0 ? null : IsTied(pair)), Nodes("age", Age), null, "absdiff:age");

        Assert.Equal(marked.LogEvidence.Value, gapped.LogEvidence.Value, 1e-9);
        Assert.Equal([55L, 55L], [gapped.Observations.IfNone(0), marked.Observations.IfNone(0)]);
        Assert.Equal(new(11, "with a missing covariate"), Assert.Single(gapped.Contents.Reading!.Dropped, omission => omission.Count > 0));
        Assert.Contains(gapped.Warnings, warning => warning.Contains("cannot be compared", StringComparison.Ordinal));
        Assert.DoesNotContain(marked.Warnings, warning => warning.Contains("cannot be compared", StringComparison.Ordinal));
        Assert.All(gapped.TieProbabilities()[0].Skip(1), probability => Assert.InRange(probability, 0.01, 0.99));
    }

    [Fact]
    public void ACovariateKnownOnlyForTiesIsRefused()
    {
        var network = ReadNetwork(Edges(IsTied), pairs: Covariates("years", pair => IsTied(pair) == true ? $"{pair.To}" : "NA")).OrThrow();
        AssertMentions(CompletePairs.Of(network, ["years"]).InputProblem(), "'years'", "only tied pairs");
    }

    [Fact]
    public void EachColumnIsAccountedFor()
    {
        var fit = Fit(Edges(IsTied), Nodes("club", node => $"c{node % 3}"), Covariates("km", pair => $"{pair.To}"), "same:club");
        Assert.Equal(
            ["from id", "to id", "weight weight", "id id", "club covariate", "km ignored"],
            fit.Contents.Reading!.Columns.Select(column => $"{column.Name} {column.Role}"));
    }

    [Theory]
    [InlineData("sound", "", "")]
    [InlineData("partly", "x", "separated")]
    [InlineData("together", "x z", "separated")]
    [InlineData("rare", "x", "too rare")]
    [InlineData("constant", "x", "same for every pair")]
    [InlineData("repeated", "x z", "determine each other")]
    public void ACovariateThatTheTiesCannotJudgeRestsOnThePrior(string kind, string bound, string warning)
    {
        static int Z((int From, int To) pair) => ((7 * pair.From) + (3 * pair.To)) % 11;
        int X((int From, int To) pair) => kind switch
        {
            "sound" => pair.To % 2,
            "partly" => IsTied(pair) == true && pair.To % 2 == 0 ? 1 : 0,
            "together" => Z(pair) + (IsTied(pair) == true ? 1 : 0),
            "rare" => pair.To < 3 ? 1 : 0,
            "constant" => 4,
            _ => 5 - (2 * Z(pair)),
        };
        var fit = Fit(Edges(IsTied), null, Covariates("x,z", pair => $"{X(pair)},{Z(pair)}"), "x", "z");

        Assert.Equal(bound, string.Join(' ', fit.Contents.PriorBound));
        AssertMentions(string.Join('\n', fit.Warnings), warning);
        if (bound.Length > 0)
        {
            Assert.DoesNotContain("with 'x'", fit.ToText(), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(true, "")]
    [InlineData(false, "absdiff:x")]
    public void OnePairAmongManyDecidesASeparation(bool hasFarTie, string bound)
    {
        // Only neighbours on a line are tied.
        var nodes = Enumerable.Range(0, 400);
        var places = Column.Of("x", nodes.Select(node => node + (0.1 * Math.Sin(node))));
        var table = Table.Of(Column.Of("id", nodes.Select(node => $"n{node}")), places);
        string edges = "from,to\n" + string.Concat(nodes.Skip(1).Select(node => $"n{node - 1},n{node}\n")) + (hasFarTie ? "n7,n300\n" : "");
        var network = Network.FromEdges(ReadTable(edges).OrThrow(), new() { Nodes = table.OrThrow() }).OrThrow();
        var design = new PairDesign(network, NetworkCovariates.Resolve(network, ["absdiff:x"]).OrThrow(), strata: null, standardise: true);
        Assert.Equal(bound, string.Join(' ', CovariateLimits.Of(design, Execution.Sequential).PriorBound));
    }

    [Fact]
    public void ARareValueHasThePriorOfItsEdition()
    {
        var network = ReadNetwork(Edges(IsTied), pairs: Covariates("x", pair => pair == (0, 1) ? "1" : "0")).OrThrow();
        double Scale(Edition edition) =>
            ((NetworkRecipe)new NetworkModel(network) { Covariates = ["x"], Edition = edition }
                .Prepare(new(new(), new(1), Execution.Sequential)).OrThrow()).Variants[0].Sampler.Design.Scalings[0].Scale;
        Assert.Equal(0.25, Scale(Edition.Current));
        Assert.Equal(Math.Sqrt(65) / 66, Scale(Edition.FormatOne), 12);
    }

    private static bool? IsTied((int From, int To) pair) => (pair.From + pair.To) % 3 == 0;

    private static string Edges(Func<(int From, int To), bool?> tie) =>
        Covariates("weight", pair => tie(pair) switch { true => "1", false => "0", null => "NA" });

    private static string Covariates(string names, Func<(int From, int To), string> values) =>
        $"from,to,{names}\n" + string.Concat(Pairs.Select(pair => $"{pair.From},{pair.To},{values(pair)}\n"));

    private static string Nodes(string name, Func<int, string> value) =>
        $"id,{name}\n" + string.Concat(Enumerable.Range(0, Size).Select(node => $"{node},{value(node)}\n"));

    private static NetworkFit Fit(string edges, string? nodes, string? pairs, params string[] terms) => Toys.Fit(
        new NetworkModel(ReadNetwork(edges, nodes, pairs).OrThrow()) { Groups = 1, Covariates = terms },
        new() { Particles = 100, Replicates = 2, Seed = 1 });
}
