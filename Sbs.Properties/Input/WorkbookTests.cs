using static Sbs.Properties.Samples;

namespace Sbs.Properties;

public sealed class WorkbookTests
{
    private static readonly object?[][] Small = [["a", "b"], [1.0, 2.0], [3.0, 4.0]];

    private static readonly byte[] Book = Books.Of(
        ("About", [["Our survey"]]),
        ("Wave 1", [["Results"], [], ["x", "id", "y"], [1.5, "007", true], [null, "b", false], ["oops", "c", true]]),
        ("Wave 2", [["a", "b"], [1.0, 2.0]]));

    [Fact]
    public void ReadsTheFirstSheetWithATableAndNamesTheOthers()
    {
        var table = ReadTable(Book).OrThrow();
        Assert.Equal("x=1.5|NA|oops id=007|b|c y=TRUE|FALSE|TRUE", Show(table));
        AssertMentions(table.Notes[0], "'Wave 2'", "{ Sheet }");
        AssertMentions(table.Numbers(table.Columns[0]).InputProblem(), "'Wave 1'", "row 6, column 'x'");
    }

    /// <summary>The files were written by openpyxl and xlwt.</summary>
    [Theory]
    [InlineData("doses.xlsx")]
    [InlineData("doses.xls")]
    public void ReadsTheWorkbooksOfOtherPrograms(string name) => Assert.Equal(
        "dose=1.5|2|NA|4 arm=a|b|a|b y=0|1|1|1",
        Show(TableFile.Read(Path.Combine(Checkout.Root, "Sbs.Properties", "Fixtures", name)).OrThrow()));

    /// <summary>The first byte is in the stated number of rows, and the second in that of columns.</summary>
    [Theory]
    [InlineData(1576)]
    [InlineData(1580)]
    public void AnOldWorkbookThatIsLargerThanItsFormatAllowsIsDamaged(int offset)
    {
        byte[] book = File.ReadAllBytes(Path.Combine(Checkout.Root, "Sbs.Properties", "Fixtures", "doses.xls"));
        book[offset] = 0x3F;
        AssertMentions(ReadTable(book).InputProblem(), "damaged");
    }

    [Theory]
    [InlineData("wave 2")]
    [InlineData("3")]
    public void ASheetIsChosenByNameOrNumber(string sheet) =>
        Assert.Equal("a=1 b=2", Show(ReadTable(Book, new() { Sheet = sheet }).OrThrow()));

    [Fact]
    public void AnUnknownSheetGetsASuggestion() =>
        AssertMentions(ReadTable(Book, new() { Sheet = "Abuot" }).InputProblem(), "Did you mean 'About'?");

    [Fact]
    public void ACutWorkbookIsAnInputError() => AssertMentions(ReadTable(Book[..^40]).InputProblem(), "damaged");

    [Fact]
    public void AFormattedCellAtTheEndOfTheSheetIsNoPartOfTheTable()
    {
        byte[] book = Books.OfSheet(Books.Rows(Small) + "<row r='1048576'><c r='XFD1048576' s='1'/></row>");
        using var grid = InputFile.Read<Grid>(new MemoryStream(book), "book", Edition.Current, file => Workbook.Open(file, new()))
            .OrThrow();
        Assert.Equal((3, 2), (grid.Size.Rows, Preview.Of(grid).Width));
        Assert.Equal("a=1|3 b=2|4", Show(ReadTable(book).OrThrow()));
    }

    [Fact]
    public void AValueAtTheEndOfTheSheetIsRefusedWithItsPlace() => AssertMentions(
        ReadTable(Books.OfSheet(Books.Rows(Small) + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>")).InputProblem(),
        "row 1048576");

    [Fact]
    public void ReadsAStrictWorkbook() =>
        Assert.Equal("a=1|3 b=2|4", Show(ReadTable(Books.OfSheet(Books.Rows(Small), strict: true)).OrThrow()));

    [Fact]
    public void AColumnNeedsNoWidth() => Assert.Equal(
        "a=1|3 b=2|4",
        Show(ReadTable(Books.OfSheet(Books.Rows(Small), before: "<cols><col min='1' max='3' style='0'/></cols>")).OrThrow()));

    [Fact]
    public void HiddenRowsAndColumnsAreReadWithANote()
    {
        string rows = Books.Rows(Small).Replace("<row r='3'", "<row r='3' hidden='1'", StringComparison.Ordinal);
        var table = ReadTable(Books.OfSheet(rows, before: "<cols><col min='2' max='16384' hidden='1'/></cols>")).OrThrow();
        Assert.Equal("a=1|3 b=2|4", Show(table));
        AssertMentions(string.Join('\n', table.Notes), "1 hidden row, on row 3", "1 hidden column ('B')");
    }

    [Fact]
    public void CellsWithoutAValueOfTheirOwnGetANote()
    {
        string rows = Books.Rows(Small) + "<row><c><f>A2+A3</f><v/></c><c><f>B2+B3</f><v>6</v></c></row>";
        var table = ReadTable(Books.OfSheet(rows, after: "<mergeCells><mergeCell ref='A3:A4'/></mergeCells>")).OrThrow();
        Assert.Equal("a=1|3|NA b=2|4|6", Show(table));
        AssertMentions(string.Join('\n', table.Notes), "1 formula, on row 4", "1 cell, on row 3, merged");
    }

    [Fact]
    public void TextsAndDatesAreReadAsTheLibraryReadsThem()
    {
        const string Expected = "name=Zoé Li|a b day=2024-02-29|1900-01-31 12:00:00 dose=2.5|NA";
        Assert.Equal(Expected, Show(ReadTable(Books.Varied()).OrThrow()));
        Assert.Equal(Expected, Show(ReadTable(Books.Varied(), new() { Edition = Edition.FormatOne }).OrThrow()));
    }

    [Fact]
    public void RowsOfASheetCanBeSkipped() =>
        Assert.Equal("a=3 b=4", Show(ReadTable(Books.OfSheet(Books.Rows(Small)), new() { SkipRows = [2] }).OrThrow()));
}
