namespace Sbs.Models;

/// <summary>Measures how precise an estimated integral is, and chooses the effort that makes it precise enough.</summary>
internal static class InnerNoise
{
    /// <summary>With this many points, the variance of the estimate is measured to about a quarter of itself.</summary>
    public const int Points = 32;

    /// <summary>A bound on rounding that is as large as the usual error of the evidence.</summary>
    public const double DoubtfulRounding = 0.03;

    /// <summary>An effort is passed over at once if a quarter of the points show a variance this many times the goal.</summary>
    private const double FarOff = 3;

    /// <summary>The largest variance that a pair of estimates can show, as when one of them is 0.</summary>
    private const double Worst = 2;

    /// <summary>
    /// The variance of the estimate's log where that is small, from two estimates at each point. It never exceeds 2, so one path
    /// that diverged counts as a poor estimate and no more. Also the worst rounding.
    /// </summary>
    public static (double Noise, double Rounding) At(
        Integrator integrator, IntegralSetup setup, Reals[] points, Key key, Execution execution)
    {
        var integrals = execution.Map(2 * points.Length, index => integrator.At(points[index / 2], setup, key.Split(index)));
        double noise = integrals.Chunk(2).Average(pair =>
            pair is [{ } first, { } second] ? Worst * Math.Pow(Math.Tanh((first.LogJoint - second.LogJoint) / 2), 2) : Worst);
        return (noise, integrals.Max(integral => integral?.Rounding ?? 0));
    }

    /// <summary>The reason to doubt the integrals at these points; null if there is none.</summary>
    public static string? Doubt(Integrator integrator, IntegralSetup setup, Reals[] points, Key key, Execution execution)
    {
        var (noise, rounding) = At(integrator, setup, points, key, execution);
        return rounding > DoubtfulRounding
            ? "rounding shows in the likelihood. The model fits the responses all but exactly, or its predictors repeat each other."
            : noise > integrator.MostNoise
            ? "the groups' effects are too many and too far from normal to be integrated out precisely. "
                + "Drop a grouping term, or use a narrower prior on the sds."
            : null;
    }

    /// <summary>The least effort that reaches the integrator's goal at draws of a normal shape, or else the most.</summary>
    public static IntegralSetup Tune(Integrator integrator, IntegralSetup setup, AffineMap shape, Key key, Execution execution)
    {
        var law = new Gaussian(shape);
        setup = integrator.Fitted(setup, shape.Centre, key.Split("fit"));
        for (; setup.Effort < integrator.MostEffort; setup = setup with { Effort = setup.Effort + 1 })
        {
            execution.Report("tuning the integral", (double)setup.Effort / integrator.MostEffort);
            var rung = key.Split(setup.Effort);
            var points = Spans.Tabulate(Points, index => law.Sample(rung.Split(-1 - index).Open()));
            double Noise(int count) => At(integrator, setup, points[..count], rung, execution).Noise;
            if (Noise(Points / 4) < FarOff * integrator.NoiseGoal && Noise(Points) < integrator.NoiseGoal)
            {
                break;
            }
        }

        return setup;
    }
}
