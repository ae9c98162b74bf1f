using static Sbs.Models.GlmApproximations;

namespace Sbs.Models;

/// <summary>Variational Bayes for a logistic regression on signed rows.</summary>
internal static class LogisticVariational
{
    /// <summary>A smaller rise in the variational bound ends its ascent.</summary>
    private const double LeastRise = 1e-7;

    private const int MostVariationalSteps = 500;

    public static GaussianFit Fit(GlmJoint joint, Execution execution) => Steps(joint, execution).Last();

    /// <summary>Coordinate ascent on the Jaakkola–Jordan bound, from the Laplace fit. The bound never falls.</summary>
    public static IEnumerable<GaussianFit> Steps(GlmJoint joint, Execution execution)
    {
        var (law, size) = (Laplace(joint, execution).Law, joint.Dimension);
        double priorPrecision = 1 / (joint.PriorSd * joint.PriorSd), before = double.NegativeInfinity;
        var report = Meter(execution, "raising the variational bound");
        for (int iteration = 0; iteration < MostVariationalSteps; iteration++)
        {
            report((double)iteration / MostVariationalSteps);
            var shape = law.Affine;
            var (precision, mean, expected) = AccumulateUnder(joint, shape, BoundRow, execution);
            double spread = Spans.Dot(shape.Factor.AsSpan(), shape.Factor.AsSpan());
            double bound = expected + joint.LogPrior(law.Mean) - (priorPrecision * spread / 2) - law.LogDensity(law.Mean) + (size / 2.0);
            yield return new("variational Bayes", law, bound);
            if (bound - before < LeastRise)
            {
                break;
            }

            Spans.AddToDiagonal(precision, size, priorPrecision);
            Cholesky.Solve(Cholesky.FactorWithRidge(precision, size), mean);
            (law, before) = (new(AffineMap.FromPrecision(mean, precision)), bound);
        }
    }

    /// <summary>The weight 2λ(ξ), the factor −1/2, and the row's share of the bound.</summary>
    private static (double Weight, double Factor, double Sum) BoundRow(double mean, double variance)
    {
        var (lambda, remainder) = JaakkolaJordan.At(variance + (mean * mean));
        return (2 * lambda, -0.5, remainder - (mean / 2));
    }
}
