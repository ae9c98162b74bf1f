namespace Sbs.Models;

/// <summary>Holds a network's degrees and triangles against those of networks simulated from its fit, with the same gaps.</summary>
internal static class TieCheck
{
    private const int MostBins = 30;

    /// <summary>Roughly the nanoseconds that all simulations may take.</summary>
    private const double MostWork = 1e9;

    /// <summary>So many networks are simulated however long each takes.</summary>
    private const double FewestDraws = 20;

    public static PredictiveCheck Of(BlockPosterior fitted, Key key)
    {
        var (design, network) = (fitted.Sampler.Design, fitted.Sampler.Design.Network);
        int[] nodes = [.. ObservedTies.Seen(network)];
        int[] degrees = [.. Neighbours(network).Select(others => others.Length).Order()];
        double laws = design.Strata is { } strata
            ? Math.Pow(Math.Min(design.Size, strata.Count * fitted.Sampler.Groups), 2)
            : design.PairCount;
        double work = (60 * laws) + (300.0 * (network.Ties.Count + design.Size)) + degrees.Sum(degree => 0.3 * degree * degree);

        // A few hubs would squeeze all other nodes into the first bin.
        int top = 2 + Math.Min(degrees[^1], 2 * degrees[(int)(0.95 * degrees.Length)]), width = (top + MostBins - 1) / MostBins;
        var bins = (Width: width, Count: (top + width - 1) / width);
        var observed = Measure(network, nodes, bins);
        var draws = fitted.States.Resample((int)Math.Clamp(MostWork / work, FewestDraws, PredictiveCheck.Draws), key.Split(-1));
        Measured Simulated(int draw) => Measure(TieSimulation.Draw(fitted.Sampler, draws[draw], key.Split(draw).Open()), nodes, bins);
        return new(
            [
                network.HasCounts ? "tied pairs" : "ties", "sd of the degrees", "largest degree", "nodes without a tie", "triangles",
                "share of paths of two ties that close",
                .. network.Directed ? ["pairs tied both ways"] : (string[])[],
                .. network.HasCounts ? ["total count", "largest count"] : (string[])[],
            ],
            new(
                $"How many nodes have each degree{(width > 1 ? $", in steps of {Numerals.Count(width)}" : "")}. "
                + "The last point holds all higher degrees too.",
                Scale.Counting("degree", 0, width * (bins.Count - 1)),
                "nodes",
                Spans.Tabulate(bins.Count, bin => (double)width * bin)),
            network.Directed ? " Degrees and triangles ignore the direction of a tie." : "",
            Spans.Tabulate(draws.Length, draw => (observed, Simulated(draw))));
    }

    /// <summary>For each node, those that it is tied to either way, in rising order.</summary>
    private static int[][] Neighbours(Network network)
    {
        var ties = network.Ties.Where(pair => pair.Value > 0);
        var back = network.Directed ? ties.Transposed() : null;
        return Spans.Tabulate<int[]>(ties.Size, node =>
            back is null ? [.. ties.Others(node)] : [.. ties.Others(node).ToArray().Union(back.Others(node).ToArray()).Order()]);
    }

    private static Measured Measure(Network network, int[] nodes, (int Width, int Count) bins)
    {
        int[][] neighbours = Neighbours(network);
        double[] degrees = Array.ConvertAll(nodes, node => (double)neighbours[node].Length), profile = new double[bins.Count];
        foreach (double degree in degrees)
        {
            profile[Math.Min((int)degree / bins.Width, bins.Count - 1)]++;
        }

        double sum = Spans.Sum(degrees), squares = Spans.Dot(degrees, degrees), triangles = Triangles(neighbours);
        return new(
            [
                network.TieCount,
                Math.Sqrt(Math.Max(0, (squares - (sum * sum / nodes.Length)) / nodes.Length)),
                degrees.Max(),
                degrees.Count(degree => degree == 0),
                triangles,
                6 * triangles / Math.Max(1, squares - sum),
                .. network.Directed ? [network.TieCount - (sum / 2)] : (double[])[],
                .. network.HasCounts ? [network.Total, network.Ties.Pairs().Select(pair => pair.Value).Append(0).Max()] : (double[])[],
            ],
            profile);
    }

    /// <summary>Each is counted once, from its last node through its middle one.</summary>
    private static long Triangles(int[][] neighbours)
    {
        var (count, markedBy) = (0L, new int[neighbours.Length]);
        for (int last = 1; last < neighbours.Length; last++)
        {
            foreach (int middle in neighbours[last].TakeWhile(other => other < last))
            {
                markedBy[middle] = last;
                int[] others = neighbours[middle];
                for (int index = 0; index < others.Length && others[index] < middle; index++)
                {
                    count += markedBy[others[index]] == last ? 1 : 0;
                }
            }
        }

        return count;
    }
}
