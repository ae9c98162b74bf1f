namespace Sbs.Models;

/// <summary>The rows of a fitted model that can be left out. Observations that the model cannot tell apart may share one.</summary>
/// <param name="Counts">How many times each occurred.</param>
/// <param name="Prepare">Does the work that all rows share. It is called only if a row is still to be scored.</param>
internal sealed record RowSet(double[] Counts, Func<Execution, IRowScorer> Prepare)
{
    /// <summary>More draws than this would make no score more precise than it needs to be.</summary>
    public const double EnoughDraws = 8000;

    /// <summary>The error that one row's log density may have. Most have far less.</summary>
    public double Precision { get; init; } = 0.04;

    /// <summary>The row of each entry of the model's <see cref="Observed"/>.</summary>
    public Func<int, int> RowOf { get; init; } = observation => observation;

    /// <summary>The fewest rows of a stored unit: a whole number of panels. More suit a model that scores all its rows at once.</summary>
    public int LeastUnit { get; init; } = PanelMatrix.PanelRows;
}
