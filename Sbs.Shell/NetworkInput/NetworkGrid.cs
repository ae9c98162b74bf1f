namespace Sbs.Shell;

/// <summary>Reads rows of fields as an adjacency matrix or as an edge list.</summary>
internal static class NetworkGrid
{
    /// <summary>
    /// Reading stops at this many ids or rows. It is above the limit on nodes, which is held exactly afterwards,
    /// since 7 and 7.0 are one node and a title is none.
    /// </summary>
    public const int MostSpellings = 2 * InputLimits.Nodes;

    private const int MostMatrixRows = 2 * InputLimits.MatrixNodes;

    public static Fin<Network> Read(Grid whole, Preamble preamble, NetworkOptions options, ReadOptions reading)
    {
        var header = reading.Header.Case as bool?;
        var grid = FilteredRows.Of(whole, () => row => !preamble.Lines.Contains(row.Line));

        // Release 1.0.0 took a line of counts for an edge, and any table that its own rules did not call a matrix for an edge list.
        bool isCurrent = reading.Edition != Edition.FormatOne;
        if (isCurrent && header != false && CountLine.Find(grid, isCertain: header == true) is { } counts)
        {
            grid = FilteredRows.Of(grid with { Notes = [.. grid.Notes, counts.Note] }, () => row => row.Line != counts.Line);
            header = null;
        }

        var preview = Preview.Of(grid);
        if ((MatrixShape.Detect(preview, header) ?? (isCurrent ? LooseMatrixShape.Detect(preview, header) : null)) is { } matrix)
        {
            var tooLarge = InputLimits.TooLargeAMatrix(grid.Name);
            return preview.Width > MostMatrixRows
                ? tooLarge
                : Network.FromMatrix(TableLoader.Load(WithFewRows(grid, MostMatrixRows, tooLarge), matrix, reading), options);
        }

        if (isCurrent && header != true)
        {
            EdgeShape.RefuseLoneHeader(preview, grid);
            EdgeShape.RefuseSplitNames(preview, grid);
        }

        var layout = EdgeShape.Detect(preview, grid, header, options.NodeTable);
        var table = TableLoader.Load(WithFewIds(grid, layout, reading.Edition), layout, reading with { IdSpellings = MostSpellings });
        return from edges in EdgeColumns.Of(table, options)
               let arcs = edges.Arcs ?? (preamble.Directed is bool stated ? [.. Enumerable.Repeat(stated, table.RowCount)] : null)
               from network in EdgeList.ToNetwork(edges with { Arcs = arcs }, options)
               select network.With(preamble.Discrepancies(table, network), []);
    }

    public static Grid WithFewRows(Grid grid) => WithFewRows(grid, MostSpellings, InputLimits.TooManyNodes(grid.Name));

    private static Grid WithFewRows(Grid grid, int most, InputError refusal) => FilteredRows.Of(grid, () =>
    {
        int count = 0;
        return row => row.IsEmptyFrom(0) || ++count <= most ? true : throw new SbsException(refusal);
    });

    private static Grid WithFewIds(Grid grid, Layout layout, Edition edition)
    {
        int[] fields = [.. Enumerable.Range(0, layout.Names.Length).Where(field => !Layout.IsRowNames(layout.Names[field]))];
        var (from, to) = EdgeEnds.Named(fields.Select(field => layout.Names[field]), edition) ?? (0, 1);
        return fields.Length < 2 || grid.Size.Rows <= MostSpellings / 2 ? grid : FilteredRows.Of(grid, () =>
        {
            var ids = new System.Collections.Generic.HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
            return row =>
            {
                if (row.Count > Math.Max(fields[from], fields[to]) && !PreviewRow.OpensComment(row[0]))
                {
                    ids.Add(row[fields[from]]);
                    ids.Add(row[fields[to]]);
                }

                return ids.Set.Count <= MostSpellings ? true : throw new SbsException(InputLimits.TooManyNodes(grid.Name));
            };
        });
    }
}
