using LanguageExt.Common;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Makes a network of a square table.</summary>
internal static class AdjacencyMatrix
{
    public static Fin<Network> ToNetwork(Table matrix, NetworkOptions options)
    {
        if (matrix.RowCount > InputLimits.MatrixNodes)
        {
            return InputLimits.TooLargeAMatrix(matrix.Source);
        }

        if (options.Relation.IsSome)
        {
            return Relations.NoneIn(matrix.Source);
        }

        var notes = new List<string>();
        return from sides in MatrixSides.Of(matrix, options, notes)
               from placed in Place(matrix, sides.Nodes, options, notes)
               from ties in Read(matrix, sides, placed, options, notes)
               from checkedTies in options.Directed ? ties : Symmetric(matrix.Source, placed.Nodes.Index, ties, notes)
               from network in Network.Create(matrix, placed.Nodes, checkedTies, options, notes)
               select network.With([], sides.Readings);
    }

    private static Fin<(NodeList Nodes, int[] NodeOfRow)> Place(Table matrix, NodeIndex own, NetworkOptions options, List<string> notes)
    {
        int[] inOrder = [.. Enumerable.Range(0, own.Count)];
        var unnamed = NodeIndex.AreCounters(own.Names);
        if (options.NodeTable is not { } nodeTable)
        {
            return (new NodeList(unnamed ? new NodeIndex(own.Names.Select(name => name.TrimStart('V', 'X'))) : own), inOrder);
        }

        return NodeList.Of(nodeTable, own.Names, options.Edition, unnamed).Bind<(NodeList, int[])>(list =>
        {
            var nodes = list.Index;
            var unknown = own.Names.FirstOrDefault(name => nodes[name] < 0);
            if (unknown is null)
            {
                var lacking = nodes.Count - own.Count;
                if (lacking > 0)
                {
                    notes.Add($"{matrix.Source} lacks {Count(lacking, "node")} of {nodeTable.Source}, taken to have no ties.");
                }

                return (list, own.Names.Select(name => nodes[name]).ToArray());
            }

            return unnamed
                ? list.InOrderOf(matrix.Source, own.Count).Map(ordered => (ordered, inOrder))
                : new InputError($"{matrix.Source}: {nodes.Unknown(unknown, nodeTable)}");
        });
    }

    private static Fin<TieLists> Read(
        Table matrix,
        MatrixSides sides,
        (NodeList Nodes, int[] NodeOfRow) placed,
        NetworkOptions options,
        List<string> notes,
        bool offersRemedies = true)
    {
        var (size, nodeOfRow) = (placed.Nodes.Index.Count, placed.NodeOfRow);
        var (listed, loops) = (new List<ListedPair>(), 0);
        bool IsOneWay(TieCoding coding) => !options.Directed && Read(matrix, sides, placed, options with { Ties = coding }, [], false)
            .Exists(ties => Symmetric(matrix.Source, placed.Nodes.Index, ties, []).IsFail);
        foreach (var (column, diagonal) in sides.Columns.Zip(sides.RowOfColumn))
        {
            var read = TieValues.Of(matrix, column, options.Ties, ignored: row => row == diagonal, offersRemedies ? IsOneWay : null);
            if (read.IsFail)
            {
                return (Error)read;
            }

            var (values, to) = ((int[])read, nodeOfRow[diagonal]);
            loops += values[diagonal] > 0 ? 1 : 0;
            values[diagonal] = 0;
            listed.AddRange(values.Select((value, row) => new ListedPair(nodeOfRow[row], to, value)).Where(pair => pair.Value != 0));
        }

        if (!matrix.Origin.IsProgram
            && listed.Count == size * (size - 1L)
            && listed.Exists(pair => pair.Value == Network.Missing)
            && sides.Columns.All(column => column.Cells.Values.All(cell => !cell.IsMissing || cell.Spelling is "" or null)))
        {
            return new InputError(
                $"{matrix.Source} has empty cells and no 0, so an empty cell may mean no tie or a missing pair. "
                + "Write 0 for no tie, and NA for a missing pair.");
        }

        if (loops > 0)
        {
            notes.Add($"{matrix.Source}: ignored {Count(loops, "self-loop")} on the diagonal.");
        }

        notes.AddRange(TieValues.SignNote(matrix, sides.Columns, options.Ties));
        return TieLists.Of(size, listed);
    }

    private static Fin<TieLists> Symmetric(string source, NodeIndex nodes, TieLists ties, List<string> notes)
    {
        int Back(ListedPair pair) => ties[pair.To, pair.From];
        bool IsMissing(ListedPair pair) => pair.Value == Network.Missing;
        var unequal = ties.Pairs().Where(pair => pair.Value != Back(pair));
        var clashes = unequal.Where(pair => !IsMissing(pair) && Back(pair) != Network.Missing)
            .Select(pair => (Math.Max(pair.From, pair.To), Math.Min(pair.From, pair.To)));
        if (clashes.Any())
        {
            var (from, to) = clashes.Min();
            return new InputError(
                $"{source} is not symmetric: row {Quote(nodes.Names[from])}, column {Quote(nodes.Names[to])} is {ties[from, to]}, "
                + $"but the reverse is {ties[to, from]}. "
                + $"Use {NetworkSettings.Directed} if ties have a direction, or make the matrix symmetric.");
        }

        int oneSided = unequal.Count(IsMissing), neither = (ties.AllValues.Count(Network.Missing) - oneSided) / 2;
        if (oneSided == 0)
        {
            return ties;
        }

        bool isTriangle = oneSided + neither == nodes.Count * (nodes.Count - 1L) / 2;
        notes.Add(isTriangle
            ? $"{source}: only one triangle is filled in, and it serves for both."
            : $"{source}: took {Count(oneSided, "pair")} missing in one direction only as missing.");
        var chosen = unequal.Where(pair => IsMissing(pair) != isTriangle);
        var equal = ties.Pairs().Where(pair => pair.Value == Back(pair));
        return TieLists.Of(nodes.Count, equal.Concat(chosen).Concat(chosen.Select(pair => pair.Reversed)));
    }
}
