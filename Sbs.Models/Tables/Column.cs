namespace Sbs.Models;

/// <summary>A named, immutable column of numbers or text, in which any cell may be missing.</summary>
public sealed class Column
{
    internal Column(string name, Cells cells)
    {
        Name = name;
        Cells = cells;
        IsTrueOrFalse = cells.HasWords && AreTrueOrFalse(cells.Values);
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The number of rows.</summary>
    public int Length => Cells.Length;

    internal Cells Cells { get; }

    /// <summary>The name that its file gives to this column and to another; null if it has its name to itself.</summary>
    internal string? SharedName { get; init; }

    /// <summary>Whether every cell that is not missing spells true or false.</summary>
    internal bool IsTrueOrFalse { get; }

    /// <summary>A column of numbers, copied from <paramref name="values"/>. NaN is a missing value.</summary>
    public static Column Of(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        double[] numbers = [.. values];
        return new(name.Trim(), new NumericCells(numbers.Length, numbers, []));
    }

    /// <summary>
    /// A column whose cells are read as those of a file are: trimmed, then taken as a number with a decimal point,
    /// as missing (null, empty, <c>NA</c> and the like), as true or false, or as text.
    /// </summary>
    public static Column Of(string name, IEnumerable<string?> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Of(name, values, InputLimits.IdSpellings);
    }

    /// <summary>The same, keeping the spelling of this many different numbers.</summary>
    internal static Column Of(string name, IEnumerable<string?> values, int mostSpellings)
    {
        var builder = new ColumnBuilder(CellSyntax.Plain, values.TryGetNonEnumeratedCount(out var count) ? count : 0, mostSpellings);
        foreach (var value in values)
        {
            builder.Add(CellSyntax.Trim(value));
        }

        return builder.Build(name.Trim());
    }

    /// <summary>
    /// The text of a cell, or None when it is missing. Words and ids such as <c>007</c> keep their spelling;
    /// any other number has its shortest one, so <c>1.50</c> gives <c>1.5</c>.
    /// </summary>
    /// <param name="row">The row, counted from 0.</param>
    public Option<string> TextAt(int row) => At(row) is { IsMissing: false } cell ? cell.Canonical : Option<string>.None;

    /// <summary>The number in a cell, or None when it is missing or a word. A column of true and false gives 1 and 0.</summary>
    /// <param name="row">The row, counted from 0.</param>
    public Option<double> NumberAt(int row)
    {
        var number = NumberOf(At(row));
        return double.IsNaN(number) ? Option<double>.None : number;
    }

    /// <summary>The number of one of this column's cells, or NaN.</summary>
    internal double NumberOf(Cell cell)
    {
        if (IsTrueOrFalse && cell.IsWord)
        {
            return CellSyntax.Truth(cell.Text) == true ? 1 : 0;
        }

        return cell.Number;
    }

    private static bool AreTrueOrFalse(IEnumerable<Cell> cells)
    {
        var (yesOrNo, trueOrFalse) = (false, false);
        foreach (var cell in cells)
        {
            if (cell.IsNumber || (cell.IsWord && CellSyntax.Truth(cell.Text) is null))
            {
                return false;
            }

            yesOrNo |= cell.Text is "Y" or "y" or "N" or "n";
            trueOrFalse |= cell.Text is "T" or "t" or "F" or "f";
        }

        // Letters of both pairs, such as N, T and F, are codes for something else.
        return !(yesOrNo && trueOrFalse);
    }

    private Cell At(int row)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Length);
        return Cells[row];
    }
}
