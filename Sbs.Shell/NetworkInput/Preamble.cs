using System.Globalization;
using System.Text.RegularExpressions;
using static Sbs.Models.Wording;

namespace Sbs.Shell;

/// <summary>What the comments above an edge list say about it, as SNAP, KONECT and the Network Repository write them.</summary>
internal sealed partial record Preamble
{
    /// <summary>Other text, such as a title, may stand above the comments.</summary>
    private const int MostTitleLines = 4;

    public static Preamble None { get; } = new();

    /// <summary>The lines that were understood, and so are no header.</summary>
    public ImmutableArray<int> Lines { get; private init; } = [];

    public bool? Directed { get; private init; }

    /// <summary>Whether the file is KONECT's, which mixes spaces and tabs in a row.</summary>
    public bool IsSpaced { get; private init; }

    private long? Nodes { get; init; }

    private long? Edges { get; init; }

    public static Preamble Of(TextFile file)
    {
        var preamble = None;
        foreach (var (index, line) in file.Head.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is [not ('#' or '%'), ..] && index >= MostTitleLines)
            {
                break;
            }

            if (preamble.Heeding(line, $"{file.Name}, line {index + 1}") is { } more)
            {
                preamble = more with { Lines = more.Lines.Add(index + 1) };
            }
        }

        return preamble;
    }

    /// <summary>Notes on counts that the rows do not bear out. People do keep the top of a large file on purpose.</summary>
    public IEnumerable<string> Discrepancies(Table rows, Network network)
    {
        if (Edges > Math.Max(rows.RowCount, network.TieCount))
        {
            yield return $"{rows.Source} says that it has {Count(Edges.Value, "edge")}, but lists {rows.RowCount}. It may be cut off.";
        }

        if (Nodes > network.Nodes.Count)
        {
            yield return $"{rows.Source} says that it has {Count(Nodes.Value, "node")}, but only {network.Nodes.Count} are named, and the "
                + $"others are left out. List every node in a table, and give it with {NetworkSettings.Nodes}.";
        }
    }

    private static long? Number(Match match, string group) =>
        long.TryParse(match.Groups[group].ValueSpan, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;

    [GeneratedRegex(@"^%+\s*(?<kind>sym|asym|bip)(?:\s+\w+)*$")]
    private static partial Regex KonectKind();

    [GeneratedRegex(@"^%+\s*(?<edges>\d+)\s+(?<nodes>\d+)\s+\d+$")]
    private static partial Regex KonectCounts();

    [GeneratedRegex(@"^#+\s*Nodes:\s*(?<nodes>\d+)\s+Edges:\s*(?<edges>\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex SnapCounts();

    // The word opens the comment, as in "# Directed graph", "# a weighted, directed network" or "# directed: false".
    [GeneratedRegex(
        @"^[#%]+\s*(?:(?:this|is|an?|the|type|graph|network|(?:un)?weighted|signed|simple)[\s,:=]+)*"
            + @"(?:(?<kind>directed|undirected|bipartite|two-mode)\b(?:\s*[:=]\s*(?<no>false|no|0)\b)?[\s,]*)+",
        RegexOptions.IgnoreCase)]
    private static partial Regex KindInWords();

    private Preamble? Heeding(string line, string place)
    {
        var counts = IsSpaced ? KonectCounts().Match(line) : SnapCounts().Match(line);
        if (counts.Success)
        {
            return this with { Nodes = Number(counts, "nodes"), Edges = Number(counts, "edges") };
        }

        var konect = KonectKind().Match(line);
        var said = konect.Success ? konect : KindInWords().Match(line);
        string[] kinds = [.. said.Groups["kind"].Captures.Select(kind => kind.Value.ToUpperInvariant())];
        bool isDenied = said.Groups["no"].Success;
        if (!isDenied && kinds.Any(kind => kind is "BIP" or "BIPARTITE" or "TWO-MODE"))
        {
            throw new SbsException(TwoModes.Refusal($"{place}: the file says {Quote(line)}"));
        }

        bool? directed = kinds is ["ASYM" or "DIRECTED", ..] ? !isDenied : kinds is ["SYM" or "UNDIRECTED", ..] ? isDenied : null;
        return said.Success ? this with { Directed = Directed ?? directed, IsSpaced = IsSpaced || konect.Success } : null;
    }
}
