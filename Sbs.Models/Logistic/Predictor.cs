namespace Sbs.Models;

/// <summary>One column of the design: a column of numbers, or the indicator of a level. It is NaN where missing.</summary>
internal sealed record Term(string Name, Func<int, double> ValueAt);

/// <summary>How a column of a table becomes terms: as numbers, or with an indicator for each level but the first.</summary>
/// <param name="Name">The column.</param>
/// <param name="Levels">Empty for numbers.</param>
internal sealed record Predictor(string Name, ImmutableArray<string> Levels)
{
    private const int MostLevels = 500;

    public static Fin<Predictor> Of(Table table, Column column) => table.IsNumeric(column).Bind(numeric => numeric
        ? new Predictor(column.Name, [])
        : table.Factor(column).Bind(factor => OfLevels(table, column, factor.Levels)));

    /// <summary>The terms in this or another table. A text column with one level gives a constant term.</summary>
    public Fin<Term[]> Read(Table table) => table.Find(Name).Bind(column => Levels.IsEmpty
        ? table.Numbers(column).Map<Term[]>(numbers => [new(Name, row => numbers.Span[row])])
        : Checks.Recode(table, column, Levels).Map<Term[]>(codes =>
        [
            .. Enumerable.Range(0, Levels.Length).Skip(Levels.Length > 1 ? 1 : 0)
                .Select(level => new Term($"{Name}={Levels[level]}", row => Indicator(codes[row], level))),
        ]));

    private static Fin<Predictor> OfLevels(Table table, Column column, ImmutableArray<string> levels) =>
        levels.Length > Math.Min(MostLevels, Math.Max(10, 0.8 * table.RowCount))
            ? new InputError(
                $"{table.Source}: the column {Wording.Quote(column.Name)} has {levels.Length} different texts, so it looks like an id. "
                + "Name the predictors with --predictors.")
            : new Predictor(column.Name, levels);

    private static double Indicator(int code, int level) => code switch
    {
        < 0 => double.NaN,
        _ => code == level ? 1 : 0,
    };
}
