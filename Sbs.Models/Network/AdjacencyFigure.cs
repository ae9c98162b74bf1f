namespace Sbs.Models;

/// <summary>The adjacency matrix with its nodes sorted by group. It has a bounded number of dots, however many the nodes.</summary>
internal static class AdjacencyFigure
{
    private const int MostDots = 300;

    /// <param name="network">The ties.</param>
    /// <param name="groups">The group of each node, from 0.</param>
    public static Figure Of(Network network, int[] groups)
    {
        int count = groups.Length, side = Math.Min(count, MostDots);
        int Degree(int node) => network.Ties.Values(node).Length - network.Ties.Values(node).Count(Network.Missing);
        int[] order = [.. Enumerable.Range(0, count).OrderBy(node => groups[node]).ThenByDescending(Degree)];
        int[] sorted = Array.ConvertAll(order, node => groups[node]);
        (string, int, int) Block(int group) => ($"group {group + 1}", Array.IndexOf(sorted, group), Array.LastIndexOf(sorted, group));
        string shading = (side < count, network.HasCounts) switch
        {
            (true, true) => "Each dot stands for several pairs, and is darker where counts are higher.",
            (true, _) => "Each dot stands for several pairs, and is darker where more are tied.",
            (_, true) => "A darker blue is a higher count, and grey a pair that was not observed.",
            _ => "Blue is a tie, and grey a pair that was not observed.",
        };
        return new MatrixFigure(
            "adjacency",
            $"The ties{(network.Directed ? ", from row to column" : "")}, with the nodes sorted by group and then by degree. {shading}",
            Array.ConvertAll(order, node => network.Nodes[node]),
            Shades(network, order, side))
        {
            Blocks = [.. sorted.Distinct().Select(Block)],
        };
    }

    private static double[,] Shades(Network network, int[] order, int side)
    {
        int[] dotOf = new int[order.Length], nodes = new int[side];
        for (int place = 0; place < order.Length; place++)
        {
            nodes[dotOf[order[place]] = (int)((long)place * side / order.Length)]++;
        }

        double[,] missing = new double[side, side], shades = new double[side, side];
        foreach (var (from, to, value) in network.Ties.Pairs())
        {
            (value > 0 ? shades : missing)[dotOf[from], dotOf[to]] += Math.Abs(value);
        }

        double highest = 0;
        for (int dot = 0; dot < shades.Length; dot++)
        {
            var (down, across) = Math.DivRem(dot, side);
            double pairs = ((double)nodes[down] * (nodes[across] - (down == across ? 1 : 0))) - missing[down, across];
            shades[down, across] = pairs == 0 ? double.NaN : shades[down, across] / pairs;
            highest = double.MaxNumber(highest, shades[down, across]);
        }

        // The square root keeps a lone tie among many pairs visible.
        for (int dot = 0; dot < shades.Length && highest > 0; dot++)
        {
            shades[dot / side, dot % side] = Math.Sqrt(shades[dot / side, dot % side] / highest);
        }

        return shades;
    }
}
