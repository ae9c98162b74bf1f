using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Makes a network of a table of edges.</summary>
internal static class EdgeList
{
    public const string WeightName = "weight";

    public static Fin<Network> ToNetwork(Table edges, NetworkOptions options)
    {
        if (edges.Columns.Count < 2)
        {
            return new InputError(
                $"{edges.Source} has one column, and an edge list needs two: the nodes at the ends of each edge. "
                + "If it has two, name what parts them with --separator.");
        }

        var (senders, receivers) = Ends(edges);
        var used = Enumerable.Range(0, edges.RowCount)
            .SelectMany(row => new[] { senders.Cells[row], receivers.Cells[row] })
            .Where(cell => !cell.IsMissing)
            .Select(cell => NodeIndex.Id(cell.Text))
            .Distinct()
            .Take(InputLimits.Nodes + 1)
            .ToArray();
        if (used.Length > InputLimits.Nodes)
        {
            return InputLimits.TooManyNodes(edges.Source);
        }

        Column[] others = [.. edges.Columns.Where(column => column != senders && column != receivers)];
        var weight = others.FirstOrDefault(column => IsWeight(column.Name));
        return from nodes in options.NodeTable is null ? new NodeIndex(used) : NodeIndex.Of(options.NodeTable, used)
               from starts in nodes.Locate(edges, senders, options.NodeTable)
               from ends in nodes.Locate(edges, receivers, options.NodeTable)
               from weights in Weights(edges, weight, others)
               let columnNotes = IgnoredColumns(edges, [.. others.Where(column => column != weight)])
               let idNotes = options.NodeTable is null ? LookAlikes(edges, nodes).Concat(OddIds(edges, nodes)) : []
               from network in Connect(edges, nodes, (starts, ends, weights), options, [.. columnNotes, .. idNotes])
               select network;
    }

    /// <summary>The columns of the two ends: the first two, unless others have names that leave no doubt.</summary>
    public static (Column From, Column To) Ends(Table table)
    {
        Column? Named(string name) => table.Columns.FirstOrDefault(column => Fold(column.Name) == name);
        return (Named("FROM"), Named("TO"), Named("SOURCE"), Named("TARGET")) switch
        {
            ({ } from, { } to, _, _) => (from, to),
            (_, _, { } source, { } target) => (source, target),
            _ => (table.Columns[0], table.Columns[1]),
        };
    }

    public static bool IsWeight(string name) => Fold(name) is "WEIGHT" or "WEIGHTS" or "W" or "VALUE" or "TIE" or "STRENGTH" or "COUNT";

    private static Fin<sbyte[]> Weights(Table edges, Column? weight, Column[] others)
    {
        if (weight is not null)
        {
            return TieValues.Of(edges, weight);
        }

        // A list of all pairs with a 0/1 column would otherwise be read as a network with every edge.
        var row = others is [var only] ? TieValues.Of(edges, only).Match(ties => Array.IndexOf(ties, (sbyte)0), _ => -1) : -1;
        if (row >= 0)
        {
            return new InputError(
                $"{edges.Place(row, others[0])}: this column of 0 and 1 may say which pairs are tied. "
                + $"If it does, name it '{WeightName}'; if every row is a tie, remove it.");
        }

        return Enumerable.Repeat((sbyte)1, edges.RowCount).ToArray();
    }

    private static Fin<Network> Connect(
        Table edges,
        NodeIndex nodes,
        (int[] From, int[] To, sbyte[] Tie) rows,
        NetworkOptions options,
        List<string> notes)
    {
        var size = nodes.Count;
        var (ties, listed) = (new sbyte[size * size], new System.Collections.BitArray(size * size));
        var (loops, repeats, bothWays, absent) = (0, 0, 0, 0);
        for (var row = 0; row < edges.RowCount; row++)
        {
            var (from, to, tie) = (rows.From[row], rows.To[row], rows.Tie[row]);
            if (from == to)
            {
                loops += tie == 1 ? 1 : 0;
                continue;
            }

            var (forth, back) = ((from * size) + to, (to * size) + from);
            var (repeated, reversed) = (listed[forth], !options.Directed && listed[back]);
            if ((repeated || reversed) && ties[forth] != tie)
            {
                return new InputError(
                    $"{edges.Source}, {edges.Line(row)}: the pair {Quote(nodes.Names[from])}, {Quote(nodes.Names[to])} "
                    + "is listed earlier with another weight. "
                    + (repeated ? "Keep one of the two." : "Make them agree, or pass --directed if ties have a direction."));
            }

            repeats += repeated ? 1 : 0;
            bothWays += reversed && !repeated ? 1 : 0;
            absent += tie == 0 && !repeated && !reversed ? 1 : 0;
            listed[forth] = true;
            ties[forth] = ties[options.Directed ? forth : back] = tie;
        }

        void Note(int count, string text) => notes.AddRange(count > 0 ? [$"{edges.Source}: {text}"] : []);
        Note(loops, $"ignored {Count(loops, "self-loop")}.");
        Note(repeats, $"ignored {Count(repeats, "repeated edge")}.");
        Note(bothWays, $"counted {Count(bothWays, "pair")} listed both ways once each. Pass --directed if ties have a direction.");
        Note(absent, $"read {Count(absent, "pair")} of weight 0 as not tied.");
        return Network.Create(edges, nodes, ties, options, notes);
    }

    private static IEnumerable<string> IgnoredColumns(Table edges, Column[] ignored)
    {
        if (ignored.Length > 0)
        {
            yield return $"{edges.Source}: ignored {List(ignored.Select(column => column.Name))}. "
                + $"Weights are read from a column named '{WeightName}', and covariates from --pairs.";
        }
    }

    private static IEnumerable<string> LookAlikes(Table edges, NodeIndex nodes) =>
        nodes.Names.GroupBy(name => Fold(name).TrimStart('0')).Where(alike => alike.Count() > 1).Take(3)
            .Select(alike => $"{edges.Source}: {List(alike)} are read as different nodes. Spell them alike if they are one.");

    private static IEnumerable<string> OddIds(Table edges, NodeIndex nodes)
    {
        string[] words = [.. nodes.Names.Where(name => !double.IsFinite(NumberSyntax.Plain.Parse(name)))];
        return words.Length > 0 && 4 * words.Length <= nodes.Count
            ? [$"{edges.Source}: most ids are numbers, but {List(words)} also count as nodes. Correct any that is a slip."]
            : [];
    }
}
