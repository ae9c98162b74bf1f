namespace Sbs.Models;

/// <summary>
/// Gathers a column from text. It starts with a dictionary of spellings, and changes to plain doubles once
/// more than <paramref name="mostSpellings"/> different cells, mostly numbers, show that it holds measurements.
/// </summary>
internal sealed class ColumnBuilder(CellSyntax syntax, int expectedRows, int mostSpellings = ColumnBuilder.NarrowCodes)
{
    public const int NarrowCodes = byte.MaxValue + 1;

    private readonly Dictionary<int, string> spellings = [];
    private Dictionary<string, int> codeOf = new(StringComparer.Ordinal);
    private List<Cell> dictionary = [];
    private byte[] narrowCodes = [];
    private int[]? wideCodes;
    private double[]? numbers;
    private int length;
    private int plainNumbers;

    /// <summary>Adds a cell from its trimmed text.</summary>
    public void Add(ReadOnlySpan<char> text)
    {
        if (numbers is not null)
        {
            AddNumeric(text);
        }
        else if (codeOf.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var code))
        {
            AddCode(code);
        }
        else if (dictionary.Count >= mostSpellings && plainNumbers > 0.9 * dictionary.Count)
        {
            ChangeToNumbers();
            AddNumeric(text);
        }
        else
        {
            AddCode(NewCode(text.ToString()));
        }

        length++;
    }

    public Column Build(string name)
    {
        Cells cells = numbers is null
            ? new CodedCells(length, dictionary.ToArray(), narrowCodes, wideCodes)
            : new NumericCells(length, numbers, spellings);
        return new(name, cells);
    }

    private void AddNumeric(ReadOnlySpan<char> text)
    {
        var cell = syntax.Read(text);
        if (length == numbers!.Length)
        {
            numbers = Grown(numbers);
        }

        numbers[length] = cell.Number;
        if (cell.IsWord || (cell.IsNumber && Cell.IsDigitId(text)))
        {
            spellings[length] = text.ToString();
        }
    }

    private void AddCode(int code)
    {
        if (wideCodes is null && code < NarrowCodes)
        {
            if (length == narrowCodes.Length)
            {
                narrowCodes = Grown(narrowCodes);
            }

            narrowCodes[length] = (byte)code;
            return;
        }

        wideCodes ??= Widened();
        if (length == wideCodes.Length)
        {
            wideCodes = Grown(wideCodes);
        }

        wideCodes[length] = code;
    }

    private int NewCode(string text)
    {
        var cell = syntax.Read(text) with { Spelling = text };
        plainNumbers += cell.IsNumber && !Cell.IsDigitId(text) ? 1 : 0;
        int code = dictionary.Count;
        dictionary.Add(cell);
        codeOf[text] = code;
        return code;
    }

    private int[] Widened()
    {
        var wide = GC.AllocateUninitializedArray<int>(narrowCodes.Length);
        for (var row = 0; row < length; row++)
        {
            wide[row] = narrowCodes[row];
        }

        narrowCodes = [];
        return wide;
    }

    private void ChangeToNumbers()
    {
        numbers = GC.AllocateUninitializedArray<double>(Math.Max(expectedRows, length));
        for (var row = 0; row < length; row++)
        {
            var cell = dictionary[wideCodes is null ? narrowCodes[row] : wideCodes[row]];
            numbers[row] = cell.Number;
            if (cell.IsWord || (cell.IsNumber && Cell.IsDigitId(cell.Spelling)))
            {
                spellings[row] = cell.Text;
            }
        }

        (codeOf, dictionary, narrowCodes, wideCodes) = ([], [], [], null);
    }

    // Pages that are never written take no memory, so room for all the expected rows costs nothing until it is used.
    private T[] Grown<T>(T[] full)
    {
        var larger = GC.AllocateUninitializedArray<T>(length < expectedRows ? expectedRows : Math.Max(16, 2 * length));
        full.CopyTo(larger, 0);
        return larger;
    }
}
