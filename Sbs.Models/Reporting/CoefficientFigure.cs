namespace Sbs.Models;

/// <summary>The exact and the approximate interval of each coefficient that the data can judge.</summary>
internal static class CoefficientFigure
{
    private const int MostRows = 64;

    /// <summary>Coefficients have units of their own, so each is divided by its exact sd.</summary>
    public static Figure Of(Fit fit, ComparedParameter[] coefficients)
    {
        var priorBound = coefficients.Where(row => row.Exact.Varies).ToLookup(row => fit.Contents.PriorBound.Contains(row.Name));
        ComparedParameter[] judged = [.. priorBound[false]];
        var shown = Figure.Foremost(judged, MostRows, row => Math.Abs(row.Exact.Mean / row.Exact.Sd));

        // The axis reaches 0 even when no interval does.
        var scale = new Scale(
            "coefficient / its exact sd",
            shown.All(row => Exact(row).Low > 0 && !(Approximate(row).Low < 0)) ? -0.5 : double.NaN,
            shown.All(row => Exact(row).High < 0 && !(Approximate(row).High > 0)) ? 0.5 : double.NaN);
        return new IntervalFigure(
            "intervals",
            "Means and 95% intervals. An effect is clear when its interval is clear of 0."
                + (judged.Length > shown.Length ? $" These are the {shown.Length} clearest of {Numerals.Count(judged.Length)}." : "")
                + (priorBound[true].Any() ? $" This leaves out {Findings.Unjudged(priorBound[true])}." : ""),
            scale,
            Array.ConvertAll(shown, row => row.Label),
            [("exact", Array.ConvertAll(shown, Exact)), ("approximate mean ± 1.96 sd", Array.ConvertAll(shown, Approximate))])
        {
            Baseline = 0,
        };
    }

    private static Whisker Exact(ComparedParameter row) =>
        new(row.Exact.Q025 / row.Exact.Sd, row.Exact.Mean / row.Exact.Sd, row.Exact.Q975 / row.Exact.Sd);

    private static Whisker Approximate(ComparedParameter row)
    {
        double centre = row.ApproximateMean.IfNone(double.NaN) / row.Exact.Sd, reach = 1.96 * (1 + row.Stretch);
        return new(centre - reach, centre, centre + reach);
    }
}
