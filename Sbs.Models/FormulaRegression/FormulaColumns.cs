namespace Sbs.Models;

/// <summary>A model's formula with the use of each column settled, and the rows that have all that it needs.</summary>
/// <param name="Formula">Without the columns that were excluded.</param>
/// <param name="Chosen">It uses the predictors, the offsets and the groups.</param>
/// <param name="Used">The rows.</param>
/// <param name="Notes">Warnings about the file, its columns and the rows that were dropped.</param>
internal sealed record FormulaColumns(Formula Formula, ChosenColumns Chosen, UsedRows Used, string[] Notes)
{
    public static ColumnLimit Limit { get; } = new(FormulaLimits.Columns, new(nameof(RegressionModel.Formula)));

    /// <summary>The columns that the formula names and that were excluded all the same.</summary>
    public required Column[] Overruled { get; init; }

    public static Fin<FormulaColumns> Of(RegressionModel model) =>
        from sides in Sides.Of(model.Formula, model.Data)
        from offered in ChoiceOf(model, sides).Resolve([.. sides.LeftColumns.Except(sides.RightColumns)])
        from written in Formula.Of(sides, model.Data, offered.Used, row => row >= model.FirstRows ? 0 : offered.CountAt(row))
        let formula = written.Without(offered.Excluded)
        let chosen = offered with { Used = [.. formula.PredictorColumns.Union(formula.OffsetColumns).Union(formula.GroupColumns)] }
        from warnings in Judge(formula, offered, sides)
        from complete in Checks.Collect(model.Complete.Select(model.Data.Find))
        let used = new UsedRows(chosen, sides.HasResponse, complete, formula.Fixed.HasIntercept)
        let spellings = chosen.Notes([.. sides.LeftColumns.Except(chosen.Used)])
        select new FormulaColumns(formula, chosen, used, [.. spellings, .. warnings, .. used.Notes])
        {
            Overruled = [.. sides.RightColumns.Intersect(offered.Excluded)],
        };

    private static ColumnChoice ChoiceOf(RegressionModel model, Sides sides) =>
        new(model.Data, "predictor", Limit, sides.Dots.Length > 0 ? null : [.. sides.RightColumns.Select(column => column.Name)])
        {
            Exclude = model.Exclude,
            Categorical = model.Categorical,
            Count = model.Count,
            Naming = columns => Limit.Chooser.Is(sides.Naming(columns)),
        };

    /// <summary>Groups are ids by nature, and so are not judged. A column that the formula names is meant, and so is no count.</summary>
    private static Fin<string[]> Judge(Formula formula, ChosenColumns offered, Sides sides)
    {
        Column[] plain = [.. formula.Predictors.Where(one => one.Kind == QuantityKind.Column).Select(one => one.Columns[0])];
        var judged = offered with { Used = plain, Taken = [.. sides.LeftColumns.Union(sides.RightColumns)] };
        return UnfitColumns.Check(judged, formula.Response.Columns[0], column => PredictorValues.Judge(judged, column), Edition.Current);
    }
}
