namespace Sbs.Shell;

/// <summary>One of the first rows of a file, kept to tell its form.</summary>
internal sealed class PreviewRow(int line, string[] cells, bool followsGap)
{
    private const int MostRows = 100;
    private const int MostCells = 200_000;
    private const int FewestRows = 10;

    public int Line => line;

    public string[] Cells => cells;

    /// <summary>Whether an empty row lies just above it.</summary>
    public bool FollowsGap => followsGap;

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; } = cells.Count(cell => cell.Length > 0);

    public bool IsComment => OpensComment(cells[0]);

    /// <summary>A cell, which is empty beyond the row's end.</summary>
    public string this[int field] => field < cells.Length ? cells[field] : "";

    /// <summary>
    /// Whether a row's first field opens a comment, a pasted block's fence or Excel's sep= line.
    /// A tag such as #1 or #N/A does not.
    /// </summary>
    public static bool OpensComment(ReadOnlySpan<char> field) =>
        field is ['s', 'e', 'p', '='] or ['s', 'e', 'p', '=', _]
            or ['#' or '%'] or ['#' or '%', ' ' or '#' or '%', ..]
            or ['`', '`', '`', ..];

    public static bool IsNumber(string cell) => NumberSyntax.FitsEitherMark(cell);

    public static bool IsWord(string cell) => !IsNumber(cell) && CellSyntax.Plain.Read(cell).IsWord;

    /// <summary>The first rows that are not empty.</summary>
    /// <param name="rows">A new pass.</param>
    /// <param name="isAll">Whether the file has no more.</param>
    public static List<PreviewRow> First(Rows rows, out bool isAll)
    {
        var first = new List<PreviewRow>();
        var (total, comments, gap) = (0, 0, false);
        while (rows.MoveNext())
        {
            if (first.Count - comments >= (total < MostCells ? MostRows : FewestRows))
            {
                isAll = false;
                return first;
            }

            if (rows.IsEmptyFrom(0))
            {
                gap = true;
                continue;
            }

            var cells = new string[rows.Count];
            for (var field = 0; field < cells.Length; field++)
            {
                cells[field] = rows[field].ToString();
            }

            first.Add(new(rows.Line, cells, gap));
            comments += first[^1].IsComment && total < MostCells ? 1 : 0;
            (total, gap) = (total + cells.Length, false);
        }

        isAll = true;
        return first;
    }

    /// <summary>The number of fields that most rows have; on a tie, that of the later row.</summary>
    public static int CommonestWidth(List<PreviewRow> rows)
    {
        var (counts, commonest) = (new Dictionary<int, int>(), 0);
        foreach (var row in rows)
        {
            var count = counts.GetValueOrDefault(row.Cells.Length) + 1;
            counts[row.Cells.Length] = count;
            commonest = count >= counts.GetValueOrDefault(commonest) ? row.Cells.Length : commonest;
        }

        return commonest;
    }
}
