using static Sbs.Models.Expr;

namespace Sbs.Models;

/// <summary>A finite mixture of laws of one kind of outcome.</summary>
internal sealed class MixtureLaw : Law
{
    private readonly (Expr Weight, Law Law)[] parts;

    private MixtureLaw((Expr Weight, Law Law)[] parts)
    {
        this.parts = parts;
        Support[] supports = Array.ConvertAll(parts, part => part.Law.Support);
        Expr lower = supports.Select(one => one.Lower).Aggregate(Min), upper = supports.Select(one => one.Upper).Aggregate(Max);
        Support = new(supports[0].Variate, lower, upper) { IsOpen = Array.TrueForAll(supports, one => one.IsOpen) };

        // A law of vectors has one weight for each row.
        var own = CommonShape("Mixture", Array.ConvertAll(parts, part => Unknown(part.Law.ToString(), part.Law.Shape)));
        var weighted = CommonShape("Mixture", [Unknown(parts[0].Law.ToString(), Labels(own)), .. parts.Select(part => part.Weight)]);
        Shape = Support.Rank == 0 ? weighted : weighted.Rank == 0 ? own : Shape.Matrix(weighted.Length, own.Width);
    }

    internal override Shape Shape { get; }

    internal override Support Support { get; }

    internal override string Kind => $"Mixture[{string.Join(", ", parts.Select(part => part.Law.Kind))}]";

    internal override Expr[] Arguments => [.. parts.SelectMany(part => part.Law.Arguments.Prepend(part.Weight))];

    public static MixtureLaw Of((Expr Weight, Law Law)[] parts)
    {
        Array.ForEach(parts, part => LawArgument.NotNegative("weight").Check("a mixture", part.Weight));
        return parts.Length == 0 ? throw Mistake.Of("A mixture needs at least one component.")
            : parts.Select(part => part.Law).FirstOrDefault(law => !law.IsProper || law.Support.Rank == 2) is { } unfit
            ? throw Mistake.Of($"{unfit} cannot be a component of a mixture.")
            : parts.Select(part => part.Law).FirstOrDefault(law => law.Support.Variate != parts[0].Law.Support.Variate) is { } other
            ? throw Mistake.Of($"The components of a mixture must give the same kind of values, and {parts[0].Law} and {other} do not.")
            : new(parts);
    }

    internal override Expr LogInside(Expr values) => Mixed(law => law.LogDensity(values));

    internal override Law With(Func<Expr, Expr> replace) =>
        new MixtureLaw([.. parts.Select(part => (replace(part.Weight), part.Law.With(replace)))]);

    internal override double[] Draw(Shape shape, RandomSource random)
    {
        double[][] draws = Array.ConvertAll(parts, part => part.Law.Draw(shape, random));
        int[] labels = Spans.Tabulate(Labels(shape).Length, index =>
            random.Category(Array.ConvertAll(parts, part => part.Weight.Values![index % part.Weight.Length])));
        return Spans.Tabulate(shape.Length, cell => draws[labels[cell / (shape.Length / labels.Length)]][cell]);
    }

    private protected override Expr LogTailInside(Expr x, bool above) => Mixed(law => law.LogTail(x, above));

    private Shape Labels(Shape shape) => Support.Rank == 0 ? shape : shape.PerRow;

    private Expr Mixed(Func<Law, Expr> logOf) =>
        parts.Select(part => logOf(part.Law) + Log(part.Weight)).Aggregate((sum, term) => Map(Arithmetic.LogAddExp, sum, term))
        - Log(parts.Select(part => part.Weight).Aggregate((sum, weight) => sum + weight));
}
