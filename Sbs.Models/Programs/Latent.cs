using static Sbs.Models.Expr;

namespace Sbs.Models;

/// <summary>A parameter with its prior. Its support gives its constraint. Bounds that no constraint holds are part of the graph.</summary>
/// <param name="Name">Names its values in results.</param>
/// <param name="Value">Its natural values.</param>
/// <param name="Law">Its prior.</param>
/// <param name="Declared">What is sampled: one parameter, or one for each row of a matrix of shares.</param>
/// <param name="Leaves">The values of those.</param>
internal sealed record Latent(string Name, Expr Value, Law Law, Parameter[] Declared, Expr[] Leaves) : Site(Name, Value, Law)
{
    private const double Infinity = double.PositiveInfinity;

    public Law Prior => Law!;

    /// <summary>Whether it is independent draws, sorted.</summary>
    public bool IsOrdered { get; private init; }

    /// <summary>Of the map from <see cref="Leaves"/> to <see cref="Site.Value"/>.</summary>
    public Expr LogJacobian { get; private init; } = 0;

    /// <summary>The values of <see cref="Leaves"/>, from <see cref="Site.Value"/> and the statements before it.</summary>
    public Expr Inverse { get; private init; } = Value;

    /// <summary>Whether its values are its free coordinates.</summary>
    public bool IsUnconstrained => Leaves[0] == Value && Declared is [{ Constraint: Interval(-Infinity, Infinity) }];

    public static Latent Of(string name, Law law, Shape shape, bool isOrdered)
    {
        Latent Plain(Constraint constraint)
        {
            var leaf = Unknown(name, shape);
            Parameter declared =
                shape.Rank == 0 ? new ScalarParameter(name, constraint) : new VectorParameter(name, shape.Length, constraint);
            return new(name, leaf, law, [declared], [leaf]);
        }

        var (variate, lower, upper) = law.Support;
        if (law.Support.IsDiscrete)
        {
            throw Mistake.Of(
                $"{Wording.Quote(name)} cannot have the prior {law}, since no parameter is a whole number. Sum it out with Law.Mixture.");
        }

        var (low, high) = (Fixed(lower, name), Fixed(upper, name));
        var latent = variate switch
        {
            Variate.Shares when shape.Rank == 2 => RowsOfShares(name, law, shape),
            Variate.Shares => Plain(new Simplex()),
            Variate.CorrelationMatrix => Plain(new Correlations(shape.Rows)),
            Variate.CovarianceMatrix => Plain(new CovarianceMatrix(shape.Rows)),
            _ when isOrdered && low is 0 or -Infinity && high is Infinity => Plain(new Ordered(IsPositive: low == 0)),
            _ when isOrdered => Plain(new Ordered()).Between(lower, upper),
            _ when low is { } start && high is { } end => Plain(new Interval(start, end)),
            _ => Plain(new Interval(-Infinity, Infinity)).Between(lower, upper),
        };
        return latent with { IsOrdered = isOrdered };
    }

    /// <summary>K values fall into their order in K! ways. A flat law has no constant to keep.</summary>
    public Expr LogPrior() => Total(Prior.LogInside(Value)) + (IsOrdered && Prior.IsProper ? Special.LogGamma(Value.Length + 1) : 0);

    /// <summary>The bound, if it is data and the same for all values.</summary>
    private static double? Fixed(Expr bound, string name) =>
        bound.Values?.Distinct().ToArray() is not { } values ? null
        : values is [var only] ? only
        : Array.TrueForAll(values, double.IsFinite) ? null
        : throw Mistake.Of($"A bound of {Wording.Quote(name)} must be finite for all its values or for none, and it is {bound}.");

    private static Latent RowsOfShares(string name, Law law, Shape shape)
    {
        var rows = Spans.Tabulate<Parameter>(shape.Rows, row => Parameter.Simplex(Invariant.Say($"{name}[{row + 1}]"), shape.Columns));
        Expr[] leaves = Array.ConvertAll(rows, row => Unknown(row.Name, Shape.Vector(row.Length)));
        return new(name, Stack(leaves).Named(name), law, rows, leaves);
    }

    /// <summary>Real values, sent between two bounds of which one at least is finite. The map rises, so it keeps their order.</summary>
    private Latent Between(Expr lower, Expr upper)
    {
        var free = Leaves[0];
        var (value, logSlope) = Support.IsAbsent(upper) ? (lower + Exp(free), free)
            : Support.IsAbsent(lower) ? (upper - Exp(-free), -free)
            : (lower + ((upper - lower) * Logistic(free)), Log(upper - lower) - Softplus(free) - Softplus(-free));
        var named = value.Named(Name);

        // A value that rounding has put on a bound has no mass, as under a constraint.
        return this with
        {
            Value = named,
            LogJacobian = Total(logSlope) + Sum(Log(IsBelow(lower, named) * IsBelow(named, upper))),
            Inverse = (Support.IsAbsent(lower) ? 0 : Log(named - lower)) - (Support.IsAbsent(upper) ? 0 : Log(upper - named)),
        };
    }
}
