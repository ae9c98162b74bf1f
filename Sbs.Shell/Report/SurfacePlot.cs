using OxyPlot;
using OxyPlot.Annotations;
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

        // An image begins at its top.
        var colours = new OxyColor[side, side];
        for (int cell = 0; cell < colours.Length; cell++)
        {
            var (x, y) = Math.DivRem(cell, side);
            double share = (surface.Values[x][y] - scale.Low) / (scale.High - scale.Low);
            colours[x, side - 1 - y] = palette.Colors[Math.Clamp((int)(share * Shades), 0, Shades - 1)];
        }

        plot.Annotations.Add(new ImageAnnotation
        {
            ImageSource = OxyImage.Create(colours, ImageFormat.Png),
            X = new(0, PlotLengthUnit.RelativeToPlotArea),
            Y = new(0, PlotLengthUnit.RelativeToPlotArea),
            Width = new(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new(1, PlotLengthUnit.RelativeToPlotArea),
            HorizontalAlignment = HorizontalAlignment.Left,
            VerticalAlignment = VerticalAlignment.Top,
            Layer = AnnotationLayer.BelowAxes,
        });
        return plot;
    }
}
