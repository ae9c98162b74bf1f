namespace Sbs.Core;

/// <summary>
/// The map x = centre + outer ∘ (I + Bᵀ(L − I)B)(inner ∘ z) from standard coordinates z: a diagonal shape that is corrected in a few
/// directions. Unlike an <see cref="AffineMap"/>, it costs time and memory in proportion to the dimension.
/// </summary>
/// <param name="Centre">The image of 0.</param>
/// <param name="Outer">The scales of the coordinates.</param>
/// <param name="Basis">The rows of B, which are orthonormal.</param>
/// <param name="Factor">L, lower triangular and row by row.</param>
/// <param name="Inner">Scales that mend what a strong direction did to the outer ones.</param>
internal sealed record LowRankShape(double[] Centre, double[] Outer, double[][] Basis, double[] Factor, double[] Inner)
{
    public double LogVolume { get; } = Outer.Sum(Math.Log) + Inner.Sum(Math.Log) + Cholesky.LogDeterminant(Factor, Basis.Length);

    public static LowRankShape Identity(int size) =>
        new(new double[size], Spans.Tabulate(size, _ => 1.0), [], [], Spans.Tabulate(size, _ => 1.0));

    /// <summary>The layout is part of the stored format.</summary>
    public static LowRankShape FromArrays(double[][] arrays) => new(arrays[0], arrays[1], arrays[4..], arrays[2], arrays[3]);

    public double[][] ToArrays() => [Centre, Outer, Factor, Inner, .. Basis];

    public void Colour(ReadOnlySpan<double> standard, Span<double> point)
    {
        Spans.Multiply(standard, Inner, point);
        Correct(point, Change.Times);
        Spans.Multiply(point, Outer, point);
        Spans.AddScaled(point, 1, Centre);
    }

    /// <summary>The inverse of <see cref="Colour"/>.</summary>
    public void Whiten(ReadOnlySpan<double> point, Span<double> standard)
    {
        for (int axis = 0; axis < standard.Length; axis++)
        {
            standard[axis] = (point[axis] - Centre[axis]) / Outer[axis];
        }

        Correct(standard, Change.Solve);
        for (int axis = 0; axis < standard.Length; axis++)
        {
            standard[axis] /= Inner[axis];
        }
    }

    /// <summary>Takes a gradient to standard coordinates, in place.</summary>
    public void Pull(Span<double> gradient)
    {
        Spans.Multiply(gradient, Outer, gradient);
        Correct(gradient, Change.TimesTransposed);
        Spans.Multiply(gradient, Inner, gradient);
    }

    private void Correct(Span<double> vector, Change change)
    {
        int rank = Basis.Length;
        Span<double> before = stackalloc double[rank], after = stackalloc double[rank];
        for (int row = 0; row < rank; row++)
        {
            before[row] = Spans.Dot(vector, Basis[row]);
        }

        for (int row = 0; row < rank; row++)
        {
            var entries = Factor.AsSpan(row * rank, rank);
            Spans.AddScaled(after, change == Change.TimesTransposed ? before[row] : 0, entries);
            after[row] = change == Change.Times ? Spans.Dot(before, entries) : change == Change.Solve ? before[row] : after[row];
        }

        Cholesky.SolveLower(Factor, change == Change.Solve ? after : []);
        for (int row = 0; row < rank; row++)
        {
            Spans.AddScaled(vector, after[row] - before[row], Basis[row]);
        }
    }

    private enum Change
    {
        Times,
        TimesTransposed,
        Solve,
    }
}
