using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Sbs.Shell;

/// <summary>A workbook as ExcelDataReader reads it, which serves for the binary formats .xls and .xlsb.</summary>
internal sealed class LibraryBook : IBook
{
    /// <summary>The size of a sheet in the .xls format.</summary>
    private const int MostXlsRows = 65_536, MostXlsColumns = 256;

    private readonly IExcelDataReader reader;
    private readonly string name;

    public LibraryBook(InputFile file)
    {
        // ExcelDataReader asks for Windows-1252 whatever the file is.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        name = file.Name;
        reader = Guard(() => ExcelReaderFactory.CreateReader(file.Rewind(), new() { LeaveOpen = true }));
        Sheets = Guard(ListSheets);
    }

    public IReadOnlyList<SheetTab> Sheets { get; }

    /// <summary>Only the type of the library's reader tells an .xls file from an encrypted .xlsx file, which begins alike.</summary>
    private bool IsXls => reader.GetType().Name == "ExcelBinaryReader";

    public SheetSurvey Survey(SheetTab sheet) => Guard(() =>
    {
        MoveTo(sheet);
        var survey = new SheetSurvey { Rows = reader.FieldCount == 0 ? 0 : reader.RowCount, Columns = reader.FieldCount };
        survey.HiddenColumns.UnionWith(Enumerable.Range(0, survey.Columns).Where(column => reader.GetColumnWidth(column) == 0));
        bool HasValue() => Enumerable.Range(0, survey.Columns).Any(column => !reader.IsDBNull(column));
        for (var row = 1; reader.Read(); row++)
        {
            survey.HiddenRows.Add(row, reader.RowHeight == 0 && HasValue() ? 1 : 0);
        }

        return survey;
    });

    public Rows Open(SheetTab sheet, SheetSurvey survey, char decimalMark) => Guard(() =>
    {
        MoveTo(sheet);
        return new SheetRows(this, decimalMark);
    });

    public void Dispose() => reader.Dispose();

    // A damaged workbook makes the library throw exceptions of almost any type.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw Refusal.Of($"{name} is a workbook with a password. Save a copy without one, or save the data as CSV.");
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw Refusal.Of(
                $"{name} cannot be read as an Excel workbook: it is damaged, or is another kind of document. "
                + "Save the data as CSV or .xlsx.");
        }
    }

    private List<SheetTab> ListSheets()
    {
        var sheets = new List<SheetTab>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            var (rows, columns) = (reader.RowCount, reader.FieldCount);
            if (IsXls && (rows > MostXlsRows || columns > MostXlsColumns))
            {
                // The library would believe this size, and work through gigabytes of empty cells.
                throw new InvalidDataException("The sheet is larger than its format allows.");
            }

            var visible = reader.VisibleState is null or "visible";
            sheets.Add(new(sheets.Count, reader.Name, visible, IsEmpty: rows <= 0 || columns == 0, HasTable: rows > 1 && columns > 1));
        }

        return sheets;
    }

    private void MoveTo(SheetTab sheet)
    {
        reader.Reset();
        for (var skipped = 0; skipped < sheet.Index; skipped++)
        {
            reader.NextResult();
        }
    }

    private sealed class SheetRows(LibraryBook book, char decimalMark) : Rows
    {
        public override ReadOnlySpan<char> this[int field] => book.reader.GetValue(field) switch
        {
            double number => Workbook.TextOf(number, decimalMark),
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime time => Workbook.TextOf(time),
            var other => CellSyntax.Trim(Convert.ToString(other, CultureInfo.InvariantCulture)),
        };

        public override bool MoveNext()
        {
            (Line, Count) = (Line + 1, book.reader.FieldCount);
            return book.Guard(book.reader.Read);
        }

        // The book owns the reader, which serves every pass.
        public override void Dispose()
        {
        }
    }
}
