using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary><c>sbs lca</c>.</summary>
internal static class LatentClassCommand
{
    public static ModelCommand Of(ModelFlags shared)
    {
        var start = new StartFlag(LatentClassModel.OfferedStarts);
        return new(
            Fit(shared, start),
            (parsed, flag) => ModelCommand.Fitting(Demos.HouseVotes() with { Start = start.Read(parsed, flag) }),
            () => new("Latent classes: 100 rows, 10 items, 2 classes, Dirichlet(2) priors", new LatentClassSimulator().Trial));
    }

    private static JobCommand Fit(ModelFlags shared, StartFlag start)
    {
        var data = new Operand("DATA") { Description = "A table, or - for standard input." };
        var items = Repeated("--items", "A,B", "The questions that form the classes. By default, all columns without another use.");
        var id = Text("--id", "COL", "A column that names the rows.");
        var categorical = Repeated("--categorical", "A,B", "Columns whose every value is a category. COL=LEVEL sets a reference.");
        var covariates = Repeated("--covariates", "A,B", "Columns that predict the class. A row that lacks one is dropped.");
        var outcomes = Repeated("--outcomes", "A,B", "Columns to describe in each class. They do not shape the classes.");
        var priorItems = Text("--prior-items", "A", "Dirichlet(A) on each class's answers to each item; 1 by default.");
        var command = new Command("lca", "Latent class analysis, by default for 1 to 4 classes.") { data }
            .With([shared.Groups, items, covariates, outcomes, shared.Exclude, categorical, id, shared.Count, shared.Complete])
            .With([shared.PriorWeights, priorItems, shared.PriorSd, start.Flag, shared.Predict])
            .With(shared.Reading.All);
        return new(command, (parsed, files) =>
            from table in shared.ReadTable(parsed, files, parsed.GetValue(data)!, LatentClassData.Limit, parsed.Names(items) is null)
            from rows in shared.ReadRowsToPredict(parsed, files)
            let usual = new LatentClassModel(table)
            let model = usual with
            {
                Groups = shared.ReadGroups(parsed).IfNone(usual.Groups),
                Items = parsed.Names(items),
                Covariates = parsed.Names(covariates) ?? [],
                Outcomes = parsed.Names(outcomes) ?? [],
                Complete = parsed.Names(shared.Complete) ?? [],
                PriorSd = parsed.Number(shared.PriorSd),
                Id = parsed.Given(id),
                Exclude = parsed.Names(shared.Exclude) ?? [],
                Categorical = parsed.Names(categorical) ?? [],
                Count = parsed.Given(shared.Count),
                PriorWeights = parsed.Number(shared.PriorWeights).IfNone(usual.PriorWeights),
                PriorItems = parsed.Number(priorItems).IfNone(usual.PriorItems),
                Start = start.Read(parsed),
            }
            select ModelCommand.Fitting(model, rows.Case is Table newRows
                ? fit => Outcome.Of(fit.Noting(fit.PredictionNotes(newRows)), fit.Predictions(newRows))
                : null));
    }
}
