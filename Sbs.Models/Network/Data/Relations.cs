using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Keeps edges of several relations, such as liking and disliking, from being merged into one network.</summary>
internal static class Relations
{
    public static bool IsName(string name) => IsPlainName(name) || EdgeEnds.Bare(name) is "TYPE" or "KIND" or "KEY";

    /// <summary>The column that names each edge's relation, if any does. One that holds the chosen relation comes first.</summary>
    public static Column? ColumnAmong(Column[] columns, string? chosen)
    {
        Column[] named =
            [.. columns.Where(NamesRelations).OrderBy(column => Names(column).Length < 2).ThenBy(column => !IsPlainName(column.Name))];
        return chosen is null
            ? named.FirstOrDefault(column => Names(column).Length > 1)
            : named.Concat(columns.Where(column => column.Cells.HasWords)).FirstOrDefault(column => Holds(column, chosen))
                ?? named.FirstOrDefault();
    }

    public static bool Holds(Column column, string relation) => Names(column).Any(name => Fold(name) == Fold(relation));

    public static InputError NoneIn(string source) =>
        new($"{source} does not name any relations, so there is none to choose. Leave out {NetworkSettings.Relation}.");

    /// <summary>For each row, whether it belongs to the relation that is to be read.</summary>
    /// <param name="edges">The rows.</param>
    /// <param name="pairs">A number for each row's pair of nodes.</param>
    /// <param name="options">Which relation the user chose.</param>
    /// <param name="notes">Takes a note on what was left out or merged.</param>
    public static Fin<bool[]> Choose(EdgeColumns edges, IEnumerable<long> pairs, NetworkOptions options, List<string> notes)
    {
        var (source, column) = (edges.Table.Source, edges.Relation);
        string[] names = column is null ? [] : Names(column);
        bool needsCoding = names.Length > 0 && edges.Weight is { } weight && !TieValues.Fit(weight, options.Ties);
        string remedy = $"Choose one, as {NetworkSettings.Relation.Is(names.FirstOrDefault(""))} "
            + (needsCoding ? $"{NetworkSettings.PositiveTies} does, which also takes any positive weight as a tie." : "does.");
        if (options.Relation.Case is string chosen)
        {
            return names.Length == 0 ? NoneIn(source)
                : Holds(column!, chosen) ? Only(chosen, source, column!, notes)
                : new InputError($"{source} has no relation {Quote(chosen)}.{Suggestion(chosen, names)} It holds {List(names)}. {remedy}");
        }

        if (names.Length > 1)
        {
            if (IsPlainName(column!.Name) || ShareAPair(column, pairs))
            {
                return new InputError(
                    $"{source} holds {Count(names.Length, "relation")}, {List(names)}, and the model is for one. {remedy} "
                    + "To count all edges alike, remove what names their relations.");
            }

            notes.Add($"{source}: counted all edges alike, though {Quote(column.Name)} sorts them into {List(names)}. "
                + $"Are these different relations? {remedy}");
        }

        return Enumerable.Repeat(true, edges.Table.RowCount).ToArray();
    }

    // Under a name such as "type", the values are surely relations only if one pair has two of them.
    private static bool IsPlainName(string name) => EdgeEnds.Bare(name)
        is "RELATION" or "RELATIONS" or "RELATIONSHIP" or "REL" or "LAYER" or "LAYERID" or "INTERACTION" or "PREDICATE"
        or "RELATIONTYPE" or "RELATIONSHIPTYPE" or "RELTYPE" or "EDGETYPE" or "TIETYPE" or "LINKTYPE" or "INTERACTIONTYPE";

    // Numbers under the other names are amounts, or count the repeats of an edge.
    private static bool NamesRelations(Column column) => (IsName(column.Name) || IsFewLabels(column)) && (column.Cells.HasWords
        ? !column.Cells.Values.All(cell => cell.IsMissing || EdgeColumns.IsArc(cell.Text) is not null)
        : EdgeEnds.Bare(column.Name) is not ("KEY" or "INTERACTION" or "RELATIONSHIP" or "REL"));

    // V3 is the third field of a list without a header, as in "Ann Bob likes".
    private static bool IsFewLabels(Column column) =>
        EdgeEnds.Bare(column.Name) is "LABEL" or "V3" && column.Cells.HasWords && 2 * Names(column).Length <= column.Length;

    private static string[] Names(Column column) =>
        [.. column.Cells.Values.Where(cell => !cell.IsMissing).Select(cell => cell.Canonical).Distinct().DistinctBy(Fold)];

    private static bool ShareAPair(Column column, IEnumerable<long> pairs)
    {
        var firstOf = new Dictionary<long, string>();
        return Enumerable.Zip(pairs, column.Cells.Map(cell => cell.IsMissing ? "" : Fold(cell.Canonical)))
            .Any(row => row.Second.Length > 0 && !firstOf.TryAdd(row.First, row.Second) && firstOf[row.First] != row.Second);
    }

    private static bool[] Only(string chosen, string source, Column column, List<string> notes)
    {
        bool[] kept = column.Cells.Map(cell => !cell.IsMissing && Fold(cell.Canonical) == Fold(chosen));
        if (kept.AsSpan().Count(false) is > 0 and var others)
        {
            notes.Add($"{source}: read the relation {Quote(chosen)}, and ignored {Count(others, "other edge")}.");
        }

        return kept;
    }
}
