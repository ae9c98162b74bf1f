using MathNet.Numerics;
using static Sbs.Models.Expr;
using static Sbs.Models.LawArgument;
using static Sbs.Models.LawKind;

namespace Sbs.Models;

/// <summary>The families of laws of real numbers.</summary>
internal static class NumberLaws
{
    public static LawKind Flat { get; } =
        new("Flat", [], Line, (_, _) => 0, (_, _, _) => throw Mistake.Of("A flat law cannot be drawn from."))
        {
            IsConcaveInValues = true,
        };

    public static LawKind Normal { get; } = Symmetric(
        "Normal",
        [Real("mean"), Positive("sd")],
        (z, _) => (-0.5 * Square(z), -Constants.LogSqrt2Pi),
        (z, _) => Map(Transcendental.LogNormalCdf, z),
        (_, random) => random.Normal(),
        isConcave: true);

    public static LawKind StudentT { get; } = Symmetric(
        "StudentT",
        [Positive("degrees of freedom"), Real("location"), Positive("scale")],
        (z, a) => (-0.5 * (a[0] + 1) * Log1p(Square(z) / a[0]), Map(Transcendental.StudentPeak, a[0])),
        (z, a) => Map(Transcendental.LogStudentCdf, z, a[0]),
        (a, random) => random.Normal() * Math.Sqrt(a[0] / 2) * Math.Exp(-random.LogGamma(a[0] / 2) / 2),
        isConcave: false);

    public static LawKind Cauchy { get; } = Symmetric(
        "Cauchy",
        [Real("location"), Positive("scale")],
        (z, _) => (-Log1p(Square(z)), -Constants.LnPi),
        (z, _) => Map(Transcendental.LogStudentCdf, z, 1),
        (_, random) => Math.Tan(Math.PI * (random.Uniform() - 0.5)),
        isConcave: false);

    /// <summary>Concave, but its kink would defeat the Newton steps that concavity is asked about for.</summary>
    public static LawKind Laplace { get; } = Symmetric(
        "Laplace",
        [Real("location"), Positive("scale")],
        (z, _) => (-Abs(z), -Constants.Ln2),
        (z, _) => Choose(IsBelow(z, 0), z - Constants.Ln2, Log1p(-0.5 * Exp(-Max(z, 0)))),
        (_, random) => Math.Log(random.Uniform() / random.Uniform()),
        isConcave: false);

    public static LawKind Logistic { get; } = Symmetric(
        "Logistic",
        [Real("location"), Positive("scale")],
        (z, _) => (z - (2 * Softplus(z)), 0),
        (z, _) => -Softplus(-z),
        (_, random) => random.Uniform() is var share ? Math.Log(share / (1 - share)) : 0,
        isConcave: true);

    public static LawKind HalfNormal { get; } = Half(Normal);

    public static LawKind HalfCauchy { get; } = Half(Cauchy);

    public static LawKind LogNormal { get; } = new(
        "LogNormal",
        [Real("mean of the log"), Positive("sd of the log")],
        AboveZero,
        (x, a) => Log(x) is var log ? Normal.LogDensity(log, a) - log : 0,
        Each((a, random) => Math.Exp(a[0] + (a[1] * random.Normal()))))
    {
        LogTail = (x, a, above) => Normal.LogTail!(Log(x), a, above),
        Scale = (1, 1),
        ConcaveIn = (0, null),
    };

    public static LawKind Uniform { get; } = new(
        "Uniform",
        [Real("lower bound"), Real("upper bound")],
        a => new(Variate.Number, a[0], a[1]),
        (_, a) => -Log(a[1] - a[0]),
        Each((a, random) => a[0] + ((a[1] - a[0]) * random.Uniform())))
    {
        LogTail = (x, a, above) => Log((above ? a[1] - x : x - a[0]) / (a[1] - a[0])),
    };

    public static LawKind Exponential { get; } = new(
        "Exponential",
        [Positive("rate")],
        FromZero,
        (x, a) => Log(a[0]) - (a[0] * x),
        Each((a, random) => -Math.Log(random.Uniform()) / a[0]))
    {
        LogTail = (x, a, above) => FromHazard(a[0] * x, above),
        Scale = (0, -1),
        ConcaveIn = (0, Elementary.Exp),
    };

    public static LawKind Weibull { get; } = new(
        "Weibull",
        [Positive("shape"), Positive("scale")],
        AboveZero,
        (x, a) => a[0] * (Log(x) - Log(a[1])) is var logHazard ? Log(a[0]) - Log(x) + (logHazard - Exp(logHazard)) : 0,
        Each((a, random) => a[1] * Math.Pow(-Math.Log(random.Uniform()), 1 / a[0])))
    {
        LogTail = (x, a, above) => FromHazard(Exp(a[0] * (Log(x) - Log(a[1]))), above),
        Scale = (1, 1),
        ConcaveIn = (1, Elementary.Exp),
    };

    public static LawKind Gamma { get; } = new(
        "Gamma",
        [Positive("shape"), Positive("rate")],
        AboveZero,
        (x, a) => GammaOfMeanOne(x * (a[1] / a[0]), a[0]) - Log(x),
        Each((a, random) => Math.Exp(random.LogGamma(a[0])) / a[1]))
    {
        LogTail = (x, a, above) => Map(above ? Transcendental.LogGammaTail : Transcendental.LogGammaCdf, x * a[1], a[0]),
        Scale = (1, -1),
    };

    public static LawKind InverseGamma { get; } = new(
        "InverseGamma",
        [Positive("shape"), Positive("scale")],
        AboveZero,
        (x, a) => GammaOfMeanOne(a[1] / a[0] / x, a[0]) - Log(x),
        Each((a, random) => a[1] * Math.Exp(-random.LogGamma(a[0]))))
    {
        LogTail = (x, a, above) => Map(above ? Transcendental.LogGammaCdf : Transcendental.LogGammaTail, a[1] / x, a[0]),
        Scale = (1, 1),
    };

    public static LawKind Beta { get; } = new(
        "Beta",
        [Positive("first shape"), Positive("second shape")],
        _ => new(Variate.Number, 0, 1) { IsOpen = true },
        (x, a) => a[0] + a[1] is var total ? Share(x, a[0], total) + Share(1 - x, a[1], total) - Map(Transcendental.GammaPeak, total) : 0,
        Each((a, random) => Spans.Logistic(random.LogGamma(a[0]) - random.LogGamma(a[1]))))
    {
        LogTail = (x, a, above) =>
            above ? Map(Transcendental.LogBetaCdf, 1 - x, a[1], a[0]) : Map(Transcendental.LogBetaCdf, x, a[0], a[1]),
    };

    /// <summary>One share's factor of a beta or Dirichlet density: a gamma density whose rate is the total of the shapes.</summary>
    public static Expr Share(Expr x, Expr shape, Expr total) => GammaOfMeanOne(x * (total / shape), shape) - Log(x);

    /// <summary>The log density of log m. What the shape multiplies is never positive, so a huge shape makes no false peak.</summary>
    private static Expr GammaOfMeanOne(Expr m, Expr shape) => (shape * (Log(m) - (m - 1))) + Map(Transcendental.GammaPeak, shape);

    private static Expr FromHazard(Expr cumulative, bool above) => above ? -cumulative : Map(Elementary.LogOneMinusExp, -cumulative);

    private static Support Line(Expr[] _) => new(Variate.Number);

    private static Support FromZero(Expr[] _) => new(Variate.Number, 0, double.PositiveInfinity);

    private static Support AboveZero(Expr[] arguments) => FromZero(arguments) with { IsOpen = true };

    /// <summary>A family whose last two arguments shift and stretch a standard law that is symmetric about 0.</summary>
    private static LawKind Symmetric(
        string name,
        LawArgument[] arguments,
        Func<Expr, Expr[], (Expr Varying, Expr Constant)> logDensity,
        Func<Expr, Expr[], Expr> logBelow,
        Func<double[], RandomSource, double> draw,
        bool isConcave) => new(
            name,
            arguments,
            Line,
            (x, a) => logDensity((x - a[^2]) / a[^1], a) is var (varying, constant) ? varying + (constant - Log(a[^1])) : 0,
            Each((a, random) => a[^2] + (a[^1] * draw(a, random))))
        {
            LogTail = (x, a, above) => logBelow((above ? a[^2] - x : x - a[^2]) / a[^1], a),
            Scale = (arguments.Length - 1, 1),
            ConcaveIn = isConcave ? (arguments.Length - 2, null) : null,
            IsConcaveInValues = isConcave,
        };

    private static LawKind Half(LawKind whole) => new(
        $"Half{whole.Name}",
        [whole.Arguments[1]],
        FromZero,
        (x, a) => whole.LogDensity(x, [0, a[0]]) + Constants.Ln2,
        (a, shape, random) => Array.ConvertAll(whole.Draw([0, a[0]], shape, random), Math.Abs))
    {
        LogTail = (x, a, above) => FromHazard(-(whole.LogTail!(x, [0, a[0]], true) + Constants.Ln2), above),
        Scale = (0, 1),
    };
}
