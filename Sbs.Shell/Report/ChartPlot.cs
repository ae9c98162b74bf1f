using OxyPlot;
using OxyPlot.Series;

namespace Sbs.Shell;

/// <summary>Draws a <see cref="ChartFigure"/>.</summary>
internal static class ChartPlot
{
    public static IEnumerable<string> Draw(ChartFigure figure) =>
        figure.Panels.Select(chart => Panel(chart).ToSvg($"{figure.Id}-{chart.Number}", Plots.PageWidth / figure.PerLine, figure.Height));

    private static PlotModel Panel(Chart chart)
    {
        if (chart.Marks is [SurfaceMark surface])
        {
            return SurfacePlot.Panel(chart, surface);
        }

        bool legend = Array.Exists(chart.Marks, mark => mark.Name is not null);
        var plot = Plots.Create(Plots.Label(chart.Title), Plots.Axis(chart.Horizontal), Plots.Axis(chart.Vertical), legend);
        Array.ForEach(chart.Marks, mark => plot.Series.Add(SeriesOf(mark)));
        return plot;
    }

    private static Series SeriesOf(Mark mark) => mark switch
    {
        LineMark line => Plots.Line(line.Name, Plots.Colour(line.Hue), line.Vertices.Select(Plots.Point), line.Thickness, Marker(line)),
        StrokesMark(var name, var hue, var strokes) =>
            Plots.Segments(name, Plots.Colour(hue), strokes.Select(stroke => (Plots.Point(stroke.From), Plots.Point(stroke.To))), 1),
        BarsMark bars => Bars(bars),
        _ => Band((BandMark)mark),
    };

    private static MarkerType Marker(LineMark line) => line.Symbol switch
    {
        Symbol.Dot => MarkerType.Circle,
        Symbol.Diamond => MarkerType.Diamond,
        _ => MarkerType.None,
    };

    private static RectangleBarSeries Bars(BarsMark mark)
    {
        var series = new RectangleBarSeries { Title = Plots.Label(mark.Name), FillColor = Plots.Colour(mark.Hue), StrokeThickness = 0 };
        Array.ForEach(mark.Bars, bar => series.Items.Add(new(bar.From, 0, bar.To, bar.Height)));
        return series;
    }

    private static AreaSeries Band(BandMark mark)
    {
        var band = Plots.Area(mark.Name, OxyColors.Transparent, mark.Upper.Select(Plots.Point));
        band.Points2.AddRange(mark.Lower.Select(Plots.Point));
        band.Fill = Plots.Faint;
        return band;
    }
}
