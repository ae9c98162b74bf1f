using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>A survey table as distinct response patterns, with its ids and notes.</summary>
internal sealed record LatentClassData(Patterns Patterns, IReadOnlyList<string> Ids, ImmutableArray<string> Notes)
{
    private const int MostLevels = 100;

    private static readonly ImmutableArray<string> CountNames = ["COUNT", "COUNTS", "FREQ", "FREQUENCY"];

    public static Fin<LatentClassData> From(LatentClassModel model)
    {
        var table = model.Data;
        Fin<Column[]> Named(Option<string> name) => Checks.Collect(name.AsEnumerable().Select(table.Find));
        return from id in Named(model.Id)
               from count in Named(model.Count)
               from columns in Checks.Columns(table, model.Items, "items", [.. id, .. count])
               from factors in Checks.Collect(columns.Select(column => table.Factor(column).Bind(factor => CheckItem(table, column, factor, model.Items is not null))))
               from counts in count is [var column] ? ReadCounts(table, column).Map(Option<ReadOnlyMemory<double>>.Some) : Option<ReadOnlyMemory<double>>.None
               from usable in Failures.All(
                   Failures.Require(table.RowCount > 0, $"{table.Source} has no rows."),
                   Failures.Require(table.RowCount == 0 || Array.Exists(factors, factor => factor.Levels.Length > 0), $"{table.Source} has no item with an answer."))
               select Assemble(table, [.. columns.Select((column, index) => (column, factors[index]))], counts, id.FirstOrDefault() ?? table.RowNames.Case as Column);
    }

    private static Fin<Factor> CheckItem(Table table, Column column, Factor factor, bool chosen)
    {
        int levels = factor.Levels.Length;
        bool allDiffer = levels == table.RowCount && (levels >= 10 || Fold(column.Name) == "ID");
        return levels > MostLevels || (allDiffer && !chosen)
            ? new InputError(
                $"{table.Source}: the column {Quote(column.Name)} has {levels} different values, so it looks like an id or a measurement. Name it with --id or --count, or name the items with --items.")
            : !chosen && CountNames.Contains(Fold(column.Name)) && ReadCounts(table, column).IsSucc
                ? new InputError($"{table.Source}: the column {Quote(column.Name)} looks like counts. Say so with --count, or if it is an item, name the items with --items.")
                : factor;
    }

    private static Fin<ReadOnlyMemory<double>> ReadCounts(Table table, Column column) => table.Numbers(column).Bind<ReadOnlyMemory<double>>(counts =>
        Array.FindIndex(counts.ToArray(), count => !(count is >= 0 and <= 1e10 && double.IsInteger(count))) is >= 0 and var row
            ? new InputError($"{table.Place(row, column)}: a count must be a whole number from 0 to 10,000,000,000, not {Quote(column.TextAt(row).IfNone("missing"))}.")
            : counts);

    private static LatentClassData Assemble(Table table, (Column Column, Factor Factor)[] columns, Option<ReadOnlyMemory<double>> counts, Column? id)
    {
        var answered = Array.FindAll(columns, item => item.Factor.Levels.Length > 0);
        int next = 1;
        var items = Array.ConvertAll(answered, item =>
        {
            var levels = item.Factor.Levels.Length == 1 ? item.Factor.Levels.Add("(other)") : item.Factor.Levels;
            return new Item(item.Column.Name, levels, (next += levels.Length) - levels.Length);
        });
        string[] Names(int levels) => [.. columns.Where(item => item.Factor.Levels.Length == levels).Select(item => item.Column.Name)];
        string[] empty = Names(0), constant = Names(1);
        return new(
            new([.. items], Array.ConvertAll(answered, item => item.Factor.Codes), counts),
            new RowIds(table.RowCount, id),
            [
                .. table.Notes,
                .. empty.Take(1).Select(_ => $"Nobody answered {List(empty)}, which {(empty.Length > 1 ? "are" : "is")} left out."),
                .. constant.Take(1).Select(_ => $"Everyone gave the same answer to {List(constant)}. A second answer that nobody gave is assumed."),
            ]);
    }

    /// <summary>Makes each id when it is asked for, since a million strings would cost more than the fit.</summary>
    private sealed class RowIds(int count, Column? column) : IReadOnlyList<string>
    {
        public int Count => count;

        public string this[int index] => (uint)index < count
            ? column?.TextAt(index).IfNone("") ?? Invariant.Say($"{index + 1}")
            : throw new ArgumentOutOfRangeException(nameof(index));

        public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
