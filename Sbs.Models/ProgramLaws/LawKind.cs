namespace Sbs.Models;

/// <summary>An argument of a law, with what it must be. Data are checked at once; a parameter outside makes the density NaN.</summary>
internal sealed record LawArgument(string Name, string Requirement, Func<double, bool> Allows)
{
    public static LawArgument Real(string name) => new(name, "finite", double.IsFinite);

    public static LawArgument Positive(string name) => new(name, "positive and finite", value => value > 0 && double.IsFinite(value));

    public static LawArgument NotNegative(string name) => new(name, "0 or more, and finite", value => value >= 0 && double.IsFinite(value));

    public static LawArgument Probability(string name) => new(name, "from 0 to 1", value => value is >= 0 and <= 1);

    public static LawArgument Count(string name) => new(name, "a whole number from 0 up", value => value >= 0 && double.IsInteger(value));

    public void Check(string law, Expr given)
    {
        if (given.Values is { } values && Array.FindIndex(values, value => !Allows(value)) is >= 0 and var index)
        {
            string place = given.Shape.Rank == 0 ? "" : Invariant.Say($" at index {index}");
            throw Mistake.Of(Invariant.Say($"The {Name} of {law} must be {Requirement}, and it is {values[index]}{place}."));
        }
    }
}

/// <summary>A family of laws. Its density is a graph too, so its gradient needs no more code.</summary>
/// <param name="Name">Part of a stored run's fingerprint.</param>
/// <param name="Arguments">In the order in which the functions below get them.</param>
/// <param name="Support">From the arguments.</param>
/// <param name="LogDensity">From values in the support, and the arguments.</param>
/// <param name="Draw">From known arguments, for a shape.</param>
internal sealed record LawKind(
    string Name,
    LawArgument[] Arguments,
    Func<Expr[], Support> Support,
    Func<Expr, Expr[], Expr> LogDensity,
    Func<Expr[], Shape, RandomSource, double[]> Draw)
{
    /// <summary>log P(X > x) if the flag is set, and else log P(X ≤ x).</summary>
    public Func<Expr, Expr[], bool, Expr>? LogTail { get; init; }

    /// <summary>Checks the arguments' shapes and gives the law's. Without it they combine value by value.</summary>
    public Func<Expr[], Shape>? ShapeOf { get; init; }

    /// <summary>The argument that sets the width, and the power of the width that it is.</summary>
    public (int Argument, double Power)? Scale { get; init; }

    /// <summary>The log density is concave in an argument, or in what goes into it through a link.</summary>
    public (int Argument, Operation? Link)? ConcaveIn { get; init; }

    /// <summary>Whether it is concave in the values too, jointly with that argument.</summary>
    public bool IsConcaveInValues { get; init; }

    /// <summary>A sampler of independent numbers, from one of a single number.</summary>
    public static Func<Expr[], Shape, RandomSource, double[]> Each(Func<double[], RandomSource, double> draw) =>
        (arguments, shape, random) =>
            Spans.Tabulate(shape.Length, cell => draw(Array.ConvertAll(arguments, one => one.Values![cell % one.Length]), random));

    /// <summary>A sampler of independent rows, from one of a single row. A matrix among the arguments has a row for each.</summary>
    public static Func<Expr[], Shape, RandomSource, double[]> EachRow(
        int argument, Func<double[], Expr[], int, RandomSource, double[]> draw) =>
        (arguments, shape, random) =>
        {
            double[][] rows = [.. arguments[argument].Values!.Chunk(arguments[argument].Shape.Width)];
            return [.. Enumerable.Range(0, shape.PerRow.Length).SelectMany(row => draw(rows[row % rows.Length], arguments, row, random))];
        };
}
