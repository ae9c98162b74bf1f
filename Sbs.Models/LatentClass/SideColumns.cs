using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The columns of a survey that are no items: covariates, outcomes, and those that a row is asked to have a value in.</summary>
/// <param name="Chosen">The first two kinds, with the counts.</param>
/// <param name="Covariates">They help to predict the class.</param>
/// <param name="Outcomes">They are described in each class, and shape none.</param>
/// <param name="Complete">A row without a value in one of these is dropped.</param>
internal sealed record SideColumns(ChosenColumns Chosen, PredictorValues[] Covariates, PredictorValues[] Outcomes, Column[] Complete)
{
    /// <summary>Each sweep walks through every class's coefficients, and each outcome's levels are summarised in every class.</summary>
    private const int MostTerms = 60;

    private static readonly Setting CovariatesSetting = new(nameof(LatentClassModel.Covariates));

    /// <summary>The rows in the likelihood.</summary>
    public int[] Rows { get; } =
    [
        .. Enumerable.Range(0, Chosen.Table.RowCount).Where(row =>
            !Lacks(Complete, row) && Array.TrueForAll(Covariates, covariate => !double.IsNaN(covariate.Terms[0].ValueAt(row)))),
    ];

    public static bool Declares(LatentClassModel model, string entry) =>
        model.Covariates.Concat(model.Outcomes)
            .Any(name => Fold(entry) == Fold(name) || Fold(entry).StartsWith($"{Fold(name)}=", StringComparison.Ordinal));

    public static Fin<SideColumns> From(LatentClassModel model, Table table)
    {
        var choice = new ColumnChoice(
            table, "covariates and outcome", new(MostTerms, CovariatesSetting), [.. model.Covariates, .. model.Outcomes])
        {
            Categorical = [.. model.Categorical.Where(entry => Declares(model, entry))],
            Count = model.Count,
        };
        Fin<PredictorValues> Read(ChosenColumns chosen, Column column) => PredictorValues.Judge(chosen, column) is { } unfit
            ? new InputError($"{table.Source}: the column {Quote(column.Name)} {unfit.Reason}. It can be no covariate or outcome.")
            : PredictorValues.Of(chosen, column);
        return from chosen in choice.Resolve()
               from columns in Checks.Collect(chosen.Used.Select(column => Read(chosen, column)))
               from complete in Checks.Collect(model.Complete.Select(table.Find))
               let terms = columns.Sum(column => column.Terms.Length)
               let side = new SideColumns(chosen, columns[..model.Covariates.Count], columns[model.Covariates.Count..], complete)
               from valid in Failures.All([
                   Failures.Require(
                       terms <= MostTerms,
                       $"The covariates and outcomes have {terms} numbers and levels in all, and the limit is {MostTerms}. Use fewer."),
                   Failures.Require(
                       table.RowCount == 0 || side.Required().Length == 0 || side.Rows.Any(row => chosen.CountAt(row) > 0),
                       $"{table.Source} has no row with a value in all of {List(side.Required().Select(column => column.Name))}."),
                   .. side.Outcomes.Select(outcome => Failures.Require(
                       side.Rows.Length == 0 || side.Rows.Any(row => chosen.CountAt(row) > 0 && !outcome.Column.Cells[row].IsMissing),
                       $"{table.Source} has no value of the outcome {Quote(outcome.Column.Name)} in the rows that are used."))])
               select side;
    }

    public Omission Dropped()
    {
        double all = Enumerable.Range(0, Chosen.Table.RowCount).Sum(Chosen.CountAt);
        return new((long)(all - Rows.Sum(Chosen.CountAt)), $"without a value in {List(Gappy(Required()))}");
    }

    public IEnumerable<string> Notes()
    {
        if (Dropped() is { Count: > 0 } dropped)
        {
            int first = Enumerable.Range(0, Chosen.Table.RowCount).First(row => Lacks(Required(), row));
            yield return $"{Chosen.Table.Source}: dropped {Count(dropped.Count, "respondent")} {dropped.Reason}, "
                + $"the first at {Chosen.Table.Line(first)}.";
        }

        if (Gappy([.. Covariates.Select(covariate => covariate.Column).Except(Complete)]) is [_, ..] gappy)
        {
            string keep = new Setting(nameof(LatentClassModel.Complete)).Is(Complete.Select(column => column.Name).Concat(gappy));
            yield return $"This evidence cannot be compared with that of a model without {List(gappy)}, which would keep more rows. "
                + $"Pass {keep} to keep that model to the same rows.";
        }
    }

    public IEnumerable<ColumnReading> Readings() =>
    [
        .. Covariates.Select(covariate => covariate.Describe(Rows) with { Role = "covariate" }),
        .. Outcomes.Select(outcome => new ColumnReading(outcome.Column.Name, "outcome", Describe(outcome))),
    ];

    private static bool Lacks(Column[] columns, int row) => Array.Exists(columns, column => column.Cells[row].IsMissing);

    /// <summary>A respondent without the outcome stays in the classes, so nothing else would tell how many lack it.</summary>
    private string Describe(PredictorValues outcome)
    {
        long lacking = (long)Rows.Where(row => outcome.Column.Cells[row].IsMissing).Sum(Chosen.CountAt);
        return (outcome.Codes is null ? "numbers" : Count(outcome.Predictor.Levels.Length, "level"))
            + (lacking > 0 ? $", missing for {Count(lacking, "respondent")}" : "");
    }

    private Column[] Required() => [.. Complete.Union(Covariates.Select(covariate => covariate.Column))];

    private string[] Gappy(Column[] columns) =>
    [
        .. columns
            .Where(column => Enumerable.Range(0, column.Length).Any(row => Chosen.CountAt(row) > 0 && column.Cells[row].IsMissing))
            .Select(column => column.Name),
    ];
}
