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
        Fin<Factor> ReadItem(Column column) =>
            table.Factor(column).Bind(factor => CheckItem(table, column, factor, chosen: model.Items is not null));
        return from id in Named(model.Id)
               from count in Named(model.Count)
               from columns in Checks.Columns(table, model.Items, "items", [.. id, .. count])
               from factors in Checks.Collect(columns.Select(ReadItem))
               from counts in count is [var column]
                   ? ReadCounts(table, column).Map(Option<ReadOnlyMemory<double>>.Some)
                   : Option<ReadOnlyMemory<double>>.None
               let answered = Array.Exists(factors, factor => factor.Levels.Length > 0)
               from usable in Failures.All(
                   Failures.Require(table.RowCount > 0, $"{table.Source} has no rows."),
                   Failures.Require(table.RowCount == 0 || answered, $"{table.Source} has no item with an answer."))
               select Assemble(table, [.. columns.Zip(factors)], counts, id.FirstOrDefault() ?? table.RowNames.Case as Column);
    }

    private static Fin<Factor> CheckItem(Table table, Column column, Factor factor, bool chosen)
    {
        int levels = factor.Levels.Length;
        bool allDiffer = levels == table.RowCount && (levels >= 10 || Fold(column.Name) == "ID");
        if (levels > MostLevels || (allDiffer && !chosen))
        {
            return new InputError(
                $"{table.Source}: the column {Quote(column.Name)} has {levels} different values, so it looks like an id or a measurement. "
                + "Name it with --id or --count, or name the items with --items.");
        }

        if (!chosen && CountNames.Contains(Fold(column.Name)) && ReadCounts(table, column).IsSucc)
        {
            return new InputError(
                $"{table.Source}: the column {Quote(column.Name)} looks like counts. "
                + "Say so with --count, or if it is an item, name the items with --items.");
        }

        return factor;
    }

    private static Fin<ReadOnlyMemory<double>> ReadCounts(Table table, Column column) =>
        table.Numbers(column).Bind<ReadOnlyMemory<double>>(counts =>
        {
            int row = Array.FindIndex(counts.ToArray(), count => !(count is >= 0 and <= 1e10 && double.IsInteger(count)));
            if (row < 0)
            {
                return counts;
            }

            string found = Quote(column.TextAt(row).IfNone("missing"));
            return new InputError($"{table.Place(row, column)}: a count must be a whole number from 0 to 10,000,000,000, not {found}.");
        });

    private static LatentClassData Assemble(
        Table table, (Column Column, Factor Factor)[] columns, Option<ReadOnlyMemory<double>> counts, Column? id)
    {
        var answered = Array.FindAll(columns, item => item.Factor.Levels.Length > 0);
        List<Item> items = [];
        int firstColumn = 1;
        foreach (var (column, factor) in answered)
        {
            var levels = factor.Levels.Length == 1 ? factor.Levels.Add("(other)") : factor.Levels;
            items.Add(new(column.Name, levels, firstColumn));
            firstColumn += levels.Length;
        }

        string[] Names(int levels) => [.. columns.Where(item => item.Factor.Levels.Length == levels).Select(item => item.Column.Name)];
        string[] empty = Names(0), constant = Names(1);
        List<string> notes = [.. table.Notes];
        if (empty.Length > 0)
        {
            notes.Add($"Nobody answered {List(empty)}, which {(empty.Length > 1 ? "are" : "is")} left out.");
        }

        if (constant.Length > 0)
        {
            notes.Add($"Everyone gave the same answer to {List(constant)}. A second answer that nobody gave is assumed.");
        }

        var patterns = new Patterns([.. items], Array.ConvertAll(answered, item => item.Factor.Codes), counts);
        return new(patterns, new RowIds(table.RowCount, id), [.. notes]);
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
