using System.Globalization;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Makes a network of a square table.</summary>
internal static class AdjacencyMatrix
{
    public static Fin<Network> ToNetwork(Table matrix, NetworkOptions options)
    {
        if (matrix.RowCount > InputLimits.Nodes)
        {
            return InputLimits.TooManyNodes(matrix.Source);
        }

        var firstNamesRows = matrix.Columns.Count == matrix.RowCount + 1 && HoldsIds(matrix.Columns[0]);
        var labels = firstNamesRows ? matrix.Columns[0] : matrix.RowNames;
        Column[] columns = [.. matrix.Columns.Skip(firstNamesRows ? 1 : 0)];
        if (columns.Length != matrix.RowCount)
        {
            return new InputError(
                $"{matrix.Source} has {Count(matrix.RowCount, "row")} and {Count(columns.Length, "column")}, "
                + "but an adjacency matrix is square. Give it one row and one column for each node.");
        }

        var header = new NodeIndex(columns.Select(column => NodeIndex.Id(column.Name)));
        if (header.Count < columns.Length)
        {
            return new InputError($"{matrix.Source} has two columns for one node. Give it one row and one column for each node.");
        }

        var notes = new List<string>();
        return from rows in labels.Match(column => NodeIndex.Of(matrix, column), () => header)
               from rowOfColumn in RowOfEachColumn(matrix, rows, header, notes)
               let own = AreCounters(rows.Names) && !AreCounters(header.Names) ? header : rows
               from placed in Place(matrix, own, options.NodeTable, notes)
               from ties in Read(matrix, columns, rowOfColumn, placed.NodeOfRow, placed.Nodes.Count, notes)
               from checkedTies in options.Directed ? ties : Symmetric(matrix.Source, placed.Nodes, ties, notes)
               from network in Network.Create(matrix, placed.Nodes, checkedTies, options, notes)
               select network;
    }

    private static bool HoldsIds(Column column) => NodeIndex.Ids(column).Distinct().Count() == column.Length;

    // Such as 1, 2, 3 or V1, V2, V3: what a program writes for a matrix without names.
    private static bool AreCounters(IReadOnlyList<string> names) => CountFrom(names, 0) || CountFrom(names, 1);

    private static bool CountFrom(IReadOnlyList<string> names, int start) =>
        names.Index().All(name => name.Item.TrimStart('V', 'X') == (start + name.Index).ToString(CultureInfo.InvariantCulture));

    private static Fin<int[]> RowOfEachColumn(Table matrix, NodeIndex rows, NodeIndex header, List<string> notes)
    {
        int[] byName = [.. header.Names.Select(name => rows[name])];
        var stranger = Array.IndexOf(byName, -1);
        if (stranger < 0)
        {
            return byName;
        }

        if (!AreCounters(header.Names) && !AreCounters(rows.Names))
        {
            var name = header.Names[stranger];
            if (byName.Index().Any(column => column.Item >= 0 && column.Item != column.Index))
            {
                return new InputError(
                    $"{matrix.Source}: column {Quote(name)} has no row of that name.{Suggestion(name, rows.Names)} "
                    + "Name the rows and the columns alike.");
            }

            notes.Add(
                $"{matrix.Source}: rows and columns have different names, such as {Quote(rows.Names[stranger])} and {Quote(name)}, "
                + "and are taken to be the same nodes in the same order.");
        }

        return Enumerable.Range(0, rows.Count).ToArray();
    }

    private static Fin<(NodeIndex Nodes, int[] NodeOfRow)> Place(Table matrix, NodeIndex own, Table? nodeTable, List<string> notes)
    {
        int[] inOrder = [.. Enumerable.Range(0, own.Count)];
        if (nodeTable is null)
        {
            return (AreCounters(own.Names) ? new NodeIndex(own.Names.Select(name => name.TrimStart('V', 'X'))) : own, inOrder);
        }

        return NodeIndex.Of(nodeTable, own.Names).Bind<(NodeIndex, int[])>(nodes =>
        {
            var unknown = own.Names.FirstOrDefault(name => nodes[name] < 0);
            if (unknown is null)
            {
                var lacking = nodes.Count - own.Count;
                if (lacking > 0)
                {
                    notes.Add($"{matrix.Source} lacks {Count(lacking, "node")} of {nodeTable.Source}, taken to have no ties.");
                }

                return (nodes, own.Names.Select(name => nodes[name]).ToArray());
            }

            if (!AreCounters(own.Names))
            {
                return new InputError($"{matrix.Source}: {nodes.Unknown(unknown, nodeTable)}");
            }

            notes.Add($"{matrix.Source} does not name its nodes, so its rows are taken in the order of {nodeTable.Source}.");
            return nodes.Count == own.Count
                ? (nodes, inOrder)
                : new InputError(
                    $"{matrix.Source} has {Count(own.Count, "unnamed row")} and {nodeTable.Source} has {Count(nodes.Count, "node")}. "
                    + "List one node for each row, in the same order.");
        });
    }

    private static Fin<sbyte[]> Read(Table matrix, Column[] columns, int[] rowOfColumn, int[] nodeOfRow, int size, List<string> notes)
    {
        var (ties, loops) = (new sbyte[size * size], 0);
        for (var index = 0; index < columns.Length; index++)
        {
            var read = TieValues.Of(matrix, columns[index], ignoredRow: rowOfColumn[index]);
            if (read.IsFail)
            {
                return read;
            }

            var (values, to) = ((sbyte[])read, nodeOfRow[rowOfColumn[index]]);
            loops += values[rowOfColumn[index]] == 1 ? 1 : 0;
            values[rowOfColumn[index]] = Network.Missing;
            for (var row = 0; row < values.Length; row++)
            {
                ties[(nodeOfRow[row] * size) + to] = values[row];
            }
        }

        if (!ties.AsSpan().Contains((sbyte)0)
            && ties.AsSpan().Count(Network.Missing) > size
            && columns.All(column => column.Cells.Values.All(cell => !cell.IsMissing || cell.Spelling == "")))
        {
            return new InputError(
                $"{matrix.Source} has empty cells and no 0, so an empty cell may mean no tie or a missing pair. "
                + "Write 0 for no tie, and NA for a missing pair.");
        }

        if (loops > 0)
        {
            notes.Add($"{matrix.Source}: ignored {Count(loops, "self-loop")} on the diagonal.");
        }

        return ties;
    }

    private static Fin<sbyte[]> Symmetric(string source, NodeIndex nodes, sbyte[] ties, List<string> notes)
    {
        var size = nodes.Count;
        var (oneSided, twoSided) = (0, 0);
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < from; to++)
            {
                var (forth, back) = (ties[(from * size) + to], ties[(to * size) + from]);
                if (forth + back == 1)
                {
                    return new InputError(
                        $"{source} is not symmetric: row {Quote(nodes.Names[from])}, column {Quote(nodes.Names[to])} is {forth}, "
                        + $"but the reverse is {back}. "
                        + "Pass --directed if ties have a direction, or make the matrix symmetric.");
                }

                oneSided += forth != back ? 1 : 0;
                twoSided += forth == back && forth != Network.Missing ? 1 : 0;
            }
        }

        if (oneSided > 0)
        {
            var isTriangle = twoSided == 0;
            Mirror(ties, size, isTriangle ? Math.Max : Math.Min);
            notes.Add(isTriangle
                ? $"{source}: only one triangle is filled in, and it serves for both."
                : $"{source}: took {Count(oneSided, "pair")} missing in one direction only as missing.");
        }

        return ties;
    }

    private static void Mirror(sbyte[] ties, int size, Func<sbyte, sbyte, sbyte> choose)
    {
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < from; to++)
            {
                ties[(from * size) + to] = ties[(to * size) + from] = choose(ties[(from * size) + to], ties[(to * size) + from]);
            }
        }
    }
}
