namespace Sbs.Models;

/// <summary>What a program selects, to have values summarised and saved beside its parameters.</summary>
public sealed class Report
{
    private Report(ImmutableList<(string Name, Expr Value)> values) => Values = values;

    internal ImmutableList<(string Name, Expr Value)> Values { get; }

    /// <summary>A number, a vector or a matrix under a name.</summary>
    public static Report Value(string name, Expr value) => new([(name, value)]);

    /// <summary>These values and one more.</summary>
    public Report And(string name, Expr value) => new(Values.Add((name, value)));
}
