using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary><c>sbs regress</c>.</summary>
internal static class RegressionCommand
{
    private static readonly ImmutableArray<(string, RegressionFamily)> Families =
        [.. Enum.GetValues<RegressionFamily>().Select(family => (family.Word(), family))];

    public static ModelCommand Of(ModelFlags shared) => new(
        Fit(shared),
        (parsed, start) => parsed.Given(start).IsNone
            ? ModelCommand.Fitting(Demos.WaterFleas())
            : throw Refusal.Of($"A regression has one start, so it takes no {start.Name}."),
        () => new(RegressionStudy.Title, RegressionStudy.Trial));

    private static JobCommand Fit(ModelFlags shared)
    {
        var data = new Operand("DATA") { Description = "A table, or - for standard input." };
        var formula = Text("--formula", "F", "The model in lme4's notation, in single quotes: 'y ~ x + (1 | group)'.");
        formula.Required = true;
        var family = Text("--family", "NAME", "gaussian (the default), binomial, poisson or negative-binomial.");
        var priorScale = Text(
            "--prior-scale", "T", "Half-normal(T) on every group sd, sigma and dispersion. By default, weak priors scaled to the data.");
        var command = new Command("regress", "Regression from a formula, with or without group effects.") { data }
            .With([formula, family, shared.PriorSd, priorScale, shared.Exclude, shared.Categorical, shared.Count, shared.Complete])
            .With([shared.Event, shared.Predict])
            .With(shared.Reading.All);
        return new(command, (parsed, files) =>
            from table in shared.ReadTable(
                parsed, files, parsed.GetValue(data)!, FormulaColumns.Limit, Sides.HasDot(parsed.GetValue(formula)!))
            from rows in shared.ReadRowsToPredict(parsed, files)
            let model = new RegressionModel(table, parsed.GetValue(formula)!)
            {
                Family = parsed.Choice(family, [.. Families]).IfNone(RegressionFamily.Gaussian),
                PriorSd = parsed.Number(shared.PriorSd),
                PriorScale = parsed.Number(priorScale),
                Exclude = parsed.Names(shared.Exclude) ?? [],
                Categorical = parsed.Names(shared.Categorical) ?? [],
                Count = parsed.Given(shared.Count),
                Complete = parsed.Names(shared.Complete) ?? [],
                Event = parsed.Given(shared.Event),
            }
            select ModelCommand.Fitting(model, rows.Case is Table newRows
                ? fit => Outcome.Of(fit.Noting(fit.PredictionNotes(newRows)), fit.Predictions(newRows))
                : null));
    }
}
