namespace Sbs.Models;

/// <summary>
/// A factor on the posterior that sends chains, for about half their time, where its variances come from. In a funnel that is a
/// thousandth of the mass, which plain chains would never visit.
/// </summary>
/// <param name="Medians">Of each coordinate.</param>
/// <param name="Spreads">Their robust sds.</param>
/// <param name="Typical">The posterior mean of <see cref="Excess"/>, as far as it is known.</param>
internal sealed record TailBoost(double[] Medians, double[] Spreads, double Typical)
{
    /// <summary>In spreads: where a tail begins, and where the boost levels off, so that it is proper without a variance too.</summary>
    private const double Near = 2.5, Far = 3000;

    public static TailBoost None { get; } = new([], [], 1);

    public static TailBoost Of(PooledSample pool)
    {
        var (medians, spreads) = CloudColumns.Of(pool.Cloud).Middles();
        var boost = new TailBoost(medians, spreads, 1);
        return boost with { Typical = Math.Max(1, Spans.Dot(pool.Weights, Array.ConvertAll(pool.Trace.Points, boost.Excess))) };
    }

    public double At(Reals point) => 1 + (Excess(point) / Typical);

    /// <summary>A chain on the boosted posterior, with the heights of the posterior itself.</summary>
    public EvaluatedPoints Chain(Objective objective, Func<Objective, EvaluatedPoints> run)
    {
        var trace = run(new(point => objective.At(point) + Math.Log(At(point)), null));
        return trace with { Heights = [.. trace.Heights.Select((height, index) => height - Math.Log(At(trace.Points[index])))] };
    }

    private double Excess(Reals point)
    {
        double sum = 0;
        for (int axis = 0; axis < Medians.Length; axis++)
        {
            double distance = Math.Abs(point[axis] - Medians[axis]) / Spreads[axis];
            sum += distance > Near ? Math.Min(distance * distance, Far * Far) - (Near * Near) : 0;
        }

        return sum;
    }
}
