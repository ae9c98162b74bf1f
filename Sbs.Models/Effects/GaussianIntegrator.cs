using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>
/// Integrates the effects and the coefficients of a Gaussian response out exactly. The rows are summed once, so a value costs one
/// factorisation of [Z X]ᵀ[Z X] + σ²·(the prior's precision).
/// </summary>
internal sealed class GaussianIntegrator : Integrator, ILaplaceMarginal
{
    private readonly MixedProblem problem;
    private readonly EffectDesign design;
    private readonly CoefficientPrior prior;
    private readonly BorderedCholesky products;
    private readonly Pool<(BorderedCholesky Factor, double[] Solution)> pool;

    /// <summary>Coefficients are counted from these, which nearly fit, so that a large mean does not cancel in the sums.</summary>
    private readonly double[] origin;

    private readonly double[] crossProducts;
    private readonly double squares, observations;

    public GaussianIntegrator(MixedProblem problem, EffectDesign design)
    {
        (this.problem, this.design, prior, products) = (problem, design, CoefficientPrior.Of(problem), design.NewCurvature());
        pool = new(() => (design.NewCurvature(), new double[design.Unknowns]));
        double[] counts = new double[design.PaddedRows], weighted = new double[design.PaddedRows];
        (problem.Counts ?? Spans.Tabulate(problem.Rows, _ => 1.0)).CopyTo(counts, 0);
        design.Curvature(counts, products, withCoefficients: true);
        (origin, crossProducts, observations) = ([.. prior.Means], new double[design.Unknowns], Spans.Sum(counts));

        // Ridge regressions without the effects, each with the variance that the one before left.
        const int Rounds = 3;
        for (int round = 0; round <= Rounds; round++)
        {
            double[] residuals = Magnitudes.Residuals(problem, origin);
            Spans.Multiply(counts, residuals, weighted.AsSpan(0, problem.Rows));
            design.Gradient(weighted, crossProducts);
            (squares, Spread) = (Spans.Dot(residuals, weighted), Magnitudes.Of(residuals));
            if (round < Rounds)
            {
                double[] step = crossProducts[design.Effects..], curvature = [.. products.Corner];
                prior.AddGradient(origin, Spread * Spread, step);
                prior.AddCurvature(Spread * Spread, curvature);
                Newton.SolveDense(curvature, step);
                Spans.AddScaled(origin, 1, step);
            }
        }
    }

    public double Spread { get; }

    public LaplaceValue? At(Variances variances, CoefficientPrior prior, double[] near)
    {
        using var lease = pool.Rent();
        var (factor, solution) = lease.Item;
        if (Integrate(variances, prior, factor, solution) is not var (logLikelihood, rounding))
        {
            return null;
        }

        double[] precision = [.. factor.Corner];
        Spans.Scale(precision, 1 / variances.Scale);
        return new(logLikelihood, Coefficients(factor, solution), precision, rounding);
    }

    public override Integral? At(Reals coordinates, IntegralSetup setup, Key key, RandomSource? forEffects = null)
    {
        using var lease = pool.Rent();
        var (factor, solution) = lease.Item;
        if (Variances.At(problem, coordinates.AsSpan()) is not { } variances
            || Integrate(variances, prior, factor, solution) is not var (logLikelihood, rounding))
        {
            return null;
        }

        AddNoise(solution.AsSpan(design.Effects), variances.Scale, key.Open());
        Reals parameters = [.. Coefficients(factor, solution), .. variances.Values];
        if (forEffects is not null)
        {
            AddNoise(solution.AsSpan(0, design.Effects), variances.Scale, forEffects);
            factor.SolveUpper(solution);
        }

        return new(logLikelihood + variances.LogPrior, parameters, rounding, forEffects is null ? null : design.Prior.ByTerm(solution));
    }

    private static void AddNoise(Span<double> values, double sd, RandomSource random)
    {
        foreach (ref double value in values)
        {
            value += sd * random.Normal();
        }
    }

    /// <summary>Leaves the factor L, and Lᵀ times the mode.</summary>
    private (double LogLikelihood, double Rounding)? Integrate(
        Variances variances, CoefficientPrior coefficients, BorderedCholesky factor, double[] solution)
    {
        double variance = variances.Scale * variances.Scale;
        factor.CopyFrom(products);
        design.Prior.AddCurvature(variances, variance, factor.Sparse.Cells);
        coefficients.AddCurvature(variance, factor.Corner);
        if (!factor.Factor())
        {
            return null;
        }

        crossProducts.CopyTo(solution, 0);
        coefficients.AddGradient(origin, variance, solution.AsSpan(design.Effects));
        factor.SolveLower(solution);
        double explained = Spans.Dot(solution, solution);
        double logLikelihood = variances.LogPeak + coefficients.LogDensity(origin) - ((squares - explained) / (2 * variance))
            + ((design.Unknowns - observations) * (Math.Log(variances.Scale) + Constants.LogSqrt2Pi)) - factor.LogDeterminant;
        double rounding = Integral.Epsilon * ((Math.Max(squares, explained) / variance) + factor.Amplification);
        return rounding < Integral.MostRounding && double.IsFinite(logLikelihood) ? (logLikelihood, rounding) : null;
    }

    private double[] Coefficients(BorderedCholesky factor, double[] solution)
    {
        double[] coefficients = solution[design.Effects..];
        Cholesky.SolveUpper(factor.Corner, coefficients);
        Spans.AddScaled(coefficients, 1, origin);
        return coefficients;
    }
}
