namespace Sbs.Shell;

/// <summary>Detects the separator between the fields of a text file.</summary>
internal static class DelimitedText
{
    // On a tie the earlier wins: commas are common inside fields, and the others are not.
    private const string Separators = "\t;|,";

    public static Grid Open(TextFile file, ReadOptions options)
    {
        if (options.Separator.Case is char given && CannotSeparate(given))
        {
            throw Refusal.Of(
                $"{Wording.Quote(given.ToString())} cannot part fields. "
                + $"Give a comma, a semicolon, a tab, a space or a bar to {InputSettings.Separator}.");
        }

        if (!options.SkipRows.Contains(1) && LooksLikeMarkup(file.Head.AsSpan().TrimStart()))
        {
            throw Refusal.Of($"{file.Name} looks like XML, HTML or JSON, not like rows of data. Save the data as CSV or .xlsx.");
        }

        if (file.MostCells == file.Head.Length && file.Head.AsSpan().Trim(Separators + " \r\n").IsEmpty)
        {
            throw Refusal.Empty(file.Name);
        }

        Rows Split(char separator) =>
            SkippingRows.Of(() => separator == ' ' ? new SpacedRows(file) : new SeparatedRows(file, separator), options);
        var separator = options.Separator.Case as char? ?? Detect(file, Split);
        var grid = new Grid(file.Name, "line", () => Split(separator), (file.Lines, file.MostCells), NumberSyntax.Plain, file.Notes);
        if (options.DecimalMark.Case is char mark)
        {
            return grid with { Numbers = DecimalMarks.Given(mark) };
        }

        return separator == ',' && !file.HasQuotedFields ? grid : DecimalMarks.Detect(grid, separator);
    }

    private static bool CannotSeparate(char letter) =>
        letter is '"' or '#' or '.' or '-' or > '~' or (< ' ' and not '\t') || char.IsLetterOrDigit(letter);

    private static bool LooksLikeMarkup(ReadOnlySpan<char> head) =>
        head is ['<', '?' or '!', ..] or ['{' or '[', '"' or '{' or '[' or '\n' or '\r', ..] or ['<', 'h', 't', 'm', 'l', ..];

    private static char Detect(TextFile file, Func<char, Rows> split)
    {
        var (best, bestRun) = ((char?)null, 0);
        SbsException? refusal = null;
        foreach (var separator in Separators)
        {
            var run = file.Head.Contains(separator, StringComparison.Ordinal) ? LongestSplitRun(Sample(split, separator, ref refusal)) : 0;
            if (run > bestRun)
            {
                (best, bestRun) = (separator, run);
            }
        }

        if (best != '\t' && file.Head.Contains(' ', StringComparison.Ordinal))
        {
            var spaced = Sample(split, ' ', ref refusal);
            if (AreSpaced(spaced) && SpacesBeat(best, spaced))
            {
                return ' ';
            }
        }

        // What is left is a single column, in which a comma is part of the value.
        return best ?? (refusal is null ? '\t' : throw refusal);
    }

    // Under the wrong separator a good quoted field can look broken, so a refusal counts only if no separator fits.
    private static List<PreviewRow> Sample(Func<char, Rows> split, char separator, ref SbsException? refusal)
    {
        try
        {
            using var rows = split(separator);
            var sample = PreviewRow.First(rows, out _);
            return sample.FindAll(row => !row.IsComment) is { Count: > 0 } data ? data : sample;
        }
        catch (SbsException broken)
        {
            refusal ??= broken;
            return [];
        }
    }

    // The most consecutive rows that the separator splits, or 0 if they are too few to be the table.
    private static int LongestSplitRun(List<PreviewRow> rows)
    {
        var (run, longest, split) = (0, 0, 0);
        foreach (var row in rows)
        {
            run = row.Cells.Length > 1 ? run + 1 : 0;
            split += Math.Min(run, 1);
            longest = Math.Max(longest, run);
        }

        // In a short file, titles or faulty rows may be as many as the good ones.
        var startsSplit = rows is [{ Cells: [_, [not ' ', ..] second, ..] }, ..] && !second.Contains(' ', StringComparison.Ordinal);
        var isShortTable = rows.Count < 10 && (run >= 2 || startsSplit);
        return 2 * split > rows.Count || isShortTable ? longest : 0;
    }

    private static bool SpacesBeat(char? rival, List<PreviewRow> spaced) => rival switch
    {
        null => true,
        ',' => spaced.TrueForAll(row => row.Cells.All(IsOneValue)),
        char other => HeaderLacks(other, spaced),
    };

    // A comma in a field cut out by spaces is harmless if it is a decimal mark, or if the field was in quotes.
    private static bool IsOneValue(string cell)
    {
        if (!cell.Contains(',', StringComparison.Ordinal))
        {
            return true;
        }

        var wasQuoted = cell.Contains(' ', StringComparison.Ordinal) && !cell.Contains('"', StringComparison.Ordinal);
        return cell is [not ',', .., not ','] && (NumberSyntax.FitsEitherMark(cell) || wasQuoted);
    }

    private static bool HeaderLacks(char separator, List<PreviewRow> spaced)
    {
        var width = PreviewRow.CommonestWidth(spaced);
        var at = spaced.FindIndex(row => row.Cells.Length == width || row.Cells.Length == width - 1);
        return !spaced[at].Cells.Any(cell => cell.Contains(separator, StringComparison.Ordinal))
            && spaced.Skip(at + 1).All(row => row.Cells.Length == width && !row.FollowsGap);
    }

    private static bool AreSpaced(List<PreviewRow> rows)
    {
        var width = PreviewRow.CommonestWidth(rows);
        if (width < 2 || 2 * rows.Count(row => row.Cells.Length == width) < rows.Count)
        {
            return false;
        }

        // One word above names of several words is the header of a single column.
        return rows[0].Cells.Length > 1 || rows[^1].Cells.Count(PreviewRow.IsNumber) > 1;
    }
}
