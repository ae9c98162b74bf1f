namespace Sbs.Models;

/// <summary>Walks over the nodes that some results are made of.</summary>
internal static class Graph
{
    /// <summary>Each node once, after its inputs and in the order of the results. A scan is too deep for recursion.</summary>
    public static List<Expr> InOrder(IEnumerable<Expr> results, Func<Expr, Expr[]> inputsOf)
    {
        List<Expr> order = [];
        System.Collections.Generic.HashSet<Expr> seen = [];
        Stack<(Expr Node, Expr[] Inputs, int Next)> path = [];
        foreach (var result in results.Where(seen.Add))
        {
            path.Push((result, inputsOf(result), 0));
            while (path.TryPop(out var top))
            {
                if (top.Next == top.Inputs.Length)
                {
                    order.Add(top.Node);
                    continue;
                }

                path.Push(top with { Next = top.Next + 1 });
                if (top.Inputs[top.Next] is var input && seen.Add(input))
                {
                    path.Push((input, inputsOf(input), 0));
                }
            }
        }

        return order;
    }

    /// <summary>The same without what lies behind known values.</summary>
    public static List<Expr> InOrder(IEnumerable<Expr> results) => InOrder(results, node => node.Values is null ? node.Inputs : []);

    /// <summary>The degree of each node of a walk as a polynomial in some of them, up to <see cref="Operation.Nonlinear"/>.</summary>
    public static Dictionary<Expr, int> Degrees(List<Expr> order, IReadOnlyCollection<Expr> unknowns)
    {
        var degrees = unknowns.ToDictionary(unknown => unknown, _ => 1);
        foreach (var node in order)
        {
            degrees.TryAdd(node, node is { Values: null, Operation: { } operation }
                ? Math.Min(Operation.Nonlinear, operation.Degree(Array.ConvertAll(node.Inputs, input => degrees[input])))
                : 0);
        }

        return degrees;
    }

    /// <summary>
    /// Writes every operation and datum that the results rest on. It leaves out what was worked out from the data, whose last digit
    /// may differ between processors.
    /// </summary>
    public static void Write(Expr[] results, ContentWriter writer)
    {
        Dictionary<Expr, int> places = [];
        foreach (var node in InOrder(results, node => node.Inputs))
        {
            places[node] = places.Count;
            writer.Write(node.Operation?.Name ?? (node.Values is null ? node.ToString() : ""));
            IEnumerable<long> contents = node.Operation is null
                ? (node.Values ?? []).Select(BitConverter.DoubleToInt64Bits)
                : node.Operation.Settings.Concat(node.Inputs.Select(input => places[input])).Select(number => (long)number);
            foreach (long number in contents.Concat([node.Inputs.Length, node.Shape.Rank, node.Shape.Rows, node.Shape.Columns]))
            {
                writer.Write(number);
            }
        }

        Array.ForEach(results, result => writer.Write(places[result]));
    }
}
