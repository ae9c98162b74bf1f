using System.Globalization;
using static Sbs.Properties.Samples;

namespace Sbs.Properties;

public sealed class NetworkFileTests
{
    private const string Chain = ".10/1.1/01.";

    private const string Gml = """
        # A comment
        Creator "a program"
        graph
        [
          node [ id 7 label "Zo&#235;" graphics [ x 1.5 Line [ point [ x 2 ] ] ] ]
          node [ id 8 label "b [x]" ]
          edge [ source 7 target 8 value 1 ] edge [ source 8 target 9 value 1.0 ]
          node [ id 9 label "c" ]
          directed 0
        ]
        """;

    private const string Igraph = """
        <?xml version="1.0" encoding="UTF-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="v_name" for="node" attr.name="name"/>
          <key id="v_club" for="node" attr.name="club"><default>red</default></key>
          <graph edgedefault="undirected">
            <node id="n0"><data key="v_name">a</data></node>
            <node id="n1"><data key="v_name">b</data><data key="v_club">blue</data></node>
            <node id="n2"><data key="v_name">c</data></node>
            <edge source="n0" target="n1"/><edge source="n1" target="n2"/>
          </graph>
        </graphml>
        """;

    [Theory]
    [InlineData("from,to\n0,1\n1,2\n", "0|1|2")]
    [InlineData("0 1\n1 2\n", "0|1|2")]
    [InlineData("\uFEFF1, 2\n2, 3\n", "1|2|3")]
    [InlineData("0 1 {}\n1 2 {}\n", "0|1|2")]
    [InlineData("# Nodes: 3\n# FromNodeId\tToNodeId\n5\t1e+05\n100000\t7.0\n", "5|100000|7")]
    [InlineData("who,whom\n1.1,1.10\n1.10,007\n", "1.1|1.10|007")]
    [InlineData("a,b\nb,c\n", "a|b|c")]
    [InlineData("destination,source\na,b\nb,c\n", "a|b|c")]
    [InlineData("family1,family2\n\"Li, A\",b\nb,c\n", "Li, A|b|c")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",4,5\n\"2\",5,6\n", "4|5|6")]
    [InlineData("Id,Source,Target,Type\n0,a,b,Undirected\n1,b,c,Undirected\n", "a|b|c")]
    [InlineData("1,2,1\n2,3,1\n1,3,0\n", "1|2|3")]
    [InlineData("0 1 0\n1 0 1\n0 1 0\n", "1|2|3")]
    [InlineData("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a|b|c")]
    [InlineData("a,0,1,0\nb,1,0,1\nc,0,1,0\n", "a|b|c")]
    [InlineData("id,c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", "a|b|c")]
    [InlineData(",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0|1|2")]
    [InlineData("V1 V2 V3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "1|2|3")]
    [InlineData(",a,b,c\na,,,\nb,1,,\nc,0,1,\n", "a|b|c")]
    [InlineData("*Vertices 3\n1 \"a z\" 0.1 0.2\n2 \"b\"\n3 c\n*Arcs\n*Edges\n1 2 1.0\n2 3\n", "a z|b|c")]
    [InlineData("% note\n*Network x\n*vertices 3\n*edgeslist\n2 1 3\n", "1|2|3")]
    [InlineData("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", "1|2|3")]
    [InlineData(Igraph, "a|b|c")]
    [InlineData("year,sender,receiver\n1999,a,b\n1999,b,c\n", "a|b|c")]
    [InlineData("source\tinteraction\ttarget\na\tpp\tb\nb\tpp\tc\n", "a|b|c")]
    [InlineData("Var1,Var2,Freq\na,b,1\nb,c,1\na,c,0\n", "a|b|c")]
    [InlineData("from,to\nUS,NA\nNA,ZA\n", "US|NA|ZA")]
    [InlineData("from,to\nbo,mei\nmei,nan\n", "bo|mei|nan")]
    [InlineData("%sym unweighted\n% 2 3 3\n1 2 1\t100\n2 3 1\t200\n", "1|2|3")]
    [InlineData("% sym positive\n1 2 1\n2 3 1\n1 3 0\n", "1|2|3")]
    [InlineData("(0, 0),(0, 1),{'weight': 1, 'note': 'a, b'}\n(0, 1),(1, 1),{}\n", "(0, 0)|(0, 1)|(1, 1)")]
    [InlineData("('a', 'b')\n('b', 'c')\n", "a|b|c")]
    [InlineData("a b {'weight': np.float64(1.0)}\nb c {'weight': True}\na c {'weight': 0.0}\n", "a|b|c")]
    [InlineData("team,id,a,b,c\nx,a,0,1,0\nx,b,1,0,1\ny,c,0,1,0\n", "a|b|c")]
    [InlineData("id,a,b,c\n,0,1,0\n,1,0,1\n,0,1,0\n", "a|b|c")]
    [InlineData("a,b,c,who\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "a|b|c")]
    [InlineData("a,b,c,remark\n0,1,0,new\n1,0,1,\n0,1,0,left\n", "a|b|c")]
    [InlineData(",a,b,c,Total\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n", "a|b|c")]
    [InlineData(",A,B,C\nAnn,0,1,0\nBob,1,0,1\nCy,0,1,0\n", "Ann|Bob|Cy")]
    [InlineData("%MatrixMarket matrix coordinate pattern symmetric\n% a \"note\n3 3 2\n2 1\n3 2\n", "1|2|3")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n3 3 4\n1 2 1\n2 1 1\n2 3 1e0\n3 2 1.0\n", "1|2|3")]
    [InlineData("%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", "1|2|3")]
    [InlineData(Gml, "Zo\u00EB|b [x]|c")]
    public void EveryFormGivesTheSameNetwork(string text, string nodes) =>
        Assert.Equal($"{nodes} {Chain}", Show(ReadNetwork(text).OrThrow()));

    [Theory]
    [InlineData("from,to\na,b\nb,a\nb,c\nc,b\n", "2 pairs listed both ways")]
    [InlineData("from,to\na,b\nb,b\nb,c\n", "1 self-loop")]
    [InlineData("from,to\na,b\na,b\nb,c\n", "1 repeated edge")]
    [InlineData("from,to,year\na,b,1999\nb,c,2001\n", "'year'")]
    [InlineData("from,to\na,b\nb,A\n", "different nodes")]
    [InlineData("1,1,0\n1,1,1\n0,1,1\n", "3 self-loops")]
    [InlineData("0 1 {'weight': 4}\n1 2 {'weight': 2}\n", "whatever its weight")]
    [InlineData("0 1 {'year': 4}\n1 2 {}\n", "'year'")]
    [InlineData(",a,b,c,note\na,0,1,0,x\nb,1,0,1,y\nc,0,1,0,z\n", "'note'")]
    [InlineData("from,to,type\na,b,work\nb,c,kin\n", "{ Relation = \"work\" }")]
    [InlineData("# Nodes: 3 Edges: 9\n1 2\n2 3\n", "cut off")]
    [InlineData("# Nodes: 7 Edges: 2\n1 2\n2 3\n", "7 nodes")]
    public void WhatIsPassedOverGetsANote(string text, string note)
    {
        var network = ReadNetwork(text).OrThrow();
        Assert.Equal(Chain, ShowTies(network));
        AssertMentions(Assert.Single(network.Notes), note);
    }

    [Theory]
    [InlineData("0,1,NA\n1,0,1\nNA,1,0\n")]
    [InlineData("0,1,NA\n1,0,1\n0,1,0\n")]
    [InlineData("from,to,weight\na,b,1\nb,c,1\na,c,NA\n")]
    [InlineData("a b {'weight': 1}\nb c {'weight': 1}\na c {'weight': nan}\n")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n2 1 1\n3 2 1\n3 1 1e308\n")]
    [InlineData("graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 3 ] "
        + "edge [ source 1 target 2 weight 1 ] edge [ source 2 target 3 weight 1 ] ]")]
    public void AMissingPairIsNeverReadAsZero(string text) => Assert.Equal(".1./1.1/.1.", ShowTies(ReadNetwork(text).OrThrow()));

    [Theory]
    [InlineData("0,1,0\n0,0,1\n0,1,0\n", "{ Directed = true }")]
    [InlineData("from,to,weight\na,b,1\nb,c,3\n", "line 3, column 'weight'", "'3'")]
    [InlineData("1 2 0.5\n2 3 1\n", "line 1", "'0.5'")]
    [InlineData("0,2,1\n2,0,1\n1,1,0\n", "weight", "'2'")]
    [InlineData("from,to,friends\na,b,1\nb,c,0\n", "line 3", "name it 'weight'")]
    [InlineData("from,to,weight\na,b,1\nb,a,0\n", "line 3", "{ Directed = true }")]
    [InlineData("from,to\na,b\nb,\n", "line 3, column 'to'", "missing")]
    [InlineData("Ann,Bob\nCy,Di\n", "line 1", "{ Header = true }")]
    [InlineData("0,1,0,0\n1,0,1,0\n0,1,0,0\n", "square")]
    [InlineData(",a,b,c,d\na,0,1,0,0\nb,1,0,1,1\nc,0,1,0,0\n", "square", "column 'd' has no row")]
    [InlineData("id,a,b,c\n", "no data")]
    [InlineData("id,u,v\n1,5,6\n2,6,7\n", "'v', seems to hold nodes")]
    [InlineData("1 a b\n2 b c\n3 c a\n", "seems to hold nodes")]
    [InlineData("pupil,friend1,friend2\n1,2,3\n2,1,3\n", "several neighbours")]
    [InlineData("to,weight\na,1\nb,1\n", "'weight' stands where")]
    [InlineData("from,to,weight\na,b,1\nb,c,strong\n", "line 3", "not a finite number")]
    [InlineData("from,to,weight\na,b,3\nb,c,-1\n", "line 3", "any negative one as none")]
    [InlineData("from,to\nAnn,Bob\nBob,Cy\nCy,NA\n", "line 4", "missing")]
    [InlineData("from,to\n1,2\n2,3\n3,nan\n", "line 4", "missing")]
    [InlineData("Ann Lee Bob Ray\nBob Ray Cy Fox\n", "line 1", "'Ann Lee'")]
    [InlineData("a b {}\nAnn Lee b {}\n", "line 2", "tabs")]
    [InlineData("graph [ node [ id 1 ]\nnode [ id 2 ]\nedge [ source 1", "line 3", "cut off")]
    [InlineData("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2", "'2'")]
    [InlineData("graph [ node [ id 1 label \"a ]\n]", "line 1", "quote")]
    [InlineData("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 2\n", "cut off")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 1\n", "line 3", "1 to 3")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n3 3 1\n2 1 1 1\n", "integer or real")]
    [InlineData("%%MatrixMarket matrix array real general\n2000000000 2000000000\n", "200,000")]
    [InlineData(",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "Write 0")]
    [InlineData("*Vertices 2\n*Edges\n1 3\n", "line 3", "1 to 2")]
    [InlineData("*Vertices 2\n*Edges\n1 2 4\n", "line 3", "'4'")]
    [InlineData("*Vertices 2000000000\n", "200,000")]
    [InlineData("<graphml><graph><node id='a'/>\n<edge source='a' target='b'/></graph></graphml>", "line 2", "'b'")]
    [InlineData("<graphml><graph>\n<node id='a'>", "line 2", "well formed")]
    [InlineData("<!DOCTYPE graphml [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/></graph></graphml>", "well formed")]
    public void RefusesWithThePlaceAndTheRemedy(string text, params string[] parts) =>
        AssertMentions(ReadNetwork(text).InputProblem(), ["edges.csv", .. parts]);

    [Fact]
    public void TheNodesTableSetsTheOrderAndKeepsIsolatedNodes()
    {
        Assert.Equal("c|b|a .00/0.1/01.", Show(ReadNetwork("a,b\n", nodes: "id\nc\nb\na\n").OrThrow()));
        Assert.Equal("a|b .0/0.", Show(ReadNetwork("from,to\n", nodes: "id\na\nb\n").OrThrow()));
        Assert.Equal("NA|ZA .1/1.", Show(ReadNetwork("from,to\nNA,ZA\n", nodes: ",size\nNA,1\nZA,2\n").OrThrow()));
        Assert.Equal($"x|y|z {Chain}", Show(ReadNetwork("0,1,0\n1,0,1\n0,1,0\n", nodes: "id\nx\ny\nz\n").OrThrow()));
    }

    [Fact]
    public void TheNodesTableMustNameEveryNodeOnce()
    {
        AssertMentions(
            ReadNetwork("from,to\nAnne,Bob\n", nodes: "id\nAnna\nBob\n").InputProblem(),
            "line 2, column 'from'", "nodes.csv", "Did you mean 'Anna'?");
        AssertMentions(ReadNetwork("from,to\na,b\n", nodes: "id\na\nb\na\n").InputProblem(), "nodes.csv, line 4", "line 2");
    }

    [Theory]
    [InlineData("from,to\na,b\nb,c\n", "a\nb\nc\n", "a|b|c")]
    [InlineData("a,b\nb,c\n", "club,who\nx,a\ny,b\nx,c\n", "a|b|c")]
    [InlineData("1,2\n2,3\n", "rank,id\n2,1\n3,2\n1,3\n", "1|2|3")]
    [InlineData("id,friend\na,b\nb,c\n", "id\na\nb\nc\n", "a|b|c")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "age,name\n9,a\n8,b\n7,c\n", "a|b|c")]
    [InlineData("0,1,0\n1,0,1\n0,1,0\n", "name,rank\nx,2\ny,1\nz,3\n", "x|y|z")]
    [InlineData("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "name\nx\ny\nz\n", "x|y|z")]
    [InlineData(Igraph, "id\nn0\nn1\nn2\n", "n0|n1|n2")]
    public void TheIdsAreFoundInTheNodesTable(string edges, string nodes, string ids) =>
        Assert.Equal($"{ids} {Chain}", Show(ReadNetwork(edges, nodes).OrThrow()));

    [Fact]
    public void DirectionIsKept()
    {
        Assert.Equal(".10/0.1/00.", ShowTies(ReadNetwork("a,b\nb,c\n", directed: true).OrThrow()));
        var declared = ReadNetwork("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n").OrThrow();
        Assert.Equal((true, 3, ".10/0.1/01."), (declared.Directed, declared.TieCount, ShowTies(declared)));
    }

    [Fact]
    public void TheHeaderOptionSettlesAnAmbiguousFirstRow()
    {
        Assert.Equal(2, ReadNetwork("Ann,Bob\nCy,Di\n", reading: new() { Header = false }).OrThrow().TieCount);
        Assert.Equal(1, ReadNetwork("Ann,Bob\nCy,Di\n", reading: new() { Header = true }).OrThrow().TieCount);
    }

    [Fact]
    public void GraphMlAttributesAreCovariates()
    {
        var network = ReadNetwork(Igraph).OrThrow();
        var covariate = NetworkCovariates.Resolve(network, ["same:club"]).OrThrow()[0];
        Assert.Equal([0, 0, 1, 0, 0, 0, 1, 0, 0], NetworkCovariatesTests.Matrix(covariate));
    }

    [Fact]
    public void TooManyNodesAreRefused()
    {
        var star = string.Concat(Enumerable.Range(1, InputLimits.Nodes).Select(node => $"0,{node}\n"));
        AssertMentions(ReadNetwork(star).InputProblem(), "200,000");
    }

    // A faulty last row shows whether the reader got that far.
    [Theory]
    [InlineData("", "0,{0}\n", InputLimits.Nodes)]
    [InlineData("", "0 {0} {{}}\n", InputLimits.Nodes)]
    [InlineData("graph [\n", "edge [ source 0 target {0} ]\n", InputLimits.Nodes)]
    [InlineData(",a,b,c\n", "n{0},0,1,0\n", InputLimits.MatrixNodes)]
    public void ReadingStopsSoonAfterTheLimit(string head, string row, int limit)
    {
        var rows = Enumerable.Range(1, (2 * limit) + 100).Select(node => string.Format(CultureInfo.InvariantCulture, row, node));
        AssertMentions(ReadNetwork(head + string.Concat(rows) + "1,2,3,4,5 ] ] ]\n").InputProblem(), Wording.Count(limit, "node"));
    }

    [ReferenceFact]
    public void EveryReferenceNetworkReadsWithoutANote() => Assert.All(Directory.GetDirectories(Checkout.Reference("networks")), folder =>
    {
        var edges = Path.Combine(folder, "edges.csv");
        var nodes = TableFile.Read(Path.Combine(folder, "nodes.csv")).OrThrow();
        var network = NetworkFile.Read(edges, new() { Nodes = nodes, Ties = TieCoding.Positive }).OrThrow();
        Assert.Empty(network.Notes);
        Assert.Equal(File.ReadLines(edges).Count() - 1, network.TieCount);
    });
}
