using static Sbs.Models.Wording;

namespace Sbs.Shell;

/// <summary>Streams the rows of a grid into the columns of a table.</summary>
internal sealed class TableLoader
{
    /// <summary>
    /// Row names and the two ends of an edge: the columns whose spellings must all be kept,
    /// since 1.1 and 1.10 may be two ids.
    /// </summary>
    private const int IdColumns = 3;

    private readonly Grid grid;
    private readonly Layout layout;
    private readonly string[] names;
    private readonly ColumnBuilder?[] builders;
    private readonly int firstField;
    private readonly bool keepsEmptyRows;
    private readonly Origin origin;
    private readonly LineTally emptyRows = new();
    private readonly LineTally comments = new();
    private readonly LineTally repeatedHeaders = new();
    private readonly LineTally footers = new();
    private int rowCount;

    private TableLoader(Grid grid, Layout layout, ReadOptions options)
    {
        (this.grid, this.layout, keepsEmptyRows) = (grid, layout, options.KeepEmptyRows);
        origin = new(grid.Name, grid.Unit) { MissingCodes = options.Missing, SkippedLines = options.IsMainFile ? options.SkipRows : null };
        names = layout.Names[..(Array.FindLastIndex(layout.Names, name => name.Length > 0) + 1)];
        firstField = layout.Top.Margin;
        var width = Math.Max(1, names.Length - firstField);
        var rows = Math.Min(grid.Size.Rows - layout.Top.Titles.Count - (layout.HasHeader ? 1 : 0), (grid.Size.Cells / width) + 1);
        if (rows * width > InputLimits.Cells)
        {
            throw new SbsException(InputLimits.TooManyCells(grid.Name, rows * width));
        }

        var syntax = new CellSyntax(grid.Numbers, options.Missing);
        builders = new ColumnBuilder?[names.Length];
        for (var field = firstField; field < names.Length; field++)
        {
            var mostSpellings = field < firstField + IdColumns ? options.IdSpellings : ColumnBuilder.NarrowCodes;
            builders[field] = names[field].Length > 0 || field == firstField ? new(syntax, (int)rows, mostSpellings) : null;
        }
    }

    public static Table Load(Grid grid, Layout layout, ReadOptions options)
    {
        if (!layout.MayRepeatNames)
        {
            layout.RefuseRepeatedNames(grid);
        }

        var loader = new TableLoader(grid, layout, options);
        loader.ReadRows();
        return loader.Build();
    }

    private void ReadRows()
    {
        var firstLine = layout.HasHeader ? layout.LastHeaderLine + 1 : layout.Top.First.Line;
        var (emptySinceData, afterGap) = (new LineTally(), false);
        using var rows = grid.Open();
        while (rows.MoveNext())
        {
            if (rows.Line < firstLine)
            {
                continue;
            }

            if (rows.IsEmptyFrom(0))
            {
                afterGap = true;
                emptySinceData.Add(rows.Line, (rowCount > 0 || keepsEmptyRows) && (rows.Count > 1 || names.Length == 1) ? 1 : 0);
            }
            else if (ReasonToSkip(rows, afterGap) is { } skipped)
            {
                skipped.Add(rows.Line);
            }
            else
            {
                PassEmptyRows(emptySinceData);
                (emptySinceData.Count, afterGap) = (0, false);
                AddRow(rows);
            }
        }
    }

    private void PassEmptyRows(LineTally empty)
    {
        if (!keepsEmptyRows)
        {
            emptyRows.Add(empty.FirstLine, empty.Count);
            return;
        }

        if (((long)rowCount + empty.Count) * builders.Length is > InputLimits.Cells and var cells)
        {
            throw new SbsException(InputLimits.TooManyCells(grid.Name, cells));
        }

        for (var row = 0; row < empty.Count; row++)
        {
            Array.ForEach(builders, builder => builder?.Add(""));
            origin.Record(rowCount++, empty.FirstLine + row);
        }
    }

    private LineTally? ReasonToSkip(Rows row, bool afterGap)
    {
        if (IsComment(row))
        {
            return comments;
        }

        if (afterGap && rowCount > 0 && IsLoneSentence(row))
        {
            return footers;
        }

        return layout.HasHeader && RepeatsHeader(row) ? repeatedHeaders : null;
    }

    private bool IsLoneSentence(Rows row) =>
        names.Length - firstField > 1 && firstField < row.Count && row[firstField].Contains(' ') && row.IsEmptyFrom(firstField + 1);

    // An id may start with # too, so a comment is a row that also lacks the shape of data.
    private bool IsComment(Rows row) =>
        PreviewRow.OpensComment(row[0])
            ? row.Count != names.Length || row.IsEmptyFrom(1) || row[0].Length == 1
            : row.Count < names.Length && row[0] is ['#', ..] && CellSyntax.Plain.Read(row[0]).IsWord;

    private bool RepeatsHeader(Rows row)
    {
        var header = layout.Top.First.Cells;
        for (var field = 0; field < header.Length; field++)
        {
            if (row.Count != header.Length || !row[field].SequenceEqual(header[field]))
            {
                return false;
            }
        }

        return layout.Top.First.Filled > 1 && header.Any(PreviewRow.IsWord);
    }

    private void AddRow(Rows row)
    {
        if (footers.Count > 0)
        {
            throw Refusal.Of(
                $"{grid.Place(footers.FirstLine)}: a line of text stands between rows of data. "
                + $"Remove it, and keep one table to a file.{origin.OrSkip(footers.FirstLine)}");
        }

        if (row.Count < names.Length || !row.IsEmptyFrom(names.Length))
        {
            throw Ragged(row);
        }

        for (var field = 0; field < builders.Length; field++)
        {
            if (builders[field] is { } builder)
            {
                builder.Add(row[field]);
            }
            else if (!row[field].IsEmpty)
            {
                throw Unnamed(row, field);
            }
        }

        origin.Record(rowCount++, row.Line);
    }

    private SbsException Ragged(Rows row)
    {
        if (row.Count >= names.Length && row.Count <= layout.Names.Length)
        {
            return Unnamed(row, Enumerable.Range(names.Length, row.Count - names.Length).First(field => !row[field].IsEmpty));
        }

        var standard = layout.HasHeader ? "the header" : "the table";
        var remedy = row.Count < names.Length
            ? $"Give it a value or NA for {Quote(names[Math.Max(row.Count, firstField)])}"
            : "Put quotes around a value that holds the separator";
        return Refusal.Of(
            $"{grid.Place(row.Line)}: the row has {Count(row.Count, "field")}, but {standard} has {names.Length}. "
            + $"{remedy}, or name the right separator with {InputSettings.Separator}.");
    }

    private SbsException Unnamed(Rows row, int field) => Refusal.Of(
        $"{grid.Place(row.Line)}, column {field + 1}: {Quote(row[field].ToString())} is in a column that has no name "
        + $"on {grid.Unit} {layout.Top.First.Line}. Name the column, or remove it.");

    private Table Build()
    {
        Column[] all = [.. RepeatedNames.TellApart(builders.Select((builder, field) => builder?.Build(names[field]))).OfType<Column>()];
        Column[] indexes = [.. all.TakeWhile(column => Layout.IsRowNames(column.Name))];
        var rowNames = indexes.FirstOrDefault();
        if (layout.HasHeader && layout.Top.IsOneShort && rowNames is not null && !FirstColumn.CouldBeRowNames(rowNames))
        {
            throw Refusal.Of(
                $"{grid.Place(layout.Top.First.Line)}: the header has one field fewer than the rows, "
                + "and the first column does not hold row names. "
                + $"Add the name that is lacking, or name the right separator with {InputSettings.Separator}.");
        }

        var notes = Notes(indexes.Length).Select(note => $"{grid.Name}: {note}");
        var table = Table.Create(all[indexes.Length..], rowNames, origin, [.. grid.Notes, .. notes]).OrThrow();
        if (rowCount > 1 && FirstColumn.EndsInTotal(all[0]))
        {
            throw Refusal.Of(
                $"{table.Place(rowCount - 1, all[0])}: the last row looks like a sum of the others. "
                + $"Remove it, or move it up if it is data.{origin.OrSkip(origin.LineNumber(rowCount - 1))}");
        }

        return table;
    }

    private IEnumerable<string> Notes(int rowNameColumns)
    {
        string? Skipped(LineTally rows, string noun, string advice = "") =>
            rows.Count == 0 ? null : $"skipped {rows.Describe(noun, grid.Unit)}.{advice}";
        var titles = layout.Top.Titles;
        string?[] notes =
        [
            titles.Count == 0
                ? null
                : $"skipped {Count(titles.Count, grid.Unit)} above the table, "
                    + $"starting with {Quote(string.Join(' ', titles[0].Cells).Trim())}.",
            .. layout.Notes,
            rowNameColumns == 0 || layout.ExpectsRowNames
                ? null
                : $"took {Count(rowNameColumns, "unnamed column")} on the left as row names, not as data.",
            Skipped(emptyRows, "empty row", " Write NA in a row that stands for someone who answered nothing."),
            Skipped(comments, "comment"),
            Skipped(repeatedHeaders, "repeated header"),
            Skipped(footers, "footnote"),
        ];
        return notes.OfType<string>();
    }
}
