using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>A table of edges, with the part that each column plays.</summary>
internal sealed record EdgeColumns(Table Table, Column From, Column To)
{
    public const string WeightName = "weight";

    public Column? Weight { get; init; }

    /// <summary>The name of each row's relation.</summary>
    public Column? Relation { get; init; }

    /// <summary>For each row, whether it has a direction. Null if the source does not say.</summary>
    public bool[]? Arcs { get; init; }

    /// <summary>The nodes that the source lists apart from its edges, with their ids in the first column.</summary>
    public Table? Declared { get; init; }

    public ImmutableArray<Column> Ignored { get; init; } = [];

    public ImmutableArray<ColumnReading> Readings { get; init; } = [];

    public static bool IsWeight(string name) => Fold(name) is "WEIGHT" or "WEIGHTS" or "W" or "VALUE" or "TIE" or "STRENGTH" or "COUNT";

    /// <summary>Whether a word such as Gephi writes gives an edge a direction; null for any other word.</summary>
    public static bool? IsArc(string word) => Fold(word) switch
    {
        "DIRECTED" => true,
        "UNDIRECTED" or "MUTUAL" => false,
        _ => null,
    };

    public static Fin<EdgeColumns> Of(Table table, NetworkOptions options)
    {
        if (table.Columns.Count < 2)
        {
            return new InputError(
                $"{table.Source} has one column, and an edge list needs two: the nodes at the ends of each edge. "
                + $"If it has two, name what parts them with {InputSettings.Separator}.");
        }

        var (from, to) = EdgeEnds.Of(table, options.Edition);
        var edges = new EdgeColumns(table, from, to)
        {
            Ignored = [.. table.Columns.Except([from, to])],
            Readings = [new(from.Name, "id", "the node where an edge starts"), new(to.Name, "id", "the node where it ends")],
        };

        // Release 1.0.0 heeded a weight and no other column.
        if (options.Edition == Edition.FormatOne)
        {
            return edges.WithWeight(edges.Ignored.FirstOrDefault(column => IsWeight(column.Name)), options.Ties);
        }

        return EdgeEnds.Doubt(table) is { } doubt
            ? doubt
            : edges.WithDirection().WithRelation(options).RefuseHiddenCount(options.Ties).Bind(all => all.RefuseHiddenWeight(options.Ties));
    }

    // Under these names a column may as well be a trait of each edge, so it is a weight only where that makes a difference.
    private static bool IsUnusualWeight(Column column, TieCoding coding) =>
        EdgeEnds.Bare(column.Name) is "FREQ" or "FREQUENCY" or "N" or "COUNTS" or "WT" or "EDGEWEIGHT" or "SIGN"
        && !column.Cells.HasWords
        && (coding == TieCoding.Counts || column.Cells.Values.Any(cell => cell.Number <= 0));

    private static bool SaysDirection(Column column) => column.IsTrueOrFalse || !column.Cells.HasWords
        ? EdgeEnds.Bare(column.Name) is "DIRECTED" or "ISDIRECTED" && TieValues.Fit(column, TieCoding.Binary)
        : column.Cells.Values.All(cell => cell.IsMissing || IsArc(cell.Text) is not null)
            && column.Cells.Values.Any(cell => Fold(cell.Text) is "DIRECTED" or "UNDIRECTED");

    private static bool HasUntied(Column column) => column.Cells.Values.Any(cell => column.NumberOf(cell) <= 0);

    private EdgeColumns Using(Column column, string role, string description) =>
        this with { Ignored = Ignored.Remove(column), Readings = Readings.Add(new(column.Name, role, description)) };

    private EdgeColumns WithWeight(Column? column, TieCoding coding) =>
        column is null ? this : Using(column, "weight", TieValues.Describe(coding)) with { Weight = column };

    private EdgeColumns WithDirection() => Ignored.FirstOrDefault(SaysDirection) is { } column
        ? Using(column, "direction", "whether each edge has one") with
        {
            Arcs = column.Cells.Map(cell => IsArc(cell.Text) ?? column.NumberOf(cell) != 0),
        }
        : this;

    private EdgeColumns WithRelation(NetworkOptions options)
    {
        var weight = Ignored.FirstOrDefault(column => IsWeight(column.Name))
            ?? Ignored.FirstOrDefault(column => IsUnusualWeight(column, options.Ties));
        var chosen = options.Relation.Case as string;
        Column[] others = [.. Ignored.Where(column => column != weight)];
        var relation = Relations.ColumnAmong(others, chosen);
        if (chosen is not null && (relation is null || !Relations.Holds(relation, chosen))
            && Ignored.FirstOrDefault(column => Fold(column.Name) == Fold(chosen) && column != relation) is { } own)
        {
            return WithWeight(own, options.Ties) with { Relation = Column.Of(own.Name, Enumerable.Repeat(chosen, Table.RowCount)) };
        }

        var weighted = WithWeight(weight, options.Ties);
        return relation is null ? weighted : weighted.Using(relation, "relation", "the kind of each edge") with { Relation = relation };
    }

    // A column such as "emails" would otherwise be passed over, and every row would count 1.
    private Fin<EdgeColumns> RefuseHiddenCount(TieCoding coding)
    {
        bool CouldBeCount(Column column) => !column.Cells.HasWords && column.Cells.Values.Any(cell => cell.IsNumber)
            && EdgeEnds.Bare(column.Name) is not ("ID" or "KEY" or "INDEX" or "TIME" or "TIMESTAMP" or "YEAR" or "DATE" or "DAY");
        return coding == TieCoding.Counts && Weight is null && Ignored.FirstOrDefault(CouldBeCount) is { } suspect
            ? new InputError(
                $"{Table.Source} has no column named '{WeightName}', and {Quote(suspect.Name)} may hold the counts. If it does, use "
                + $"{NetworkSettings.Relation.Is(suspect.Name)} or name it '{WeightName}'; if every row counts 1, remove it.")
            : this;
    }

    // A list of tied and untied pairs would otherwise be read as a network with every edge.
    private Fin<EdgeColumns> RefuseHiddenWeight(TieCoding coding)
    {
        bool CouldBeWeight(Column column) =>
            TieValues.Fit(column, TieCoding.Positive) && HasUntied(column) && EdgeEnds.Bare(column.Name) is not ("ID" or "KEY" or "INDEX");
        Column[] suspects = Weight is null ? [.. Ignored.Where(CouldBeWeight)] : [];
        var areAll = suspects.Length == Ignored.Length
            && (suspects.All(column => TieValues.Fit(column, TieCoding.Binary)) || (suspects.Length == 1 && coding != TieCoding.Binary));
        if (suspects is not [var first, ..] || !(areAll || ListsEveryPair()))
        {
            return this;
        }

        int row = first.Cells.FirstRow(cell => first.NumberOf(cell) <= 0);
        string rivals = suspects.Length > 1 ? $", and so may {List(suspects.Skip(1).Select(column => column.Name))}" : "";
        string positive = TieValues.Fit(first, coding) ? "" : $" {NetworkSettings.PositiveTies}";
        return new InputError(
            $"{Table.Place(row, first)}: this column holds {Quote(first.Cells[row].Text)}, and may say which pairs are tied{rivals}. "
            + $"If it does, use {NetworkSettings.Relation.Is(first.Name)}{positive} or name it '{WeightName}'; "
            + "if every row is a tie, remove it.");
    }

    private bool ListsEveryPair()
    {
        var (starts, ends) = (NodeIndex.Ids(From), NodeIndex.Ids(To));
        long size = starts.Union(ends).Count(), pairs = size * (size - 1) / 2;
        return size > 3 && starts.Length >= pairs && pairs == Enumerable.Zip(starts, ends)
            .Where(edge => edge.First != edge.Second)
            .Select(edge => string.CompareOrdinal(edge.First, edge.Second) < 0 ? edge : (edge.Second, edge.First))
            .Distinct()
            .Count();
    }
}
