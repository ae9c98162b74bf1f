using static Sbs.Models.Expr;

namespace Sbs.Models;

/// <summary>
/// A probability law in a program, with its normalised density and its sampler. A law of numbers whose arguments are vectors stands for
/// independent values, one for each. Give it to <c>Prior.From</c> or <c>Observe.From</c>.
/// </summary>
public abstract partial class Law
{
    private const double Never = double.NegativeInfinity;

    private protected Law()
    {
    }

    /// <summary>The least shape that its arguments call for.</summary>
    internal abstract Shape Shape { get; }

    internal abstract Support Support { get; }

    /// <summary>With <see cref="Arguments"/>, all that tells it from other laws.</summary>
    internal abstract string Kind { get; }

    internal abstract Expr[] Arguments { get; }

    internal virtual bool IsProper => true;

    /// <summary>The law cut to a range and normalised again. The bounds belong to the range, and may depend on parameters.</summary>
    public Law Truncated(Expr? lower = null, Expr? upper = null) => new TruncatedLaw(this, lower ?? Never, upper ?? -Never);

    /// <summary>
    /// The law of a value that is recorded as a bound when it reaches that bound. The bounds are data. For survival times, give an upper
    /// bound for each row: its time if it is censored, and +∞ if not.
    /// </summary>
    public Law Censored(Expr? lower = null, Expr? upper = null) => new CensoredLaw(this, lower ?? Never, upper ?? -Never);

    /// <summary>The log density of each value, or of each row for a law of vectors; −∞ outside the support.</summary>
    public Expr LogDensity(Expr values)
    {
        if (Shape.Common(Shape, values.Shape) is not { } shape || (Support.Rank > 0 && shape != values.Shape))
        {
            throw Mistake.Of($"The shapes do not fit in 'LogDensity': {this} is for {Shape}, and {values} is {values.Shape}.");
        }

        if (Support.IsDiscrete && values.Values?.All(double.IsInteger) != true)
        {
            throw Mistake.Of($"{this} is a law of whole numbers, and {values} must be data of that kind.");
        }

        var inside = Support.Rank == 0 ? Support.Holds(values) : 1;
        return Choose(inside, LogInside(Choose(inside, values, Support.Inner)), Never);
    }

    /// <summary>log P(lower ≤ X ≤ upper), for each value. A bound that is left out is infinite.</summary>
    public Expr LogProbability(Expr? lower = null, Expr? upper = null)
    {
        (lower, upper) = (lower ?? Never, upper ?? -Never);
        if (Support.IsDiscrete
            && !Array.TrueForAll([lower, upper], bound => bound.Values?.All(value => value == Math.Floor(value)) == true))
        {
            throw Mistake.Of($"The bounds on {this} must be whole numbers, not {lower} and {upper}.");
        }

        var before = Support.IsDiscrete ? lower - 1 : lower;
        if (Support.IsAbsent(lower) || Support.IsAbsent(upper))
        {
            return Support.IsAbsent(lower) ? LogTail(upper, above: false) : LogTail(before, above: true);
        }

        // The smaller of two tails keeps its digits.
        static Expr Difference(Expr larger, Expr smaller) =>
            larger + Map(Elementary.LogOneMinusExp, smaller - Max(larger, double.MinValue));
        Expr below = LogTail(upper, above: false), beyond = LogTail(before, above: true);
        return Choose(
            IsBelow(below, beyond), Difference(below, LogTail(before, above: false)), Difference(beyond, LogTail(upper, above: true)));
    }

    /// <summary>The law with its arguments.</summary>
    public override string ToString() => $"{Kind}({string.Join(", ", Arguments.AsEnumerable())})";

    /// <summary>The log density of values that are known to lie in the support.</summary>
    internal abstract Expr LogInside(Expr values);

    /// <summary>The same law with other arguments, which are not checked.</summary>
    internal abstract Law With(Func<Expr, Expr> replace);

    /// <summary>A draw of some shape. The arguments must be known.</summary>
    internal abstract double[] Draw(Shape shape, RandomSource random);

    /// <summary>
    /// Whether the log density is sure to be concave in some unknowns, given the degree in them of the values and of any node.
    /// </summary>
    internal virtual bool IsConcave(int ofValues, Func<Expr, int> degreeOf) => ofValues == 0 && Arguments.All(one => degreeOf(one) == 0);

    /// <summary>The law with its scale multiplied; null if it has no scale, or one that depends on parameters.</summary>
    internal virtual Law? Widened(double factor) => null;

    /// <summary>log P(X > x) or log P(X ≤ x), for any x.</summary>
    internal Expr LogTail(Expr x, bool above)
    {
        var beforeEnd = Support.Precedes(x, Support.Upper);
        var inside = Support.Precedes(Support.IsDiscrete ? Support.Lower - 1 : Support.Lower, x) * beforeEnd;
        return Choose(
            inside, LogTailInside(Choose(inside, x, Support.Inner), above), Choose(beforeEnd, above ? 0 : Never, above ? Never : 0));
    }

    /// <summary>The same where there is mass on both sides of x.</summary>
    private protected virtual Expr LogTailInside(Expr x, bool above) =>
        throw Mistake.Of($"{this} has no distribution function here, so it cannot be truncated or censored.");

    /// <summary>The shape in which some arguments combine.</summary>
    private protected static Shape CommonShape(string kind, params Expr[] arguments)
    {
        var widest = arguments.MaxBy(argument => argument.Shape.Rank);
        return Array.Find(arguments, argument => Shape.Common(argument.Shape, widest!.Shape) is null) is { } misfit
            ? throw Mistake.InShapes(Wording.Quote(kind), widest!, misfit)
            : widest?.Shape ?? Shape.Scalar;
    }
}
