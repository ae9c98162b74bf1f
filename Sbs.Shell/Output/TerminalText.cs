using System.Globalization;
using System.Text;

namespace Sbs.Shell;

/// <summary>Lays out an outline as plain aligned text.</summary>
internal static class TerminalText
{
    private const int LineWidth = 100;
    private const int LabelWidth = 32;
    private const int MostRows = 64;
    private const string Gap = "  ";

    /// <summary>
    /// The text with a space for each character that could command a terminal, reorder its line or break an encoder. Newlines stay.
    /// </summary>
    public static string Clean(string text) => string.Create(text.Length, text, static (cleaned, source) =>
    {
        for (int index = 0; index < source.Length; index++)
        {
            bool halved = char.IsSurrogate(source[index])
                && !char.IsSurrogatePair(source, index)
                && !(index > 0 && char.IsSurrogatePair(source, index - 1));
            cleaned[index] = halved || IsUnsafe(source[index]) ? ' ' : source[index];
        }
    });

    /// <summary>The text on one clean line, with its middle left out if it is wider than <paramref name="width"/>.</summary>
    public static string Shorten(string text, int width)
    {
        string line = OneLine(text);
        if (Width(line) <= width)
        {
            return line;
        }

        Rune[] all = [.. line.EnumerateRunes()];
        var head = Fitting(all, width / 2, Width);
        var tail = Fitting(Enumerable.Reverse(all), (width - 1) / 2, Width).Reverse();
        return $"{string.Concat(head)}…{string.Concat(tail)}";
    }

    /// <summary>As many of the first items as fit in <paramref name="room"/>.</summary>
    public static IEnumerable<T> Fitting<T>(IEnumerable<T> items, int room, Func<T, int> width)
    {
        foreach (var item in items)
        {
            room -= width(item);
            if (room < 0)
            {
                yield break;
            }

            yield return item;
        }
    }

    /// <summary>The number of cells that the text takes in a terminal.</summary>
    public static int Width(string text)
    {
        int width = 0;
        foreach (var letter in text.EnumerateRunes())
        {
            width += Width(letter);
        }

        return width;
    }

    public static string Render(Outline outline)
    {
        List<string> lines = [.. Wrap(outline.Title)];
        foreach (string paragraph in outline.Doubt is null ? outline.Finding : [outline.Doubt, .. outline.Finding])
        {
            lines.AddRange(["", .. Wrap(paragraph)]);
        }

        foreach (var section in outline.Sections)
        {
            lines.AddRange(["", section.Heading]);
            lines.AddRange(section.Blocks.SelectMany(block => Lines(block).Prepend("")).Skip(1).Select(line => (Gap + line).TrimEnd()));
        }

        lines.AddRange(["", Invariant.Say($"Seed {outline.Seed}, {outline.Elapsed.TotalSeconds:F2} seconds."), ""]);
        return string.Join('\n', lines);
    }

    private static bool IsUnsafe(char letter) =>
        (char.IsControl(letter) && letter != '\n')
        || letter is '\u061C' or '\u200E' or '\u200F' or (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE';

    private static string OneLine(string text) => Clean(text).Replace('\n', ' ');

    private static IEnumerable<string> Lines(Block block) => block switch
    {
        Tabular table => Lines(table),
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
    private static IEnumerable<string> Lines(Tabular table)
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
            yield return $"{remainder} See --out and --json.";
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

    /// <summary>East Asian letters and emoji take two cells of a terminal, and accents none.</summary>
    private static int Width(Rune letter) => letter.Value switch
    {
        < 0x300 => 1,
        (>= 0x2E80 and <= 0xA4CF)
            or (>= 0xAC00 and <= 0xD7A3)
            or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFF01 and <= 0xFF60)
            or (>= 0x1F300 and <= 0x3FFFF) => 2,
        _ => Rune.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0 : 1,
    };
}
