using System.Globalization;

namespace Sbs.Models;

/// <summary>Numbers for readers, the same in every locale.</summary>
internal static class Numerals
{
    /// <summary>The version of this library, such as 1.1.0.</summary>
    public static string Version => typeof(Numerals).Assembly.GetName().Version!.ToString(3);

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A value that rounds to zero loses its sign.</summary>
    public static string Fixed(double value, int decimals)
    {
        string text = value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyExcept("-0.") ? text : text.TrimStart('-');
    }

    public static string Fixed(Option<double> value, int decimals) => value.Case is double known ? Fixed(known, decimals) : "";

    public static string Percent(double share, int decimals = 0) => $"{Fixed(100 * share, decimals)}%";

    /// <summary>A value with enough digits to show two of <paramref name="sd"/>, its uncertainty.</summary>
    public static string Beside(double value, double sd)
    {
        double size = Math.Abs(value);
        double scale = sd > 1e-12 * size ? sd : size;
        int place = scale > 0 ? (int)Math.Floor(Math.Log10(scale)) : 0;
        if (place >= -5 && Math.Max(size, scale) < 1e7)
        {
            return Fixed(value, place < 1 ? Math.Max(3, 1 - place) : Math.Max(0, 2 - place));
        }

        int decimals = (int)Math.Clamp(Math.Floor(Math.Log10(size)) - place + 1, 1, 14);
        return value.ToString($"0.{new string('0', decimals)}e0", CultureInfo.InvariantCulture);
    }

    public static string Beside(Option<double> value, double sd) => value.Case is double known ? Beside(known, sd) : "";

    /// <summary>Two digits of a small quantity, such as an error or a variance.</summary>
    public static string Brief(double value) =>
        value is > 0 and < 1e-4 ? value.ToString("0.0e0", CultureInfo.InvariantCulture) : Beside(value, value);

    /// <summary>A probability from its logarithm, so that one too small for a double still has its digits.</summary>
    public static string Probability(double log)
    {
        double probability = Math.Exp(log);
        if (probability >= 0.001)
        {
            return probability < 0.9995 ? Fixed(probability, 3) : ">0.999";
        }

        double digits = log / Math.Log(10);

        // The offset moves a mantissa that would round to 10.0 into the next decade.
        double exponent = Math.Floor(digits - Math.Log10(0.995));
        return double.IsFinite(log) ? $"{Fixed(Math.Pow(10, digits - exponent), 1)}e{Fixed(exponent, 0)}" : "0";
    }

    /// <summary>"= 0.312" or "> 0.999", to follow the name of a probability.</summary>
    public static string ProbabilityIs(double log) => Probability(log) switch
    {
        ['>', .. var bound] => $"> {bound}",
        var text => $"= {text}",
    };
}
