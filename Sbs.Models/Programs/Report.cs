namespace Sbs.Models;

/// <summary>What a program selects, to have values summarised and saved beside its parameters.</summary>
public sealed class Report
{
    private Report(ImmutableList<(string Name, Expr Value)> values) => Values = values;

    internal static Report Empty { get; } = new([]);

    internal ImmutableList<(string Name, Expr Value)> Values { get; }

    /// <summary>A number, a vector or a matrix under a name.</summary>
    public static Report Value(string name, Expr value) => new([(name, value)]);

    /// <summary>These values and one more.</summary>
    public Report And(string name, Expr value) => new(Values.Add((name, value)));

    /// <summary>A report that a part of a program made may be selected again, or extended, and its values still count once.</summary>
    internal Report Union(Report other) => other.Values.IsEmpty ? this : new([.. Values.Union(other.Values)]);
}
