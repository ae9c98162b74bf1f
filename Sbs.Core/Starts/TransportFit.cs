namespace Sbs.Core;

/// <summary>
/// Finds an <see cref="AffineTransport"/> from draws alone, by matching their moments to those that reweighting gives them.
/// </summary>
internal static class TransportFit
{
    /// <summary>
    /// Beyond <see cref="MostDimensions"/> the noise of a fitted mean spoils the weights, and beyond <see cref="MostCorrelated"/> that of a
    /// covariance does.
    /// </summary>
    public const int MostDimensions = 200, MostCorrelated = 25;

    /// <summary>A round moves the draws by about one sd.</summary>
    private const int MostRounds = 16;

    /// <summary>
    /// Weights are tempered to keep the share <see cref="Kept"/> of the draws effective. The rounds end when they keep
    /// <see cref="Enough"/>.
    /// </summary>
    private const double Kept = 0.4, Enough = 0.8;

    /// <summary>The map that the last round gave, which may be a poor one; null if the draws lose all their weight.</summary>
    /// <param name="draws">Equally weighted draws of the first posterior.</param>
    /// <param name="logFrom">Its log density.</param>
    /// <param name="logTo">That of the other.</param>
    /// <param name="execution">Evaluates the draws side by side.</param>
    public static AffineTransport? Of(Reals[] draws, Func<Reals, double> logFrom, Func<Reals, double> logTo, Execution execution)
    {
        double[] Each(Reals[] points, Func<Reals, double> density) =>
        [
            .. execution.MapChunks(points.Length, (first, end) => points[first..end].Select(density).ToArray()).SelectMany(chunk => chunk),
        ];
        var even = Weights.Equal(draws.Length);
        double[] before = Each(draws, logFrom);
        if (!double.IsFinite(Spans.Sum(before)))
        {
            return null;
        }

        var marginals = ((Elliptical)StudentMixture.Marginals(new(draws, even.Values, even.Ess)).Components[0]).Affine;
        var from = Matched(marginals, draws, even);
        var transport = new AffineTransport(from, from);
        for (int round = 0, whole = 0; round < MostRounds && whole < 2; round++)
        {
            var moved = Array.ConvertAll(draws, transport.Apply);
            double[] logs = Each(moved, logTo);
            Spans.AddScaled(logs, -1, before);
            if (!double.IsFinite(Spans.Max(logs)))
            {
                return null;
            }

            var (weights, power) = Tempered(logs);
            if (power == 1 && weights.Ess > Enough * draws.Length)
            {
                break;
            }

            whole += power == 1 ? 1 : 0;
            transport = new(from, Matched(transport.To, moved, weights));
        }

        return transport;
    }

    private static (Weights Weights, double Power) Tempered(double[] logs)
    {
        for (double power = 1; ; power *= 0.7)
        {
            var weights = Weights.FromLogs(Array.ConvertAll(logs, log => power * log));
            if (weights.Ess >= Kept * logs.Length || power < 1e-6)
            {
                return (weights, power);
            }
        }
    }

    private static AffineMap Matched(AffineMap guess, Reals[] points, Weights weights)
    {
        if (guess.Dimension <= MostCorrelated)
        {
            return StudentFit.Shape(guess, new(points, weights.Values, weights.Ess), [.. weights.Values], weights.Ess);
        }

        var mean = new double[guess.Dimension];
        foreach (var (point, weight) in points.Zip(weights.Values))
        {
            Spans.AddScaled(mean, weight, point.AsSpan());
        }

        return new(mean.AsImmutable(), guess.Factor);
    }
}
