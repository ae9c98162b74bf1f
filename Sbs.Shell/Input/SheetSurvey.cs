namespace Sbs.Shell;

/// <summary>What one pass shows of a sheet: its size, and where it holds something else than its user sees.</summary>
internal sealed class SheetSurvey
{
    /// <summary>A bound from above on the rows that hold a value.</summary>
    public int Rows { get; set; }

    public int Columns { get; set; }

    public LineTally HiddenRows { get; } = new();

    /// <summary>The hidden columns, counted from 0.</summary>
    public SortedSet<int> HiddenColumns { get; } = [];

    /// <summary>Formulas that no spreadsheet program has worked out, so that the file holds no value for them.</summary>
    public LineTally Uncalculated { get; } = new();

    /// <summary>Cells that are merged over several rows.</summary>
    public LineTally Merged { get; } = new();

    public IEnumerable<string> Notes(string name)
    {
        if (HiddenRows.Count > 0)
        {
            yield return $"{name}: read {HiddenRows.Describe("hidden row", "row")}, like any other. "
                + "Delete the rows that are hidden or filtered out if they are not data.";
        }

        if (HiddenColumns.Count > 0)
        {
            yield return $"{name}: read {Wording.Count(HiddenColumns.Count, "hidden column")} "
                + $"({Wording.List(HiddenColumns.Select(Letters))}) like any other.";
        }

        if (Uncalculated.Count > 0)
        {
            yield return $"{name}: read as missing {Uncalculated.Describe("formula", "row")}, for which the file holds no value. "
                + "Open it in a spreadsheet program, and save it.";
        }

        if (Merged.Count > 0)
        {
            yield return $"{name}: found {Merged.Describe("cell", "row")}, merged over several rows. "
                + "Only the top row has the value, and it is missing in the others.";
        }
    }

    private static string Letters(int column) => $"{(column >= 26 ? Letters((column / 26) - 1) : "")}{(char)('A' + (column % 26))}";
}
