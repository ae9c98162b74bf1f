using static Sbs.Models.Expr;
using static Sbs.Models.LawArgument;
using static Sbs.Models.LawKind;

namespace Sbs.Models;

/// <summary>The families of laws of whole numbers. Their values are always data.</summary>
internal static class CountLaws
{
    /// <summary>Stands for the cut points before the first and after the last.</summary>
    private const double Far = 1e200;

    /// <summary>From this shape on a negative binomial's tails are a Poisson's to 7 digits, and its own formula has no more.</summary>
    private const double PoissonShape = 1e8;

    public static LawKind Poisson { get; } = new(
        "Poisson",
        [NotNegative("mean")],
        _ => UpTo(double.PositiveInfinity),
        (y, a) => TimesLog(y, a[0]) - a[0] - LogGamma(y + 1),
        Each((a, random) => Arrivals(Math.Log(a[0]), random)))
    {
        LogTail = (y, a, above) => Map(above ? Transcendental.LogGammaCdf : Transcendental.LogGammaTail, a[0], y + 1),
        ConcaveIn = (0, Elementary.Exp),
    };

    public static LawKind NegativeBinomial { get; } = new(
        "NegativeBinomial",
        [NotNegative("mean"), Positive("shape")],
        _ => UpTo(double.PositiveInfinity),
        (y, a) =>
        {
            var logOdds = Log(a[0]) - Log(a[1]);
            var events = a[0].Operation == Elementary.Exp ? y * Softplus(-logOdds) : Weigh(y, Softplus(-logOdds));
            return LogRising(a[1], y) - LogGamma(y + 1) - events - (a[1] * Softplus(logOdds));
        },
        Each((a, random) => Arrivals(Math.Log(a[0] / a[1]) + random.LogGamma(a[1]), random)))
    {
        LogTail = (y, a, above) => Min(a[1], PoissonShape) is var shape && above
            ? Map(Transcendental.LogBetaCdf, a[0] / (a[0] + shape), y + 1, shape)
            : Map(Transcendental.LogBetaCdf, shape / (a[0] + shape), shape, y + 1),
        ConcaveIn = (0, Elementary.Exp),
    };

    public static LawKind Binomial { get; } = new(
        "Binomial",
        [Count("number of trials"), Probability("probability")],
        a => UpTo(a[0]),
        (y, a) => a[1].ArgumentOf(Elementary.Logistic) is not { } logOdds
            ? LogChoose(a[0], y) + Weigh(y, Log(a[1])) + Weigh(a[0] - y, LogComplement(a[1]))
            : a[0].Is(1) ? -Softplus((1 - (2 * y)) * logOdds)
            : LogChoose(a[0], y) - (y * Softplus(-logOdds)) - ((a[0] - y) * Softplus(logOdds)),
        Each((a, random) => random.Binomial((long)a[0], a[1])))
    {
        LogTail = (y, a, above) =>
            above ? Map(Transcendental.LogBetaCdf, a[1], y + 1, a[0] - y) : Map(Transcendental.LogBetaCdf, 1 - a[1], a[0] - y, y + 1),
        ConcaveIn = (1, Elementary.Logistic),
    };

    public static LawKind BetaBinomial { get; } = new(
        "BetaBinomial",
        [Count("number of trials"), Positive("first shape"), Positive("second shape")],
        a => UpTo(a[0]),
        (y, a) => LogChoose(a[0], y) + LogRising(a[1], y) + LogRising(a[2], a[0] - y) - LogRising(a[1] + a[2], a[0]),
        Each((a, random) => random.Binomial((long)a[0], Spans.Logistic(random.LogGamma(a[1]) - random.LogGamma(a[2])))));

    public static LawKind Categorical { get; } = new(
        "Categorical",
        [NotNegative("probability")],
        a => UpTo(a[0].Shape.Width - 1),
        (y, a) =>
        {
            var codes = y.Spread(Shape.Common(y.Shape, a[0].Shape.PerRow)!.Value);
            int Place(int cell) => (cell % a[0].Shape.PerRow.Length * a[0].Shape.Width) + (int)codes.Values![cell];
            return LogShares(a[0]).Pick(Spans.Tabulate(codes.Length, Place), codes.Shape);
        },
        (a, shape, random) => Spans.Tabulate<double>(shape.Length, cell =>
            random.Category(a[0].Values.AsSpan(cell % a[0].Shape.PerRow.Length * a[0].Shape.Width, a[0].Shape.Width))))
    {
        ShapeOf = a => a[0].Shape.Rank > 0 ? a[0].Shape.PerRow : throw Mistake.InShape("Categorical", "a vector or a matrix", a[0]),
    };

    /// <summary>The difference of two logistic functions is their product times a factor that depends on the cut points alone.</summary>
    public static LawKind OrderedLogistic { get; } = new(
        "OrderedLogistic",
        [Real("predictor"), Real("cut point")],
        a => UpTo(a[1].Length),
        (y, a) =>
        {
            int[] codes = Array.ConvertAll(y.Values!, code => (int)code);
            Expr below = Join(-Far, a[1]), above = Join(a[1], Far);
            return Map(Elementary.LogOneMinusExp, below - above).Pick(codes, y.Shape)
                - Softplus(a[0] - above.Pick(codes, y.Shape)) - Softplus(below.Pick(codes, y.Shape) - a[0]);
        },
        (a, shape, random) => Array.ConvertAll(
            NumberLaws.Logistic.Draw([a[0], 1], shape, random), latent => (double)a[1].Values!.Count(cut => cut < latent)))
    {
        ShapeOf = a => a[1].Shape.Rank == 1 && IsBelow(Join(-Far, a[1]), Join(a[1], Far)).Values?.Contains(0) != true
            ? a[0].Shape
            : throw Mistake.InShape("OrderedLogistic", "a vector of rising cut points", a[1]),
        ConcaveIn = (0, null),
    };

    public static LawKind Multinomial { get; } = new(
        "Multinomial",
        [Count("number of trials"), NotNegative("probability")],
        _ => UpTo(double.PositiveInfinity) with { Variate = Variate.Counts },
        (y, a) => Array.Exists((RowSums(y) - a[0]).Values!, excess => excess != 0)
            ? throw Mistake.Of($"Each row of the counts {y} must add up to the number of trials, {a[0]}.")
            : LogGamma(a[0] + 1) + RowSums(Weigh(y, LogShares(a[1])) - LogGamma(y + 1)),
        EachRow(1, (shares, a, row, random) =>
        {
            var counts = new double[shares.Length];
            random.Multinomial((long)a[0].Values![row % a[0].Length], shares, counts);
            return counts;
        }))
    {
        ShapeOf = a => (a[0].Shape, a[1].Shape) switch
        {
            ({ Rank: 0 }, { Rank: > 0 }) => a[1].Shape,
            ({ Rank: 1 }, { Rank: 1 }) => Shape.Matrix(a[0].Length, a[1].Length),
            ({ Rank: 1 }, { Rank: 2 }) when a[0].Length == a[1].Shape.Rows => a[1].Shape,
            _ => throw Mistake.InShapes("'Multinomial'", a[0], a[1]),
        },
    };

    private static Support UpTo(Expr most) => new(Variate.Count, 0, most);

    private static double Arrivals(double logMean, RandomSource random) => Family.Poisson.Draw(1, logMean, 1, random);

    private static Expr TimesLog(Expr count, Expr mean) => mean.Operation == Elementary.Exp ? count * Log(mean) : Weigh(count, Log(mean));

    private static Expr LogRising(Expr x, Expr steps) => Map(Transcendental.LogRising, x, steps);

    private static Expr LogChoose(Expr total, Expr chosen) => LogRising(total - chosen + 1, chosen) - LogGamma(chosen + 1);

    /// <summary>The logs of weights that are scaled to a sum of 1 in each row.</summary>
    private static Expr LogShares(Expr weights) => Log(weights) is var logs ? logs - LogSumExp(logs).AlongRows(logs.Shape) : 0;
}
