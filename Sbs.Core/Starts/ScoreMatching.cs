using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Core;

/// <summary>
/// Fits a Gaussian to draws and the gradients of the log density there. If the law is Gaussian the fit is exact for any draws
/// that span the space, so it needs far fewer of them than a sample covariance, and a chain need not have crossed its slow directions.
/// </summary>
internal static class ScoreMatching
{
    /// <summary>The weight, in draws, of the diagonal that keeps both covariances positive definite.</summary>
    private const double PriorDraws = 1;

    /// <summary>The covariance is the geometric mean of the draws' covariance C and the inverse of the gradients' covariance G.</summary>
    public static AffineMap Fit(double[][] points, double[][] gradients)
    {
        int size = points[0].Length;
        var (centre, spread) = Moments(points);
        var (slope, steepness) = Moments(gradients);
        for (int cell = 0; cell < spread.Length; cell += size + 1)
        {
            spread[cell] = (spread[cell] * (1 + (PriorDraws / points.Length))) + 1e-100;
            steepness[cell] += PriorDraws / points.Length / spread[cell];
        }

        // With C = L·Lᵀ and Lᵀ·G·L = V·M·Vᵀ, the mean is L·V·M^(−½)·Vᵀ·Lᵀ.
        double[][] factor = [.. Cholesky.FactorWithRidge(spread, size).Chunk(size)], factorColumns = Transposed(factor);
        double[][] whitened = Products(factorColumns, Products(factorColumns, [.. steepness.Chunk(size)]));
        var decomposition = Matrix<double>.Build.Dense(size, size, (row, column) => whitened[Math.Max(row, column)][Math.Min(row, column)])
            .Evd(Symmetricity.Symmetric);
        double[][] axes = decomposition.EigenVectors.ToColumnArrays();
        foreach (var (index, axis) in axes.Index())
        {
            Spans.Scale(axis, Math.Pow(Math.Max(decomposition.EigenValues[index].Real, 1e-4), -0.25));
        }

        double[][] root = Products(factor, axes), covariance = Products(root, root);
        double[] mean = Spans.Tabulate(size, row => centre[row] + Spans.Dot(covariance[row], slope));
        return AffineMap.FromCovariance(mean, [.. covariance.SelectMany(row => row)]);
    }

    private static (double[] Mean, double[] Covariance) Moments(double[][] vectors)
    {
        // A block of draws stays in the cache while every pair of coordinates passes over it.
        const int Block = 128;
        int size = vectors[0].Length;
        double[] mean = new double[size], sums = new double[size * size];
        Array.ForEach(vectors, vector => Spans.AddScaled(mean, 1.0 / vectors.Length, vector));
        foreach (double[][] block in vectors.Chunk(Block))
        {
            double[][] columns = Spans.Tabulate(size, axis => Array.ConvertAll(block, vector => vector[axis] - mean[axis]));
            for (int row = 0; row < size; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    sums[(row * size) + column] += Spans.Dot(columns[row], columns[column]);
                }
            }
        }

        return (mean, Spans.Tabulate(sums.Length, cell => sums[Math.Max(cell, (cell % size * size) + (cell / size))] / vectors.Length));
    }

    /// <summary>A·Bᵀ.</summary>
    private static double[][] Products(double[][] left, double[][] right) =>
        Array.ConvertAll(left, row => Array.ConvertAll(right, other => Spans.Dot(row, other)));

    private static double[][] Transposed(double[][] rows) =>
        Spans.Tabulate(rows[0].Length, column => Array.ConvertAll(rows, row => row[column]));
}
