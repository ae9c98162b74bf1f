using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Sbs.Shell;

/// <summary>Opens the sheet of an Excel workbook that holds the data.</summary>
internal static class Workbook
{
    public static Grid Open(InputFile file, ReadOptions options)
    {
        var numbers = options.DecimalMark.Case is char mark ? DecimalMarks.Given(mark) : NumberSyntax.Plain;

        // ExcelDataReader asks for Windows-1252 whatever the file is.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
        var reader = Guard(file.Name, () => ExcelReaderFactory.CreateReader(file.Rewind(), configuration));
        try
        {
            var sheets = Guard(file.Name, () => Sheets(reader));
            var sheet = Choose(file.Name, sheets, options.Sheet.Case as string);
            string[] others = [.. sheets.Where(other => other != sheet && other.Rows > 0).Select(other => other.Name)];
            var name = others.Length == 0 ? file.Name : $"{file.Name} (sheet {Wording.Quote(sheet.Name)})";
            string[] notes = others.Length == 0 || options.Sheet.IsSome
                ? []
                : [$"Read {name}, and not {Wording.List(others)}. Choose another sheet with --sheet."];
            Rows OpenRows() => Guard(name, () => new SheetRows(reader, name, sheet.Index, numbers.Mark));
            return new Grid(name, "row", OpenRows, (sheet.Rows, long.MaxValue), numbers, notes, reader);
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    // A damaged workbook makes the library throw exceptions of almost any type.
    private static T Guard<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw Refusal.Of(
                $"{name} cannot be read as an Excel workbook: it is damaged, has a password, or is another kind of archive. "
                + "Save the data as CSV or .xlsx.");
        }
    }

    private static List<Sheet> Sheets(IExcelDataReader reader)
    {
        var sheets = new List<Sheet>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var rows = reader.FieldCount == 0 ? 0 : reader.RowCount;
            sheets.Add(new(sheets.Count, reader.Name, rows, reader.FieldCount, reader.VisibleState is null or "visible"));
        }

        return sheets;
    }

    private static Sheet Choose(string name, List<Sheet> sheets, string? wanted)
    {
        if (wanted is null)
        {
            return sheets.Find(sheet => sheet is { Visible: true, Rows: > 1, Columns: > 1 }) ?? sheets.Find(sheet => sheet.Rows > 0)
                ?? throw Refusal.Empty(name);
        }

        var names = sheets.Select(sheet => sheet.Name);
        return sheets.Find(sheet => sheet.Name == wanted)
            ?? sheets.Find(sheet => Wording.Fold(sheet.Name) == Wording.Fold(wanted))
            ?? sheets.Find(sheet => (sheet.Index + 1).ToString(CultureInfo.InvariantCulture) == wanted)
            ?? throw Refusal.Of(
                $"{name} has no sheet {Wording.Quote(wanted)}.{Wording.Suggestion(wanted, names)} "
                + $"Pass --sheet with one of {Wording.List(names)}.");
    }

    private sealed record Sheet(int Index, string Name, int Rows, int Columns, bool Visible);

    /// <summary>The cells of a sheet as the text that a CSV file of it would hold.</summary>
    private sealed class SheetRows : Rows
    {
        private readonly IExcelDataReader reader;
        private readonly string name;
        private readonly char decimalMark;

        public SheetRows(IExcelDataReader reader, string name, int sheet, char decimalMark)
        {
            (this.reader, this.name, this.decimalMark) = (reader, name, decimalMark);
            reader.Reset();
            for (var skipped = 0; skipped < sheet; skipped++)
            {
                reader.NextResult();
            }

            Count = reader.FieldCount;
        }

        public override ReadOnlySpan<char> this[int field] => reader.GetValue(field) switch
        {
            double number => number.ToString(CultureInfo.InvariantCulture).Replace('.', decimalMark),
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime time =>
                time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            var other => CellSyntax.Trim(Convert.ToString(other, CultureInfo.InvariantCulture)),
        };

        public override bool MoveNext()
        {
            Line++;
            return Guard(name, reader.Read);
        }

        // The grid owns the reader, which serves every pass.
        public override void Dispose()
        {
        }
    }
}
