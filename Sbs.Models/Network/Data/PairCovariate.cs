namespace Sbs.Models;

/// <summary>A number for each pair of nodes.</summary>
/// <param name="Name">The term, with its column as the file spells it.</param>
/// <param name="At">Its value from one node to another; NaN where missing. It is symmetric unless the network is directed.</param>
internal sealed record PairCovariate(string Name, Func<int, int, double> At)
{
    /// <summary>The value of each node, if a pair's depends on nothing but those of its two nodes.</summary>
    public double[]? ByNode { get; private init; }

    /// <summary>How its column was understood.</summary>
    public ColumnReading Reading { get; init; } = new(Name, "covariate", "numbers, one for each pair");

    /// <summary>What was assumed in reading it.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    public static PairCovariate OfNodes(string name, double[] byNode, Func<double, double, double> combine) =>
        new(name, (from, to) => double.IsNaN(byNode[from]) || double.IsNaN(byNode[to]) ? double.NaN : combine(byNode[from], byNode[to]))
        {
            ByNode = byNode,
        };
}
