namespace Sbs.Shell;

/// <summary>
/// Reads an edge list as NetworkX and Python print one, with tuples for ids or a dictionary of attributes:
/// <c>(0, 0) (0, 1) {'weight': 2}</c>. The commas and spaces inside their brackets separate no fields.
/// </summary>
internal static class PythonEdges
{
    private const int LinesToJudgeBy = 100;

    public static bool Matches(TextFile file)
    {
        string[] lines = [.. file.Head.Split(['\n', '\r'], StringSplitOptions.TrimEntries).Where(IsData).Take(LinesToJudgeBy)];
        return lines.Length > 0 && 2 * lines.Count(line => Parse(line) is { IsPython: true }) >= lines.Length;
    }

    public static DeclaredGraph Read(TextFile file, ReadOptions reading)
    {
        var graph = new DeclaredGraph(file, reading) { ImpliesNodes = true, Directed = Preamble.Of(file).Directed };
        var (skipped, weights, plain) = (reading.SkipRows.ToHashSet(), new WeightTally(), 0);
        using var text = file.Open();
        for (int number = 1; text.ReadLine()?.Trim() is { } line; number++)
        {
            if (!IsData(line) || skipped.Contains(number))
            {
                continue;
            }

            var edge = Parse(line);
            if (weights.Count + plain == 0 && IsTitle(edge))
            {
                graph.Note($"skipped {Wording.Quote(line)} above the edges.");
                continue;
            }

            if (edge is not ({ Fields.Length: 2 } or { Fields.Length: 3, Attributes: null }))
            {
                throw Refusal.Of(
                    $"{file.Name}, line {number}: {Wording.Quote(line)} cannot be parted into the two ends of an edge. "
                    + "If ids hold spaces, part the fields by tabs, as write_edgelist(graph, path, delimiter='\\t') does in NetworkX.");
            }

            // In NetworkX an edge without a weight has the weight 1.
            string? stated = edge.Attributes?.FirstOrDefault(attribute => EdgeColumns.IsWeight(attribute.Key)).Value;
            (weights, plain) = stated is null ? (weights, plain + 1) : (weights.With(NumberSyntax.Plain.Parse(stated)), plain);
            string usual = edge.Fields is [_, _, var third] ? Value(third) : "1";
            graph.AddEdge(number, edge.Fields[0], edge.Fields[1], null, edge.Attributes, usual);
        }

        // Release 1.0.0 ignored the weights of such a list, which is right if none is 0, negative or missing.
        graph.HasOnlyTies = weights is { HasLarge: true, HasOther: false };
        if (weights.Count > 0 && plain > 0)
        {
            graph.Note($"gave the weight 1 to {Wording.Count(plain, "edge")} without one, as NetworkX does.");
        }

        return graph;
    }

    private static bool IsData(string line) => line is [not ('#' or '%'), ..];

    private static bool IsTitle(Line? line) =>
        line is not { IsPython: true } && (line is not { Fields.Length: 2 } || EdgeShape.NamesEnds(line.Fields));

    private static Line? Parse(string line)
    {
        // One edge to a line as print writes it: ('a', 'b') or (0, 1, {}).
        bool isWrapped = line is ['(' or '[', ..] && Split(line.TrimEnd(','), " \t,;|") is [[.., ')' or ']'] whole] && whole.Contains(',');
        string ends = isWrapped ? line.TrimEnd(',')[1..^1].Trim() : line;
        var attributes = TakeDictionary(ref ends);
        string[]? fields = null;
        string? separator = null;
        foreach (string candidate in (string[])["\t", ";", "|", ",", " "])
        {
            if (ends.Contains(candidate, StringComparison.Ordinal) && Split(ends, candidate) is { Length: > 1 } parts)
            {
                (fields, separator) = (parts, candidate);
                break;
            }
        }

        if (fields is null)
        {
            return null;
        }

        // Tuples between tabs or in quotes, and a dictionary among further columns, are an ordinary table's.
        bool hasTuples = separator is " " or "," && fields.Take(2).Any(field => field is ['(', .., ')'] && field.Contains(','));
        bool isPython = attributes is not null ? fields.Length == 2 || separator == " " : (isWrapped || hasTuples) && fields.Length <= 3;
        return new(Array.ConvertAll(fields, field => field is ['"', .., '"'] || isWrapped ? Unquoted(field) : field), attributes, isPython);
    }

    private static Dictionary<string, string>? TakeDictionary(ref string line)
    {
        int start = line.IndexOf('{', StringComparison.Ordinal);
        bool isQuoted = start > 0 && line[start - 1] == '"' && line[^1] == '"';
        if (start <= 0 || (isQuoted ? line[start..^1].Replace("\"\"", "\"", StringComparison.Ordinal) : line[start..])
            is not ['{', .. ([] or ['\'' or '"', ..]) and var inner, '}'])
        {
            return null;
        }

        var attributes = new Dictionary<string, string>();
        foreach (string entry in Split(inner, ",", quotes: "\"'") ?? [])
        {
            if (Split(entry, ":", quotes: "\"'") is [var key, var value])
            {
                attributes[Unquoted(key)] = Value(value);
            }
        }

        line = line[..(isQuoted ? start - 1 : start)];
        return attributes;
    }

    private static string Unquoted(string text) => text is ['"', .., '"'] or ['\'', .., '\''] ? text[1..^1] : text;

    // NumPy 2 prints a number as np.float64(1.0).
    private static string Value(string text) =>
        (text is ['n', 'p', '.', .., ')'] && text.IndexOf('(') is > 0 and var open ? text[(open + 1)..^1] : text) switch
        {
            "True" or "true" or "np.True_" => "1",
            "False" or "false" or "np.False_" => "0",
            "None" => "NA",
            var other => Unquoted(other),
        };

    /// <summary>The parts between separators that are outside all brackets and quotes; null if those are not closed.</summary>
    private static string[]? Split(string text, string separators, string quotes = "\"")
    {
        var (parts, start, depth, quote) = (new List<string>(), 0, 0, '\0');
        for (int at = 0; at < text.Length && depth >= 0; at++)
        {
            char letter = text[at];
            if (quote != '\0')
            {
                (quote, at) = (letter == quote ? '\0' : quote, letter == '\\' ? at + 1 : at);
            }
            else if (depth == 0 && separators.Contains(letter, StringComparison.Ordinal))
            {
                parts.Add(text[start..at].Trim());
                start = at + 1;
            }
            else
            {
                quote = quotes.Contains(letter, StringComparison.Ordinal) ? letter : '\0';
                depth += letter is '(' or '[' or '{' ? 1 : letter is ')' or ']' or '}' ? -1 : 0;
            }
        }

        return depth == 0 && quote == '\0' ? [.. parts.Append(text[start..].Trim()).Where(part => part.Length > 0)] : null;
    }

    /// <summary>How many edges have a weight, whether any is positive and not 1, and whether any is not positive.</summary>
    private readonly record struct WeightTally(int Count, bool HasLarge, bool HasOther)
    {
        public WeightTally With(double weight) => new(Count + 1, HasLarge || weight is > 0 and not 1, HasOther || weight is not > 0);
    }

    /// <summary>A line as its fields and its dictionary, and whether it has what only Python writes.</summary>
    private sealed record Line(string[] Fields, Dictionary<string, string>? Attributes, bool IsPython);
}
