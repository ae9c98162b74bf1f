namespace Sbs.Models;

/// <summary>The statements of a program that draw parameters. A law's support gives the constraint and its Jacobian.</summary>
public static class Prior
{
    /// <summary>A parameter with any law.</summary>
    /// <param name="name">Its name in results.</param>
    /// <param name="law">Its prior.</param>
    /// <param name="length">The number of independent draws: values for a law of numbers, and rows for a law of vectors.</param>
    /// <param name="columns">With a law of numbers, makes a matrix of <paramref name="length"/> rows.</param>
    public static ProgramModel<Expr> From(string name, Law law, Option<int> length = default, Option<int> columns = default)
    {
        var shape = (law.Support.Rank, length.Case, columns.Case) switch
        {
            (_, null, null) => law.Shape,
            (0, int rows, null) => Shape.Vector(rows),
            (0, int rows, int width) => Shape.Matrix(rows, width),
            (1, int rows, null) => Shape.Matrix(rows, law.Shape.Width),
            _ => throw Mistake.Of(
                $"{Wording.Quote(name)} cannot have that size. A law of numbers takes a length and then columns, "
                + "a law of vectors a length, and a law of matrices neither."),
        };
        return Shape.Common(law.Shape, shape) == shape
            ? Drawing(Latent.Of(name, law, shape, isOrdered: false))
            : throw Mistake.Of($"The shapes do not fit in {Wording.Quote(name)}: it is {shape}, and {law} is for {law.Shape}.");
    }

    /// <summary>A rising vector: independent draws of one law of numbers, sorted.</summary>
    public static ProgramModel<Expr> Ordered(string name, Law law, int length) => law.Shape.Rank == 0
        ? Drawing(Latent.Of(name, law, Shape.Vector(length), isOrdered: true))
        : throw Mistake.Of($"The ordered values of {Wording.Quote(name)} need one law of numbers for all, and {law} is for {law.Shape}.");

    /// <summary>Short for <see cref="From"/> with <see cref="Law.Normal"/>.</summary>
    public static ProgramModel<Expr> Normal(string name, Expr mean, Expr sd, Option<int> length = default) =>
        From(name, Law.Normal(mean, sd), length);

    /// <summary>Short for <see cref="From"/> with <see cref="Law.HalfNormal"/>.</summary>
    public static ProgramModel<Expr> HalfNormal(string name, Expr sd, Option<int> length = default) =>
        From(name, Law.HalfNormal(sd), length);

    /// <summary>Short for <see cref="From"/> with <see cref="Law.HalfCauchy"/>.</summary>
    public static ProgramModel<Expr> HalfCauchy(string name, Expr scale, Option<int> length = default) =>
        From(name, Law.HalfCauchy(scale), length);

    /// <summary>A constant density, within bounds if any are given. The draws are right, and the evidence means nothing.</summary>
    public static ProgramModel<Expr> Flat(string name, Expr? lower = null, Expr? upper = null, Option<int> length = default) =>
        From(name, lower is null && upper is null ? Law.Flat : Law.Flat.Truncated(lower, upper), length);

    /// <summary>The density is built once now, so that a law which cannot be a prior is refused on its own line.</summary>
    private static ProgramModel<Expr> Drawing(Latent latent)
    {
        _ = latent.LogPrior();
        return new([latent], latent.Value);
    }
}
