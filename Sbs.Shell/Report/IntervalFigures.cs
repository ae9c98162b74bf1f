using OxyPlot;
using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>Figures with a row for each quantity, and in it a mean and an interval for each method or class.</summary>
internal static class IntervalFigures
{
    private const int MostCoefficients = 64, MostAnswers = 40;

    /// <summary>Coefficients have units of their own, so each is divided by its exact sd.</summary>
    public static Figure Coefficients(Fit fit)
    {
        var all = Array.FindAll(Comparison.Headline(fit), parameter => parameter.Exact.Varies);
        var shown = Figure.Foremost(all, MostCoefficients, parameter => Math.Abs(parameter.Exact.Mean / parameter.Exact.Sd));
        static Interval Exact(Comparison row) =>
            new(row.Exact.Q025 / row.Exact.Sd, row.Exact.Mean / row.Exact.Sd, row.Exact.Q975 / row.Exact.Sd);
        static Interval Approximate(Comparison row)
        {
            double centre = row.ApproximateMean.IfNone(double.NaN) / row.Exact.Sd, reach = 1.96 * (1 + row.Stretch);
            return new(centre - reach, centre, centre + reach);
        }

        // The axis reaches 0 even when no interval does.
        var axis = Plots.Scale(
            "coefficient / its exact sd",
            shown.All(row => Exact(row).Low > 0 && !(Approximate(row).Low < 0)) ? -0.5 : double.NaN,
            shown.All(row => Exact(row).High < 0 && !(Approximate(row).High > 0)) ? 0.5 : double.NaN);
        (axis.ExtraGridlines, axis.ExtraGridlineColor) = ([0], Plots.Ink);
        (string, Interval[])[] series =
            [("exact", Array.ConvertAll(shown, Exact)), ("approximate mean ± 1.96 sd", Array.ConvertAll(shown, Approximate))];
        return Draw(
            "intervals",
            "Means and 95% intervals. An effect is clear when its interval is clear of 0."
                + (all.Length > shown.Length ? $" These are the {shown.Length} clearest of {Numerals.Count(all.Length)}." : ""),
            axis,
            Array.ConvertAll(shown, parameter => parameter.Label),
            series);
    }

    public static Figure Profiles(LatentClassFit fit)
    {
        var all = Comparison.Profiles(fit);
        var shown = Figure.Foremost(
            all, MostAnswers, profile => profile.Classes.Max(law => law.Mean) - profile.Classes.Min(law => law.Mean));
        Interval[] OfClass(int group) =>
            [.. shown.Select(profile => profile.Classes[group]).Select(law => new Interval(law.Q025, law.Mean, law.Q975))];
        string NameOfClass(int group) => $"class {group + 1} ({Numerals.Percent(fit.Best.Parameters[group].Mean)})";
        string selection = all.Length > shown.Length
            ? $" These are the {shown.Length} of {Numerals.Count(all.Length)} answers that tell the classes apart best."
            : "";
        return Draw(
            "profiles",
            $"Class profiles: means and 95% intervals.{selection}",
            Plots.Scale("probability of the answer", -0.01, 1.01),
            Array.ConvertAll(shown, profile => profile.Answer),
            Spans.Tabulate(fit.Best.Groups, group => (NameOfClass(group), OfClass(group))));
    }

    private static Figure Draw(string id, string caption, Axis values, string[] labels, (string Name, Interval[] Rows)[] series)
    {
        var rows = new NamedAxis(AxisPosition.Left, labels.Length, labels.Select((label, row) => ((double)row, Plots.Label(label, 40))));
        (rows.ExtraGridlines, rows.ExtraGridlineColor) = (Spans.Tabulate(labels.Length, row => row - 0.5), Plots.Faint);
        var plot = Plots.Create(null, values, rows, legend: true);
        foreach (var (index, (name, intervals)) in series.Index())
        {
            double offset = ((index + 1.0) / (series.Length + 1)) - 0.5;
            DataPoint At(double value, int row) => new(value, row + offset);
            var bars = intervals.Select((interval, row) => (At(interval.Low, row), At(interval.High, row)));
            plot.Series.Add(Plots.Segments(name, Plots.Colour(index), bars));
            plot.Series.Add(Plots.Dots(Plots.Colour(index), intervals.Select((interval, row) => At(interval.Mean, row))));
        }

        return new(id, caption, plot.ToSvg($"{id}-1", Plots.Full, 110 + (labels.Length * (8 + (8 * series.Length)))));
    }

    private sealed record Interval(double Low, double Mean, double High);
}
