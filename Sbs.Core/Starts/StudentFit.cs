using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Core;

/// <summary>Fits one Student t law to weighted points.</summary>
internal static class StudentFit
{
    /// <summary>With fewer effective points a component keeps its shape.</summary>
    public const double FewestPoints = 4;

    /// <summary>A law that is fitted by its covariance must have one.</summary>
    private const double LeastFreedomWithVariance = 2.5;

    /// <summary>One t law, by EM from the medians, so that it serves where the points have no variance.</summary>
    public static Elliptical Robust(Cloud cloud, AffineMap? guess)
    {
        const int Iterations = 3;
        const double FirstFreedom = 4, LeastFreedom = 0.75;
        var (medians, spreads) = guess is null ? CloudColumns.Of(cloud).Middles() : ([], []);
        var first = new MultivariateT(guess ?? AffineMap.FromSds(medians, spreads), FirstFreedom);
        var law = first;
        double[] Distances(AffineMap shape) => Array.ConvertAll(cloud.Points, point => shape.Distance(point.AsSpan()));
        for (int iteration = 0; iteration < Iterations && cloud.Effective >= FewestPoints; iteration++)
        {
            double[] distances = Distances(law.Affine);
            double[] shares = Spans.Tabulate(distances.Length, point => cloud.Weights[point] * law.PrecisionAt(distances[point]));
            var shape = Shape(first.Affine, cloud, shares, cloud.Effective);
            law = Tails(shape, Distances(shape), [.. cloud.Weights], LeastFreedom);
        }

        return law;
    }

    /// <summary>The law of the points in these shares, by their covariance.</summary>
    public static Elliptical Component(Elliptical guess, Cloud cloud, double[] shares)
    {
        double total = Spans.Sum(shares), effective = total * total / Spans.Dot(shares, shares);
        if (!(effective >= FewestPoints))
        {
            return guess;
        }

        var shape = Shape(guess.Affine, cloud, shares, effective);
        int[] members = Members(shares, effective);
        return Tails(
            shape,
            Array.ConvertAll(members, point => shape.Distance(cloud.Points[point].AsSpan())),
            Array.ConvertAll(members, point => shares[point] / total),
            LeastFreedomWithVariance);
    }

    /// <summary>The points whose share is not negligible.</summary>
    private static int[] Members(double[] shares, double effective)
    {
        double least = 1e-6 * Spans.Sum(shares) / effective;
        return [.. Enumerable.Range(0, shares.Length).Where(point => shares[point] > least)];
    }

    /// <summary>The mean and the covariance, shrunk towards a multiple of the guess's.</summary>
    public static AffineMap Shape(AffineMap guess, Cloud cloud, double[] shares, double effective)
    {
        int size = cloud.Dimension;
        double total = Spans.Sum(shares);
        int[] members = Members(shares, effective);
        double[] weights = Array.ConvertAll(members, point => shares[point] / total);

        // One row for each standard coordinate of the guess, centred and times √weight: covariances are dot products.
        double[][] rows = Spans.Tabulate(size, _ => new double[members.Length]);
        var standard = new double[guess.BufferLength];
        for (int member = 0; member < members.Length; member++)
        {
            guess.Whiten(cloud.Points[members[member]].AsSpan(), standard);
            for (int axis = 0; axis < size; axis++)
            {
                rows[axis][member] = standard[axis];
            }
        }

        double[] mean = Array.ConvertAll(rows, row => Spans.Dot(row, weights));
        double[] roots = Array.ConvertAll(weights, Math.Sqrt);
        for (int axis = 0; axis < size; axis++)
        {
            for (int member = 0; member < members.Length; member++)
            {
                rows[axis][member] = (rows[axis][member] - mean[axis]) * roots[member];
            }
        }

        return guess.Compose(AffineMap.FromCovariance(mean, ShrunkCovariance(rows, effective)));
    }

    /// <summary>
    /// Draws the log eigenvalues together by the share of their spread that sampling noise explains (about d/n, by
    /// Marchenko and Pastur). Unlike linear shrinkage, this spares directions that really are narrow.
    /// </summary>
    private static double[] ShrunkCovariance(double[][] rows, double effective)
    {
        int size = rows.Length;
        bool tooFew = effective < (1.5 * size) + 2;
        var covariance = Matrix<double>.Build.Dense(size, size);
        for (int row = 0; row < size; row++)
        {
            for (int column = tooFew ? row : 0; column <= row; column++)
            {
                covariance[row, column] = covariance[column, row] = Spans.Dot(rows[row], rows[column]) + (row == column ? 1e-30 : 0);
            }
        }

        double noise = -Math.Log(1 - (size / effective));
        if (tooFew || noise < 0.02 || !double.IsFinite(covariance.Trace()))
        {
            return covariance.ToRowMajorArray();
        }

        var decomposition = covariance.Evd(Symmetricity.Symmetric);
        double floor = 1e-15 * covariance.Trace();
        double[] logs = [.. decomposition.EigenValues.Select(value => Math.Log(Math.Max(value.Real, floor)))];
        double centre = logs.Average();
        double kept = Math.Max(0, 1 - (noise / logs.Average(log => (log - centre) * (log - centre))));
        double[][] root = Spans.Tabulate(size, row => Spans.Tabulate(size, axis =>
            decomposition.EigenVectors[row, axis] * Math.Exp((centre + (noise / 2) + (kept * (logs[axis] - centre))) / 2)));
        return Spans.Tabulate(size * size, cell => Spans.Dot(root[cell / size], root[cell % size]));
    }

    /// <summary>The likeliest degrees of freedom and scale for these squared distances. The tails are never quite normal.</summary>
    private static MultivariateT Tails(AffineMap shape, double[] distances, double[] weights, double leastFreedom)
    {
        int size = shape.Dimension, stride = 1 + (distances.Length / 2000);
        (double Score, double Freedom, double Variance) best = (double.NegativeInfinity, 0, 0);
        for (double freedom = 12 + (2 * size); freedom > leastFreedom; freedom /= 2)
        {
            var law = new MultivariateT(shape, freedom);
            double variance = Math.Max(freedom - 2, 0.5) / freedom, score = 0;

            // EM steps for the scale: under heavy tails the covariance reflects only the farthest points.
            for (int iteration = 0; iteration < 6; iteration++)
            {
                double spread = 0, precision = 0;
                for (int point = 0; point < distances.Length; point += stride)
                {
                    double weight = weights[point] * law.PrecisionAt(distances[point] / variance);
                    (spread, precision) = (spread + (weight * distances[point]), precision + weight);
                }

                variance = Math.Max(spread / precision / size, 1e-12);
            }

            for (int point = 0; point < distances.Length; point += stride)
            {
                score += weights[point] * (law.LogDensityAt(distances[point] / variance) - (size * Math.Log(variance) / 2));
            }

            if (score < best.Score)
            {
                break;
            }

            best = (score, freedom, variance);
        }

        return new(shape.Scaled(Math.Sqrt(best.Variance)), best.Freedom);
    }
}
