namespace Sbs.Models;

/// <summary>The usual functions, and the few that let a law treat some values apart.</summary>
internal static class Elementary
{
    private const double Huge = 1e300, Infinity = double.PositiveInfinity;

    public static Pointwise Exp { get; } = new("Exp", Math.Exp, (_, y) => y)
    {
        Code = Shortcut.Exp,
        AllValues = Within<LaneRules.Exp>(-Infinity, 709),
        AllSlopes = (_, result, slopes) => result.TryCopyTo(slopes),
    };

    public static Pointwise Log { get; } = new("Log", Math.Log, (x, _) => 1 / x)
    {
        Code = Shortcut.Log,
        AllValues = Within<LaneRules.Log>(1 / Huge, Huge),
        AllSlopes = (input, _, slopes) => Quotients(1, input, slopes),
    };

    public static Pointwise Log1p { get; } = new("Log1p", Special.Log1p, (x, _) => 1 / (1 + x))
    {
        AllValues = Within<LaneRules.LogOnePlus>(Math.BitIncrement(-1), Huge),
        AllSlopes = (input, _, slopes) =>
        {
            Lanewise.Apply<LaneRules.Add>(input, [1.0], slopes);
            return Quotients(1, slopes, slopes);
        },
    };

    public static Pointwise Sqrt { get; } = new("Sqrt", Math.Sqrt, (_, y) => Math.Min(0.5 / y, Huge))
    {
        AllValues = Within<LaneRules.Sqrt>(0, Infinity),
        AllSlopes = (_, result, slopes) => Quotients(0.5, result, slopes),
    };

    public static Pointwise Softplus { get; } = new("Softplus", Spans.Softplus, (x, _) => Spans.Logistic(x))
    {
        AllValues = Within<LaneRules.Softplus>(-Huge, Huge),
        AllSlopes = Within<LaneRules.Logistic>(-Infinity, Infinity),
    };

    public static Pointwise Logistic { get; } = new("Logistic", Spans.Logistic, (_, y) => y * (1 - y))
    {
        AllValues = Within<LaneRules.Logistic>(-700, Infinity),
        AllSlopes = (_, result, slopes) =>
        {
            Lanewise.Apply<LaneRules.Subtract>([1.0], result, slopes);
            Lanewise.Apply<LaneRules.Multiply>(slopes, result, slopes);
            return true;
        },
    };

    public static Pointwise Abs { get; } = new("Abs", Math.Abs, (x, _) => x > 0 ? 1 : x < 0 ? -1 : 0);

    public static Pointwise Sin { get; } = new("Sin", Math.Sin, (x, _) => Math.Cos(x));

    public static Pointwise Cos { get; } = new("Cos", Math.Cos, (x, _) => -Math.Sin(x));

    public static Pointwise Tanh { get; } = new("Tanh", Math.Tanh, (_, y) => 1 - (y * y));

    public static Pointwise Pow { get; } = new(
        "Pow",
        (x, power, _) => Math.Pow(x, power),
        (x, power, _, y) => x != 0 ? power * y / x : power == 0 ? 0 : power * Math.Pow(x, power - 1),
        (x, _, _, y) => y == 0 ? 0 : y * Math.Log(x));

    public static Pointwise Max { get; } =
        new("Max", (a, b, _) => Math.Max(a, b), (a, b, _, _) => a >= b ? 1 : 0, (a, b, _, _) => a >= b ? 0 : 1);

    public static Pointwise Min { get; } =
        new("Min", (a, b, _) => Math.Min(a, b), (a, b, _, _) => a <= b ? 1 : 0, (a, b, _, _) => a <= b ? 0 : 1);

    /// <summary>log(1 − eˣ), by Mächler's two forms.</summary>
    public static Pointwise LogOneMinusExp { get; } = new(
        "LogOneMinusExp",
        x => x > -0.7 ? Math.Log(-2 * Math.Exp(x / 2) * Math.Sinh(x / 2)) : Special.Log1p(-Math.Exp(x)),
        (x, y) => -Math.Exp(x - y));

    /// <summary>A count times a log probability. What happens no times may be impossible.</summary>
    public static Pointwise Weigh { get; } = new(
        "Weigh",
        (count, log, _) => count == 0 && double.IsInfinity(log) ? 0 : count * log,
        (_, log, _, _) => log,
        (count, _, _, _) => count);

    /// <summary>1 where the first is below the second, and 0 elsewhere.</summary>
    public static Pointwise IsBelow { get; } = new("IsBelow", (a, b, _) => a < b ? 1 : 0);

    /// <summary>The second where the first is 1, and the third where it is 0.</summary>
    public static Pointwise Choose { get; } = new(
        "Choose", (flag, yes, no) => flag == 1 ? yes : no, (_, _, _, _) => 0, (flag, _, _, _) => flag, (flag, _, _, _) => 1 - flag);

    private static Pointwise.Pass Within<TRule>(double low, double high)
        where TRule : struct, ILaneRule => (input, _, filled) =>
    {
        bool isInRange = Lanewise.AreWithin(input, low, high);
        Lanewise.Apply<TRule>(input, input, isInRange ? filled : []);
        return isInRange;
    };

    private static bool Quotients(double numerator, ReadOnlySpan<double> divisors, Span<double> quotients)
    {
        Lanewise.Apply<LaneRules.BoundedQuotient>(new(in numerator), divisors, quotients);
        return true;
    }
}
