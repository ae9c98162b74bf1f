namespace Sbs.Core;

/// <summary>Ways to tell which coordinates come first, and so may be the parents of others.</summary>
internal enum ParentOrder
{
    /// <summary>By fitting pairs both ways.</summary>
    Fitted,

    /// <summary>As the model declares them, which is mostly from the top of a hierarchy down.</summary>
    Declared,

    /// <summary>Those with the most and strongest ties first.</summary>
    Hubs,
}

/// <summary>Finds which coordinates follow which others, and in what order, so that the bends together can be inverted.</summary>
internal static class BendSearch
{
    /// <summary>The χ², on four degrees of freedom, at which two coordinates count as tied: chance gives it once in 20,000 pairs.</summary>
    private const double LeastTie = 25;

    private const int MostParents = 5, MostPointsForOrder = 1000;

    /// <summary>
    /// What each further tie of a coordinate adds to its claim to be the parent, in nats. Weak ties show no direction alone.
    /// </summary>
    private const double HubBonus = 0.01;

    /// <summary>The bends of standardised columns, parents before their children, and the columns that they leave.</summary>
    public static (Bend[] Bends, CloudColumns Residuals) Run(CloudColumns columns, ParentOrder parentOrder, Execution execution)
    {
        double[][] ties = Ties(columns, execution);
        var axes = Enumerable.Range(0, ties.Length);
        int[] order = parentOrder switch
        {
            ParentOrder.Declared => [.. axes],
            ParentOrder.Hubs => [.. axes.OrderBy(axis => -Spans.Sum(ties[axis]))],
            _ => Order(columns.Thinned(MostPointsForOrder), ties, execution),
        };
        var fits = execution.Map(order.Length, place =>
        {
            int child = order[place];
            int[] parents =
                [.. order[..place].Where(other => ties[child][other] > LeastTie).OrderBy(other => -ties[child][other]).Take(MostParents)];
            return parents.Length == 0 ? null : BendFit.Of(columns, child, parents);
        }).OfType<BendFit>().Where(fit => fit.Bend.Terms.Length > 0).ToArray();
        double[][] residuals = [.. columns.Values];
        Array.ForEach(fits, fit => residuals[fit.Bend.Child] = fit.Residuals);
        return (Array.ConvertAll(fits, fit => fit.Bend), columns with { Values = residuals });
    }

    /// <summary>For each pair, how strongly the side and the size of one go with the side and the size of the other.</summary>
    private static double[][] Ties(CloudColumns columns, Execution execution)
    {
        double[][] tamed = Array.ConvertAll(columns.Values, column => Array.ConvertAll(column, u => u / Math.Sqrt(4 + (u * u))));
        double[][][] features = Array.ConvertAll<double[], double[][]>(
            tamed, column => [columns.Normalised(column), columns.Normalised(Array.ConvertAll(column, side => side * side))]);
        double[][] lower = execution.Map(tamed.Length, row => Spans.Tabulate(row, other =>
            columns.Effective * features[row].Sum(one => features[other].Sum(another => Math.Pow(Spans.Dot(one, another), 2)))));
        return Spans.Tabulate(tamed.Length, row => Spans.Tabulate(tamed.Length, other =>
            row == other ? 0 : lower[Math.Max(row, other)][Math.Min(row, other)]));
    }

    /// <summary>
    /// Each coordinate's strongest tie is fitted both ways, and points the way that explains more. The clearest are honoured first, and
    /// one that would close a cycle is dropped.
    /// </summary>
    private static int[] Order(CloudColumns columns, double[][] ties, Execution execution)
    {
        int size = ties.Length;
        int[] partners = Array.ConvertAll(ties, row => Spans.IndexOfMax(row));
        int[] degrees = Spans.Tabulate(size, axis => Enumerable.Range(0, size).Count(other => partners[other] == axis));
        var pairs = Enumerable.Range(0, size)
            .Where(axis => ties[axis][partners[axis]] > LeastTie)
            .Select(axis => (First: Math.Min(axis, partners[axis]), Second: Math.Max(axis, partners[axis])))
            .Distinct()
            .ToArray();
        double Entropy(double[] values) => MarginMap.Entropy(values, columns.Weights, columns.Effective);
        double Claim(int parent, int child)
        {
            var (_, residuals, meanLogScale) = BendFit.Of(columns, child, [parent]);
            return Entropy(columns.Values[child]) - Entropy(residuals) - meanLogScale + (HubBonus * degrees[parent]);
        }

        double[] leads = execution.Map(pairs.Length, index =>
            Claim(pairs[index].First, pairs[index].Second) - Claim(pairs[index].Second, pairs[index].First));
        var ancestors = Spans.Tabulate(size, axis => new System.Collections.Generic.HashSet<int> { axis });
        foreach (var ((first, second), lead) in Enumerable.Zip(pairs, leads).OrderBy(pair => -Math.Abs(pair.Second)))
        {
            var (parent, child) = lead > 0 ? (first, second) : (second, first);
            foreach (var line in ancestors.Where(line => line.Contains(child) && !ancestors[parent].Contains(child)))
            {
                line.UnionWith(ancestors[parent]);
            }
        }

        return [.. Enumerable.Range(0, size).OrderBy(axis => ancestors[axis].Count).ThenBy(axis => -degrees[axis])];
    }
}
