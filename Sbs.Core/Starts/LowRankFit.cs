namespace Sbs.Core;

/// <summary>
/// Fits a <see cref="LowRankShape"/> to draws and the gradients of the log density there, as <see cref="ScoreMatching"/> fits a dense one.
/// Under the right normal shape each draw plus its gradient is 0, so what is left of those sums shows the directions to correct.
/// </summary>
internal static class LowRankFit
{
    private const int MostRank = 24, DrawsEachDirection = 8, Iterations = 3;

    /// <summary>A direction whose residual has a smaller variance is right to within a tenth of its sd.</summary>
    private const double LeastEnergy = 0.04;

    /// <summary>Where gradients do not vary, as between walls, they say nothing of the width.</summary>
    private const double MostGrowth = 30;

    public static LowRankShape Fit(double[][] points, double[][] gradients, RandomSource random)
    {
        var (centre, x) = Centred(points);
        var (slope, g) = Centred(gradients);
        var shape = Behind(Scales(x, g), x, g, random);

        // A strong direction distorts the first scales, and those blur the direction. With the mended scales it comes out sharp.
        if (shape.Basis.Length > 0)
        {
            double[] mended = Spans.Tabulate(centre.Length, axis => shape.Outer[axis] * shape.Inner[axis]);
            shape = Behind(mended, Centred(points).Deviations, Centred(gradients).Deviations, random);
        }

        // A mean gradient that is not 0 says that the draws lie to one side, and a Newton step takes them to the centre.
        var shift = new double[centre.Length];
        shape.Pull(slope);
        shape.Colour(slope, shift);
        Spans.AddScaled(centre, 1, shift);
        return shape with { Centre = centre };
    }

    /// <summary>The shape with these outer scales, for centred points and gradients, which it overwrites.</summary>
    private static LowRankShape Behind(double[] outer, double[][] points, double[][] gradients, RandomSource random)
    {
        double[] origin = new double[outer.Length], ones = Array.ConvertAll(outer, _ => 1.0);
        var diagonal = new LowRankShape(origin, outer, [], [], ones);
        Standardise(diagonal, points, gradients);
        double[][] basis = Directions(points, gradients, random);
        if (basis.Length == 0)
        {
            return diagonal;
        }

        double[][] Projected(double[][] rows) => Array.ConvertAll(rows, row => Array.ConvertAll(basis, axis => Spans.Dot(row, axis)));
        double[] factor = [.. ScoreMatching.Fit(Projected(points), Projected(gradients)).Factor];
        Standardise(new(origin, ones, basis, factor, ones), points, gradients);
        return new(origin, outer, basis, factor, Scales(points, gradients));
    }

    private static (double[] Mean, double[][] Deviations) Centred(double[][] rows)
    {
        var mean = new double[rows[0].Length];
        Array.ForEach(rows, row => Spans.AddScaled(mean, 1.0 / rows.Length, row));
        double[][] deviations = Array.ConvertAll(rows, row => row.ToArray());
        Array.ForEach(deviations, row => Spans.AddScaled(row, -1, mean));
        return (mean, deviations);
    }

    private static void Standardise(LowRankShape shape, double[][] points, double[][] gradients)
    {
        Array.ForEach(points, point => shape.Whiten(point, point));
        Array.ForEach(gradients, gradient => shape.Pull(gradient));
    }

    /// <summary>The geometric mean of each coordinate's sd and the inverse of its gradient's.</summary>
    private static double[] Scales(double[][] points, double[][] gradients)
    {
        static double[] Squares(double[][] rows)
        {
            double[] sums = new double[rows[0].Length], squares = new double[sums.Length];
            foreach (double[] row in rows)
            {
                Spans.Multiply(row, row, squares);
                Spans.AddScaled(sums, 1.0 / rows.Length, squares);
            }

            return sums;
        }

        double[] spreads = Squares(points), steepness = Squares(gradients);
        return Spans.Tabulate(spreads.Length, axis =>
        {
            double sd = Math.Sqrt(spreads[axis]), matched = Math.Sqrt(sd / Math.Sqrt(steepness[axis]));
            return !(sd > 0) ? 1 : double.IsFinite(matched) && matched > 0 ? Math.Min(matched, MostGrowth * Math.Max(1, sd)) : sd;
        });
    }

    /// <summary>The leading principal axes of the residuals, by subspace iteration, as far as they stand out of the noise.</summary>
    private static double[][] Directions(double[][] points, double[][] gradients, RandomSource random)
    {
        int size = points[0].Length, count = points.Length;
        double[][] residuals = Array.ConvertAll(points, point => point.ToArray());
        for (int draw = 0; draw < count; draw++)
        {
            Spans.AddScaled(residuals[draw], 1, gradients[draw]);
        }

        // One draw on a steep wall must not make a direction of its own.
        double[] energies = Array.ConvertAll(residuals, residual => Spans.Dot(residual, residual));
        double most = 6 * energies.Order().ElementAt(count / 2), total = energies.Average(energy => Math.Min(energy, most));
        double[] weights = Array.ConvertAll(energies, energy => (energy > most ? most / energy : 1) / count);
        int rank = total > LeastEnergy ? Math.Min(size, Math.Min(MostRank, count / DrawsEachDirection)) : 0;
        double[][] basis = Spans.Tabulate(rank, _ => Spans.Tabulate(size, _ => random.Normal()));
        var found = new double[rank];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[][] images = Spans.Tabulate(rank, _ => new double[size]);
            for (int draw = 0; draw < count; draw++)
            {
                for (int axis = 0; axis < rank; axis++)
                {
                    Spans.AddScaled(images[axis], weights[draw] * Spans.Dot(residuals[draw], basis[axis]), residuals[draw]);
                }
            }

            (basis, found) = (images, Orthonormalise(images));
        }

        // Noise alone has eigenvalues up to this edge (Marchenko and Pastur). In few dimensions every direction can be afforded.
        double edge = size <= MostRank ? 0 : (total - Spans.Sum(found)) / (size - rank) * Math.Pow(1 + Math.Sqrt((double)size / count), 2);
        return [.. basis.Where((_, axis) => found[axis] > Math.Max(LeastEnergy, 1.5 * edge))];
    }

    /// <summary>Gram and Schmidt, twice over for rounding's sake. It returns the length that was left of each vector.</summary>
    private static double[] Orthonormalise(double[][] vectors) => Spans.Tabulate(vectors.Length, index =>
    {
        double[] vector = vectors[index];
        for (int earlier = 0; earlier < 2 * index; earlier++)
        {
            Spans.AddScaled(vector, -Spans.Dot(vector, vectors[earlier % index]), vectors[earlier % index]);
        }

        double length = Math.Sqrt(Spans.Dot(vector, vector));
        Spans.Scale(vector, length > 0 ? 1 / length : 0);
        return length;
    });
}
