namespace Sbs.Models;

/// <summary>Maximises the Laplace likelihood without the priors, as lme4 does.</summary>
internal static class LaplaceEstimates
{
    /// <summary>A step of 0.01 sd. At the edge, it leaves an sd of 0 at about a hundredth of its standard error.</summary>
    private const double LeastGain = 1e-4;

    private const int MostSteps = 25;

    /// <summary>
    /// A coefficient whose sd moves the predictors this many times their size is held only by the flat prior's own width.
    /// </summary>
    private const double Unbounded = 300;

    /// <summary>The step, in sds, of the differences that carry a covariance over to natural units.</summary>
    private const double Nudge = 1e-6;

    public static LaplaceFit Of(MixedParts parts, Peak[] peaks, Execution execution)
    {
        var problem = parts.Problem;
        double size = Math.Max(parts.Laplace.Spread, Magnitudes.Of(Magnitudes.Residuals(problem, problem.PriorMeans)));
        var maximum = Maximum(parts, peaks[0], CoefficientPrior.Flat(problem, size), execution);
        bool exists = maximum is not null && Enumerable.Range(0, problem.Coefficients)
            .All(column => maximum.Sd(problem.VarianceCount + column) * Magnitudes.Of(problem.Design[column]) < Unbounded * size);
        var shape = exists ? maximum! : MixedParts.WithCoefficients(peaks[0].Shape, peaks[0].Centre);
        return new(InNaturalUnits(problem, shape), !exists, Spans.LogSumExp(Array.ConvertAll(peaks, peak => peak.LogMass)));
    }

    /// <summary>
    /// Over the variances and the coefficients. For a Gaussian response the coefficients are integrated out, which is the restricted
    /// likelihood.
    /// </summary>
    private static AffineMap? Maximum(MixedParts parts, Peak peak, CoefficientPrior flat, Execution execution)
    {
        var (problem, counts) = (parts.Problem, parts.Laplace as CountLaplace);
        LaplaceValue? centre = peak.Centre;
        LaplaceValue? At(Reals point) => Variances.At(problem, point.AsSpan()) is not { } variances ? null
            : counts is null ? parts.Laplace.At(variances, flat, [])
            : counts.At(variances, flat, centre?.Mode ?? [], held: [.. point.AsSpan()[problem.VarianceCount..]]);
        var frame = counts is null ? peak.Shape : MixedParts.WithCoefficients(peak.Shape, peak.Centre);
        var summit = new FrameClimb(point => At(point)?.LogLikelihood ?? double.NegativeInfinity, frame, problem.VarianceCount, execution)
        {
            Visit = point => (centre = At(point)) is not null,
        };
        var end = summit.Climb(LeastGain, MostSteps, done => execution.Report("maximising the likelihood", done));
        return end is NewtonEnd.NoStep or NewtonEnd.OutOfSteps || centre is null ? null
            : counts is null ? MixedParts.WithCoefficients(summit.Frame, centre)
            : summit.Frame;
    }

    private static Gaussian InNaturalUnits(MixedProblem problem, AffineMap shape)
    {
        int size = shape.Dimension;
        double[] Natural(ReadOnlySpan<double> point) => [.. point[problem.VarianceCount..], .. Variances.At(problem, point)!.Values];
        double[] centre = Natural(shape.Centre.AsSpan());
        double[][] axes = Spans.Tabulate(size, axis =>
        {
            double[] direction = shape.Axis(axis), moved = [.. shape.Centre];
            Spans.AddScaled(moved, Nudge, direction);
            moved = Natural(moved);
            return Spans.Tabulate(size, index =>
                index < problem.Coefficients ? direction[problem.VarianceCount + index] : (moved[index] - centre[index]) / Nudge);
        });

        // A correlation at ±1 does not move at all, and a law needs some width.
        double Covariance(int row, int column) => axes.Sum(axis => axis[row] * axis[column]) + (row == column ? double.Epsilon : 0);
        return new(AffineMap.FromCovariance(centre, Spans.Tabulate(size * size, cell => Covariance(cell / size, cell % size))));
    }
}
