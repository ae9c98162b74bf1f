using OxyPlot;
using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>Draws a <see cref="MatrixFigure"/> as an image, with a pixel for each shade.</summary>
internal static class MatrixPlot
{
    private const int MostNamed = 60;

    /// <summary>In pixels: the room for a row that has its name beside it, and the limits on the side of the matrix.</summary>
    private const int RowHeight = 11, LeastSide = 330, MostSide = 620;

    public static IEnumerable<string> Draw(MatrixFigure figure)
    {
        int count = figure.Items.Length, side = Math.Clamp(RowHeight * count, LeastSide, MostSide);
        (double, string Name)[] names = count <= MostNamed
            ? [.. figure.Items.Select((item, place) => ((double)place, Plots.Label(item, 16)))]
            : [];
        var plot = Plots.Create(
            null,
            new NamedAxis(AxisPosition.Top, count, names) { FontSize = 10, Angle = -90 },
            new NamedAxis(AxisPosition.Left, count, names) { FontSize = 10 });

        // The names of the blocks grow with the matrix, so that they stay legible when it is shrunk to a phone's width.
        int blockFont = Math.Max(12, side / 36), right = 6 * blockFont;
        int margin = 16 + (Plots.LetterWidth * names.Select(item => PlainText.Width(item.Name)).DefaultIfEmpty(0).Max());
        (plot.PlotMargins, plot.Padding, plot.PlotAreaBorderThickness) = (new(margin, margin, right, 8), new(0), new(1));
        plot.Annotations.Add(Plots.Image(figure.Shades.GetLength(0), (column, row) => Colour(figure.Shades[row, column])));
        var blocks = BlockNames(figure, rowsOfAName: (double)blockFont * count / side);
        plot.Axes.Add(new NamedAxis(AxisPosition.Right, count, blocks) { FontSize = blockFont });
        plot.Series.Add(Plots.Segments(null, Plots.Approximate, Borders(figure), 1.5));
        return [plot.ToSvg($"{figure.Id}-1", side + margin + right, side + margin + 8)];
    }

    private static OxyColor Colour(double shade) =>
        double.IsNaN(shade) ? Plots.Faint : OxyColor.Interpolate(OxyColors.White, Plots.Exact, shade);

    /// <summary>Each at the middle of its block. One that would overlap the name before it is left out.</summary>
    private static IEnumerable<(double Place, string Name)> BlockNames(MatrixFigure figure, double rowsOfAName)
    {
        double free = double.NegativeInfinity;
        foreach (var (name, first, last) in figure.Blocks)
        {
            if ((first + last) / 2.0 is var middle && middle >= free)
            {
                free = middle + rowsOfAName;
                yield return (middle, Plots.Label(name));
            }
        }
    }

    private static IEnumerable<(DataPoint, DataPoint)> Borders(MatrixFigure figure)
    {
        double end = figure.Items.Length - 0.5;
        (DataPoint, DataPoint)[] Cross(double at) => [(new(-0.5, at), new(end, at)), (new(at, -0.5), new(at, end))];
        return figure.Blocks.Skip(1).SelectMany(block => Cross(block.First - 0.5));
    }
}
