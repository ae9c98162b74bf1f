using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>The adjacency matrix with its nodes sorted by group. It is an image of bounded size, however many the nodes.</summary>
internal static class AdjacencyFigure
{
    private const int MostPixels = 300;
    private const int MostNamed = 60;
    private const int Side = 620;
    private const int GroupMargin = 70;

    public static Figure Of(NetworkFit fit)
    {
        var network = fit.Network;
        int count = fit.Ids.Count, pixels = Math.Min(count, MostPixels);
        int[] groups = FitOutline.LikeliestGroups(fit);
        int Degree(int node) => network.Ties.Span.Slice(node * count, count).Count((sbyte)1);
        int[] order = [.. Enumerable.Range(0, count).OrderBy(node => groups[node]).ThenByDescending(Degree)];
        (double, string Name)[] names = count <= MostNamed
            ? [.. order.Select((node, place) => ((double)place, Plots.Label(fit.Ids[node], 16)))]
            : [];
        var plot = Plots.Create(
            null,
            new NamedAxis(AxisPosition.Top, count, names) { FontSize = 10, Angle = -90 },
            new NamedAxis(AxisPosition.Left, count, names) { FontSize = 10 });
        int margin = 16 + (7 * names.Select(node => TerminalText.Width(node.Name)).DefaultIfEmpty(0).Max());
        (plot.PlotMargins, plot.Padding, plot.PlotAreaBorderThickness) = (new(margin, margin, GroupMargin, 8), new(0), new(1));
        plot.Annotations.Add(new ImageAnnotation
        {
            ImageSource = Image(network, order, pixels),
            X = new(0, PlotLengthUnit.RelativeToPlotArea),
            Y = new(0, PlotLengthUnit.RelativeToPlotArea),
            Width = new(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new(1, PlotLengthUnit.RelativeToPlotArea),
            HorizontalAlignment = HorizontalAlignment.Left,
            VerticalAlignment = VerticalAlignment.Top,
            Layer = AnnotationLayer.BelowAxes,
        });
        MarkGroups(plot, Array.ConvertAll(order, node => groups[node]));
        string shading = pixels < count
            ? "Each dot stands for several pairs, and is darker where more are tied."
            : "Blue is a tie, and grey a pair that was not observed.";
        return new(
            "adjacency",
            $"The ties{(network.Directed ? ", from row to column" : "")}, with the nodes sorted by group and then by degree. {shading}",
            plot.ToSvg("adjacency-1", Side + margin + GroupMargin, Side + margin + 8));
    }

    private static void MarkGroups(PlotModel plot, int[] sorted)
    {
        (int Group, double First, double Last)[] blocks =
            [.. sorted.Distinct().Select(group => (group, Array.IndexOf(sorted, group) - 0.5, Array.LastIndexOf(sorted, group) + 0.5))];
        var names = blocks.Select(block => ((block.First + block.Last) / 2, $"group {block.Group + 1}"));
        plot.Axes.Add(new NamedAxis(AxisPosition.Right, sorted.Length, names));

        double end = blocks[^1].Last;
        (DataPoint, DataPoint)[] Borders(double at) => [(new(-0.5, at), new(end, at)), (new(at, -0.5), new(at, end))];
        plot.Series.Add(Plots.Segments(null, Plots.Approximate, blocks[1..].SelectMany(block => Borders(block.First)), 1.5));
    }

    private static OxyImage Image(Network network, int[] order, int pixels)
    {
        int[,] observed = new int[pixels, pixels], tied = new int[pixels, pixels];
        var ties = network.Ties.Span;
        for (int row = 0; row < order.Length; row++)
        {
            for (int column = 0; column < order.Length; column++)
            {
                var (x, y) = (column * pixels / order.Length, row * pixels / order.Length);
                var tie = ties[(order[row] * order.Length) + order[column]];
                observed[x, y] += tie == Network.Missing ? 0 : 1;
                tied[x, y] += tie == 1 ? 1 : 0;
            }
        }

        // The square root keeps a lone tie among many pairs visible.
        var colours = new OxyColor[pixels, pixels];
        for (int cell = 0; cell < colours.Length; cell++)
        {
            var (x, y) = Math.DivRem(cell, pixels);
            colours[x, y] = observed[x, y] == 0
                ? Plots.Faint
                : OxyColor.Interpolate(OxyColors.White, Plots.Exact, Math.Sqrt((double)tied[x, y] / observed[x, y]));
        }

        return OxyImage.Create(colours, ImageFormat.Png);
    }
}
