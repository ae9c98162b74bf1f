namespace Sbs.Properties;

public sealed class SubsetTests
{
    private static readonly Table Plots = Toys.Csv("site,yield", "south,1.5", "north,NA", "south,2", "east,lost", "north,4");

    [Fact]
    public void ASubsetForgetsWhatItLeavesOut()
    {
        var kept = Plots.Subset([4, 0, 2, 0]);
        Assert.Equal<double>([4, 1.5, 2, 1.5], kept.NumbersIn("yield").OrThrow());
        var (levels, indices) = kept.CategoriesIn("site").OrThrow();
        Assert.Equal<string>(["north", "south"], levels);
        Assert.Equal<int>([0, 1, 1, 1], indices);
        Assert.Equal(0, Plots.Subset([]).RowCount);
        Assert.Throws<ArgumentOutOfRangeException>(() => Plots.Subset([5]));
    }

    [Theory]
    [InlineData(1, "line 3, column 'yield': the value is missing")]
    [InlineData(3, "line 5")]
    public void ACellThatIsNoNumberIsRefusedByItsLineInTheFile(int row, string expected) =>
        Assert.Contains(expected, Assert.Throws<SbsException>(() => Plots.Subset([4, 2, row]).NumbersIn("yield").OrThrow()).Message);

    [Fact]
    public void MeasurementsKeepTheirWordsAndIds()
    {
        var table = Table.Of(Column.Of("x", [.. Enumerable.Range(0, 20_000).Select(row => $"{row}.5"), "007", "lost"])).OrThrow();
        var column = table.Subset([20_001, 3, 20_000]).Columns[0];
        Assert.IsType<NumericCells>(column.Cells);
        Assert.Equal(["lost", "3.5", "007"], Enumerable.Range(0, 3).Select(row => column.TextAt(row).IfNone("NA")));
    }
}
