using System.Globalization;

namespace Sbs.Models;

/// <summary>How a source writes its numbers.</summary>
/// <param name="Mark">The decimal mark, a point or a comma.</param>
/// <param name="Grouped">Whether the mark is certain, so that the other one may be read as grouping thousands.</param>
internal readonly record struct NumberSyntax(char Mark, bool Grouped)
{
    /// <summary>A double holds every whole number of this many digits.</summary>
    public const int ExactDigits = 15;

    private const int LongestNumber = 400;
    private const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static NumberSyntax Plain => new('.', Grouped: false);

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Whether the text is a number with a decimal point or with a decimal comma.</summary>
    public static bool FitsEitherMark(ReadOnlySpan<char> text) =>
        !double.IsNaN(new NumberSyntax('.', Grouped: true).Parse(text)) || !double.IsNaN(new NumberSyntax(',', Grouped: true).Parse(text));

    /// <summary>The number, or NaN when the text is not one.</summary>
    public double Parse(ReadOnlySpan<char> text)
    {
        var negative = text is ['-', ..];
        var (whole, digits, digitsBeforeMark) = (0L, 0, -1);
        foreach (var letter in negative ? text[1..] : text)
        {
            if (char.IsAsciiDigit(letter) && digits < ExactDigits)
            {
                whole = (whole * 10) + (letter - '0');
                digits++;
            }
            else if (letter == Mark && digitsBeforeMark < 0)
            {
                digitsBeforeMark = digits;
            }
            else
            {
                return ParseInFull(text);
            }
        }

        // Both operands are exact, so their quotient is the correctly rounded value.
        var unsigned = digitsBeforeMark < 0 ? whole : whole / PowersOfTen[digits - digitsBeforeMark];
        var size = digits == 0 ? double.NaN : unsigned;
        return negative ? -size : size;
    }

    private double ParseInFull(ReadOnlySpan<char> text)
    {
        if (Mark == '.' && double.TryParse(text, Styles, CultureInfo.InvariantCulture, out var ordinary))
        {
            return ordinary;
        }

        var sign = text[0] is '-' or '\u2212' ? -1 : 1;
        var unsigned = sign < 0 || text[0] == '+' ? text[1..] : text;
        if (unsigned is "Inf" or "inf" or "INF" or "Infinity" or "\u221E")
        {
            return sign * double.PositiveInfinity;
        }

        return unsigned.Length is > 0 and <= LongestNumber && (char.IsAsciiDigit(unsigned[0]) || unsigned[0] == Mark)
            ? sign * ParseUnsigned(unsigned)
            : double.NaN;
    }

    private double ParseUnsigned(ReadOnlySpan<char> text)
    {
        Span<char> plain = stackalloc char[text.Length];
        var (length, inWholePart) = (0, true);
        for (var i = 0; i < text.Length; i++)
        {
            if (inWholePart && GroupsThousands(text, i))
            {
                continue;
            }

            if (text[i] == '.' && Mark != '.')
            {
                return double.NaN;
            }

            inWholePart &= char.IsAsciiDigit(text[i]);
            plain[length++] = text[i] == Mark ? '.' : text[i];
        }

        return double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
    }

    private bool GroupsThousands(ReadOnlySpan<char> text, int at)
    {
        var isGroupMark = text[at] is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019'
            || (Grouped && text[at] is '.' or ',' && text[at] != Mark);
        if (!isGroupMark || text[0] == '0' || !(at <= 3 || text[at - 4] == text[at]))
        {
            return false;
        }

        var rest = text[(at + 1)..];
        var end = rest.IndexOfAnyExceptInRange('0', '9');
        return (end < 0 ? rest.Length : end) == 3;
    }
}
