using System.Text;

namespace Sbs.Properties;

/// <summary>Remedies that name an option whose value only the user knows. Each is typed with that value, and gives a fit.</summary>
public sealed class OpenRemedyTests : IDisposable
{
    private static readonly string[] Cheap = ["--particles", "50", "--replicates", "2", "--seed", "1", "--json"];

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    /// <summary>A value after @ is the text of a file. The number is that of the observations with the remedy.</summary>
    [Theory]
    [InlineData("x;y\n1,5;0\n2,25;1\n3,5;0", "logistic --response y --decimal .", "--decimal", ",", 3)]
    [InlineData("x,y\n1.5,0\n2,1\n3,0", "logistic --response y --decimal x", "--decimal", ".", 3)]
    [InlineData("x,y\n\"1,500\",0\n\"2,250\",1\n\"3,125\",0", "logistic --response y", "--decimal", ",", 3)]
    [InlineData("x;y\n1;0\n2;1\n3;0", "logistic --response y --separator ab", "--separator", ";", 3)]
    [InlineData("x;y\n1;0\n2,5;1\n3;0", "logistic --response y --separator ,", "--separator", ";", 3)]
    [InlineData("x;y,z\n1,5;0,5\n1,5;1,5\n2,5;0,5", "logistic --response y,z --separator ,", "--separator", ";", 3)]
    [InlineData("0,1\n1,1\n0,0\n1,0", "lca --groups 1", "--header", "yes", 3)]
    [InlineData("a,b\n0,1\n1,1\n0,0\n1,0", "lca --groups 1-2", "--groups", "1-3", 4)]
    [InlineData("a,b\n0,1\n1,0", "lca --groups 1 --encoding klingon", "--encoding", "utf-8", 2)]
    [InlineData("a;b\nb;c", "network --groups 1 --separator , --header no", "--separator", ";", 3)]
    [InlineData("from,to\na,b\nb,NA", "network --groups 1", "--nodes", "@id\na\nb\nNA", 3)]
    [InlineData("from,to\na,a", "network --groups 1", "--nodes", "@id\na\nb\nc", 3)]
    [InlineData("# Nodes: 4 Edges: 2\n1 2\n2 3", "network --groups 1", "--nodes", "@id\n1\n2\n3\n4", 6)]
    [InlineData("6 3\n1 2\n2 4\n4 5", "network --groups 1", "--nodes", "@id\n1\n2\n3\n4\n5\n6", 15)]
    [InlineData("from,to\na,b\nb,c", "network --groups 1 --covariates same:town", "--nodes", "@id,town\na,x\nb,x\nc,y", 3)]
    [InlineData("from,to\na,b\nb,c", "network --groups 1 --covariates km", "--pairs", "@i,j,km\na,b,1\na,c,2\nb,c,4", 3)]
    [InlineData("from,to,road\na,b,paved\nb,c,dirt", "network --groups 1", "--pairs", "@i,j,km\na,b,1\na,c,2\nb,c,4", 3)]
    [InlineData("*Vertices 3\n*Edges\n1 2\n2 3\n*Partition p\n1\n1\n2", "network --groups 1", "--nodes", "@id,p\n1,1\n2,1\n3,2", 3)]
    public void TheNamedOptionGivesAFit(string text, string line, string option, string value, int observations) =>
        Assert.Equal(observations, Follow(workspace.Write("data", text), line.Split(' '), option, value));

    [Theory]
    [InlineData("да", "windows-1251")]
    [InlineData("никогда", "windows-1251")]
    [InlineData("sí", "iso-8859-1")]
    [InlineData("sí", "iso-8859-1", "--encoding", "utf-8")]
    public void TheNamedEncodingGivesAFit(string answer, string name, params string[] options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        File.WriteAllText(workspace["data"], $"a,b\n{answer},1\nno,0\n{answer},0\n", Encoding.GetEncoding(name));
        Assert.Equal(3, Follow(workspace["data"], ["lca", "--groups", "1", .. options], "--encoding", name));
    }

    [Fact]
    public void TheNamedSheetGivesAFit()
    {
        object?[][] rows = [["a", "b"], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]];
        File.WriteAllBytes(workspace["data.xlsx"], Books.Of(("pilot", rows[..3]), ("main", rows)));
        Assert.Equal(3, Follow(workspace["data.xlsx"], ["lca", "--groups", "1"], "--sheet", "main"));
    }

    [Theory]
    [InlineData("y ~ relevel(g)", "y ~ factor(g)", "--categorical", "g=2", 6)]
    [InlineData("y ~ g + weights(w)", "y ~ g", "--count", "w", 9)]
    public void TheOptionThatStandsForAFunctionGivesAFit(string formula, string mended, string option, string value, int observations)
    {
        string file = workspace.Write("data.csv", "y,g,w", "0.3,1,1", "1.2,1,2", "2.5,2,1", "1.9,2,2", "0.1,3,1", "0.8,3,2");
        Assert.Contains(option, Transcript.Of("regress", file, "--formula", formula).Errors, StringComparison.Ordinal);
        var again = Transcript.Of(["regress", file, "--formula", mended, option, value, .. Cheap]);
        Assert.Equal(observations, (int)again.Json["observations"]!);
    }

    [Theory]
    [InlineData("from,to\na,b\nb,c", "network", "--groups", "1", "--relation", "kin")]
    [InlineData("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "network", "--groups", "1", "--skip-rows", "2")]
    [InlineData("y,x\n0.5,1\n2,3\n1,4\n7,2", "regress", "--formula", "y ~ x", "--event", "2")]
    public void LeavingOutTheNamedOptionGivesAFit(string text, params string[] line)
    {
        string[] arguments = [line[0], workspace.Write("data", text), .. Cheap, .. line[1..]];
        Samples.AssertMentions(Transcript.Of(arguments).Errors, line[^2], "Leave ");
        Assert.True((int)Transcript.Of(arguments[..^2]).Json["observations"]! > 0);
    }

    private int Follow(string file, string[] line, string option, string value)
    {
        Assert.Contains(option, Transcript.Of([line[0], file, .. line[1..], .. Cheap]).Errors, StringComparison.Ordinal);
        var others = line.Where((word, index) => index > 0 && word != option && line[index - 1] != option);
        string typed = value[0] == '@' ? workspace.Write("side.csv", value[1..]) : value;
        return (int)Transcript.Of([line[0], file, .. others, option, typed, .. Cheap]).Json["observations"]!;
    }
}
