namespace Sbs.Models;

/// <summary>One statement of a program.</summary>
/// <param name="Name">Names its values in results.</param>
/// <param name="Value">What later statements see of it.</param>
/// <param name="Law">None for log likelihoods that the user worked out.</param>
internal abstract record Site(string Name, Expr Value, Law? Law)
{
    public Variable Variable => new(Name, Value.Shape.Sizes);
}

/// <summary>Data with their law, or without a law, the log likelihoods themselves.</summary>
internal sealed record Observation(string Name, Expr Value, Law? Law, double[] Data) : Site(Name, Value, Law)
{
    /// <summary>The indices of those that are left out of the likelihood.</summary>
    public ImmutableArray<int> Omitted { get; init; } = [];

    /// <summary>One for each value, or for each row under a law of vectors.</summary>
    public Variable Units => Law?.Support.Rank switch { 1 => new(Name, Value.Shape.PerRow.Sizes), 2 => new(Name), _ => Variable };

    /// <summary>It is built from the data as they are now, since which values are censored decides its form.</summary>
    public Expr LogLikelihoods() => Law?.LogDensity(Expr.Data(Data, Value.Shape)) ?? Value;

    public Expr LogLikelihood()
    {
        var each = LogLikelihoods();
        int[] kept = Omitted.IsEmpty ? [] : [.. Enumerable.Range(0, each.Length).Except(Omitted)];
        return Omitted.IsEmpty ? Expr.Total(each) : kept.Length == 0 ? 0 : Expr.Sum(each.Pick(kept, Shape.Vector(kept.Length)));
    }
}
