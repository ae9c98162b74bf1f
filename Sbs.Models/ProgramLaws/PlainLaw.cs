namespace Sbs.Models;

/// <summary>A member of a family of laws.</summary>
internal sealed class PlainLaw(LawKind kind, Expr[] arguments) : Law
{
    internal override Shape Shape { get; } = kind.ShapeOf?.Invoke(arguments) ?? CommonShape(kind.Name, arguments);

    internal override Support Support { get; } = kind.Support(arguments);

    internal override string Kind => kind.Name;

    internal override Expr[] Arguments => arguments;

    internal override bool IsProper => kind != NumberLaws.Flat;

    /// <summary>The law, once those of its arguments that are data have been checked.</summary>
    public static PlainLaw Of(LawKind kind, params Expr[] arguments)
    {
        foreach (var (argument, given) in kind.Arguments.Zip(arguments))
        {
            argument.Check(kind.Name, given);
        }

        return new(kind, arguments);
    }

    internal override Expr LogInside(Expr values) => Support.Rank > 0
        ? kind.LogDensity(values, arguments)
        : kind.LogDensity(values, arguments).Spread(Shape.Common(Shape, values.Shape)!.Value);

    internal override Law With(Func<Expr, Expr> replace) => new PlainLaw(kind, [.. arguments.Select(replace)]);

    internal override double[] Draw(Shape shape, RandomSource random) => kind.Draw(arguments, shape, random);

    internal override bool IsConcave(int ofValues, Func<Expr, int> degreeOf)
    {
        bool IsHarmless(int index) => degreeOf(arguments[index]) == 0
            || (kind.ConcaveIn is var (argument, link) && argument == index
                && (link is null ? arguments[index] : arguments[index].ArgumentOf(link)) is { } predictor && degreeOf(predictor) == 1);
        return ofValues <= (kind.IsConcaveInValues ? 1 : 0) && Enumerable.Range(0, arguments.Length).All(IsHarmless);
    }

    internal override Law? Widened(double factor) => kind.Scale is var (scale, power) && arguments[scale].Values is not null
        ? new PlainLaw(kind, [.. arguments.Select((argument, index) => index == scale ? argument * Math.Pow(factor, power) : argument)])
        : null;

    private protected override Expr LogTailInside(Expr x, bool above) =>
        kind.LogTail?.Invoke(x, arguments, above) ?? base.LogTailInside(x, above);
}
