using System.Collections;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Makes a network of a table of edges.</summary>
internal static class EdgeList
{
    public static Fin<Network> ToNetwork(EdgeColumns edges, NetworkOptions options)
    {
        var (table, notes) = (edges.Table, new List<string>(IgnoredNote(edges)));
        return from nodes in EdgeIds.Nodes(edges, options, notes)
               from starts in nodes.Index.Locate(table, edges.From, nodes.Table)
               from ends in nodes.Index.Locate(table, edges.To, nodes.Table)
               let size = nodes.Index.Count
               from kept in Relations.Choose(edges, starts.Zip(ends, (start, end) => ((long)start * size) + end), options, notes)
               let rows = new EdgeRows(size, starts, ends, kept, edges.Arcs)
               from weights in Weights(edges, nodes.Index, rows, options, notes)
               let areEvents = options.Ties == TieCoding.Counts && rows.Pairs().All(row => weights[row] == 1)
               let values = areEvents ? EdgeEvents.Totals(rows) : weights
               let directed = IsDirected(table.Source, rows, values, options.Directed, notes)
               from ties in areEvents
                   ? EdgeEvents.Count(table.Source, rows, values, directed, notes)
                   : Connect(table, nodes.Index, rows, values, options with { Directed = directed }, notes)
               let modes = TwoModes.Suspicion(edges, starts, ends)
               let remarks = notes.Concat(LoopNote(table, rows, weights)).Concat(modes)
               from network in Network.Create(table, nodes, rows.Lists(ties), options with { Directed = directed }, remarks)
               let ignored = edges.Ignored.Select(column => new ColumnReading(column.Name, "ignored", ""))
               select network.With([], [.. edges.Readings, .. ignored]);
    }

    private static Fin<int[]> Weights(EdgeColumns edges, NodeIndex nodes, EdgeRows rows, NetworkOptions options, List<string> notes)
    {
        if (edges.Weight is null)
        {
            return Enumerable.Repeat(1, edges.Table.RowCount).ToArray();
        }

        bool Connects(int[] ties, bool directed) => Connect(edges.Table, nodes, rows, ties, new() { Directed = directed }, []).IsSucc;
        bool IsOneWay(TieCoding coding) => !options.Directed && rows.Arcs is null
            && TieValues.Of(edges.Table, edges.Weight, coding, row => !rows.Kept[row])
                .Exists(ties => !Connects(ties, directed: false) && Connects(ties, directed: true));
        notes.AddRange(TieValues.SignNote(edges.Table, [edges.Weight], options.Ties));
        return TieValues.Of(edges.Table, edges.Weight, options.Ties, row => !rows.Kept[row], IsOneWay);
    }

    // Many programs store an undirected network as arcs both ways. Fitting it as directed would count each pair twice.
    private static bool IsDirected(string source, EdgeRows rows, int[] values, bool asked, List<string> notes)
    {
        if (rows.Arcs is not { } arcs)
        {
            return asked;
        }

        int[] stated = [.. rows.Pairs().Where(row => arcs[row])];
        if (asked)
        {
            notes.AddRange(stated.Length == 0 && rows.Pairs().Any()
                ? [$"{source}: the file gives its edges no direction, so each counts both ways."]
                : []);
            return true;
        }

        // Each arc's tie, moved up so that 0 stands for none.
        var marks = new int[rows.Slots.Count];
        Array.ForEach(stated, row => marks[rows.Forth(row)] = values[row] + 2);
        bool directed = Array.Exists(stated, row => marks[rows.Back(row)] != marks[rows.Forth(row)]);
        notes.AddRange(directed ? [$"{source}: the file gives its edges a direction, so the network is directed."] : []);
        return directed;
    }

    /// <summary>The tie of each slot.</summary>
    private static Fin<int[]> Connect(Table edges, NodeIndex nodes, EdgeRows rows, int[] values, NetworkOptions options, List<string> notes)
    {
        var (ties, listed) = (new int[rows.Slots.Count], new BitArray(rows.Slots.Count));
        var (directed, areCounts) = (options.Directed, options.Ties == TieCoding.Counts);
        var (repeats, bothWays, absent) = (0, 0, 0);
        foreach (int row in rows.Pairs())
        {
            var (forth, back, tie) = (rows.Forth(row), rows.Back(row), values[row]);
            var mutual = !directed || rows.Arcs?[row] == false;
            var (repeated, reversed) = (listed[forth], mutual && listed[back]);
            bool differs = (repeated && ties[forth] != tie) || (reversed && ties[back] != tie);

            // A count that is given twice may be one that was copied, or two that add up.
            if (differs || (areCounts && repeated && tie > 0 && !(directed && mutual)))
            {
                string agree = areCounts ? "Add them up" : "Make them agree";
                string one = areCounts ? "Give each pair one row, with its total." : "Keep one of the two.";
                return new InputError(
                    $"{edges.Source}, {edges.Line(row)}: the pair {Quote(nodes.Names[rows.From[row]])}, {Quote(nodes.Names[rows.To[row]])} "
                    + $"is listed earlier{(differs ? " with another weight" : "")}. "
                    + (repeated || rows.Arcs is not null
                        ? one
                        : $"{agree}, or use {NetworkSettings.Directed} if ties have a direction."));
            }

            repeats += repeated ? 1 : 0;
            bothWays += reversed && !repeated ? 1 : 0;
            absent += tie == 0 && !repeated && !reversed ? 1 : 0;
            listed[forth] = listed[directed && mutual ? back : forth] = true;
            ties[forth] = ties[mutual ? back : forth] = tie;
        }

        string direction = directed || rows.Arcs?.Contains(true) == false
            ? ""
            : $" Use {NetworkSettings.Directed} if ties have a direction.";
        void Note(int count, string text) => notes.AddRange(count > 0 ? [$"{edges.Source}: {text}"] : []);
        Note(repeats, $"ignored {Count(repeats, "repeated edge")}.");
        Note(bothWays, $"counted {Count(bothWays, "pair")} listed both ways once each.{direction}");
        Note(areCounts ? 0 : absent, $"read {Count(absent, "listed pair")} as not tied, for want of a weight above 0.");
        return ties;
    }

    private static IEnumerable<string> LoopNote(Table edges, EdgeRows rows, int[] weights) =>
        Enumerable.Range(0, edges.RowCount).Count(row => rows.Kept[row] && rows.From[row] == rows.To[row] && weights[row] > 0)
            is > 0 and var loops
            ? [$"{edges.Source}: ignored {Count(loops, "self-loop")}."]
            : [];

    private static IEnumerable<string> IgnoredNote(EdgeColumns edges)
    {
        // Gephi writes its columns Label and timeset even when they are empty.
        string[] names = [.. edges.Ignored.Where(column => !column.Cells.Values.All(cell => cell.IsMissing)).Select(column => column.Name)];
        if (names.Length > 0)
        {
            yield return $"{edges.Table.Source}: ignored {List(names)}. "
                + $"Weights are read from a column named '{EdgeColumns.WeightName}', and covariates from {NetworkSettings.Pairs}.";
        }
    }
}
