using static Sbs.Models.Expr;

namespace Sbs.Models;

/// <summary>A law whose mass beyond each of two bounds is put on that bound.</summary>
internal sealed class CensoredLaw : Law
{
    private readonly Law whole;
    private readonly Expr lower, upper;

    public CensoredLaw(Law whole, Expr lower, Expr upper)
    {
        (this.whole, this.lower, this.upper) = (whole, Known(lower), Known(upper));
        _ = whole.LogProbability(lower, upper);
        Shape = CommonShape(Kind, Unknown(whole.ToString(), whole.Shape), lower, upper);
        Support = whole.Support.Known.Within(lower, upper) with { IsOpen = false };
        Ranged(this);
    }

    internal override Shape Shape { get; }

    internal override Support Support { get; }

    internal override string Kind => $"Censored{whole.Kind}";

    internal override Expr[] Arguments => [.. whole.Arguments, lower, upper];

    internal override Expr LogInside(Expr values) => values.Values is null
        ? throw Mistake.Of($"{this} is a law for data. To bound a parameter, use Truncated.")
        : Choose(
            IsBelow(lower, values),
            Choose(IsBelow(values, upper), whole.LogDensity(values), whole.LogProbability(lower: values)),
            whole.LogProbability(upper: values));

    internal override Law With(Func<Expr, Expr> replace) => new CensoredLaw(whole.With(replace), lower, upper);

    internal override double[] Draw(Shape shape, RandomSource random) =>
        Min(Max(Data(whole.Draw(shape, random), shape), lower), upper).Values!;

    /// <summary>The tails of a law whose log density is concave have concave logs too (Prékopa, 1973).</summary>
    internal override bool IsConcave(int ofValues, Func<Expr, int> degreeOf) => ofValues == 0 && whole.IsConcave(0, degreeOf);
}
