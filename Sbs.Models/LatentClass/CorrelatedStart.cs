namespace Sbs.Models;

/// <summary>
/// A Gaussian on the chart of one basin, which holds only the points whose nearest labelling to its profile is their own.
/// </summary>
internal sealed record Basin(ClassLayout Layout, ClassProfile Profile, ClassChart Chart, Gaussian Law)
{
    /// <summary>Null for a draw that falls off the chart or into another labelling.</summary>
    public double[]? Draw(RandomSource random) =>
        Chart.ToPoint(Law.Sample(random).AsSpan()) is { } point
        && Profile.Match(ClassProfile.Of(Layout, point)).Source.Index().All(match => match.Index == match.Item)
            ? point
            : null;

    /// <summary>The log density of a point in its nearest labelling.</summary>
    public double LogDensity(Reals point, ClassProfile profile)
    {
        Span<double> free = stackalloc double[Chart.Dimension];
        double logJacobian = Chart.ToFree(Layout.Permute(point.AsSpan(), Profile.Match(profile).Source).AsSpan(), free);
        double density = Law.LogDensityAt(Law.Affine.Distance(free)) + logJacobian;
        return double.IsNaN(density) ? double.NegativeInfinity : density;
    }
}

/// <summary>
/// A start with a correlated Gaussian for each basin, beside a symmetric mixture of Dirichlet laws. A Gaussian's sum over all g!
/// labellings is out of reach, so each keeps one: it declines a draw that strays into another, and the rest is relabelled at random.
/// The density of what is kept is then known exactly, and a declined draw has no weight, so the evidence stays unbiased.
/// </summary>
/// <param name="layout">The model.</param>
/// <param name="basins">The Gaussians.</param>
/// <param name="dirichlets">The symmetric mixture.</param>
/// <param name="weights">Of each basin, and then of that mixture.</param>
internal sealed class CorrelatedStart(ClassLayout layout, Basin[] basins, RealStart dirichlets, Weights weights) : RealStart
{
    private readonly double logLabellings = MathNet.Numerics.SpecialFunctions.FactorialLn(layout.Groups);

    internal override bool MayDecline => true;

    public override Reals Sample(RandomSource random) => Draw(random).Point;

    public override double LogDensity(Reals point)
    {
        double[] terms = LogParts(point);
        Spans.AddScaled(terms, 1, weights.Logs.AsSpan());
        return Spans.LogSumExp(terms);
    }

    /// <summary>The log density of each part, without its weight.</summary>
    public double[] LogParts(Reals point)
    {
        var profile = ClassProfile.Of(layout, point.AsSpan());
        return [.. basins.Select(basin => basin.LogDensity(point, profile) - logLabellings), dirichlets.LogDensity(point)];
    }

    internal override (Reals Point, double LogDensity) Draw(RandomSource random)
    {
        int part = random.Category(weights.Values.AsSpan());
        if (part < basins.Length && basins[part].Draw(random) is { } drawn)
        {
            var point = layout.Permute(drawn, random.Permutation(layout.Groups));
            return (point, LogDensity(point));
        }

        var other = dirichlets.Sample(random);
        return (other, part < basins.Length ? double.NegativeInfinity : LogDensity(other));
    }
}
