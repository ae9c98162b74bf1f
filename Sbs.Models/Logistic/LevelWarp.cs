namespace Sbs.Models;

/// <summary>A two-valued column of the design whose coefficient has a skewed posterior.</summary>
/// <param name="Column">Its position.</param>
/// <param name="Usual">Its value in most rows.</param>
/// <param name="Step">What the level's rows have beyond that.</param>
/// <param name="Rest">The mean of those rows, with 0 for every skewed column.</param>
/// <param name="LogOdds">From a standard normal variable to the log odds of that mean row.</param>
internal sealed record SkewedLevel(int Column, double Usual, double Step, double[] Rest, QuantileMap LogOdds);

/// <summary>
/// A change of variables under which the posterior is close to a Gaussian though some levels have few events or few non-events. The
/// data bound such a level's log odds sharply on one side, and only the wide prior does on the other. A Gaussian misfits each a little,
/// and with dozens of them its weights collapse. Here each has a coordinate that is about standard normal, and the intercept's
/// coordinate is that of the rows outside all those levels. The Jacobian is kept, so the result is exact whatever the maps are.
/// </summary>
internal sealed class LevelWarp(SkewedLevel[] levels)
{
    public static LevelWarp None { get; } = new([]);

    public static LevelWarp FromNumbers(double[][] arrays) => new([.. arrays.Chunk(3).Select(level =>
        new SkewedLevel((int)level[0][0], level[0][1], level[0][2], level[1], new(level[2])))]);

    public IEnumerable<double[]> ToNumbers() =>
        levels.SelectMany(level => new[] { [level.Column, level.Usual, level.Step], level.Rest, level.LogOdds.Quantiles });

    /// <summary>The coefficients at a point of the warped scale, and log |∂θ / ∂point|.</summary>
    public (Reals Theta, double LogJacobian) Apply(Reals point)
    {
        if (levels.Length == 0)
        {
            return (point, 0);
        }

        double[] theta = [.. point];
        double logJacobian = 0;
        foreach (var level in levels)
        {
            var (logOdds, slope, _) = level.LogOdds.At(point[level.Column]);
            theta[level.Column] = (logOdds - Spans.Dot(level.Rest, point.AsSpan())) / level.Step;
            theta[0] -= level.Usual * theta[level.Column];
            logJacobian += Math.Log(slope / Math.Abs(level.Step));
        }

        return (theta.AsImmutable(), logJacobian);
    }

    /// <summary>Turns a gradient in θ into the gradient at the point, and adds that of the log Jacobian.</summary>
    public void PullBack(Reals point, Span<double> gradient)
    {
        double byIntercept = gradient[0];
        foreach (var level in levels)
        {
            var (_, slope, bend) = level.LogOdds.At(point[level.Column]);
            double byLogOdds = (gradient[level.Column] - (level.Usual * byIntercept)) / level.Step;
            gradient[level.Column] = (byLogOdds * slope) + bend;
            Spans.AddScaled(gradient, -byLogOdds, level.Rest);
        }
    }

    /// <summary>A start on the warped scale, with the correlations of a Gaussian on θ and a standard normal for each level.</summary>
    public Gaussian Straighten(Gaussian law)
    {
        if (levels.Length == 0)
        {
            return law;
        }

        var sheared = LogisticParts.Transform(law, Shear);
        var sds = sheared.Sd;
        var standard = LogisticParts.Transform(sheared, vector => EachLevel(vector.ToArray(), (column, value) => value / sds[column]));
        return new(new AffineMap(EachLevel([.. standard.Mean], (_, _) => 0).AsImmutable(), standard.Affine.Factor));
    }

    /// <summary>θ with each level's log odds in the place of its coefficient.</summary>
    private double[] Shear(ReadOnlySpan<double> theta)
    {
        double[] point = theta.ToArray();
        point[0] += levels.Sum(level => level.Usual * point[level.Column]);
        foreach (var level in levels)
        {
            point[level.Column] = (level.Step * point[level.Column]) + Spans.Dot(level.Rest, point);
        }

        return point;
    }

    private double[] EachLevel(double[] point, Func<int, double, double> change)
    {
        Array.ForEach(levels, level => point[level.Column] = change(level.Column, point[level.Column]));
        return point;
    }
}
