using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary><c>sbs logistic</c>.</summary>
internal static class LogisticCommand
{
    public static ModelCommand Of(ModelFlags shared)
    {
        var start = new StartFlag(LogisticModel.OfferedStarts);
        return new(
            Fit(shared, start),
            (parsed, flag) => ModelCommand.Fitting(Demos.Infertility() with { Start = start.Read(parsed, flag) }),
            () => new("Logistic regression: 200 rows, 4 predictors, Normal(0, sd 1) priors", new LogisticSimulator().Trial));
    }

    private static JobCommand Fit(ModelFlags shared, StartFlag start)
    {
        var data = new Operand("DATA") { Description = "A table, or - for standard input." };
        var response = Text("--response", "COL", "The column of two values to explain.");
        response.Required = true;
        var predictors = Repeated("--predictors", "A,B", "The columns that explain it. By default, all the others.");
        var noPredictors = Switch("--no-predictors", "Fit the intercept alone.");
        var noIntercept = Switch("--no-intercept", "Leave out the intercept.");
        var command = new Command("logistic", "Logistic regression.") { data }
            .With([response, predictors, noPredictors, shared.Exclude, shared.Categorical, shared.Count, shared.Complete])
            .With([noIntercept, shared.Event, shared.PriorSd, start.Flag, shared.Predict])
            .With(shared.Reading.All);
        bool UsesAll(ParseResult parsed) => !parsed.GetValue(noPredictors) && parsed.Names(predictors) is null;
        return new(command, (parsed, files) =>
            from table in shared.ReadTable(parsed, files, parsed.GetValue(data)!, LogisticData.Limit, UsesAll(parsed))
            from rows in shared.ReadRowsToPredict(parsed, files)
            from valid in Failures.All(Failures.Require(
                !parsed.GetValue(noPredictors) || parsed.Names(predictors) is null,
                "Use either --predictors or --no-predictors."))
            let model = new LogisticModel(table, parsed.GetValue(response)!)
            {
                Predictors = parsed.GetValue(noPredictors) ? [] : parsed.Names(predictors),
                Exclude = parsed.Names(shared.Exclude) ?? [],
                Categorical = parsed.Names(shared.Categorical) ?? [],
                Count = parsed.Given(shared.Count),
                Complete = parsed.Names(shared.Complete) ?? [],
                Event = parsed.Given(shared.Event),
                Intercept = !parsed.GetValue(noIntercept),
                PriorSd = parsed.Number(shared.PriorSd),
                Start = start.Read(parsed),
            }
            select ModelCommand.Fitting(model, rows.Case is Table newRows
                ? fit => Outcome.Of(fit.Noting(fit.PredictionNotes(newRows)), fit.Predictions(newRows))
                : null));
    }
}
