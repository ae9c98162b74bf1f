using static Sbs.Properties.Samples;

namespace Sbs.Properties;

/// <summary>Awkward files through the command, and the remedies that it offers for them.</summary>
public sealed class AwkwardNetworkTests : IDisposable
{
    private static readonly string[] Cheaply = ["--groups", "1", "--particles", "50", "--replicates", "2", "--seed", "1", "--json"];

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("gephi", "a directed network with 5 nodes and 5 ties", 20, "direction")]
    [InlineData("snap", "a directed network with 5 nodes and 5 ties", 20, "direction")]
    [InlineData("titled", "a directed network with 5 nodes and 5 ties", 20, "direction")]
    [InlineData("zero weights", "an undirected network with 5 nodes and 3 ties", 10, "not tied")]
    [InlineData("missing weights", "an undirected network with 5 nodes and 3 ties", 8, "missing")]
    [InlineData("tuples", "an undirected network with 5 nodes and 5 ties", 10, "")]
    [InlineData("counts", "an undirected network with 5 nodes and 6 ties", 10, "counts")]
    [InlineData("gml", "an undirected network with 5 nodes and 5 ties", 10, "")]
    [InlineData("mtx", "an undirected network with 5 nodes and 5 ties", 10, "")]
    [InlineData("nan", "an undirected network with 4 nodes and 4 ties", 6, "'Nan'")]
    [InlineData("yed", "an undirected network with 5 nodes and 5 ties", 10, "arrowhead")]
    public void IsReadAsItIsMeant(string kind, string network, int pairs, string note)
    {
        var run = Transcript.Of(["network", Save(kind), .. Cheaply]);
        Assert.Equal(pairs, (int)run.Json["observations"]!);
        AssertMentions(run.Output, network);
        AssertMentions(run.Errors, note);
    }

    [Theory]
    [InlineData("cut", "cut off")]
    [InlineData("names alone", "no data below it")]
    [InlineData("comments alone", "no data below it")]
    [InlineData("konect", "bipartite")]
    [InlineData("incidence", "bipartite")]
    [InlineData("gexf", "GEXF", "export it as GraphML")]
    [InlineData("dl", "UCINET DL", "Export it")]
    public void IsRefusedWithItsCause(string kind, params string[] parts)
    {
        var run = Transcript.Of(["network", Save(kind), .. Cheaply]);
        Assert.Equal(2, run.Status);
        AssertMentions(run.Errors, parts);
    }

    [Theory]
    [InlineData("relations", "4 nodes and 3 ties")]
    [InlineData("weighted", "5 nodes and 4 ties", "5 nodes and a total count of")]
    [InlineData("doubtful counts", "5 nodes and 4 ties", "5 nodes and 5 ties")]
    public void ItsRemedyGivesTheNetwork(string kind, params string[] networks)
    {
        string[] arguments = ["network", Save(kind), .. Cheaply];
        Assert.Equal(2, Transcript.Of(arguments).Status);
        var runs = Remedies.Follow(arguments);
        Assert.Equal(networks.Length, runs.Length);
        Assert.All(runs.Index(), run => AssertMentions(run.Item.Output, networks[run.Index]));
    }

    [Theory]
    [InlineData("0,1,0\n0,0,1\n0,1,0")]
    [InlineData("0,3,0\n0,0,2\n0,1,0")]
    [InlineData("from,to,weight\na,b,1\nb,a,0\nb,c,1")]
    [InlineData("Var1,Var2,Freq\na,b,4\nb,a,0\nb,c,1")]
    [InlineData("from,to,weight\na,b,-1\nb,c,1")]
    [InlineData("from,to\na,b\nb,a\nb,c")]
    [InlineData("from,to,it's kin\na,b,1\nb,c,0")]
    [InlineData("from,to,calls\na,b,3\na,c,0\na,d,1\nb,c,0\nb,d,2\nc,d,0")]
    [InlineData("from,to,layer,weight\na,b,-x,2\nb,c,$y,1")]
    [InlineData("from,to,type\na,b,work\nb,c,kin")]
    [InlineData("from,to,relation\na,b,work\nb,c,kin", "--relation", "wrok")]
    [InlineData("Ann,Bob\nCy,Di")]
    [InlineData("from,to,weight\na,b,2.5\nb,c,1", "--ties", "counts")]
    [InlineData("from,to,weight\na,b,2\nb,a,3\nb,c,1")]
    [InlineData("from,to,emails\na,b,2\nb,c,1", "--ties", "counts")]
    public void EveryRemedyForEdgesWorks(string edges, params string[] options) =>
        Assert.NotEmpty(Remedies.Follow(["network", workspace.Write("edges.csv", edges), .. options, .. Cheaply]));

    [Theory]
    [InlineData("--nodes", "id,home town,age\na,x,1\nb,x,5\nc,y,2", "--covariates", "home town")]
    [InlineData("--nodes", "id,home town,age\na,x,1\nb,x,5\nc,y,2", "--covariates", "same:home town,age")]
    [InlineData("--pairs", "i,j,km,road\na,b,1,paved\na,c,2,dirt\nb,c,4,dirt")]
    [InlineData("--pairs", "i,j,km\na,b,1\nb,a,3\na,c,2\nb,c,4", "--covariates", "km")]
    public void EveryRemedyForCovariatesWorks(string flag, string table, params string[] options) => Assert.NotEmpty(Remedies.Follow(
        ["network", workspace.Write("edges.csv", "from,to\na,b\nb,c"), flag, workspace.Write("table.csv", table), .. options, .. Cheaply]));

    [Theory]
    [InlineData("0 1\n1 2\n2 3\n3 4", "0 1\n1 1\n2 7\n3 7\n4 1")]
    [InlineData("b c\nc d\nd e\ne b", "a,red\nb,red\nc,blue\nd,blue\ne,red")]
    [InlineData("a b\nb c\nc d\nd e", "a,green\nb,red\nc,blue\nd,blue\ne,red")]
    [InlineData("a b\nb c\nc d\nd e", "a,31\nb,40\nc,52\nd,52\ne,40")]
    public void ANodesFileNeedsNoHeader(string edges, string nodes)
    {
        var run = Transcript.Of(
            ["network", workspace.Write("e", edges), "--nodes", workspace.Write("n", nodes), "--covariates", "same:V2", .. Cheaply]);
        Assert.Equal(10, (int)run.Json["observations"]!);
        Assert.DoesNotContain("--header", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void YEdsLabelsNameTheNodes() => Assert.Equal(
        ["Room 0", "Room 1", "Room 2", "Room 3", "Room 4"], NetworkFile.Read(Save("yed")).OrThrow().Nodes);

    [Fact]
    public void IdsThatDifferInCaseAreSaidToBeTwoNodes()
    {
        var network = ReadNetwork("from,to\nAnn,Bob\nANN,Bob\n", nodes: "id\nAnn\nANN\nBob\n").OrThrow();
        Assert.Equal(3, network.Nodes.Count);
        AssertMentions(Assert.Single(network.Notes), "'Ann', 'ANN' are read as different nodes");
    }

    private string Save(string kind)
    {
        File.WriteAllBytes(workspace["network"], AwkwardNetworks.Of(kind));
        return workspace["network"];
    }
}
