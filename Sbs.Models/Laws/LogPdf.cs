using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>
/// Normalised log densities and log probabilities, accurate for arguments from 10⁻³⁰⁰ to 10³⁰⁰. None allocates. Each gives −∞
/// outside its support, and for a scale or shape that is not positive and finite. None gives NaN unless it is given NaN.
/// </summary>
public static class LogPdf
{
    private const double Never = double.NegativeInfinity;

    /// <summary>Up to this count Math.NET has a table of factorials, and the textbook forms are the faster and keep 12 digits.</summary>
    private const int FewCounts = 170;

    /// <summary>How far rounding may have taken the sum of shares from 1.</summary>
    private const double SumTolerance = 1e-8;

    /// <summary>Normal, with a standard deviation.</summary>
    public static double Normal(double x, double mean, double sd) =>
        sd <= 0 ? Never : OrNever((-Square((x - mean) / sd) / 2) - (Math.Log(sd) + Constants.LogSqrt2Pi), x, mean, sd);

    /// <summary>Independent normal values.</summary>
    public static double Normal(ReadOnlySpan<double> values, double mean, double sd)
    {
        double sum = (-SumOfSquares(values, mean, sd) / 2) - (values.Length * (Math.Log(sd) + Constants.LogSqrt2Pi));
        return sd <= 0 ? Never : double.IsNaN(sum) && values.Contains(double.NaN) ? double.NaN : OrNever(sum, mean, sd);
    }

    /// <summary>A normal law of mean 0, folded onto x ≥ 0.</summary>
    public static double HalfNormal(double x, double sd) => x < 0 ? Never : Constants.Ln2 + Normal(x, 0, sd);

    /// <summary>A value whose logarithm is normal with this mean and sd.</summary>
    public static double LogNormal(double x, double logMean, double logSd)
    {
        double logX = Math.Log(x);
        return x <= 0 ? Never : Normal(logX, logMean, logSd) - logX;
    }

    /// <summary>Cauchy.</summary>
    public static double Cauchy(double x, double location, double scale) =>
        scale <= 0 ? Never : OrNever(-Constants.LnPi - Math.Log(scale) - LogOnePlusSquare(x, location, scale, 1), x, location, scale);

    /// <summary>A Cauchy law at 0, folded onto x ≥ 0.</summary>
    public static double HalfCauchy(double x, double scale) => x < 0 ? Never : Constants.Ln2 + Cauchy(x, 0, scale);

    /// <summary>Student t. Infinite degrees of freedom give the normal law.</summary>
    public static double StudentT(double x, double degreesOfFreedom, double location, double scale)
    {
        if (scale <= 0 || degreesOfFreedom <= 0)
        {
            return Never;
        }

        if (double.IsPositiveInfinity(degreesOfFreedom))
        {
            return Normal(x, location, scale);
        }

        double fall = OrNever(-(degreesOfFreedom + 1) / 2 * LogOnePlusSquare(x, location, scale, degreesOfFreedom), x, location, scale);
        return Special.LogStudentPeak(degreesOfFreedom, 1) - Math.Log(scale) + fall;
    }

    /// <summary>Uniform between two bounds.</summary>
    public static double Uniform(double x, double lower, double upper) =>
        x < lower || x > upper || upper <= lower ? Never : double.IsNaN(x) ? x : -Special.LogDistance(upper, lower);

    /// <summary>Exponential, with a rate.</summary>
    public static double Exponential(double x, double rate) => x < 0 || rate <= 0 ? Never : OrNever(Math.Log(rate) - (rate * x), x, rate);

    /// <summary>Gamma, with a shape and a rate.</summary>
    public static double Gamma(double x, double shape, double rate) =>
        x <= 0 || shape <= 0 || rate <= 0 ? Never : OrNever(SaddlePoint.Gamma(x, shape, rate), x, shape, rate);

    /// <summary>Inverse gamma, with a shape and a scale.</summary>
    public static double InverseGamma(double x, double shape, double scale) =>
        x <= 0 || shape <= 0 || scale <= 0 ? Never : OrNever(SaddlePoint.InverseGamma(x, shape, scale), x, shape, scale);

    /// <summary>Beta.</summary>
    public static double Beta(double x, double a, double b) =>
        x is < 0 or > 1 || a <= 0 || b <= 0 ? Never : OrNever(SaddlePoint.Beta(x, a, b), x, a, b);

    /// <summary>Dirichlet, as a density on all the values but the last.</summary>
    public static double Dirichlet(ReadOnlySpan<double> values, ReadOnlySpan<double> shapes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shapes.Length, values.Length);
        for (int index = 0; index < values.Length; index++)
        {
            if (values[index] < 0 || shapes[index] <= 0)
            {
                return Never;
            }
        }

        return Math.Abs(Spans.Sum(values) - 1) > SumTolerance ? Never : OrNever(SaddlePoint.Dirichlet(values, shapes), values, shapes);
    }

    /// <summary>Multivariate normal, with a covariance matrix that is given row by row.</summary>
    public static double MultivariateNormal(ReadOnlySpan<double> values, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        int size = values.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(mean.Length, size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(covariance.Length, size * size);
        using var scratch = new Scratch<double>(size * (size + 1));
        Span<double> factor = scratch.Span[size..], standard = scratch.Span[..size];
        values.CopyTo(standard);
        Spans.AddScaled(standard, -1, mean);
        double logVolume = SymmetricMatrix.LogVolume(covariance, factor, size);
        Cholesky.SolveLower(factor, standard);
        double sum = (-Spans.Dot(standard, standard) / 2) - logVolume - (size * Constants.LogSqrt2Pi);
        return covariance.Contains(double.NaN) ? double.NaN : OrNever(sum, values, mean);
    }

    /// <summary>The LKJ law of a correlation matrix, which is given row by row. A shape of 1 is uniform.</summary>
    public static double Lkj(ReadOnlySpan<double> correlation, double shape)
    {
        int size = (int)Math.Sqrt(correlation.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(correlation.Length, size * size);
        using var scratch = new Scratch<double>(correlation.Length);
        double sum = 2 * (shape - 1) * SymmetricMatrix.LogVolume(correlation, scratch.Span, size);
        for (int later = 0; later < size; later++)
        {
            sum -= later == 0 || !(shape > 0) ? 0 : later * Special.LogBeta(0.5, shape + ((later - 1) / 2.0));
            sum += Math.Abs(correlation[later * (size + 1)] - 1) > SumTolerance ? Never : 0;
        }

        return shape <= 0 ? Never : OrNever(sum, correlation, [shape]);
    }

    /// <summary>An event, given the log odds of its happening.</summary>
    public static double BernoulliLogit(bool happened, double logOdds) => -Spans.Softplus(happened ? -logOdds : logOdds);

    /// <summary>Binomial.</summary>
    public static double Binomial(int successes, int trials, double probability) =>
        successes < 0 || successes > trials || probability is < 0 or > 1 ? Never
        : trials <= FewCounts ? Multinomial([successes, trials - successes], [probability, 1 - probability])
        : SaddlePoint.Binomial(successes, trials, probability);

    /// <summary>Multinomial, with its coefficient.</summary>
    public static double Multinomial(ReadOnlySpan<int> counts, ReadOnlySpan<double> probabilities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(probabilities.Length, counts.Length);
        long total = 0;
        for (int index = 0; index < counts.Length; index++)
        {
            if (counts[index] < 0 || probabilities[index] is < 0 or > 1 + SumTolerance)
            {
                return Never;
            }

            total += counts[index];
        }

        if (total > FewCounts)
        {
            return SaddlePoint.Multinomial(counts, total, probabilities);
        }

        double sum = SpecialFunctions.FactorialLn((int)total);
        for (int index = 0; index < counts.Length; index++)
        {
            sum += LogPowerOverFactorial(probabilities[index], counts[index]);
        }

        return sum;
    }

    /// <summary>Poisson.</summary>
    public static double Poisson(int count, double mean) =>
        count < 0 || mean is < 0 or double.PositiveInfinity ? Never
        : count <= FewCounts ? LogPowerOverFactorial(mean, count) - mean
        : SaddlePoint.Poisson(count, mean);

    /// <summary>A mixture of two densities, given by their logs, with this weight on the first.</summary>
    public static double Mix(double weight, double logFirst, double logSecond)
    {
        static double Part(double share, double log) => OrNever(Math.Log(share) + log, share, log);
        return weight is < 0 or > 1 ? Never : Spans.LogSumExp([Part(weight, logFirst), Part(1 - weight, logSecond)]);
    }

    private static double Square(double x) => x * x;

    /// <summary>Inlined beside a call, the running sum would be kept in memory, which halves the speed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double SumOfSquares(ReadOnlySpan<double> values, double mean, double sd)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += Square((value - mean) / sd);
        }

        return sum;
    }

    private static double LogPowerOverFactorial(double x, int count) =>
        count == 0 ? 0 : (count * Math.Log(x)) - SpecialFunctions.FactorialLn(count);

    /// <summary>log(1 + z² / divisor) at z = (x − location) / scale, in logs where z² overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LogOnePlusSquare(double x, double location, double scale, double divisor)
    {
        double z = (x - location) / scale, ratio = z / divisor * z;
        return double.IsFinite(ratio)
            ? Special.Log1p(ratio)
            : Spans.Softplus((2 * (Special.LogDistance(x, location) - Math.Log(scale))) - Math.Log(divisor));
    }

    /// <summary>A NaN that no argument brought in is ∞ − ∞ or 0 × ∞: something is infinite, and the law has no mass there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OrNever(double value, double first, double second, double third = 0) =>
        double.IsNaN(value) && !double.IsNaN(first) && !double.IsNaN(second) && !double.IsNaN(third) ? Never : value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OrNever(double value, ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        double.IsNaN(value) && !first.Contains(double.NaN) && !second.Contains(double.NaN) ? Never : value;
}
