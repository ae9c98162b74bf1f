using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>A survey table as distinct response patterns, with its ids and notes.</summary>
internal sealed record LatentClassData(Patterns Patterns, IReadOnlyList<string> Ids, ImmutableArray<string> Notes, Reading Reading)
{
    /// <summary>The second answer of an item to which everyone gave the same.</summary>
    public const string Unseen = "(other)";

    public required SideColumns Side { get; init; }

    /// <summary>Null if there are none.</summary>
    public required ClassCovariates? Covariates { get; init; }

    /// <summary>Each particle holds a probability for every answer in every class, so more items than this fit in no memory.</summary>
    public static ColumnLimit Limit { get; } = new(100_000, new(nameof(LatentClassModel.Items)));

    public static Fin<LatentClassData> From(LatentClassModel model)
    {
        var table = model.Data.In(model.Edition);
        var choice = new ColumnChoice(table, "item", Limit, model.Items)
        {
            Exclude = model.Exclude,
            Categorical = [.. model.Categorical.Where(entry => !SideColumns.Declares(model, entry))],
            Count = model.Count,
        };
        return from id in Checks.Collect(model.Id.AsEnumerable().Select(table.Find))
               from side in SideColumns.From(model, table)
               from chosen in choice.Resolve([.. id, .. side.Chosen.Used])
               from warnings in UnfitColumns.Check(chosen, response: null, column => ItemChecks.Judge(chosen, column), model.Edition)
               from factors in Checks.Collect(chosen.Used.Select(column => ReadItem(chosen, column)))
               let answered = Array.Exists(factors, factor => factor.Levels.Length > 0)
               from usable in Failures.All(
                   Failures.Require(table.RowCount > 0, $"{table.Source} has no rows."),
                   Failures.Require(table.RowCount == 0 || answered, $"{table.Source} has no item with an answer."))
               select Assemble(chosen, [.. chosen.Used.Zip(factors)], side, model, warnings);
    }

    private static Fin<Factor> ReadItem(ChosenColumns chosen, Column column) =>
        from factor in chosen.FactorOf(column)
        from valid in Failures.All(
            Failures.Require(
                factor.Levels.Length <= Factors.MostLevels,
                $"The column {Quote(column.Name)} has {factor.Levels.Length} values, and an item has at most {Factors.MostLevels}."),
            Failures.Require(
                chosen.Declared.GetValueOrDefault(column) is null,
                $"An item has no reference level, so name {Quote(column.Name)} without one."))
        select factor;

    private static ColumnReading Describe(Column column, Factor factor)
    {
        string levels = factor.Levels.Length > StrayWords.MostScalePoints ? "" : $" ({List(factor.Levels)})";
        return factor.Levels.Length == 0
            ? new(column.Name, "excluded", "no answers")
            : new(column.Name, "item", $"{Count(factor.Levels.Length, "answer")}{levels}");
    }

    private static LatentClassData Assemble(
        ChosenColumns chosen, (Column Column, Factor Factor)[] columns, SideColumns side, LatentClassModel model, string[] warnings)
    {
        var answered = Array.FindAll(columns, item => item.Factor.Levels.Length > 0);
        List<Item> items = [];
        int firstColumn = 1;
        foreach (var (column, factor) in answered)
        {
            var levels = factor.Levels.Length == 1 ? factor.Levels.Add(Unseen) : factor.Levels;
            items.Add(new(column.Name, levels, firstColumn));
            firstColumn += levels.Length;
        }

        string[] Names(int levels) => [.. columns.Where(item => item.Factor.Levels.Length == levels).Select(item => item.Column.Name)];
        string[] empty = Names(0), constant = Names(1);
        List<string> notes = [.. chosen.Notes(), .. warnings, .. ItemChecks.Doubts(chosen, columns)];
        if (empty.Length > 0)
        {
            notes.Add($"Nobody answered {List(empty)}, which {(empty.Length > 1 ? "are" : "is")} left out.");
        }

        if (constant.Length > 0)
        {
            notes.Add($"Everyone gave the same answer to {List(constant)}. A second answer that nobody gave is assumed.");
        }

        var covariates = side.Covariates.Length > 0 ? new ClassCovariates(side, model.PriorSd, model.Scalings) : null;
        notes.AddRange(side.Notes());
        notes.AddRange(
            covariates?.Constant.Select(name => $"The covariate {Quote(name)} is constant, so the data cannot tell its effect.") ?? []);

        int[] rows = side.Rows;
        var counts = chosen.CountColumn is null
            ? Option<ReadOnlyMemory<double>>.None
            : new ReadOnlyMemory<double>(Array.ConvertAll(rows, chosen.CountAt));
        ImmutableArray<int> Kept(ImmutableArray<int> codes) => rows.Length == codes.Length ? codes : [.. rows.Select(row => codes[row])];
        var patterns = new Patterns([.. items], Array.ConvertAll(answered, item => Kept(item.Factor.Codes)), counts, covariates?.Strata);
        Column[] id = [.. chosen.Taken.Except(side.Chosen.Used)];
        var reading = new Reading((long)patterns.Total, "respondent")
        {
            Dropped = [side.Dropped()],
            Columns =
            [
                .. columns.Select(item => Describe(item.Column, item.Factor)),
                .. side.Readings(),
                .. id.Select(column => new ColumnReading(column.Name, "id", "")),
                .. chosen.OtherReadings(),
            ],
        };
        var ids = new RowIds(rows, id.FirstOrDefault() ?? chosen.Table.RowNames.Case as Column);
        return new(patterns, ids, [.. notes], reading) { Side = side, Covariates = covariates };
    }

    /// <summary>Makes each id when it is asked for, since a million strings would cost more than the fit.</summary>
    private sealed class RowIds(int[] rows, Column? column) : IReadOnlyList<string>
    {
        public int Count => rows.Length;

        public string this[int index] => (uint)index < Count
            ? column?.TextAt(rows[index]).IfNone("") ?? Invariant.Say($"{rows[index] + 1}")
            : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
