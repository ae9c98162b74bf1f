using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Tells a network of two kinds of nodes, such as plants and bees, in which a pair of one kind cannot be tied.</summary>
internal static class TwoModes
{
    public const string Verdict =
        "the network is bipartite: it has two modes, and the model is for one, in which any two nodes could be tied. "
        + "Project it onto one mode, as bipartite_projection does in igraph.";

    /// <summary>With fewer nodes on a side, a star or a few separate edges look the same.</summary>
    private const int FewestOnASide = 3;

    /// <summary>A shorter list has its two columns apart by chance.</summary>
    private const int FewestEdges = 8;

    /// <summary>The refusal of a network of two modes.</summary>
    /// <param name="evidence">The place, and what shows the two modes there.</param>
    /// <param name="otherwise">What to do if there is one mode after all.</param>
    public static InputError Refusal(string evidence, string otherwise = "") => new($"{evidence}, so {Verdict} {otherwise}".TrimEnd());

    /// <summary>Whether NetworkX, igraph or statnet may mark the mode of a node under this name.</summary>
    public static bool IsMarkName(string name) => Fold(name) is "BIPARTITE" or "TYPE" or "MODE";

    /// <summary>A refusal if a column of the nodes marks two modes, and every tie runs between them.</summary>
    public static Fin<Unit> RefuseMarked(Network network)
    {
        foreach (var column in network.NodeTable?.Columns.Where(column => IsMarkName(column.Name)) ?? [])
        {
            string[] marks = column.Cells.Map(cell => cell.IsMissing ? "" : Fold(cell.Canonical));

            // Words under "type" are an ordinary trait, by which a handful of ties may cross by chance.
            var isCoded = Fold(column.Name) == "BIPARTITE" || column.IsTrueOrFalse || !column.Cells.HasWords;
            if (marks.Distinct().Count() == 2 && network.TieCount >= (isCoded ? 1 : FewestEdges) && AllCross(network, marks))
            {
                return Refusal(
                    $"{network.NodeTable!.Source}: {Quote(column.Name)} sorts the nodes into two kinds, and no tie lies within a kind",
                    $"If such ties are possible, give {Quote(column.Name)} another name.");
            }
        }

        return Unit.Default;
    }

    /// <summary>A note if no node is in both columns of an edge list, which may be chance or the way it was sorted.</summary>
    public static IEnumerable<string> Suspicion(EdgeColumns edges, int[] starts, int[] ends)
    {
        var (left, right) = (starts.ToHashSet(), ends.ToHashSet());
        return starts.Length >= FewestEdges && Math.Min(left.Count, right.Count) >= FewestOnASide && !left.Overlaps(right)
            ?
            [
                $"{edges.Table.Source}: no node is both at the start of one edge and at the end of another, so the network may be "
                    + "bipartite. It is read as one mode, in which any two nodes could be tied. "
                    + "If they could not, project it onto one mode.",
            ]
            : [];
    }

    private static bool AllCross(Network network, string[] marks) =>
        network.Ties.Pairs().All(pair => pair.Value == Network.Missing || marks[pair.From] != marks[pair.To]);
}
