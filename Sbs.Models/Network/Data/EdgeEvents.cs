namespace Sbs.Models;

/// <summary>Counts from a list with a row for each event, such as each message, in which repeated rows add up.</summary>
internal static class EdgeEvents
{
    /// <summary>For each row, how many state the same ordered pair.</summary>
    public static int[] Totals(EdgeRows rows)
    {
        var totals = new int[rows.Slots.Count];
        foreach (int row in rows.Pairs())
        {
            totals[rows.Forth(row)]++;
        }

        return Spans.Tabulate(rows.From.Length, row => totals[rows.Forth(row)]);
    }

    /// <summary>The count of each slot.</summary>
    /// <param name="source">The name of the list.</param>
    /// <param name="rows">The events.</param>
    /// <param name="totals">From <see cref="Totals"/>.</param>
    /// <param name="directed">Whether the network is.</param>
    /// <param name="notes">Takes notes on what was added up.</param>
    public static int[] Count(string source, EdgeRows rows, int[] totals, bool directed, List<string> notes)
    {
        var listed = new int[rows.Slots.Count];
        foreach (int row in rows.Pairs())
        {
            listed[rows.Forth(row)] = totals[row];
        }

        // A list that states every event both ways is a symmetric matrix, and no record of twice as many.
        bool isMirrored = !directed && rows.Pairs().All(row => listed[rows.Back(row)] == listed[rows.Forth(row)]);
        var counts = new int[listed.Length];
        int repeats = 0;
        foreach (int row in rows.Pairs())
        {
            repeats += ++counts[rows.Forth(row)] > 1 ? 1 : 0;
            counts[rows.Back(row)] += !isMirrored && (!directed || rows.Arcs?[row] == false) ? 1 : 0;
        }

        string direction = directed || rows.Arcs?.Contains(true) == false
            ? ""
            : $" Use {NetworkSettings.Directed} if ties have a direction.";
        bool hasReverse = rows.Pairs().Any(row => listed[rows.Back(row)] > 0);
        if (isMirrored && hasReverse)
        {
            notes.Add($"{source}: every edge is listed both ways, and is counted once.{direction}");
        }

        if (repeats > 0)
        {
            string either = hasReverse && !directed && !isMirrored ? $", whichever node comes first.{direction}" : ".";
            notes.Add($"{source}: each row counts 1, so added up {Wording.Count(repeats, "repeated edge")}{either}");
        }

        return counts;
    }
}
