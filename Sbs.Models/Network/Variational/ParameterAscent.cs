namespace Sbs.Models;

/// <summary>
/// The variational bound as a function of the Gaussian factors of α and β, with the labels fixed. The means take a Newton step
/// together, since one at a time they crawl along their ridge, and the variances go to their fixed point.
/// </summary>
/// <param name="design">The network.</param>
/// <param name="prior">The priors.</param>
/// <param name="ties">The expected sum of the ties in each block.</param>
/// <param name="sumsOf">The sums over all pairs.</param>
/// <param name="start">Where the ascent begins.</param>
internal sealed class ParameterAscent(
    PairDesign design, BlockPrior prior, double[] ties, Func<BlockVariational, BoundSums> sumsOf, BlockVariational start) : INewtonProblem
{
    /// <summary>
    /// An empty block of counts gets no wider factor, since its expected count e^(variance / 2) multiplies rounding errors.
    /// </summary>
    private const double LargestCountVariance = 25;

    private readonly int terms = design.Terms;
    private (BlockVariational Fit, BoundSums Sums) present = (start, sumsOf(start)), tried;
    private BlockVariational target = start;

    public BlockVariational Fit => present.Fit;

    public bool IsSettled => true;

    public double Solve()
    {
        var (fit, sums) = present;
        double ofEffect = Math.Pow(prior.EffectSd, -2), ofBeta = Math.Pow(prior.CoefficientSd, -2), gain = 0;
        double[] slopes = Spans.Tabulate(ties.Length, block => ties[block] - sums.Slopes[block] - (ofEffect * fit.Alpha[block]));
        double[] step = Spans.Tabulate(terms, term => design.TieSums[term] - sums.BetaSlopes[term] - (ofBeta * fit.Beta[term]));
        double[] reduced = [.. sums.BetaCurvature], precision = [.. sums.BetaSpread];
        double largest = design.Family.IsLogistic ? double.PositiveInfinity : LargestCountVariance;
        double[] variances = Array.ConvertAll(sums.Spreads, spread => Math.Min(largest, 1 / (spread + ofEffect)));
        for (int block = 0; block < ties.Length; block++)
        {
            double curvature = sums.Curvatures[block] + ofEffect;
            gain += (slopes[block] * slopes[block] / curvature) + (Math.Pow(Math.Log(variances[block] / fit.AlphaVariance[block]), 2) / 2);
            for (int term = 0; term < terms; term++)
            {
                double share = sums.Coupling[(block * terms) + term] / curvature;
                step[term] -= share * slopes[block];
                Spans.AddScaled(reduced.AsSpan(term * terms, term + 1), -share, sums.Coupling.AsSpan(block * terms));
            }
        }

        for (int diagonal = 0; diagonal < reduced.Length; diagonal += terms + 1)
        {
            (reduced[diagonal], precision[diagonal]) = (Math.Max(reduced[diagonal], 0) + ofBeta, precision[diagonal] + ofBeta);
        }

        gain += Newton.SolveDense(reduced, step).Gain;
        double EffectStep(int block) =>
            (slopes[block] - Spans.Dot(step, sums.Coupling.AsSpan(block * terms))) / (sums.Curvatures[block] + ofEffect);
        target = fit with
        {
            Beta = Spans.Tabulate(terms, term => fit.Beta[term] + step[term]),
            BetaCovariance = Cholesky.Inverse(Cholesky.FactorWithRidge(precision, terms), terms),
            Alpha = Spans.Tabulate(ties.Length, block => fit.Alpha[block] + EffectStep(block)),
            AlphaVariance = variances,
        };
        return gain;
    }

    /// <summary>The bound, but for the divergence of the labels.</summary>
    public double HeightAt(double share)
    {
        double[] Between(double[] from, double[] to) =>
            Spans.Tabulate(from.Length, index => ((1 - share) * from[index]) + (share * to[index]));
        var fit = share == 0 ? Fit : Fit with
        {
            Beta = Between(Fit.Beta, target.Beta),
            BetaCovariance = Between(Fit.BetaCovariance, target.BetaCovariance),
            Alpha = Between(Fit.Alpha, target.Alpha),
            AlphaVariance = Between(Fit.AlphaVariance, target.AlphaVariance),
        };
        tried = share == 0 ? present : (fit, sumsOf(fit));
        return design.LogConstant + Spans.Dot(ties, fit.Alpha) + Spans.Dot(design.TieSums, fit.Beta) - tried.Sums.Value - Divergence(fit);
    }

    public void Move(double share) => present = share > 0 ? tried : present;

    private double Divergence(BlockVariational fit)
    {
        static double Normal(double mean, double variance, double sd) => (((mean * mean) + variance) / (2 * sd * sd)) + Math.Log(sd) - 0.5;
        double OfEffect(int block) =>
            Normal(fit.Alpha[block], fit.AlphaVariance[block], prior.EffectSd) - (Math.Log(fit.AlphaVariance[block]) / 2);
        double OfCoefficient(int term) => Normal(fit.Beta[term], fit.BetaCovariance[term * (terms + 1)], prior.CoefficientSd);
        return Enumerable.Range(0, fit.Alpha.Length).Sum(OfEffect)
            + Enumerable.Range(0, terms).Sum(OfCoefficient)
            - Cholesky.LogDeterminant(Cholesky.FactorWithRidge(fit.BetaCovariance, terms), terms);
    }
}
