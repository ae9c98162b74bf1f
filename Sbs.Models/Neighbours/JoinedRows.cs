namespace Sbs.Models;

/// <summary>Puts new rows under those of a fit.</summary>
internal static class JoinedRows
{
    private const string Later = " with later rows";

    /// <summary>The columns of the earlier table. The new one must have those that the model needs, and may lack the others.</summary>
    public static Fin<Table> Of(Table earlier, Table rows, IEnumerable<Column> needed)
    {
        string[] problems =
            [.. needed.Distinct().Select(column => rows.Find(column.Name).Case).OfType<InputError>().Select(error => error.Message)];
        if (problems.Length > 0 || rows.RowCount == 0)
        {
            return new InputError(problems.Length > 0 ? string.Join('\n', problems) : $"{rows.Source} has no rows to add.");
        }

        static IEnumerable<string?> Texts(Column? column, int length) =>
            Enumerable.Range(0, length).Select(row => column?.TextAt(row).Case as string);

        // Words and ids keep their spelling, which plain numbers have no need of.
        static bool IsPlain(Column? column) =>
            column is { Cells.HasWords: false } && !column.Cells.Values.Any(cell => Cell.IsDigitId(cell.Spelling));
        Column Joined(Column above, Column? below) => IsPlain(above) && IsPlain(below)
            ? Column.Of(above.Name, (double[])[.. above.Cells.Numbers().Span, .. below!.Cells.Numbers().Span])
            : Column.Of(above.Name, Texts(above, earlier.RowCount).Concat(Texts(below, rows.RowCount)));

        Column[] columns = [.. earlier.Columns.Select(column => Joined(column, rows.Find(column.Name).Case as Column))];
        var names = (earlier.RowNames.Case, rows.RowNames.Case) is (Column first, Column second) ? Joined(first, second) : null;
        string source = earlier.Source.EndsWith(Later, StringComparison.Ordinal) ? earlier.Source : earlier.Source + Later;
        var origin = new Origin(source, "row") { IsProgram = earlier.Origin.IsProgram && rows.Origin.IsProgram };
        return Table.Create(columns, names, origin, [.. earlier.ReaderNotes.Union(rows.ReaderNotes)]);
    }
}
