namespace Sbs.Models;

/// <summary>A prior of a fitted model that has a scale, and the way to the posteriors under other scales.</summary>
/// <param name="Name">As results name it, such as "prior-sd".</param>
/// <param name="Value">The scale of the fit.</param>
/// <param name="Walk">The posterior at each of some factors on that scale, as <see cref="ScaleWalk{T}"/> finds it.</param>
internal sealed record ScaledPrior(string Name, double Value, Func<double[], Journey, Action<double>, Arrival<Point>[]> Walk)
{
    /// <summary>For a model with groups and a factor, the least by which its log evidence exceeds that with a group fewer.</summary>
    public Func<double, double> LeastGain { get; init; } = _ => double.NegativeInfinity;

    /// <param name="name">The prior.</param>
    /// <param name="value">Its scale.</param>
    /// <param name="particles">The fit's draws as the sampler made them.</param>
    /// <param name="points">The same draws as they are reported.</param>
    /// <param name="toPoint">Reports any other particle.</param>
    /// <param name="between">The passage from one factor to another.</param>
    public static ScaledPrior Of<T>(
        string name,
        double value,
        Posterior<T> particles,
        Posterior<Point> points,
        Func<T, Point> toPoint,
        Func<double, double, Passage<T>> between)
    {
        Posterior<Point> Reported(double _, Posterior<T> reached, Execution execution) => reached.Draws == particles.Draws
            ? new(points.Draws, reached.Weights, reached.Batches, reached.LogEvidence, reached.Diagnostics)
            : reached.Select((particle, _) => toPoint(particle), execution);
        return Of(name, value, particles, Reported, between);
    }

    /// <summary>The same where the factor bears on how the draws are reported.</summary>
    public static ScaledPrior Of<T>(
        string name,
        double value,
        Posterior<T> particles,
        Func<double, Posterior<T>, Execution, Posterior<Point>> reported,
        Func<double, double, Passage<T>> between) =>
        new(name, value, (factors, journey, report) =>
        [
            .. new ScaleWalk<T>(particles, between, factors, journey).Run(report).Zip(factors, (arrival, factor) =>
                new Arrival<Point>(reported(factor, arrival.Posterior, journey.Execution), arrival.Way, arrival.Error)),
        ]);

    /// <summary>The shape of the Dirichlet law that lies at ρ on the path between two others.</summary>
    public static double Between(double from, double to, double rho) => from + (rho * (to - from));

    /// <summary>The same for the sd of a normal law.</summary>
    public static double SdBetween(double from, double to, double rho) => 1 / Math.Sqrt(Between(1 / (from * from), 1 / (to * to), rho));

    /// <summary>The log ratio of normal or half-normal priors on some values, from one sd to another.</summary>
    public static double NormalLogRatio(int values, double sumOfSquares, double from, double to) =>
        (values * Math.Log(from / to)) + (sumOfSquares * ((1 / (from * from)) - (1 / (to * to))) / 2);
}
