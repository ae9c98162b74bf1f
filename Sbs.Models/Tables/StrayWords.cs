using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Tells a column of categories from a column of numbers that some words have spoilt.</summary>
internal static class StrayWords
{
    /// <summary>A column with more different numbers than this measures something; it is not a rating scale.</summary>
    private const int MostScalePoints = 12;

    public static bool Spoil(Column column)
    {
        string[] words = [.. column.Cells.Values.Where(cell => cell.IsWord).Select(cell => cell.Text).Distinct()];
        if (words.All(word => NumberSyntax.FitsEitherMark(word))
            || (words.Length > MostScalePoints && 2 * words.Count(IsNumberWithUnit) > words.Length))
        {
            return true;
        }

        double[] numbers = [.. column.Cells.Values.Where(cell => cell.IsNumber).Select(cell => cell.Number).Distinct()];
        if (numbers.Length == 0 || (numbers.Length <= MostScalePoints && numbers.All(double.IsInteger) && words.All(IsRange)))
        {
            return false;
        }

        var numbersLessWords = column.Cells.Map(cell => (cell.IsNumber ? 1 : 0) - (cell.IsWord ? 1 : 0)).Sum();
        return numbersLessWords >= 0 || numbers.Length > 2 * words.Length;
    }

    /// <summary>The error for a column with words where numbers are needed.</summary>
    public static InputError NotNumbers(Table table, Column column)
    {
        // Among yes and no, the word at fault is the one that is neither.
        var odd = column.Cells.Values.Any(cell => cell.IsNumber)
            ? -1
            : column.Cells.FirstRow(cell => cell.IsWord && CellSyntax.Truth(cell.Text) is null);
        var row = odd >= 0 ? odd : column.Cells.FirstRow(cell => cell.IsWord);
        var word = column.Cells[row].Text;
        return new InputError($"{table.Place(row, column)}: {Quote(word)} is not a number. {Remedy(word)}");
    }

    private static string Remedy(string word)
    {
        if (NumberSyntax.FitsEitherMark(word))
        {
            return "Its comma or point is not the decimal mark in use. "
                + "Write all numbers alike, or name the mark with --decimal , or --decimal .";
        }

        return IsNumberWithUnit(word)
            ? "Write the number alone, without a unit or other sign."
            : $"Correct it, or pass --missing {Quote(word)} if it stands for a missing value.";
    }

    // Such as 3+, 0-5, <18 or "5 or more".
    private static bool IsRange(string word) =>
        word is [>= '0' and <= '9', .., '+'] or ['<' or '>' or '\u2264' or '\u2265', .., >= '0' and <= '9']
        || (word.Split(['-', '\u2013'], StringSplitOptions.TrimEntries) is [var low, var high]
            && NumberSyntax.FitsEitherMark(low)
            && NumberSyntax.FitsEitherMark(high))
        || (word.Split(' ') is { Length: > 2 } parts && parts.Any(part => NumberSyntax.FitsEitherMark(part)));

    // Such as 12%, $1,200, (35) or "70 kg".
    private static bool IsNumberWithUnit(string word)
    {
        var bare = word.AsSpan().Trim("-%$\u20AC\u00A3\u00A5() \u00A0");
        var space = bare.LastIndexOf(' ');
        return NumberSyntax.FitsEitherMark(bare) || (space > 0 && bare.Length - space <= 4 && NumberSyntax.FitsEitherMark(bare[..space]));
    }
}
