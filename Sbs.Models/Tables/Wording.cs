using System.Globalization;

namespace Sbs.Models;

/// <summary>The pieces that messages about input are made of.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 20;

    public static string Count(long count, string noun) =>
        $"{count.ToString("N0", CultureInfo.InvariantCulture)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A user's text in quotes, cut short and without the control characters that would garble a terminal.</summary>
    public static string Quote(string text)
    {
        var shown = text.Length > LongestQuote ? text[..(LongestQuote - (char.IsLowSurrogate(text[LongestQuote]) ? 1 : 0))] + "..." : text;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        var shown = string.Join(", ", all.Take(LongestList).Select(Quote));
        return all.Length > LongestList ? $"{shown} and {all.Length - LongestList} more" : shown;
    }

    /// <summary>The text without what a reader takes no meaning from: case, spacing, a final full stop and the width of letters.</summary>
    public static string Fold(string text) =>
        string.Concat(Letters.Compose(text).Where(letter => !char.IsWhiteSpace(letter)).Select(Narrow)).TrimEnd('.').ToUpperInvariant();

    /// <summary>" Did you mean ...?" when a candidate is a few slips away from the text, and otherwise nothing.</summary>
    public static string Suggestion(string text, IEnumerable<string> candidates)
    {
        var wanted = Fold(text);
        var (nearest, fewest) = ((string?)null, Math.Clamp((wanted.Length + 1) / 3, 1, 4) + 1);
        foreach (var candidate in candidates)
        {
            var folded = Fold(candidate);
            if (Math.Abs(folded.Length - wanted.Length) >= fewest)
            {
                continue;
            }

            var slips = Slips(wanted, folded);
            if (slips < fewest)
            {
                (nearest, fewest) = (candidate, slips);
            }
        }

        return nearest is null ? "" : $" Did you mean {Quote(nearest)}?";
    }

    private static char Narrow(char letter) => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter;

    // Edit distance, with a swap of two neighbours as one slip.
    private static int Slips(string left, string right)
    {
        var twoBack = new int[right.Length + 1];
        int[] oneBack = [.. Enumerable.Range(0, right.Length + 1)];
        var current = new int[right.Length + 1];
        for (var i = 1; i <= left.Length; i++)
        {
            current[0] = i;
            for (var j = 1; j <= right.Length; j++)
            {
                current[j] = Math.Min(Math.Min(oneBack[j], current[j - 1]) + 1, oneBack[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    current[j] = Math.Min(current[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, oneBack, current) = (oneBack, current, twoBack);
        }

        return oneBack[right.Length];
    }
}
