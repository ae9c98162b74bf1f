namespace Sbs.Core;

/// <summary>Fits mixtures of Student t laws to weighted points by EM.</summary>
internal static class StudentMixture
{
    private const double LeastWeight = 1e-3;

    /// <summary>A mixture is not split once chance alone costs its fit this many nats, since a split would hardly pay.</summary>
    private const double MostOverfit = 0.1;

    /// <summary>The elliptical components of a start, or else one with the means and sds of the points.</summary>
    public static RealMixture FirstGuess(RealStart start, Cloud cloud) => AsElliptical(start) ?? Marginals(cloud);

    public static RealMixture? AsElliptical(RealStart start) => start switch
    {
        Elliptical => new((1, start)),
        RealMixture mixture when mixture.Components.All(component => component is Elliptical) => mixture,
        _ => null,
    };

    /// <summary>
    /// Refits each component to the points that it is responsible for. Shapes shrink towards those of
    /// <paramref name="guess"/>, and a component with too few points keeps its own.
    /// </summary>
    public static RealMixture Refit(RealMixture guess, Cloud cloud, int iterations, Execution execution)
    {
        var current = guess;
        for (int iteration = 0; iteration < (guess.Components.Length > 1 ? iterations : 1); iteration++)
        {
            double[][] shares = Responsibilities(current, cloud, execution);
            current = new(execution.Map(shares.Length, index => Weighted((Elliptical)guess.Components[index], cloud, shares[index])));
        }

        return current;
    }

    /// <summary>Splits every component in two, and again, for as long as that pays by Akaike's criterion.</summary>
    public static RealMixture Grow(RealMixture fitted, Cloud cloud, double[] heights, Execution execution)
    {
        double cost = (cloud.Dimension + 1) * (cloud.Dimension + 2) / 2.0 / cloud.Effective;
        double Score(RealMixture mixture) =>
            Spans.Dot(cloud.Weights.AsSpan(), Array.ConvertAll(cloud.Points, mixture.LogDensity)) - (2 * cost * mixture.Components.Length);

        while (fitted.Components.Length <= 4 && cost * fitted.Components.Length < MostOverfit)
        {
            var grown = Refit(Halve(fitted, cloud, heights, execution), cloud, 6, execution);
            if (!(Score(grown) > Score(fitted) + 0.03))
            {
                break;
            }

            fitted = grown;
        }

        return fitted;
    }

    /// <summary>Cuts each component's points at the median of a coordinate or of the heights, whichever then fits best.</summary>
    private static RealMixture Halve(RealMixture mixture, Cloud cloud, double[] heights, Execution execution)
    {
        double[][] shares = Responsibilities(mixture, cloud, execution);
        return new([.. execution.Map(shares.Length, index =>
        {
            var parent = (Elliptical)mixture.Components[index];
            (double Weight, RealStart Start)[] Cut(double[] values)
            {
                double median = Quantiles.Weighted(values, shares[index], 0.5)[0];
                return Spans.Tabulate(2, side =>
                {
                    bool OnSide(int point) => (values[point] > median) == (side == 0);
                    double[] part = Spans.Tabulate(values.Length, point => OnSide(point) ? shares[index][point] : 0);
                    double total = Spans.Sum(part), effective = total * total / Spans.Dot(part, part);
                    var shape = effective >= StudentFit.FewestPoints
                        ? StudentFit.Shape(parent.Affine, cloud, part, effective)
                        : parent.Affine;
                    return (Math.Max(total, LeastWeight), (RealStart)new Gaussian(shape));
                });
            }

            return Enumerable.Range(0, Math.Min(cloud.Dimension, 12))
                .Select(axis => Array.ConvertAll(cloud.Points, point => point[axis]))
                .Append(heights)
                .Select(Cut)
                .MaxBy(halves => Spans.Dot(shares[index], Array.ConvertAll(cloud.Points, new RealMixture(halves).LogDensity)))!;
        }).SelectMany(halves => halves)]);
    }

    /// <summary>For each component, each point's weight times the component's share of it.</summary>
    private static double[][] Responsibilities(RealMixture mixture, Cloud cloud, Execution execution)
    {
        int count = mixture.Components.Length;
        double[][] shares = Spans.Tabulate(count, _ => cloud.Weights.ToArray());
        execution.MapChunks(count > 1 ? cloud.Points.Length : 0, (first, end) =>
        {
            var terms = new double[count];
            for (int point = first; point < end; point++)
            {
                mixture.LogTerms(cloud.Points[point], terms);
                Spans.Softmax(terms);
                for (int component = 0; component < count; component++)
                {
                    shares[component][point] *= terms[component];
                }
            }

            return true;
        }, 256);
        return shares;
    }

    private static (double Weight, RealStart Start) Weighted(Elliptical guess, Cloud cloud, double[] shares) =>
        (Math.Max(Spans.Sum(shares), LeastWeight), StudentFit.Component(guess, cloud, shares));

    public static RealMixture Marginals(Cloud cloud)
    {
        double Mean(Func<Reals, double> statistic) =>
            Spans.Dot(cloud.Weights.AsSpan(), Array.ConvertAll(cloud.Points, point => statistic(point)));
        double[] means = Spans.Tabulate(cloud.Dimension, axis => Mean(point => point[axis]));
        double[] sds = Spans.Tabulate(cloud.Dimension, axis =>
        {
            double sd = Math.Sqrt(Mean(point => Math.Pow(point[axis] - means[axis], 2)));
            return sd > 0 ? sd : 1;
        });
        return new((1, new Gaussian(AffineMap.FromSds(means, sds))));
    }
}
