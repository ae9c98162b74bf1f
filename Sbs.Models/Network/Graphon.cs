namespace Sbs.Models;

/// <summary>
/// The residual graphon of Latouche, Robin and Ouadah. In each draw the groups divide the unit interval by their shares, in rising order
/// of their mean degree, and the block effects are a step function on the square. The graphon is the mean of those.
/// </summary>
internal static class Graphon
{
    /// <summary>The draws that are averaged, over all g together.</summary>
    public const int Draws = 2000;

    /// <summary>The surface at the centres of a square grid, by sender and receiver.</summary>
    /// <param name="design">The network.</param>
    /// <param name="draws">Equally weighted points, each with its number of groups.</param>
    /// <param name="side">The cells along one side.</param>
    public static ImmutableArray<Reals> Of(PairDesign design, (int Groups, Point Point)[] draws, int side)
    {
        // Each block adds to the corners of its rectangle, and sums from one corner of the square then fill it in.
        var corners = new double[side + 1, side + 1];
        foreach (var (groups, point) in draws)
        {
            double Effect(int from, int to) => point.Values[design.Terms + (from * groups) + to];
            double Share(int group) => point.Values[design.Terms + (groups * groups) + group];
            double level = Enumerable.Range(0, design.Terms).Sum(term => point.Values[term] * design.Mean(term));
            double Degree(int group) => Enumerable.Range(0, groups)
                .Sum(other =>
                    Share(other) * (design.Family.Mean(level + Effect(group, other)) + design.Family.Mean(level + Effect(other, group))));
            int[] order = [.. Enumerable.Range(0, groups).OrderBy(Degree)];
            int[] edges = Spans.Tabulate(groups + 1, place => Math.Min(side, (int)Math.Round(side * order.Take(place).Sum(Share))));
            for (int cell = 0; cell < groups * groups; cell++)
            {
                var (row, column) = Math.DivRem(cell, groups);
                double effect = Effect(order[row], order[column]) / draws.Length;
                corners[edges[row], edges[column]] += effect;
                corners[edges[row + 1], edges[column]] -= effect;
                corners[edges[row], edges[column + 1]] -= effect;
                corners[edges[row + 1], edges[column + 1]] += effect;
            }
        }

        var above = new double[side];
        return Spans.Tabulate(side, row =>
        {
            double sum = 0;
            return Spans.Tabulate(side, column => above[column] += sum += corners[row, column]).AsImmutable();
        }).AsImmutable();
    }
}
