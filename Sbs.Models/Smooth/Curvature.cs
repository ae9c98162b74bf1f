namespace Sbs.Models;

/// <summary>
/// How to measure minus the Hessian by differences of a few gradients, and to factor it. Its <i>entries</i> are the diagonal, and then
/// one for each of <see cref="HessianTies.Pairs"/>.
/// </summary>
internal sealed class Curvature
{
    /// <summary>The ridges that are tried, as multiples of the diagonal, on a matrix that is not positive definite.</summary>
    private const double LeastRidge = 1e-3, MostRidge = 1e4;

    private readonly (int Earlier, int Later)[] pairs;
    private readonly int[] cells;

    /// <summary>For each colour, the coordinates that move together, and the entries that their gradient gives.</summary>
    private readonly (int[] Members, (int Row, int Column, int Entry)[] Reads)[] colours;

    public Curvature(HessianTies ties, CancellationToken cancellation)
    {
        Ties = ties;
        pairs = [.. Enumerable.Range(0, ties.Size).Select(axis => (axis, axis)), .. ties.Pairs];
        Pattern = new(Spans.Tabulate(ties.Size, _ => 1), pairs.Skip(ties.Size), cancellation);
        cells = Array.ConvertAll(pairs, pair => Pattern.Cell(Pattern.FirstOf[pair.Earlier], Pattern.FirstOf[pair.Later]));
        int[] colourOf = ties.Colours();
        colours =
        [
            .. pairs
                .Select((pair, entry) => colourOf[pair.Earlier] < colourOf[pair.Later]
                    ? (Row: pair.Later, Column: pair.Earlier, Entry: entry)
                    : (Row: pair.Earlier, Column: pair.Later, Entry: entry))
                .GroupBy(read => colourOf[read.Column])
                .Select(reads => (reads.Where(read => read.Row == read.Column).Select(read => read.Row).ToArray(), reads.ToArray())),
        ];
    }

    public HessianTies Ties { get; }

    public SparsePattern Pattern { get; }

    /// <summary>The gradients that one measurement takes.</summary>
    public int Cost => colours.Length;

    public int EntryCount => pairs.Length;

    /// <summary>The entries of independent coordinates with these sds.</summary>
    public double[] OfScales(double[] scales) =>
        Spans.Tabulate(EntryCount, entry => entry < scales.Length ? Math.Pow(scales[entry], -2) : 0);

    /// <summary>Writes the entries at a point that has these slopes; false if a gradient was not finite.</summary>
    /// <param name="density">The log density.</param>
    /// <param name="point">Where.</param>
    /// <param name="slopes">The gradient there.</param>
    /// <param name="steps">The step of each coordinate. They are replaced by what rounding makes of them.</param>
    /// <param name="work">Two vectors' worth of memory.</param>
    /// <param name="entries">The result.</param>
    public bool Measure(
        ConditionalDensity density, double[] point, double[] slopes, double[] steps, Span<double> work, Span<double> entries)
    {
        Span<double> moved = work[..point.Length], there = work.Slice(point.Length, point.Length);
        point.CopyTo(moved);
        foreach (var (members, reads) in colours)
        {
            foreach (int axis in members)
            {
                moved[axis] += Math.Max(steps[axis], 1e-12 * Math.Abs(point[axis]));
                steps[axis] = moved[axis] - point[axis];
            }

            if (!density.Slopes(moved, there))
            {
                return false;
            }

            foreach (var (row, column, entry) in reads)
            {
                entries[entry] = (slopes[row] - there[row]) / steps[column];
            }

            foreach (int axis in members)
            {
                moved[axis] = point[axis];
            }
        }

        return true;
    }

    /// <summary>The entries at a point, over steps of a tenth of these scales; null if a gradient was not finite.</summary>
    public double[]? At(ConditionalDensity density, double[] point, double[] scales)
    {
        double[] entries = new double[EntryCount], slopes = new double[point.Length], steps = Array.ConvertAll(scales, scale => scale / 10);
        return density.Slopes(point, slopes) && Measure(density, point, slopes, steps, new double[2 * point.Length], entries)
            ? entries
            : null;
    }

    /// <summary>Whether the entries are positive definite, or have been made so.</summary>
    public bool MakeDefinite(double[] entries, double[] scales) =>
        new SparseCholesky(Pattern) is var factor && (Factor(entries, factor) || FactorWithRidge(entries, scales, factor));

    public bool Factor(ReadOnlySpan<double> entries, SparseCholesky factor)
    {
        var target = factor.Cells;
        target.Clear();
        for (int entry = 0; entry < cells.Length; entry++)
        {
            target[cells[entry]] = entries[entry];
        }

        return factor.Factor();
    }

    /// <summary>Raises the diagonal until the matrix has a factor; false if it has none even then.</summary>
    public bool FactorWithRidge(Span<double> entries, double[] scales, SparseCholesky factor)
    {
        for (double ridge = LeastRidge; ridge < MostRidge; ridge *= 10)
        {
            for (int axis = 0; axis < scales.Length; axis++)
            {
                entries[axis] = Math.Abs(entries[axis]) + (ridge * (Math.Abs(entries[axis]) + (1 / (scales[axis] * scales[axis]))));
            }

            if (Factor(entries, factor))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The whole matrix, row by row.</summary>
    public double[] Dense(double[] entries)
    {
        var matrix = new double[Ties.Size * Ties.Size];
        foreach (var (entry, (earlier, later)) in pairs.Index())
        {
            matrix[(earlier * Ties.Size) + later] = matrix[(later * Ties.Size) + earlier] = entries[entry];
        }

        return matrix;
    }

    /// <summary>The matrix times a vector.</summary>
    public double[] Times(double[] entries, double[] vector)
    {
        var product = new double[vector.Length];
        for (int entry = 0; entry < pairs.Length; entry++)
        {
            var (earlier, later) = pairs[entry];
            product[earlier] += entries[entry] * vector[later];
            product[later] += earlier == later ? 0 : entries[entry] * vector[earlier];
        }

        return product;
    }
}
