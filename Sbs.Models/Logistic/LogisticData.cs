using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The design and response of a logistic regression, on the sampler's scale.</summary>
internal sealed class LogisticData
{
    private const int MostCoefficients = 2000;

    private readonly Scaling[] scalings;
    private readonly Response response;
    private readonly int[] rows;

    private LogisticData(
        LogisticModel model, ChosenColumns chosen, Response response, PredictorValues[] values, UsedRows used, string[] notes)
    {
        (HasIntercept, IsStandardised, Response, Event) = (model.Intercept, model.PriorSd.IsNone, response.Column, response.Event);
        Predictors = Array.ConvertAll(values, one => one.Predictor);
        Term[] terms = [.. values.SelectMany(one => one.Terms)];
        (this.response, rows, Table) = (response, used.Rows, chosen.Table);
        var (first, names) = (HasIntercept ? 1 : 0, Array.ConvertAll(terms, term => term.Name));
        Failures.All(Failures.Require(
            (model.Scalings?.Length ?? terms.Length) == terms.Length,
            $"With the new rows the model has {List(names)}, and the fit has priors for other coefficients. "
            + "Fit all the rows anew.")).OrThrow();
        scalings = model.Scalings ?? Array.ConvertAll(terms, term => Scaling.Of(
            rows.Select(row => (term.ValueAt(row), chosen.CountAt(row))), term.Name, IsStandardised, HasIntercept, model.Edition));
        Schema = new(names.Select(name => new Variable(name)).Prepend(new("intercept")).Skip(1 - first));
        Signed = new(rows.Length, first + terms.Length, (row, column) =>
        {
            int sign = response.Happened(rows[row]) == true ? -1 : 1;
            return sign * (column < first ? 1 : scalings[column - first].Apply(terms[column - first].ValueAt(rows[row])));
        });
        Counts = chosen.CountColumn is null
            ? null
            : Spans.Tabulate(Signed.PaddedRows, row => row < rows.Length ? chosen.CountAt(rows[row]) : 0);

        var outcomes = new RowOutcomes(rows, response.Happened);
        var rare = new RareValues(chosen, outcomes, values);
        HasOneOutcome = outcomes.AreAlike;
        TooRare = rare.Coefficients;
        Priors =
        [
            Scaling.DescribePrior(model.PriorSd, HasIntercept ? "the intercept" : "", Scaling.DefaultPriorSd),
            .. Scaling.DescribeCap(names, scalings),
        ];
        Reading = used.Reading with
        {
            Columns =
            [
                new(Response, "response", $"{Quote(Event)} is the event"),
                .. values.Select(one => one.Describe(rows)),
                .. chosen.OtherReadings(),
            ],
        };
        var design = new DesignNotes(chosen, outcomes, HasIntercept).Of(terms, scalings, Reading.Observations);
        Notes = [.. notes, .. used.Notes, .. design, .. rare.Notes, .. Scaling.KeptWide(names, scalings)];
    }

    public static ColumnLimit Limit { get; } = new(MostCoefficients, new(nameof(LogisticModel.Predictors)));

    public Table Table { get; }

    public Scaling[] Scalings => scalings;

    public Observed Observed => Observed.OfNumbers(
        Response,
        Spans.Tabulate(rows.Length, row => Happened(row) ? 1.0 : 0),
        rows,
        row => Counts?[row] ?? 1,
        row => Table.Find(Response).OrThrow().TextAt(rows[row]).IfNone("")) with
    {
        Table = Table,
    };

    public Predictor[] Predictors { get; }

    public bool HasIntercept { get; }

    /// <summary>False when the sampler's scale is the data's own.</summary>
    public bool IsStandardised { get; }

    public string Response { get; }

    /// <summary>The value of the response whose probability is modelled.</summary>
    public string Event { get; }

    public Schema Schema { get; }

    /// <summary>The rows x, negated where y = 1, so that the log likelihood is −Σ log(1 + e^(row·θ)).</summary>
    public PanelMatrix Signed { get; }

    /// <summary>How many times each of those rows occurred, padded with zeros; null for once each.</summary>
    public double[]? Counts { get; }

    public bool HasOneOutcome { get; }

    /// <summary>The coefficients that too few rows bear on.</summary>
    public ImmutableArray<string> TooRare { get; }

    public ImmutableArray<string> Priors { get; }

    public Reading Reading { get; }

    public ImmutableArray<string> Notes { get; }

    public int Dimension => Signed.Columns;

    /// <summary>log |∂θ / ∂β| between the sampler's scale and the data's units.</summary>
    public double LogJacobian => scalings.Sum(scaling => Math.Log(scaling.Scale));

    public static Fin<LogisticData> From(LogisticModel model)
    {
        var table = model.Data.In(model.Edition);
        var choice = new ColumnChoice(table, "predictor", Limit, model.Predictors)
        {
            Exclude = model.Exclude,
            Categorical = model.Categorical,
            Count = model.Count,
        };
        return from column in table.Find(model.Response)
               from response in Models.Response.Read(table, column, model.Event)
               from chosen in choice.Resolve(column)
               from warnings in UnfitColumns.Check(chosen, column, other => PredictorValues.Judge(chosen, other), model.Edition)
               from values in Checks.Collect(chosen.Used.Select(predictor => PredictorValues.Of(chosen, predictor)))
               from complete in Checks.Collect(model.Complete.Select(table.Find))
               let used = new UsedRows(chosen, row => response.Happened(row) is not null, complete, model.Intercept)
               from some in used.CheckSome(table)
               from size in CheckSize(used.Rows.Length, values.Sum(one => one.Terms.Length) + (model.Intercept ? 1 : 0))
               select new LogisticData(model, chosen, response, values, used, [.. chosen.Notes(column), .. warnings]);
    }

    public static Fin<Term[]> ReadTerms(Predictor[] predictors, Table table) =>
        Checks.Collect(predictors.Select(predictor => predictor.Read(table))).Map<Term[]>(terms => [.. terms.SelectMany(term => term)]);

    /// <summary>Whether a row of the likelihood is the event.</summary>
    public bool Happened(int row) => response.Happened(rows[row]) == true;

    public Point ToPoint(Reals theta) => new(Schema, IsStandardised ? ToDataUnits(theta.AsSpan()).AsImmutable() : theta);

    /// <summary>A linear map, so it serves for means and for the columns of a covariance factor alike.</summary>
    public double[] ToDataUnits(ReadOnlySpan<double> theta)
    {
        double[] beta = theta.ToArray();
        double shift = Scaling.ToDataUnits(scalings, beta.AsSpan(HasIntercept ? 1 : 0));
        beta[0] += shift;
        return beta;
    }

    public double[] FromDataUnits(ReadOnlySpan<double> beta)
    {
        double[] theta = beta.ToArray();
        int first = HasIntercept ? 1 : 0;
        for (int index = 0; index < scalings.Length; index++)
        {
            theta[first + index] *= scalings[index].Scale;
            theta[0] += beta[first + index] * scalings[index].Centre;
        }

        return theta;
    }

    private static Fin<Unit> CheckSize(int rows, int dimension) => Failures.All(
        Failures.Require(dimension > 0, "The model has neither predictors nor an intercept."),
        Failures.Require(
            dimension <= MostCoefficients && (double)dimension * rows <= InputLimits.Cells,
            $"The design has {Count(dimension, "column")} and {Count(rows, "row")}; "
            + $"the limits are {Count(MostCoefficients, "column")} and {Count(InputLimits.Cells, "cell")}."));
}
