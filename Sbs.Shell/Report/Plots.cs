using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Sbs.Shell;

/// <summary>The look that all figures share, and their way into a page.</summary>
internal static class Plots
{
    /// <summary>In pixels.</summary>
    public const int PageWidth = 940;

    /// <summary>A panel shrinks to fit a phone, and one much wider than this could then not be read.</summary>
    public const int PanelWidth = PageWidth / 2;

    /// <summary>The room that a letter of a label takes, in pixels.</summary>
    public const int LetterWidth = 7;

    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart. The first are those of <see cref="Hue"/>.</summary>
    private static readonly uint[] Palette =
        [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF000000, 0xFF999999];

    public static OxyColor Exact => Colour(0);

    public static OxyColor Approximate => Colour(1);

    public static OxyColor Ink => OxyColor.FromRgb(0x55, 0x60, 0x6E);

    public static OxyColor Faint => OxyColor.FromRgb(0xE4, 0xE8, 0xEC);

    public static OxyColor Colour(int index) => OxyColor.FromUInt32(Palette[index % Palette.Length]);

    public static OxyColor Colour(Hue hue) => hue == Hue.Grey ? Ink : Colour((int)hue);

    public static DataPoint Point(Vertex vertex) => new(vertex.X, vertex.Y);

    /// <summary>A user's text as OxyPlot will draw it to the letter: a joiner keeps <c>_{</c> and <c>^{</c> from being markup.</summary>
    [return: NotNullIfNotNull(nameof(text))]
    public static string? Label(string? text, int width = int.MaxValue) =>
        text is null ? null : PlainText.Shorten(text, width).Replace("{", "\u2060{", StringComparison.Ordinal);

    public static PlotModel Create(string? title, Axis horizontal, Axis vertical, bool legend = false)
    {
        horizontal.Position = horizontal.IsHorizontal() ? horizontal.Position : AxisPosition.Bottom;
        var plot = new PlotModel
        {
            Title = title,
            TitleFontSize = 13,
            ClipTitle = false,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            Padding = new(8, 8, 20, 8),
            PlotAreaBorderColor = Ink,
            PlotAreaBorderThickness = new(vertical.IsAxisVisible ? 1 : 0, 0, 0, 1),
            Axes = { horizontal, vertical },
        };
        if (legend)
        {
            plot.Legends.Add(new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendItemSpacing = 20,
                LegendMargin = 2,
                LegendPadding = 4,
            });
        }

        return plot;
    }

    public static LinearAxis Axis(Scale scale) => new()
    {
        Title = Label(scale.Title),
        Minimum = scale.Low,
        Maximum = scale.High,
        MinimumMajorStep = scale.Whole ? 1 : 0,
        MinimumMinorStep = scale.Whole ? 1 : 0,
        MinimumPadding = 0.06,
        MaximumPadding = 0.06,
        MinorTickSize = 0,
        MajorTickSize = 4,
        TicklineColor = Ink,
        AxisTitleDistance = 8,
        IntervalLength = scale.Labels.Length > 0 ? 10 : scale.Whole ? 30 : 45,
        LabelFormatter = scale.Labels.Length == 0 ? TickLabel : place => Label(scale.Labels.ElementAtOrDefault((int)place) ?? ""),
    };

    public static LineSeries Line(
        string? title, OxyColor colour, IEnumerable<DataPoint> points, double thickness = 2, MarkerType marker = MarkerType.None)
    {
        var line = new LineSeries
        {
            Title = Label(title),
            Color = colour,
            StrokeThickness = thickness,
            MarkerType = marker,
            MarkerFill = colour,
            MarkerSize = 3.5,
        };
        line.Points.AddRange(points);
        return line;
    }

    /// <summary>Strokes that are not joined to each other.</summary>
    public static LineSeries Segments(
        string? title, OxyColor colour, IEnumerable<(DataPoint From, DataPoint To)> segments, double thickness = 2) =>
        Line(title, colour, segments.SelectMany(segment => new[] { segment.From, segment.To, DataPoint.Undefined }), thickness);

    public static LineSeries Dots(OxyColor colour, IEnumerable<DataPoint> points) => Line(null, colour, points, 0, MarkerType.Circle);

    public static AreaSeries Area(string? title, OxyColor colour, IEnumerable<DataPoint> top)
    {
        var area = new AreaSeries
        {
            Title = Label(title),
            Color = colour,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.FromAColor(70, colour),
            StrokeThickness = 1.5,
        };
        area.Points.AddRange(top);
        return area;
    }

    /// <summary>A square image that fills the area between the axes. Its pixels are given by column and row, from the top left.</summary>
    public static ImageAnnotation Image(int side, Func<int, int, OxyColor> colourAt)
    {
        var colours = new OxyColor[side, side];
        for (int cell = 0; cell < colours.Length; cell++)
        {
            var (column, row) = Math.DivRem(cell, side);
            colours[column, row] = colourAt(column, row);
        }

        return new()
        {
            ImageSource = OxyImage.Create(colours, ImageFormat.Png),
            X = new(0, PlotLengthUnit.RelativeToPlotArea),
            Y = new(0, PlotLengthUnit.RelativeToPlotArea),
            Width = new(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new(1, PlotLengthUnit.RelativeToPlotArea),
            HorizontalAlignment = HorizontalAlignment.Left,
            VerticalAlignment = VerticalAlignment.Top,
            Layer = AnnotationLayer.BelowAxes,
        };
    }

    /// <summary>An <c>svg</c> element on one line, which scales with the page and is also a file by itself.</summary>
    public static string ToSvg(this PlotModel plot, string id, int width, int height)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: true, new TextRuler()));

        // OxyPlot numbers its clip paths from 1 in every figure, and in one page they would clash.
        var references = svg.Descendants().Attributes().Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path");
        foreach (var attribute in references)
        {
            attribute.Value = attribute.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        svg.SetAttributeValue("id", id);
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        return svg.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private static string TickLabel(double value) =>
        value.ToString(Math.Abs(value) is > 0 and < 1e-4 or >= 1e9 ? "0.###e0" : "0.##########", CultureInfo.InvariantCulture);
}
