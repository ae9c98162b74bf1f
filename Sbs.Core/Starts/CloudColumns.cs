namespace Sbs.Core;

/// <summary>A <see cref="Cloud"/> by coordinate, where a sum over the points is a dot product.</summary>
internal sealed record CloudColumns(double[][] Values, double[] Weights, double Effective)
{
    /// <summary>The levels one sd either side of a normal law's median.</summary>
    private const double Below = 0.1587, Above = 0.8413;

    private const double FarthestTilted = 5;

    public static CloudColumns Of(Cloud cloud) => new(
        Spans.Tabulate(cloud.Dimension, axis => Array.ConvertAll(cloud.Points, point => point[axis])), [.. cloud.Weights], cloud.Effective);

    /// <summary>Each coordinate's median and a spread that is its sd if it is normal. Both exist however heavy the tails are.</summary>
    public (double[] Medians, double[] Spreads) Middles()
    {
        double[][] marks = Array.ConvertAll(Values, column => Quantiles.Weighted(column, Weights, 0.001, Below, 0.5, Above, 0.999));
        static double Spread(double[] mark) =>
            mark[3] > mark[1] ? (mark[3] - mark[1]) / 2 : Math.Max(mark[4] - mark[0], 1e-12 * Math.Max(Math.Abs(mark[2]), 1e-50));
        return (Array.ConvertAll(marks, mark => mark[2]), Array.ConvertAll(marks, Spread));
    }

    /// <summary>How much more a point counts for lying so many spreads out. It is the tails that a fit must extrapolate from.</summary>
    public static double Tilt(double spreads) => 1 + Math.Min(spreads * spreads, FarthestTilted * FarthestTilted);

    /// <summary>More weight where some standardised coordinates are far out. The law of the others, given those, is unchanged.</summary>
    public CloudColumns Tilted(int[] axes)
    {
        var farthest = new double[Weights.Length];
        foreach (int axis in axes)
        {
            for (int point = 0; point < farthest.Length; point++)
            {
                farthest[point] = Math.Max(farthest[point], Math.Abs(Values[axis][point]));
            }
        }

        double[] weights = Spans.Tabulate(farthest.Length, point => Weights[point] * Tilt(farthest[point]));
        Spans.Scale(weights, 1 / Spans.Sum(weights));
        return new(Values, weights, Effective * Math.Min(1, Spans.Dot(Weights, Weights) / Spans.Dot(weights, weights)));
    }

    /// <summary>Evenly spaced points, at most so many, for a decision that needs no more.</summary>
    public CloudColumns Thinned(int most)
    {
        int stride = 1 + ((Weights.Length - 1) / most);
        double[] Thin(double[] column) => Spans.Tabulate(Weights.Length / stride, index => column[index * stride]);
        double[] weights = Thin(Weights);
        Spans.Scale(weights, 1 / Spans.Sum(weights));
        return new(Array.ConvertAll(Values, Thin), weights, Math.Min(Effective, 1 / Spans.Dot(weights, weights)));
    }

    /// <summary>
    /// A column less its mean, times the root of each weight, at unit length: the dot product of two is their correlation.
    /// </summary>
    public double[] Normalised(double[] column)
    {
        double mean = Spans.Dot(column, Weights);
        double[] centred = Spans.Tabulate(column.Length, point => (column[point] - mean) * Math.Sqrt(Weights[point]));
        Spans.Scale(centred, 1 / Math.Sqrt(Spans.Dot(centred, centred) + 1e-300));
        return centred;
    }
}
