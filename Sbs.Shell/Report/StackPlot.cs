using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>Draws a <see cref="StackFigure"/>: a grid of divided bars, whose parts run from orange through grey to blue.</summary>
internal static class StackPlot
{
    /// <summary>In pixels. Columns that would be narrower go on in another panel, so that a part has room for its name.</summary>
    private const int NarrowestColumn = 125;

    private const int RowHeight = 22, WidestLabel = 20;

    /// <summary>The share of a column that its bar fills.</summary>
    private const double Filled = 0.95;

    public static IEnumerable<string> Draw(StackFigure figure)
    {
        int labelRoom = 40 + (Plots.LetterWidth * Math.Min(WidestLabel, figure.Rows.Max(row => PlainText.Width(row.Name))));
        int room = Plots.PanelWidth - labelRoom, panels = 1 + ((figure.Columns.Length - 1) / (room / NarrowestColumn));
        int places = 1 + ((figure.Columns.Length - 1) / panels);
        return figure.Columns.Chunk(places).Select((columns, index) => Panel(figure, columns, places, Filled * room / places)
            .ToSvg($"{figure.Id}-{index + 1}", Plots.PanelWidth, 50 + (RowHeight * figure.Rows.Length)));
    }

    /// <summary>Every panel has as many places, so that bars are equally long even where the last has fewer columns.</summary>
    private static PlotModel Panel(StackFigure figure, (string Name, double[][] Shares)[] columns, int places, double barWidth)
    {
        var top = new NamedAxis(AxisPosition.Top, places, columns.Select((column, place) => ((double)place, Plots.Label(column.Name))));
        var names = figure.Rows.Select((row, place) => ((double)place, Plots.Label(row.Name, WidestLabel)));
        var plot = Plots.Create(null, top, new NamedAxis(AxisPosition.Left, figure.Rows.Length, names));
        plot.PlotAreaBorderThickness = new(0);
        foreach (var (place, column) in columns.Index())
        {
            foreach (var (row, shares) in column.Shares.Index())
            {
                double from = place - (Filled / 2);
                foreach (var (part, share) in shares.Index())
                {
                    string name = Plots.Label(figure.Rows[row].Parts[part]);
                    int room = (int)((share * barWidth) - 2) / Plots.LetterWidth;
                    plot.Annotations.Add(new RectangleAnnotation
                    {
                        MinimumX = from,
                        MaximumX = from += Filled * share,
                        MinimumY = row - 0.42,
                        MaximumY = row + 0.42,
                        Fill = Shade(part / Math.Max(1.0, shares.Length - 1)),
                        Stroke = OxyColors.White,
                        StrokeThickness = 0.7,
                        FontSize = 11,
                        Text = room >= Math.Min(name.Length, 5) ? Plots.Label(name, room) : null,
                    });
                }
            }
        }

        return plot;
    }

    /// <summary>Both ends are pale enough for black text.</summary>
    private static OxyColor Shade(double position) =>
        OxyColor.Interpolate(Plots.Faint, position < 0.5 ? Plots.Approximate : Plots.Exact, 1.4 * Math.Abs(position - 0.5));
}
