using OxyPlot;
using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>Draws a <see cref="SurfaceMark"/> as an image, with a pixel for each value and a bar that explains the colours.</summary>
internal static class SurfacePlot
{
    private const int Shades = 64;

    public static PlotModel Panel(Chart chart, SurfaceMark surface)
    {
        var plot = Plots.Create(Plots.Label(chart.Title), Plots.Axis(chart.Horizontal), Plots.Axis(chart.Vertical));
        var (palette, scale, side) = (OxyPalettes.Viridis(Shades), surface.Colours, surface.Values.Length);
        plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = palette,
            Minimum = scale.Low,
            Maximum = scale.High,
            Title = Plots.Label(scale.Title),
            MinorTickSize = 0,
            AxisTitleDistance = 8,
        });

        OxyColor Shade(double value) =>
            palette.Colors[Math.Clamp((int)((value - scale.Low) / (scale.High - scale.Low) * Shades), 0, Shades - 1)];
        plot.Annotations.Add(Plots.Image(side, (column, row) => Shade(surface.Values[column][side - 1 - row])));
        return plot;
    }
}
