namespace Sbs.Shell;

/// <summary>Tells whether the first row of an edge list is a header or an edge.</summary>
internal static class EdgeShape
{
    /// <summary>With no more different words than this, a third field may name relations rather than nodes.</summary>
    private const int MostRelations = 4;

    private static readonly string[] UsualStems = ["V", "X", "ID", "VAR", "NODE", "NODEID", "VERTEX", "NAME", "ACTOR", "PERSON", "COLUMN"];

    public static Layout Detect(Preview top, Grid grid, bool? header, Table? nodes) =>
        (header ?? HasHeader(top, grid, nodes)) ? Layout.Headed(top) : Layout.Headerless(top, column => DefaultName(top, column));

    /// <summary>Whether a row has names such as from and to among its cells.</summary>
    public static bool NamesEnds(string[] cells) =>
        (cells is [var first, var second, ..] && EdgeEnds.AreNames(first, second)) || EdgeEnds.Named(cells, Edition.Current) is not null;

    /// <summary>Refuses what is left of a file that has lost its rows, whose first two names would pass for an edge.</summary>
    public static void RefuseLoneHeader(Preview top, Grid grid)
    {
        string[] names = [.. top.First.Cells.SkipWhile(cell => cell.Length == 0)];
        if (top.Rest.Count == 0 && (top.First.IsComment || (top.Width > 3 && names.All(PreviewRow.IsWord) && !NamesEnds(names))))
        {
            throw Refusal.Of($"{grid.Name} has a row of names and no data below it. Check that the data were saved to it.");
        }
    }

    /// <summary>Refuses rows such as "Ann Lee Bob Ray", which would tie each first name to its surname.</summary>
    public static void RefuseSplitNames(Preview top, Grid grid)
    {
        PreviewRow[] rows = [top.First, .. top.Rest];
        string[] Distinct(Func<PreviewRow, string> part) => [.. rows.Select(part).Distinct()];
        var (firsts, starts) = (Distinct(row => row[0]), Distinct(row => $"{row[0]} {row[1]}"));

        // Either the same two words also end an edge, or each first word has its one second, and the third varies.
        bool areWords = top.Width > 2 && rows.All(row => row.Cells.Take(3).All(PreviewRow.IsWord)) && !NamesEnds(top.First.Cells);
        if (areWords && !firsts.Intersect(Distinct(row => row[1])).Any()
            && (starts.Intersect(Distinct(row => $"{row[2]} {row[3]}")).Any()
                || (starts.Length == firsts.Length && 2 * starts.Length <= rows.Length && Distinct(row => row[2]).Length > MostRelations)))
        {
            throw Refusal.Of(
                $"{grid.Place(top.First.Line)}: each id seems to be split over two fields, "
                + $"as {Wording.Quote($"{top.First[0]} {top.First[1]}")} is. "
                + "Put double quotes around each id, or part the two ends by a comma or a tab.");
        }
    }

    /// <summary>An id without the number at its end.</summary>
    public static string Stem(string id) => id.AsSpan().TrimEnd("0123456789").ToString();

    private static string DefaultName(Preview top, int column) => column switch
    {
        0 => "from",
        1 => "to",
        2 when top.Rest.Append(top.First).All(row => CouldBeWeight(row[top.Margin + 2])) => EdgeColumns.WeightName,
        _ => $"V{column + 1}",
    };

    private static bool CouldBeWeight(string cell) => !PreviewRow.IsWord(cell) || CellSyntax.Truth(cell) is not null;

    private static bool HasHeader(Preview top, Grid grid, Table? nodes)
    {
        var (first, at) = (top.First, top.Margin);
        var (from, to) = (first[at], first[at + 1]);
        if (top.IsOneShort || Layout.IsRowNames(from) || top.Extent - at < 2 || NamesEnds(first.Cells[at..]))
        {
            return true;
        }

        bool HeadsNumbers(int field) =>
            PreviewRow.IsWord(first[field])
            && top.Rest.Count > 0
            && top.Rest.All(row => !PreviewRow.IsWord(row[field]))
            && top.Rest.Any(row => PreviewRow.IsNumber(row[field]));
        if ((HeadsNumbers(at) && HeadsNumbers(at + 1)) || Enumerable.Range(at + 2, top.Extent - at - 2).Any(HeadsNumbers))
        {
            return true;
        }

        if (PreviewRow.IsNumber(from) || PreviewRow.IsNumber(to))
        {
            // pandas calls unnamed columns 0 and 1.
            return (from, to) is ("0", "1")
                && top.Rest.Count > 0
                && top.Rest.All(row => PreviewRow.IsWord(row[at]) && PreviewRow.IsWord(row[at + 1]));
        }

        if (PreviewRow.IsNumber(first[at + 2]) || IsListed(nodes, from, to) || Recurs(top, grid, from, to))
        {
            return false;
        }

        if (nodes is not null || HeadsNumbers(at) || HeadsNumbers(at + 1) || AreNumberedNames(top, from, to))
        {
            return true;
        }

        if (top.Rest.All(row => Stem(row[at]) == Stem(from) && Stem(row[at + 1]) == Stem(to)))
        {
            return false;
        }

        throw Refusal.Of(
            $"{grid.Place(first.Line)}: {Wording.Quote(from)} and {Wording.Quote(to)} occur nowhere else, "
            + $"so this row may be a header or an edge. {Headers.Remedy}");
    }

    private static bool IsListed(Table? nodes, string from, string to)
    {
        static bool Holds(Column column, string id) => column.Cells.Values.Any(cell => cell.Text == id);
        bool Lists(Column column) => (column.Name == from && !NodeList.IsIdName(from)) || Holds(column, from) || Holds(column, to);
        return nodes is not null && (nodes.Columns.Take(1).Concat(nodes.RowNames).Any(Lists)
            || nodes.Columns.Any(column => Holds(column, from) && Holds(column, to) && NodeIndex.Of(nodes, column).IsSucc));
    }

    private static bool Recurs(Preview top, Grid grid, string from, string to)
    {
        using var rows = grid.Open();
        bool Is(int end, string id) => rows[top.Margin + end].SequenceEqual(id);
        while (rows.MoveNext())
        {
            // The same row again may be the header of a second file that was appended.
            if (rows.Line > top.First.Line && rows.Count > top.Margin + 1 && (Is(0, from) != Is(1, to) || Is(0, to) || Is(1, from)))
            {
                return true;
            }
        }

        return false;
    }

    // Such as node1 and node2, or family_a and family_b, unless the other nodes are named in the same way.
    private static bool AreNumberedNames(Preview top, string from, string to) =>
        (Wording.Fold(from), Wording.Fold(to)) switch
        {
            ("I", "J") or ("U", "V") => top.Rest.All(row => row[top.Margin].Length > 1),
            ([.. var stem, var one], [.. var other, var two]) when stem == other && (one, two) is ('1', '2') or ('A', 'B') or ('I', 'J') =>
                (stem.Length > 2 || UsualStems.Contains(stem))
                && !top.Rest.Any(row => Wording.Fold(row[top.Margin]).StartsWith(stem, StringComparison.Ordinal)),
            _ => false,
        };
}
