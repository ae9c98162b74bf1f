namespace Sbs.Models;

/// <summary>The rules that make a cell of a piece of text.</summary>
internal sealed class CellSyntax(NumberSyntax numbers, IEnumerable<string> missingCodes)
{
    // "None" and "-" are left out: they are as often a real answer, or zero.
    private static readonly string[] UsualMissing =
        ["", "NA", "N/A", "NaN", "-NaN", "NULL", "#N/A", "#NA", "#NULL!", "<NA>", "N.A.", "\\N", ".", "?"];

    private readonly string[] missingWords = [.. UsualMissing, .. missingCodes.Select(code => code.Trim())];
    private readonly double[] missingNumbers = MissingNumbers(numbers, missingCodes);

    public static CellSyntax Plain { get; } = new(NumberSyntax.Plain, []);

    /// <summary>The text without the spaces, and the invisible marks, around it.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [> ' ' and < '\u007F', ..] and [.., > ' ' and < '\u007F']
            ? text
            : text.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim();

    /// <summary>What a spelling of true or false means; null for any other word.</summary>
    public static bool? Truth(string word) => word.ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "Y" or "WAHR" or "VRAI" or "VERDADERO" => true,
        "FALSE" or "F" or "NO" or "N" or "FALSCH" or "FAUX" or "FALSO" => false,
        _ => null,
    };

    /// <summary>The cell that trimmed text stands for, without its spelling.</summary>
    public Cell Read(ReadOnlySpan<char> text)
    {
        var number = numbers.Parse(text);
        if (double.IsNaN(number))
        {
            return new(double.NaN, null, IsWord: !IsMissingWord(text));
        }

        return new(missingNumbers.Length > 0 && Array.IndexOf(missingNumbers, number) >= 0 ? double.NaN : number, null, IsWord: false);
    }

    private static double[] MissingNumbers(NumberSyntax numbers, IEnumerable<string> codes)
    {
        var values = new List<double>();
        foreach (var code in codes)
        {
            var plain = NumberSyntax.Plain.Parse(code.AsSpan().Trim());
            values.Add(double.IsNaN(plain) ? numbers.Parse(code.AsSpan().Trim()) : plain);
        }

        return values.ToArray();
    }

    private bool IsMissingWord(ReadOnlySpan<char> text)
    {
        foreach (var word in missingWords)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
