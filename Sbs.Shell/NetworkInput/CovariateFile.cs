namespace Sbs.Shell;

/// <summary>Reads a network's table of nodes or of pairs. No option says whether it has a header, so its content must.</summary>
internal static class CovariateFile
{
    public static Fin<Table> Nodes(Stream stream, string name, ReadOptions reading) => Read(stream, name, reading, ofNodes: true);

    public static Fin<Table> Pairs(Stream stream, string name, ReadOptions reading) => Read(stream, name, reading, ofNodes: false);

    private static Fin<Table> Read(Stream stream, string name, ReadOptions main, bool ofNodes) =>
        InputFile.Read<Table>(stream, name, main.Edition, file =>
        {
            var reading = main with { Header = default, Sheet = default, SkipRows = [], IsMainFile = false };
            using var grid = file.IsWorkbook
                ? Workbook.Open(file, reading)
                : DelimitedText.Open(new TextFile(file, reading.Encoding.Case as string), reading);
            var spelt = reading with { IdSpellings = NetworkGrid.MostSpellings };
            return TableLoader.Load(ofNodes ? NetworkGrid.WithFewRows(grid) : grid, LayoutOf(grid, ofNodes, reading.Edition), spelt);
        });

    private static Layout LayoutOf(Grid grid, bool ofNodes, Edition edition)
    {
        var top = Preview.Of(grid);
        string[] first = top.First.Cells[top.Margin..];
        bool isNamed = top.IsOneShort || Layout.IsRowNames(first[0]) || first.Any(NodeList.IsIdName) || EdgeShape.NamesEnds(first);
        bool hasHeader = Failures.Guard<bool>(() => Headers.InTable(top, grid)).IfFail(isNamed);
        bool isNode = hasHeader && ofNodes && !isNamed && LooksLikeTheRest(top);

        // Release 1.0.0 took such a node for the header.
        return isNode && edition == Edition.FormatOne ? Layout.Headed(top) with { Notes = [Objections.Kept("The first row is a node.")] }
            : hasHeader && !isNode ? Layout.Headed(top) with { MayRepeatNames = true }
            : Layout.Of(top, hasHeader: false, isMainFile: false);
    }

    // Either its id is one of a series such as n1, n2, n3, or each of its values recurs below it.
    private static bool LooksLikeTheRest(Preview top)
    {
        string id = top.First[top.Margin], stem = EdgeShape.Stem(id);
        var traits = Enumerable.Range(top.Margin + 1, Math.Max(0, top.Extent - top.Margin - 1));
        bool Recurs(int field) => top.Rest.Any(row => row[field] == top.First[field]);
        return top.Rest.Count > 0 && !Recurs(top.Margin)
            && ((stem.Length > 0 && stem != id && top.Rest.All(row => EdgeShape.Stem(row[top.Margin]) == stem))
                || (traits.Any() && traits.All(Recurs)));
    }
}
