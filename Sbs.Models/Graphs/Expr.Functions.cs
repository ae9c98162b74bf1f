namespace Sbs.Models;

// The functions that work value by value. A logarithm undoes a link on paper, so that laws keep their digits far out.
public sealed partial class Expr
{
    /// <summary>eˣ.</summary>
    public static Expr Exp(Expr x) => Map(Elementary.Exp, x);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr x) =>
        x.ArgumentOf(Elementary.Exp)
        ?? (x.ArgumentOf(Elementary.Logistic) is { } logOdds ? -Softplus(-logOdds) : Map(Elementary.Log, x));

    /// <summary>log(1 + x), accurate for a small x.</summary>
    public static Expr Log1p(Expr x) => Map(Elementary.Log1p, x);

    /// <summary>The square root.</summary>
    public static Expr Sqrt(Expr x) => Map(Elementary.Sqrt, x);

    /// <summary>x².</summary>
    public static Expr Square(Expr x) => Map(Arithmetic.Square, x);

    /// <summary>x to a power.</summary>
    public static Expr Pow(Expr x, Expr power) => power.Is(2) ? Square(x) : Map(Elementary.Pow, x, power);

    /// <summary>|x|.</summary>
    public static Expr Abs(Expr x) => Map(Elementary.Abs, x);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr x) => Map(Elementary.Sin, x);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr x) => Map(Elementary.Cos, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x) => Map(Elementary.Tanh, x);

    /// <summary>1 / (1 + e⁻ˣ): the probability that has these log odds.</summary>
    public static Expr Logistic(Expr x) => Map(Elementary.Logistic, x);

    /// <summary>log(p / (1 − p)).</summary>
    public static Expr Logit(Expr p) => Log(p) - LogComplement(p);

    /// <summary>log(1 + eˣ).</summary>
    public static Expr Softplus(Expr x) => Map(Elementary.Softplus, x);

    /// <summary>log Γ(x), for x above 0.</summary>
    public static Expr LogGamma(Expr x) => Map(Transcendental.LogGamma, x);

    /// <summary>Φ(x), the standard normal distribution function.</summary>
    public static Expr NormalCdf(Expr x) => Exp(Map(Transcendental.LogNormalCdf, x));

    /// <summary>The lesser of two, value by value.</summary>
    public static Expr Min(Expr left, Expr right) => Map(Elementary.Min, left, right);

    /// <summary>The greater of two, value by value.</summary>
    public static Expr Max(Expr left, Expr right) => Map(Elementary.Max, left, right);

    /// <summary>log(1 − p).</summary>
    internal static Expr LogComplement(Expr p) =>
        p.ArgumentOf(Elementary.Logistic) is { } logOdds ? -Softplus(logOdds)
        : p.ArgumentOf(Elementary.Exp)?.ArgumentOf(Transcendental.LogNormalCdf) is { } z ? Map(Transcendental.LogNormalCdf, -z)
        : Log1p(-p);

    /// <summary>count × log p, where p may be 0 if the count is.</summary>
    internal static Expr Weigh(Expr count, Expr logProbability) =>
        count.Values?.Contains(0) == false ? count * logProbability : Map(Elementary.Weigh, count, logProbability);

    internal static Expr IsBelow(Expr left, Expr right) => Map(Elementary.IsBelow, left, right);

    /// <summary>One or the other by a flag of 1 or 0. Both are worked out everywhere.</summary>
    internal static Expr Choose(Expr flag, Expr yes, Expr no)
    {
        var chosen = Map(Elementary.Choose, flag, yes, no);
        return flag.Values?.Contains(0) == false
            ? yes.Spread(chosen.Shape)
            : flag.Values?.Contains(1) == false ? no.Spread(chosen.Shape) : chosen;
    }
}
