using static Sbs.Models.PlainText;

namespace Sbs.Shell;

/// <summary>Lays out an outline as plain aligned text.</summary>
internal static class TerminalText
{
    private const int LineWidth = 100;
    private const int LabelWidth = 48;
    private const int MostRows = 64;
    private const string Gap = "  ";

    /// <param name="outline">What to say.</param>
    /// <param name="advice">A sentence that tells this reader how to get the rows of a table that are cut off.</param>
    public static string Render(Outline outline, string advice)
    {
        List<string> lines = [.. Wrap(outline.Title)];
        foreach (string paragraph in outline.Doubts.Concat(outline.Findings))
        {
            lines.AddRange(["", .. Wrap(paragraph)]);
        }

        foreach (var section in outline.Sections().Where(section => section.InReport is null))
        {
            lines.AddRange(["", section.Heading]);
            var body = section.Blocks.SelectMany(block => Lines(block, advice).Prepend("")).Skip(1);
            lines.AddRange(body.Select(line => (Gap + line).TrimEnd()));
        }

        lines.AddRange(
            outline.Seed.Case is long seed ? ["", Invariant.Say($"Seed {seed}, {outline.Elapsed.TotalSeconds:F2} seconds."), ""] : [""]);
        return string.Join('\n', lines);
    }

    private static IEnumerable<string> Lines(Block block, string advice) => block switch
    {
        Tabular table => Lines(table, advice),
        Facts facts => Lines(facts),
        _ => Wrap(((Prose)block).Text, Gap.Length),
    };

    private static IEnumerable<string> Lines(Facts facts)
    {
        int indent = facts.Items.Max(fact => fact.Name.Length) + Gap.Length;
        return facts.Items.SelectMany(fact =>
            Wrap(fact.Value, Gap.Length + indent).Select((line, index) => (index == 0 ? fact.Name : "").PadRight(indent) + line));
    }

    /// <summary>Columns that do not fit on a line continue below, again after the first.</summary>
    private static IEnumerable<string> Lines(Tabular table, string advice)
    {
        static string[] Cells(string[] row) => [Shorten(row[0], LabelWidth), .. row.Skip(1).Select(OneLine)];
        string[][] rows = [table.Header, .. table.Rows.Take(MostRows).Select(Cells)];
        int[] widths = Spans.Tabulate(table.Header.Length, column => rows.Max(row => Width(row[column])));
        string Pad(string cell, int column)
        {
            string padding = new(' ', widths[column] - Width(cell));
            return table.HoldsWords(column) ? cell + padding : padding + cell;
        }

        for (int next = 1; next < widths.Length;)
        {
            if (next > 1)
            {
                yield return "";
            }

            List<int> columns = [0, next++];
            while (next < widths.Length && columns.Sum(column => Gap.Length + widths[column]) + Gap.Length + widths[next] <= LineWidth)
            {
                columns.Add(next++);
            }

            foreach (string[] row in rows)
            {
                yield return string.Join(Gap, columns.Select(column => Pad(row[column], column)));
            }
        }

        if (table.Remainder(MostRows) is { } remainder)
        {
            yield return $"{remainder} {advice}";
        }
    }

    private static List<string> Wrap(string text, int indent = 0)
    {
        List<string> lines = [];
        foreach (string word in OneLine(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && indent + Width(lines[^1]) + 1 + Width(word) <= LineWidth)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
