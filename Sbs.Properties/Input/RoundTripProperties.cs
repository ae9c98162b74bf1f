using System.Globalization;
using System.Security;
using System.Text;
using FsCheck;
using FsCheck.Xunit;
using static Sbs.Properties.Samples;

namespace Sbs.Properties;

/// <summary>Each property builds its case from one generated seed, which is all that is needed to replay a failure.</summary>
[Properties(Replay = "2017,707", MaxTest = 300)]
public sealed class RoundTripProperties
{
    private static readonly string[] Words = ["red", "Zoé", "two words", "Li, A", "a;b", "say \"hi\"", "5€", "O'Neil"];

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    ];

    [Property]
    public void ATableComesBackFromEveryDialect(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var (separator, height) = (Pick(random, ',', ';', '\t', ' ', '|'), Pick(random, 2, 5, 30, 400));
        var mark = separator == ',' ? "." : Pick(random, ".", ",");
        var columns = Enumerable.Range(0, random.Next(2, 7)).Select(index => GenerateColumn(random, $"c{index}", height)).ToArray();
        var missing = separator == ' ' ? "NA" : Pick(random, "NA", "", "n/a", "NaN");
        var rowNames = Pick(random, "none", "none", "", "Unnamed: 0", "short");
        string Spell(Column column, int row) => column.TextAt(row)
            .Map(text => column.NumberAt(row).IsSome ? text.Replace(".", mark, StringComparison.Ordinal) : text)
            .IfNone(column == columns[0] || rowNames == "short" ? "NA" : missing);

        string[] header = [.. rowNames is "none" or "short" ? [] : new[] { rowNames }, .. columns.Select(column => column.Name)];
        string[] Row(int row) => [.. rowNames == "none" ? [] : new[] { $"{row + 1}" }, .. columns.Select(column => Spell(column, row))];
        var title = Pick(random, "", "", "# a comment\n", "Results of the survey in the spring of last year\n\n");
        var bytes = Save(random, separator, [header, .. Enumerable.Range(0, height).Select(Row)], title);
        Assert.Equal(Show(Table.Of(columns).OrThrow()), Show(ReadTable(bytes).OrThrow()));
    }

    [Property]
    public void ANetworkComesBackFromEveryForm(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var (size, directed, naming) = (Pick(random, 4, 5, 9, 9, 20, 20, 110), random.Next(2) == 0, random.Next(4));
        var all = Enumerable.Range(0, size).ToArray();
        string Id(int node) => naming switch
        {
            0 => $"{node}",
            1 => $"{node + 1}",
            2 => $"{(7 * node) + 3}",
            _ => $"{Words[node % Words.Length]} {node}",
        };
        string[] ids = [.. all.Select(Id)];
        var edges = all.SelectMany(from => all.Select(to => (From: from, To: to)))
            .Where(pair => directed ? pair.From != pair.To : pair.From < pair.To)
            .Where(pair => pair.To == pair.From + 1 || random.Next(size) < 2)
            .ToHashSet();
        string Tie(int from, int to) => edges.Contains((from, to)) || (!directed && edges.Contains((to, from))) ? "1" : "0";
        var list = edges.Select(edge => new[] { ids[edge.From], ids[edge.To] });
        var matrix = all.Select(from => all.Select(to => Tie(from, to)).ToArray());
        var separator = Pick(random, ',', ';', '\t', ' ');
        var bytes = random.Next(7) switch
        {
            0 => Save(random, separator, [.. list]),
            1 => Save(random, separator, [Pick(random, "from to", "Source Target", "who whom").Split(' '), .. list]),
            2 => Save(random, separator, [.. matrix]),
            3 => Save(random, separator, [ids, .. matrix]),
            4 => Save(random, separator, [["", .. ids], .. matrix.Select((row, node) => (string[])[ids[node], .. row])]),
            5 => Save(random, ' ', [.. all.Select(node => new[] { $"{node + 1}", ids[node] })], $"*Vertices {size}\n",
                (directed ? "*Arcs\n" : "*Edges\n") + string.Concat(edges.Select(edge => $"{edge.From + 1} {edge.To + 1}\n"))),
            _ => Save(random, ' ', [], $"<graphml><graph edgedefault='{(directed ? "" : "un")}directed'>"
                + string.Concat(ids.Select(id => $"<node id='{SecurityElement.Escape(id)}'/>"))
                + string.Concat(list.Select(edge =>
                    $"<edge source='{SecurityElement.Escape(edge[0])}' target='{SecurityElement.Escape(edge[1])}'/>"))
                + "</graph></graphml>"),
        };

        var options = new NetworkOptions { Directed = directed, Nodes = Table.Of(Column.Of("id", ids)).OrThrow() };
        var network = NetworkFile.Read(new MemoryStream(bytes), "edges", options).OrThrow();
        var expected = all.Select(from => string.Concat(all.Select(to => from == to ? "." : Tie(from, to))));
        Assert.Equal(string.Join('/', expected), ShowTies(network));
    }

    [Property(MaxTest = 2000)]
    public void NoTextMakesAReaderThrow(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        string[] pieces =
        [
            ",", ",", ",", "\n", "\n", "\n", "0", "1", "1", "2", "a", "b",
            " ", ";", "\t", "\"", "\r", "#", "NA", "1.5", "é", "{", "*Edges", "*Matrix",
        ];
        var text = Pick(random, "", "", "", "a,b\n", ",a,b\n", "*Vertices 2\n") + string.Concat(random.GetItems(pieces, random.Next(25)));
        Assert.True(ReadTable(text).Match(
            table => table.Columns.All(column => table.Factor(column).Match(_ => true, error => error is InputError)),
            error => error is InputError));
        Assert.True(ReadNetwork(text, nodes: Pick(random, null, "id\na\nb\n")).Match(_ => true, error => error is InputError));
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static Column GenerateColumn(Random random, string name, int height)
    {
        Func<string> draw = random.Next(3) switch
        {
            0 => () => ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-7, 7))).ToString(CultureInfo.InvariantCulture),
            1 => () => $"{random.Next(3)}",
            _ => () => Pick(random, Words),
        };
        return Column.Of(name, Enumerable.Range(0, height).Select(_ => random.Next(10) == 0 ? null : draw()));
    }

    private static byte[] Save(Random random, char separator, string[][] rows, string before = "", string after = "")
    {
        var (quoteAll, encoding) = (random.Next(4) == 0, Pick(random, Encodings));
        string Field(string text) =>
            quoteAll || text.AsSpan().ContainsAny(separator, '"') || (separator == ' ' && text.Length == 0)
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text;
        var text = before + string.Concat(rows.Select(row => string.Join(separator, row.Select(Field)) + "\n")) + after;
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(text.ReplaceLineEndings(Pick(random, "\n", "\r\n", "\r")))];
    }
}
