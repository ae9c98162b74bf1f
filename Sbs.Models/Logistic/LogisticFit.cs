namespace Sbs.Models;

/// <summary>The result of a <see cref="LogisticModel"/>.</summary>
public sealed record LogisticFit : Fit
{
    private const int PredictiveDraws = 4000;

    private readonly Predictor[] predictors;

    internal LogisticFit(FitContents contents, LogisticBridges bridges)
        : base(contents)
    {
        (Bridges, predictors, Response, Event) = (bridges, bridges.Data.Predictors, bridges.Data.Response, bridges.Data.Event);
    }

    /// <summary>The column of the response.</summary>
    public string Response { get; }

    /// <summary>Its value whose probability is modelled.</summary>
    public string Event { get; }

    internal LogisticBridges Bridges { get; }

    internal override Observed Observed => Bridges.Data.Observed;

    /// <summary>The posterior predictive probability of the event for each row of a table; None where a predictor is missing.</summary>
    public Fin<ImmutableArray<Option<double>>> Predict(Table rows) => LogisticData.ReadTerms(predictors, rows).Map(terms =>
    {
        var draws = Posterior.Resample(PredictiveDraws, new Key(Seed).Split("predict"));
        var coefficients = new PanelMatrix(draws.Length, draws[0].Values.Length, (draw, column) => draws[draw].Values[column]);
        var probabilities = new double[coefficients.PaddedRows];
        return Spans.Tabulate(rows.RowCount, row =>
        {
            double[] design = [.. Enumerable.Repeat(1.0, coefficients.Columns - terms.Length), .. terms.Select(term => term.ValueAt(row))];
            if (Array.Exists(design, double.IsNaN))
            {
                return Option<double>.None;
            }

            coefficients.Multiply(design, probabilities);
            Softplus.Slopes(probabilities);
            return Spans.Sum(probabilities.AsSpan(0, draws.Length)) / draws.Length;
        }).AsImmutable();
    });

    internal Fin<Sheet> Predictions(Table rows) => Predict(rows).Map(LogisticOutline.Predictions);

    /// <summary>What was assumed in reading the rows, and how many of them get no prediction.</summary>
    internal IEnumerable<string> PredictionNotes(Table rows) => PredictionNote.Of(
        rows,
        predictors.Select(predictor => predictor.Name),
        lacksAll: false,
        count => $"the prediction is NA for {count} with a missing predictor");

    internal override Outline ToOutline() => LogisticOutline.Of(this);

    internal override IReadOnlyList<ScaledPrior> PriorsOf(int model, RunContext run) => [Bridges.Prior(Posterior)];

    internal override RowSet RowsOf(int model, Key key) => Bridges.Rows();

    internal override Fin<EnlargedModel> With(Table rows) => Bridges.With(rows);
}
