using static Sbs.Properties.Samples;

namespace Sbs.Properties;

public sealed class NetworkCovariatesTests
{
    private const string Edges = "from,to\na,b\n";
    private const string Nodes = "id,Club,age,gap\na,x,10,1\nb,y,14,NA\nc,x,11,2\n";
    private const string Pairs = "i,j,km,cost\na,b,1,0\nc,a,2,0\nb,c,3,0\n";

    [Theory]
    [InlineData("SAME: club", "same:Club", 0, 1, 0)]
    [InlineData("absdiff:age", "absdiff:age", 4, 1, 3)]
    [InlineData("sum:age", "sum:age", 24, 21, 25)]
    [InlineData("KM", "km", 1, 2, 3)]
    public void ATermIsASymmetricMatrix(string term, string name, double ab, double ac, double bc)
    {
        var covariate = Assert.Single(Resolve(Pairs, term).OrThrow());
        Assert.Equal(name, covariate.Name);
        Assert.Equal([0, ab, ac, ab, 0, bc, ac, bc, 0], Matrix(covariate));
    }

    [Fact]
    public void InADirectedNetworkAPairListedOneWayServesBoth()
    {
        var network = ReadNetwork(Edges, Nodes, Pairs + "b,a,9,0\n", directed: true).OrThrow();
        Assert.Equal([0, 1, 2, 9, 0, 3, 2, 3, 0], Matrix(NetworkCovariates.Resolve(network, ["km"]).OrThrow()[0]));
    }

    [Theory]
    [InlineData("i,j,km\na,b,1\nb,c,3\n", "1 pair", "'a', 'c'")]
    [InlineData(Pairs + "b,a,9,0\n", "line 5", "{ Directed = true }")]
    [InlineData(Pairs + "b,z,9,0\n", "line 5", "'z'")]
    public void EveryPairNeedsOneValue(string pairs, params string[] parts) => AssertMentions(Resolve(pairs, "km").InputProblem(), parts);

    [Theory]
    [InlineData("year,i,j,km\n1999,a,b,1\n1999,a,c,2\n2001,b,c,3\n")]
    [InlineData("i,j,km\na,b,1\nb,a,NA\nc,a,NA\na,c,2\nb,c,3\n")]
    public void IdsMayStandAnywhereAndOneTriangleMayBeEmpty(string pairs) =>
        Assert.Equal([0, 1, 2, 1, 0, 3, 2, 3, 0], Matrix(Resolve(pairs, "km").OrThrow()[0]));

    [Fact]
    public void AllProblemsAreCollected() => AssertMentions(
        Resolve(Pairs, "age", "smae:Club", "absdiff:Club", "cots", "km", "KM").InputProblem(),
        "absdiff:age", "Did you mean 'same'?", "'x' is not a number", "Did you mean 'cost'?", "more than once");

    [Fact]
    public void NamesTheColumnsNoTermUses() =>
        Assert.Equal(["cost"], NetworkCovariates.Unused(ReadNetwork(Edges, Nodes, Pairs).OrThrow(), ["KM", "same:Club"]));

    /// <summary>The values for three nodes, with 0 on the diagonal.</summary>
    internal static double[] Matrix(PairCovariate covariate) =>
        Spans.Tabulate(9, cell => cell % 4 == 0 ? 0 : covariate.At(cell / 3, cell % 3));

    private static Fin<ImmutableArray<PairCovariate>> Resolve(string pairs, params string[] terms) =>
        NetworkCovariates.Resolve(ReadNetwork(Edges, Nodes, pairs).OrThrow(), terms);
}
