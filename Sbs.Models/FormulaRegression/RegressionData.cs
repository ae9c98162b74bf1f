using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The data of a regression, in their own units. Every array has an entry for each row of the likelihood.</summary>
/// <param name="Columns">What was chosen from the table.</param>
/// <param name="Design">The columns of the model.</param>
/// <param name="Response">What they explain.</param>
internal sealed record RegressionData(FormulaColumns Columns, RegressionDesign Design, ResponseValues Response)
{
    /// <summary>Two measurements of a level say something of its mean, where two yes-or-no answers do not.</summary>
    private const int FewestMeasurements = 2;

    /// <summary>One for each of the formula's predictors, over all the rows of the table.</summary>
    public required PredictorValues[] Predictors { get; init; }

    public required ModelFrame Frame { get; init; }

    /// <summary>How many times each row occurred.</summary>
    public required double[] Counts { get; init; }

    public required double[] Offset { get; init; }

    /// <summary>For each group term, the group of each row.</summary>
    public required int[][] Codes { get; init; }

    /// <summary>The positions of the rows in the table.</summary>
    public int[] Rows => Columns.Used.Rows;

    public Table Table => Columns.Chosen.Table;

    public long Observations => Columns.Used.Reading.Observations;

    public static Fin<RegressionData> From(RegressionModel model) =>
        from columns in FormulaColumns.Of(model)
        let formula = columns.Formula
        let rows = columns.Used.Rows
        from some in columns.Used.CheckSome(model.Data)
        from terms in Failures.All(Failures.Require(
            !formula.Fixed.IsEmpty || formula.Groups.Length > 0,
            "The model has neither predictors nor an intercept. Remove the 0 or -1, or add a term."))
        from response in ResponseValues.Of(model, formula, rows)
        from tried in Failures.All(Failures.Require(
            response.Trials?.Max() is null or > 0, $"{model.Data.Source} has no row to fit: each has 0 trials."))
        from predictors in Checks.Collect(formula.Predictors.Select(quantity => Read(quantity, columns.Chosen, rows)))
        from offset in RegressionDesign.Offset(formula, model.Data, rows)
        from groups in Checks.Collect(formula.Groups.Select(term => Grouping.Of(model.Data, term, rows)))
        let spellings = formula.Predictors.Select(quantity => quantity.Spelling)
        let readings = spellings.Zip(predictors.Select(values => values.Predictor)).ToDictionary()
        from design in RegressionDesign.Of(formula, readings, Array.ConvertAll(groups, one => one.Grouping), rows.Length)
        select new RegressionData(columns, design, response)
        {
            Predictors = predictors,
            Frame = new(rows.Length, spellings.Zip(predictors.Select(values => InRows(values, rows))).ToDictionary()),
            Counts = Array.ConvertAll(rows, columns.Chosen.CountAt),
            Offset = offset,
            Codes = Array.ConvertAll(groups, one => one.Codes),
        };

    public Reading Describe() => Columns.Used.Reading with
    {
        Columns =
        [
            new(Response.Name, "response", Response.Describe()),
            .. Design.Formula.Trials is { } trials
                ? [new(trials.Name, "trials", Invariant.Say($"from {Response.Trials!.Min()} to {Response.Trials!.Max()} in a row"))]
                : Array.Empty<ColumnReading>(),
            .. Predictors.Select(values => values.Describe(Rows) with { Name = values.Predictor.Name }),
            .. Design.Formula.Offsets.Select(offset => new ColumnReading(offset.Name, "offset", "")),
            .. Design.Groups.Index().DistinctBy(term => term.Item.Grouping.Name).Select(term => DescribeGroups(term.Index)),
            .. Columns.Chosen.OtherReadings(),
        ],
    };

    /// <summary>Each trial of a binomial row is worth a row, and so is each event of a count. A row without trials says nothing.</summary>
    public RowOutcomes Outcomes(RegressionFamily family)
    {
        var value = ByTableRow(Response.Values);
        var trials = Response.Trials is null ? null : ByTableRow(Response.Trials);
        return (family, trials) switch
        {
            (RegressionFamily.Gaussian, _) => new(Rows, _ => null) { Fewest = FewestMeasurements },
            (_, null) => new(Rows, row => value(row) == 0 ? false : null) { Size = row => Math.Max(1, value(row)) },
            _ => new([.. Rows.Where(row => trials(row) > 0)], row => value(row) == 0 ? false : value(row) == trials(row) ? true : null)
            {
                Size = trials,
            },
        };
    }

    /// <summary>The values of the likelihood's rows, by their positions in the table.</summary>
    public Func<int, double> ByTableRow(double[] values) =>
        Rows.Length == Table.RowCount ? row => values[row] : row => values[Array.BinarySearch(Rows, row)];

    /// <summary>The number of rows in each group of a term.</summary>
    public double[] GroupSizes(int term)
    {
        var sizes = new double[Design.Groups[term].Grouping.Count];
        for (int row = 0; row < Counts.Length; row++)
        {
            sizes[Codes[term][row]] += Counts[row];
        }

        return sizes;
    }

    private static double[] InRows(PredictorValues values, int[] rows) =>
        Array.ConvertAll(rows, row => values.Codes is { } codes ? codes[row] : values.Terms[0].ValueAt(row));

    /// <summary>As in R, true and false are two categories, and a level that no row of the likelihood has is none.</summary>
    private static Fin<PredictorValues> Read(Quantity quantity, ChosenColumns chosen, int[] rows)
    {
        var (table, column) = (chosen.Table, quantity.Columns[0]);
        PredictorValues Coded(Predictor predictor, int[] codes) => new(column, predictor, predictor.Indicators(codes), codes);
        bool isDeclared = quantity.Kind == QuantityKind.Categories || chosen.Declared.ContainsKey(column) || column.IsTrueOrFalse;
        var isNumeric = quantity.Kind is QuantityKind.Numbers or QuantityKind.Truth ? true : isDeclared ? false : table.IsNumeric(column);
        return isNumeric.Bind(numeric => numeric
            ? quantity.Defined(table, rows).Map(values => quantity.Kind == QuantityKind.Truth
                ? Coded(new(quantity.Name, ["FALSE", "TRUE"]), Array.ConvertAll(values, value => value is 0 or 1 ? (int)value : -1))
                : new(Column.Of(quantity.Name, values), new(quantity.Name, []), [new(quantity.Name, row => values[row])], null))
            : table.Categories(column).Bind(factor => PredictorValues.OfLevels(chosen, column, factor, rows))
                .Map(values => Coded(values.Predictor with { Name = quantity.Name }, values.Codes!)));
    }

    private ColumnReading DescribeGroups(int term)
    {
        double[] sizes = GroupSizes(term);
        string fewest = sizes.Min() < sizes.Max() ? $"{Numerals.Count((long)sizes.Min())} to " : "";
        string description = $"{Count(sizes.Length, "group")} of {fewest}{Count((long)sizes.Max(), "row")}";
        return new(Design.Groups[term].Grouping.Name, "group", description);
    }
}
