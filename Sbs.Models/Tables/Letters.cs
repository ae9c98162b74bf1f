using System.Text;

namespace Sbs.Models;

/// <summary>
/// Joins Latin letters to accents that are stored apart from them, as text from macOS often has them.
/// <see cref="string.Normalize()"/> does nothing in a program with invariant globalization.
/// </summary>
internal static class Letters
{
    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u0328'))
        {
            return text;
        }

        var composed = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            var (plain, accented) = LettersOf(letter);
            var at = composed.Length > 0 ? plain.IndexOf(char.ToLowerInvariant(composed[^1]), StringComparison.Ordinal) : -1;
            if (at >= 0)
            {
                composed[^1] = char.IsUpper(composed[^1]) ? char.ToUpperInvariant(accented[at]) : accented[at];
            }
            else
            {
                composed.Append(letter);
            }
        }

        return composed.ToString();
    }

    private static (string Plain, string Accented) LettersOf(char accent) => accent switch
    {
        '\u0300' => ("aeiou", "àèìòù"),
        '\u0301' => ("aeiouycnsz", "áéíóúýćńśź"),
        '\u0302' => ("aeiou", "âêîôû"),
        '\u0303' => ("ano", "ãñõ"),
        '\u0304' => ("aeiou", "āēīōū"),
        '\u0306' => ("ag", "ăğ"),
        '\u0307' => ("ez", "ėż"),
        '\u0308' => ("aeiouy", "äëïöüÿ"),
        '\u030A' => ("au", "åů"),
        '\u030B' => ("ou", "őű"),
        '\u030C' => ("cdenrstz", "čďěňřšťž"),
        '\u0327' => ("cst", "çşţ"),
        '\u0328' => ("ae", "ąę"),
        _ => ("", ""),
    };
}
