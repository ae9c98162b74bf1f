using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>
/// The special functions that laws are made of. A search takes shapes up to 10³⁰⁰, where a plain difference of two values of log Γ
/// would be a false peak, so each such difference is a function of its own.
/// </summary>
internal static class Transcendental
{
    /// <summary>From here on, a short series of the digamma function is better than a difference of two of its values.</summary>
    private const double Large = 1e3;

    /// <summary>From this shape on a gamma law's cube root is normal to 8 digits, and Math.NET's series grow slow.</summary>
    private const double HugeShape = 1e7;

    public static Pointwise LogGamma { get; } =
        new("LogGamma", x => x >= 0 ? Special.LogGamma(x) : double.NaN, (x, _) => Digamma(x)) { IsDear = true };

    /// <summary>log Γ(x + steps) − log Γ(x). The steps are data.</summary>
    public static Pointwise LogRising { get; } = new(
        "LogRising", (x, steps, _) => x >= 0 ? Special.LogRising(x, steps) : double.NaN, (x, steps, _, _) => DigammaRise(x, steps))
    {
        IsDear = true,
    };

    /// <summary>a log a − a − log Γ(a): the log density at 1 of a gamma law of mean 1 and shape a.</summary>
    public static Pointwise GammaPeak { get; } = new(
        "GammaPeak",
        a => a >= 0 ? LogPdf.Gamma(1, a, a) : double.NaN,
        (a, _) => a < Large ? Math.Log(a) - Digamma(a) : (0.5 + (1 / (12 * a))) / a);

    /// <summary>The log density at 0 of a standard t law with some degrees of freedom.</summary>
    public static Pointwise StudentPeak { get; } = new(
        "StudentPeak",
        freedom => freedom >= 0 ? Special.LogStudentPeak(freedom, 1) : double.NaN,
        (freedom, _) => freedom < Large ? (DigammaRise(freedom / 2, 0.5) - (1 / freedom)) / 2 : 0.25 / freedom / freedom);

    public static Pointwise LogNormalCdf { get; } = new("LogNormalCdf", LogPhi, (z, y) => Math.Exp(LogPdf.Normal(z, 0, 1) - y));

    /// <summary>log P(Z ≤ z) for a standard t law, from z and the degrees of freedom.</summary>
    public static Pointwise LogStudentCdf { get; } = new(
        "LogStudentCdf",
        (z, freedom, _) => LogStudent(z, freedom),
        (z, freedom, _, y) => Math.Exp(LogPdf.StudentT(z, freedom, 0, 1) - y),
        (z, freedom, _, _) => (LogStudent(z, Up(freedom)) - LogStudent(z, Down(freedom))) / (Up(freedom) - Down(freedom)));

    /// <summary>log P(X ≤ x) for a beta law, from x and the two shapes.</summary>
    public static Pointwise LogBetaCdf { get; } = new(
        "LogBetaCdf",
        LogBeta,
        (x, a, b, y) => x is > 0 and < 1 ? Math.Exp(LogPdf.Beta(x, a, b) - y) : 0,
        (x, a, b, _) => (LogBeta(x, Up(a), b) - LogBeta(x, Down(a), b)) / (Up(a) - Down(a)),
        (x, a, b, _) => (LogBeta(x, a, Up(b)) - LogBeta(x, a, Down(b))) / (Up(b) - Down(b)));

    /// <summary>log P(X ≤ x) for a gamma law of rate 1, from x and the shape.</summary>
    public static Pointwise LogGammaCdf { get; } = GammaTail("LogGammaCdf", 1);

    /// <summary>log P(X > x) for the same.</summary>
    public static Pointwise LogGammaTail { get; } = GammaTail("LogGammaTail", -1);

    // The incomplete functions have no closed derivative in their shapes, and central differences give 8 digits.
    private static double Up(double shape) => shape + (1e-4 * Math.Min(shape, Math.Sqrt(shape)));

    private static double Down(double shape) => (2 * shape) - Up(shape);

    private static double Digamma(double x) => x > 0 ? SpecialFunctions.DiGamma(x) : double.NaN;

    private static double DigammaRise(double x, double steps) =>
        steps == 0 ? 0
        : x < Large ? Digamma(x + steps) - Digamma(x)
        : Special.Log1p(steps / x) + (steps / x / (x + steps) * (0.5 + (((1 / x) + (1 / (x + steps))) / 12)));

    private static double LogPhi(double z)
    {
        const double Underflows = -35;
        double r = 1 / (z * z);
        return z < Underflows ? LogPdf.Normal(z, 0, 1) - Math.Log(-z) + Special.Log1p(-r * (1 - (3 * r * (1 - (5 * r * (1 - (7 * r)))))))
            : z < 0 ? Math.Log(SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2)
            : Special.Log1p(-SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2);
    }

    private static double LogStudent(double z, double freedom)
    {
        if (freedom > HugeShape)
        {
            return LogPhi(z);
        }

        double tail = freedom == 1 ? Math.Atan2(1, Math.Abs(z)) / Math.PI
            : Math.Abs(z) < 1 ? (1 - Math.Exp(LogBeta(z * z / (freedom + (z * z)), 0.5, freedom / 2))) / 2
            : Math.Exp(LogBeta(freedom / (freedom + (z * z)), freedom / 2, 0.5)) / 2;
        return z < 0 ? Math.Log(tail) : Special.Log1p(-tail);
    }

    private static double LogBeta(double x, double a, double b) =>
        !(a >= 0 && b >= 0 && double.IsFinite(a + b)) || double.IsNaN(x) ? double.NaN
        : x <= 0 ? double.NegativeInfinity
        : x >= 1 ? 0
        : b > HugeShape * a ? LogIncompleteGamma(-b * Special.Log1p(-x), a, 1)
        : a > HugeShape * b ? LogIncompleteGamma(-a * Math.Log(x), b, -1)
        : Math.Min(a, b) > HugeShape ? LogPhi((x - (a / (a + b))) * Math.Sqrt((a + b) / a * (a + b) / b * (a + b)))
        : Math.Log(SpecialFunctions.BetaRegularized(a, b, x));

    /// <summary>The side is 1 for the mass below x, and −1 for that above.</summary>
    private static double LogIncompleteGamma(double x, double shape, int side) =>
        !(shape > 0) || double.IsNaN(x) ? double.NaN
        : x <= 0 || double.IsPositiveInfinity(x) ? (x * side > 0 || (x == 0 && side < 0) ? 0 : double.NegativeInfinity)
        : shape > HugeShape ? LogPhi(side * 3 * Math.Sqrt(shape) * (Math.Cbrt(x / shape) - 1 + (1 / (9 * shape))))
        : Math.Log(side > 0 ? SpecialFunctions.GammaLowerRegularized(shape, x) : SpecialFunctions.GammaUpperRegularized(shape, x));

    private static Pointwise GammaTail(string name, int side) => new(
        name,
        (x, shape, _) => LogIncompleteGamma(x, shape, side),
        (x, shape, _, y) => side * Math.Exp(LogPdf.Gamma(x, shape, 1) - y),
        (x, shape, _, _) =>
            (LogIncompleteGamma(x, Up(shape), side) - LogIncompleteGamma(x, Down(shape), side)) / (Up(shape) - Down(shape)));
}
