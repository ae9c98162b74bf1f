using System.Text;

namespace Sbs.Properties;

/// <summary>Reads small files from text, and shows what was read in one line.</summary>
internal static class Samples
{
    public static Fin<Table> ReadTable(string text, ReadOptions? options = null) => ReadTable(Encoding.UTF8.GetBytes(text), options);

    public static Fin<Table> ReadTable(byte[] bytes, ReadOptions? options = null) =>
        TableFile.Read(new MemoryStream(bytes), "data.csv", options);

    public static Fin<Network> ReadNetwork(
        string text, string? nodes = null, string? pairs = null, bool directed = false, ReadOptions? reading = null)
    {
        static Table? Read(string? text, string name) =>
            text is null ? null : TableFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name).OrThrow();
        var options = new NetworkOptions { Directed = directed, Nodes = Read(nodes, "nodes.csv"), Pairs = Read(pairs, "pairs.csv") };
        return NetworkFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "edges.csv", options, reading);
    }

    /// <summary>Such as "x=1|NA y=a|b".</summary>
    public static string Show(Table table) => string.Join(' ', table.Columns.Select(column =>
        $"{column.Name}={string.Join('|', Enumerable.Range(0, column.Length).Select(row => column.TextAt(row).IfNone("NA")))}"));

    /// <summary>Such as "a|b .1/1.": the nodes, then the rows of the matrix.</summary>
    public static string Show(Network network) => $"{string.Join('|', network.Nodes)} {ShowTies(network)}";

    public static string ShowTies(Network network)
    {
        var nodes = Enumerable.Range(0, network.Nodes.Count);
        char Mark(int from, int to) => network.Tie(from, to).Match(tie => tie ? '1' : '0', () => '.');
        return string.Join('/', nodes.Select(from => string.Concat(nodes.Select(to => Mark(from, to)))));
    }

    public static void AssertMentions(string message, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
}
