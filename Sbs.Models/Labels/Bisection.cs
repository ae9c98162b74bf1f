namespace Sbs.Models;

/// <summary>Cuts a set of vectors in two.</summary>
internal static class Bisection
{
    /// <summary>The side of each vector: a few power iterations towards the leading principal axis, then of 2-means.</summary>
    public static bool[] Sides(double[][] vectors, RandomSource random, int iterations = 4)
    {
        var mean = new double[vectors[0].Length];
        Array.ForEach(vectors, vector => Spans.AddScaled(mean, 1.0 / vectors.Length, vector));
        double[] positions = Spans.Tabulate(vectors.Length, _ => random.Normal()), axis = new double[mean.Length];
        for (int iteration = 0; iteration < 2 * iterations; iteration++)
        {
            bool twoMeans = iteration >= iterations;
            int above = positions.Count(position => position > 0);
            double scale = positions.Max(Math.Abs);
            if (!(scale > 0) || (twoMeans && above % vectors.Length == 0))
            {
                break;
            }

            double total = 0;
            Array.Clear(axis);
            for (int index = 0; index < vectors.Length; index++)
            {
                double weight = twoMeans ? MeanWeight(positions[index], above, vectors.Length) : positions[index] / scale;
                Spans.AddScaled(axis, weight, vectors[index]);
                total += weight;
            }

            Spans.AddScaled(axis, -total, mean);

            // Midway between the two means, which lie at (1 − share) and −share along the axis from the mean of all.
            double cut = Spans.Dot(axis, mean) + (twoMeans ? (0.5 - ((double)above / vectors.Length)) * Spans.Dot(axis, axis) : 0);
            positions = Array.ConvertAll(vectors, vector => Spans.Dot(axis, vector) - cut);
        }

        return Array.ConvertAll(positions, position => position > 0);
    }

    /// <summary>The same for vectors that are known by the product of their Gram matrix with any weights.</summary>
    public static bool[] Sides(int count, RandomSource random, int iterations, Func<double[], double[]> gram)
    {
        double[] positions = Spans.Tabulate(count, _ => random.Normal());
        for (int iteration = 0; iteration < iterations + Math.Min(iterations, 4); iteration++)
        {
            bool twoMeans = iteration >= iterations;
            int above = positions.Count(position => position > 0);
            double scale = positions.Max(Math.Abs), mean = positions.Average();
            if (!(scale > 0) || (twoMeans && above % count == 0))
            {
                break;
            }

            double[] weights =
                Array.ConvertAll(positions, position => twoMeans ? MeanWeight(position, above, count) : (position - mean) / scale);
            double[] products = gram(weights);
            double cut = twoMeans ? products.Zip(weights, (product, weight) => product * Math.Abs(weight)).Sum() / 2 : products.Average();
            positions = Array.ConvertAll(products, product => product - cut);
        }

        return Array.ConvertAll(positions, position => position > 0);
    }

    /// <summary>A vector's weight in the difference between the means of the two sides.</summary>
    private static double MeanWeight(double position, int above, int count) => position > 0 ? 1.0 / above : -1.0 / (count - above);
}
