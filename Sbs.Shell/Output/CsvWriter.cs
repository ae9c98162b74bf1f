using System.Globalization;

namespace Sbs.Shell;

/// <summary>Streams comma-separated rows in which text stays text, even in a spreadsheet.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private bool rowHasCells;

    /// <summary>
    /// The text as a reader gets it back: without control characters, and after an apostrophe if it would be taken for a formula.
    /// </summary>
    public static string Defuse(string text)
    {
        string clean = TerminalText.Clean(text);
        bool isFormula = clean.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', _, ..]
            && !double.TryParse(clean, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return isFormula ? $"'{clean}" : clean;
    }

    /// <summary>Semicolons are quoted too, since many spreadsheets split at them, and would then find a formula after one.</summary>
    public static string Escape(string text)
    {
        string cell = Defuse(text);
        return cell.AsSpan().ContainsAny(",;\"\n#") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>A cell that needs no escaping, or has had it.</summary>
    public CsvWriter Raw(ReadOnlySpan<char> cell)
    {
        if (rowHasCells)
        {
            writer.Write(',');
        }

        writer.Write(cell);
        rowHasCells = true;
        return this;
    }

    /// <summary>By default with the fewest digits that read back as the same double.</summary>
    public CsvWriter Number(double value, string format = "")
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, format, CultureInfo.InvariantCulture);
        return Raw(digits[..length]);
    }

    /// <summary>Six digits, which is more than Monte Carlo gives.</summary>
    public CsvWriter Probability(double value) => Number(value, "G6");

    public void EndRow()
    {
        writer.Write('\n');
        rowHasCells = false;
    }

    public void Rows(params IEnumerable<IEnumerable<string>> rows)
    {
        foreach (var row in rows)
        {
            writer.Write(string.Join(',', row.Select(Escape)));
            EndRow();
        }
    }
}
