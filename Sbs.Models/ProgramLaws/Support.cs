using static Sbs.Models.Expr;

namespace Sbs.Models;

/// <summary>What one draw of a law is.</summary>
internal enum Variate
{
    Number,
    Count,
    Vector,
    Shares,
    Counts,
    CorrelationMatrix,
    CovarianceMatrix,
}

/// <summary>The values that a law can give. The bounds may be infinite, and may depend on parameters.</summary>
internal sealed record Support(Variate Variate, Expr Lower, Expr Upper)
{
    public Support(Variate outcome)
        : this(outcome, double.NegativeInfinity, double.PositiveInfinity)
    {
    }

    /// <summary>Whether the bounds themselves are left out.</summary>
    public bool IsOpen { get; init; }

    public bool IsDiscrete => Variate is Variate.Count or Variate.Counts;

    /// <summary>The rank of one draw.</summary>
    public int Rank => Variate switch
    {
        Variate.Number or Variate.Count => 0,
        Variate.CorrelationMatrix or Variate.CovarianceMatrix => 2,
        _ => 1,
    };

    /// <summary>A point inside. It stands in for those outside, where a density's formula would give NaN.</summary>
    public Expr Inner => IsDiscrete ? Lower : Max(Lower, Min(Upper, 0) - 2) is var low ? (low + Min(Upper, low + 2)) / 2 : 0;

    /// <summary>The same without those bounds that depend on parameters.</summary>
    public Support Known => this with
    {
        Lower = Lower.Values is null ? double.NegativeInfinity : Lower,
        Upper = Upper.Values is null ? double.PositiveInfinity : Upper,
    };

    public static bool IsAbsent(Expr bound) => bound.Values?.All(double.IsInfinity) == true;

    /// <summary>1 for each value that lies inside, and 0 for the others.</summary>
    public Expr Holds(Expr x) => IsOpen ? Precedes(Lower, x) * Precedes(x, Upper) : (1 - Precedes(x, Lower)) * (1 - Precedes(Upper, x));

    /// <summary>The part of it within two more bounds.</summary>
    public Support Within(Expr lower, Expr upper) => this with
    {
        Lower = IsAbsent(Lower) ? lower : IsAbsent(lower) ? Lower : Max(Lower, lower),
        Upper = IsAbsent(Upper) ? upper : IsAbsent(upper) ? Upper : Min(Upper, upper),
    };

    /// <summary>1 where the first is less. Whatever depends on parameters is finite, which settles it against an infinite bound.</summary>
    public static Expr Precedes(Expr first, Expr second) =>
        first.Values is null && second.Values is [var bound] && double.IsInfinity(bound) ? (bound > 0 ? 1 : 0)
        : second.Values is null && first.Values is [var other] && double.IsInfinity(other) ? (other < 0 ? 1 : 0)
        : IsBelow(first, second);
}
