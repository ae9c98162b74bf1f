namespace Sbs.Models;

/// <summary>A number (rank 0), a vector of <paramref name="Rows"/> values (1), or a matrix that is stored row by row (2).</summary>
internal readonly record struct Shape(int Rank, int Rows, int Columns)
{
    /// <summary>A gigabyte of values and as much of their slopes, for each thread.</summary>
    private const long MostCells = 125_000_000;

    public static Shape Scalar { get; } = new(0, 1, 1);

    public int Length => Rows * Columns;

    /// <summary>The length of a row, if a vector counts as one row.</summary>
    public int Width => Rank == 2 ? Columns : Rows;

    /// <summary>The shape of one number for each row.</summary>
    public Shape PerRow => Rank == 2 ? Vector(Rows) : Scalar;

    public int[] Sizes => Rank switch { 0 => [], 1 => [Rows], _ => [Rows, Columns] };

    public static Shape Vector(int length) => Checked(new(1, length, 1));

    public static Shape Matrix(int rows, int columns) => Checked(new(2, rows, columns));

    /// <summary>The shape in which two combine, if they do. A number goes with anything, and a vector with each row of a matrix.</summary>
    public static Shape? Common(Shape one, Shape other)
    {
        var (less, more) = one.Rank <= other.Rank ? (one, other) : (other, one);
        return less == more || less.Rank == 0 || (less.Rank == 1 && more.Rank == 2 && less.Rows == more.Columns) ? more : null;
    }

    public override string ToString() => Rank switch
    {
        0 => "a number",
        1 => $"a vector of {Wording.Count(Rows, "value")}",
        _ => Invariant.Say($"a {Rows} by {Columns} matrix"),
    };

    private static Shape Checked(Shape shape) => shape is { Rows: > 0, Columns: > 0 } && (long)shape.Rows * shape.Columns <= MostCells
        ? shape
        : throw Mistake.Of($"A program cannot hold {shape}. Each vector or matrix has from 1 to {Wording.Count(MostCells, "value")}.");
}
