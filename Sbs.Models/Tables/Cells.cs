namespace Sbs.Models;

/// <summary>The storage of a column. Its arrays may be longer than the column.</summary>
internal abstract class Cells(int length)
{
    public int Length => length;

    public abstract Cell this[int row] { get; }

    /// <summary>Whether any cell is a word.</summary>
    public abstract bool HasWords { get; }

    /// <summary>Every different cell at least once, with no promise against repeats.</summary>
    public abstract IEnumerable<Cell> Values { get; }

    /// <summary>Each cell's number, and NaN where it has none.</summary>
    public abstract ReadOnlyMemory<double> Numbers();

    /// <summary>A function of each cell, worked out once for cells that are stored once.</summary>
    public abstract T[] Map<T>(Func<Cell, T> convert);

    /// <summary>The cells of some rows.</summary>
    public abstract Cells Pick(int[] rows);

    /// <summary>The first row whose cell passes the test, or −1.</summary>
    public int FirstRow(Func<Cell, bool> test) => Array.IndexOf(Map(test), true);
}

/// <summary>Cells as codes into a dictionary: a byte each for up to 256 different cells, and four bytes beyond.</summary>
internal sealed class CodedCells(int length, Cell[] dictionary, byte[] narrowCodes, int[]? wideCodes) : Cells(length)
{
    public override Cell this[int row] => dictionary[CodeAt(row)];

    public override bool HasWords { get; } = Array.Exists(dictionary, cell => cell.IsWord);

    public override IEnumerable<Cell> Values => dictionary;

    public override ReadOnlyMemory<double> Numbers() => Map(cell => cell.Number);

    public override T[] Map<T>(Func<Cell, T> convert)
    {
        var converted = Array.ConvertAll(dictionary, convert.Invoke);
        var result = new T[Length];
        for (var row = 0; row < result.Length; row++)
        {
            result[row] = converted[CodeAt(row)];
        }

        return result;
    }

    public override Cells Pick(int[] rows)
    {
        int[] kept = [.. rows.Select(CodeAt).Distinct().Order()];
        int[] codes = Array.ConvertAll(rows, row => Array.BinarySearch(kept, CodeAt(row)));
        return new CodedCells(rows.Length, Array.ConvertAll(kept, code => dictionary[code]), [], codes);
    }

    private int CodeAt(int row) => wideCodes is null ? narrowCodes[row] : wideCodes[row];
}

/// <summary>Cells as doubles, with the text of the rows that hold a word or an id.</summary>
internal sealed class NumericCells(int length, double[] numbers, Dictionary<int, string> spellings) : Cells(length)
{
    /// <summary>A column with more different numbers than this holds no categories, and its repeats are not worth finding.</summary>
    private const int FewNumbers = 256;

    /// <summary>The first row of each different number; null if they are many, or if some cells have a spelling.</summary>
    private readonly Lazy<Dictionary<long, int>?> firstRows = new(() => spellings.Count == 0 ? FirstRows(numbers.AsSpan(0, length)) : null);

    public override Cell this[int row] =>
        spellings.TryGetValue(row, out var text)
            ? new(numbers[row], text, IsWord: double.IsNaN(numbers[row]))
            : new(numbers[row], null, IsWord: false);

    public override bool HasWords { get; } = spellings.Count > 0 && spellings.Keys.Any(row => double.IsNaN(numbers[row]));

    public override IEnumerable<Cell> Values => (firstRows.Value?.Values.Order() ?? Enumerable.Range(0, Length)).Select(row => this[row]);

    public override ReadOnlyMemory<double> Numbers() => numbers.AsMemory(0, Length);

    public override T[] Map<T>(Func<Cell, T> convert)
    {
        var (firsts, result) = (firstRows.Value, new T[Length]);
        for (int row = 0; row < result.Length; row++)
        {
            int first = firsts?[BitConverter.DoubleToInt64Bits(numbers[row])] ?? row;
            result[row] = first == row ? convert(this[row]) : result[first];
        }

        return result;
    }

    public override Cells Pick(int[] rows) => new NumericCells(
        rows.Length,
        Array.ConvertAll(rows, row => numbers[row]),
        rows.Index().Where(row => spellings.ContainsKey(row.Item)).ToDictionary(row => row.Index, row => spellings[row.Item]));

    private static Dictionary<long, int>? FirstRows(ReadOnlySpan<double> numbers)
    {
        Dictionary<long, int> rows = [];
        for (int row = 0; row < numbers.Length && rows.Count <= FewNumbers; row++)
        {
            rows.TryAdd(BitConverter.DoubleToInt64Bits(numbers[row]), row);
        }

        return rows.Count <= FewNumbers ? rows : null;
    }
}
