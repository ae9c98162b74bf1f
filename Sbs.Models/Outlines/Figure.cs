namespace Sbs.Models;

/// <summary>One or more panels under a caption, as the numbers to draw.</summary>
/// <param name="Id">Its anchor in the page.</param>
/// <param name="Caption">Plain text.</param>
internal abstract record Figure(string Id, string Caption)
{
    /// <summary>What to draw when there is too much: the items with the highest scores, in their own order.</summary>
    public static T[] Foremost<T>(T[] items, int most, Func<T, double> score) =>
    [
        .. items.Index()
            .OrderByDescending(entry => score(entry.Item))
            .Take(most)
            .OrderBy(entry => entry.Index)
            .Select(entry => entry.Item),
    ];
}

/// <summary>A row for each label, and in it an interval from each series.</summary>
internal sealed record IntervalFigure(string Id, string Caption, Scale Scale, string[] Labels, (string Name, Whisker[] Rows)[] Series)
    : Figure(Id, Caption)
{
    /// <summary>A value to mark with a line through all the rows.</summary>
    public Option<double> Baseline { get; init; }
}

/// <summary>An interval with a dot at its centre.</summary>
internal readonly record struct Whisker(double Low, double Centre, double High);

/// <summary>A panel for each quantity, with the approximation's density in orange over the exact one in blue.</summary>
internal sealed record DensityFigure(string Id, string Caption, string ApproximationName, DensityPanel[] Panels) : Figure(Id, Caption);

/// <summary>The summary is drawn as an interval below the curves. Either curve may be empty.</summary>
internal sealed record DensityPanel(string Label, Summary Summary, Vertex[] Exact, Vertex[] Approximate);

/// <summary>A square matrix whose rows and columns are the same items. A shade runs from 0, white, to 1, blue; NaN is grey.</summary>
/// <param name="Id">Its anchor in the page.</param>
/// <param name="Caption">Plain text.</param>
/// <param name="Items">The name of each row, and so of each column. They are shown if there is room.</param>
/// <param name="Shades">By row and column. With fewer rows than items, each shade stands for several cells.</param>
internal sealed record MatrixFigure(string Id, string Caption, string[] Items, double[,] Shades) : Figure(Id, Caption)
{
    /// <summary>Runs of items to name and to set off by lines, in order.</summary>
    public (string Name, int First, int Last)[] Blocks { get; init; } = [];
}

/// <summary>A grid of bars, each divided into the parts of its row.</summary>
/// <param name="Id">Its anchor in the page.</param>
/// <param name="Caption">Plain text.</param>
/// <param name="Rows">The name of each, and of its parts in order.</param>
/// <param name="Columns">The name of each, and for each row the shares of its parts.</param>
internal sealed record StackFigure(
    string Id, string Caption, (string Name, string[] Parts)[] Rows, (string Name, double[][] Shares)[] Columns)
    : Figure(Id, Caption);

/// <summary>Panels of lines and bars, side by side.</summary>
internal sealed record ChartFigure(string Id, string Caption, params Chart[] Panels) : Figure(Id, Caption)
{
    /// <summary>How many panels fill a line of the page.</summary>
    public int PerLine { get; init; } = 2;

    /// <summary>Of each panel, in pixels.</summary>
    public int Height { get; init; } = 300;
}
