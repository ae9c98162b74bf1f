using OxyPlot;
using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>Draws an <see cref="IntervalFigure"/>, with a colour for each series.</summary>
internal static class IntervalPlot
{
    /// <summary>In letters. A label beyond the first widens the figure, and one beyond the second is shortened.</summary>
    private const int UsualLabel = 20, WidestLabel = 40;

    /// <summary>In pixels: an entry of the legend, and a line of such entries.</summary>
    private const int LegendEntry = 160, LegendLine = 16;

    public static IEnumerable<string> Draw(IntervalFigure figure)
    {
        var (labels, series) = (figure.Labels, figure.Series);
        if (labels.Length == 0)
        {
            return [];
        }

        var values = Plots.Axis(figure.Scale);
        if (figure.Baseline.Case is double baseline)
        {
            (values.ExtraGridlines, values.ExtraGridlineColor) = ([baseline], Plots.Ink);
        }

        var names = labels.Select((label, row) => ((double)row, Plots.Label(label, WidestLabel)));
        var rows = new NamedAxis(AxisPosition.Left, labels.Length, names);
        (rows.ExtraGridlines, rows.ExtraGridlineColor) = (Spans.Tabulate(labels.Length, row => row - 0.5), Plots.Faint);
        var plot = Plots.Create(null, values, rows, legend: true);
        foreach (var (index, (name, whiskers)) in series.Index())
        {
            double offset = ((index + 1.0) / (series.Length + 1)) - 0.5;
            DataPoint At(double value, int row) => new(value, row + offset);
            var bars = whiskers.Select((whisker, row) => (At(whisker.Low, row), At(whisker.High, row)));
            plot.Series.Add(Plots.Segments(name, Plots.Colour(index), bars));
            plot.Series.Add(Plots.Dots(Plots.Colour(index), whiskers.Select((whisker, row) => At(whisker.Centre, row))));
        }

        int letters = Math.Min(labels.Max(PlainText.Width), WidestLabel);
        int width = Plots.PanelWidth + (Plots.LetterWidth * Math.Max(0, letters - UsualLabel));

        // The legend wraps within the width of the axis, and takes its height from the rows unless room is made for it.
        int entriesInALine = Math.Max(1, (width - (Plots.LetterWidth * letters) - 50) / LegendEntry);
        int axisAndLegend = 110 + (LegendLine * ((series.Length - 1) / entriesInALine));
        return [plot.ToSvg($"{figure.Id}-1", width, axisAndLegend + (labels.Length * (8 + (8 * series.Length))))];
    }
}
