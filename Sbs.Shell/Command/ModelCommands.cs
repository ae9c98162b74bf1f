using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary>A command that runs something, and how to make its job from the parsed line.</summary>
internal sealed record JobCommand(Command Command, Func<ParseResult, InputFiles, Fin<Job>> Prepare);

/// <summary>The commands that fit a model. Each only turns options into the library's records.</summary>
internal sealed class ModelCommands
{
    private readonly ReadFlags reading = new();
    private readonly StartFlag logisticStart = new(LogisticModel.OfferedStarts);
    private readonly StartFlag classesStart = new(LatentClassModel.OfferedStarts);
    private readonly StartFlag networkStart = new(NetworkModel.OfferedStarts);
    private readonly Flag groups = Text("--groups", "1-4", "A number of groups, or a range of them.");
    private readonly Flag priorSd =
        Text("--prior-sd", "S", "N(0, S²) on every coefficient, in the file's units. By default, weak priors scaled to each predictor.");
    private readonly Flag priorWeights = Text("--prior-weights", "E", "Dirichlet(E) on the group weights; 1 by default.");
    private readonly Flag predict = Text("--predict", "FILE", "Write predictions.csv for the rows of this file into the --out folder.");

    public IEnumerable<JobCommand> All => [Demo(), Logistic(), LatentClasses(), Networks(), Calibrate()];

    private static Job Fitting<TFit>(Model<TFit> model, Func<TFit, Outcome>? present = null)
        where TFit : Fit => options => Sampler.Fit(model, options).Map(present ?? Outcome.Of);

    private static Operand ModelName(string? usual)
    {
        var operand = new Operand("model")
        {
            Description = "logistic, lca or network.",
            DefaultValueFactory = usual is null ? null : _ => usual,
        };
        System.CommandLine.ArgumentValidation.AcceptOnlyFromAmong(operand, "logistic", "lca", "network");
        return operand;
    }

    /// <summary>Predictions in a folder whose run was never given rows to predict are the user's own.</summary>
    private static bool HoldsOthersPredictions(string folder) =>
        File.Exists(Path.Combine(folder, ResultNames.Predictions)) && !File.Exists(RunFolder.Within(folder, "inputs", "predict"));

    private static Outcome WithPredictions(LogisticFit fit, Table rows) => Outcome.Of(
        fit,
        ["probability"],
        fit.Predict(rows).Map(all => all.Select(probability => (IEnumerable<double>)[probability.IfNone(double.NaN)])));

    private static Outcome WithPredictions(LatentClassFit fit, Table rows) => Outcome.Of(
        fit,
        MembershipFiles.Columns(fit.Best.Groups),
        fit.Predict(rows).Map(all => all.Select(row => row.Prepend(MembershipFiles.Likeliest(row) + 1))));

    private static GroupRange? ParseGroups(string text) => Array.ConvertAll(text.Split('-'), ParseWhole) switch
    {
        [int only] => (GroupRange)only,
        [int first, int last] => new GroupRange(first, last),
        _ => null,
    };

    private JobCommand Demo()
    {
        var model = ModelName("network");
        var start = Text("--start", "NAME", "Where the bridge starts, as for that model's own command.");
        const string Help = "Analyse data that ship with Sbs: the karate club, an infertility study, or the House votes of 1984.";
        var command = new Command("demo", Help) { model };
        return new(command.With(start), (parsed, _) => parsed.GetValue(model) switch
        {
            "logistic" => Fitting(Demos.Infertility() with { Start = logisticStart.Read(parsed, start) }),
            "lca" => Fitting(Demos.HouseVotes() with { Start = classesStart.Read(parsed, start) }),
            _ => Fitting(Demos.KarateClub() with { Start = networkStart.Read(parsed, start) }),
        });
    }

    private JobCommand Logistic()
    {
        var data = new Operand("DATA") { Description = "A table, or - for standard input." };
        var response = Text("--response", "COL", "The column of two values to explain.");
        response.Required = true;
        var happened = Text("--event", "VALUE", "The value of the response whose probability is modelled.");
        var predictors = Repeated("--predictors", "A,B", "By default, all the other columns.");
        var noPredictors = Switch("--no-predictors", "Fit the intercept alone.");
        var noIntercept = Switch("--no-intercept", "Leave out the intercept.");
        var command = new Command("logistic", "Logistic regression.") { data }
            .With([response, predictors, noPredictors, noIntercept, happened, priorSd, logisticStart.Flag, predict, .. reading.All]);
        return new(command, (parsed, files) =>
            from table in files.Read("data", parsed.GetValue(data)!, (stream, name) => TableFile.Read(stream, name, reading.Read(parsed)))
            from rows in SideTable(parsed, files, predict)
            from valid in Failures.All(Failures.Require(
                !parsed.GetValue(noPredictors) || parsed.Names(predictors) is null,
                "Use either --predictors or --no-predictors."))
            let model = new LogisticModel(table, parsed.GetValue(response)!)
            {
                Predictors = parsed.GetValue(noPredictors) ? [] : parsed.Names(predictors),
                Event = parsed.Given(happened),
                Intercept = !parsed.GetValue(noIntercept),
                PriorSd = parsed.Number(priorSd),
                Start = logisticStart.Read(parsed),
            }
            select Fitting(model, rows.Case is Table newRows ? fit => WithPredictions(fit, newRows) : null));
    }

    private JobCommand LatentClasses()
    {
        var data = new Operand("DATA") { Description = "A table, or - for standard input." };
        var items = Repeated("--items", "A,B", "By default, all the other columns.");
        var id = Text("--id", "COL", "A column that names the rows.");
        var count = Text("--count", "COL", "A column that says how many respondents each row stands for.");
        var priorItems = Text("--prior-items", "A", "Dirichlet(A) on each class's answers to each item; 1 by default.");
        var command = new Command("lca", "Latent class analysis, by default for 1 to 4 classes.") { data }
            .With([groups, items, id, count, priorWeights, priorItems, classesStart.Flag, predict, .. reading.All]);
        return new(command, (parsed, files) =>
            from table in files.Read("data", parsed.GetValue(data)!, (stream, name) => TableFile.Read(stream, name, reading.Read(parsed)))
            from rows in SideTable(parsed, files, predict)
            let usual = new LatentClassModel(table)
            let model = usual with
            {
                Groups = Groups(parsed).IfNone(usual.Groups),
                Items = parsed.Names(items),
                Id = parsed.Given(id),
                Count = parsed.Given(count),
                PriorWeights = parsed.Number(priorWeights).IfNone(usual.PriorWeights),
                PriorItems = parsed.Number(priorItems).IfNone(usual.PriorItems),
                Start = classesStart.Read(parsed),
            }
            select Fitting(model, rows.Case is Table newRows ? fit => WithPredictions(fit, newRows) : null));
    }

    private JobCommand Networks()
    {
        var edges = new Operand("EDGES")
        {
            Description = "An edge list, an adjacency matrix, a GraphML or Pajek file, or - for standard input.",
        };
        var nodes = Text("--nodes", "FILE", "Every node: its id, then its covariates.");
        var pairs = Text("--pairs", "FILE", "Two ids, then the pair's covariates.");
        var covariates =
            Repeated("--covariates", "TERMS", "Columns of the pairs file, or same:COL, absdiff:COL or sum:COL of a node column.");
        var directed = Switch("--directed", "Ties have a direction.");
        var command = new Command("network", "The block model with covariates, by default for 1 to 5 groups.") { edges }
            .With([groups, nodes, pairs, covariates, directed, priorSd, priorWeights, networkStart.Flag, .. reading.All]);
        return new(command, (parsed, files) =>
            from nodeTable in SideTable(parsed, files, nodes)
            from pairTable in SideTable(parsed, files, pairs)
            from network in files.Read("edges", parsed.GetValue(edges)!, (stream, name) => NetworkFile.Read(
                stream,
                name,
                new() { Directed = parsed.GetValue(directed), Nodes = nodeTable, Pairs = pairTable },
                reading.Read(parsed)))
            let usual = new NetworkModel(network)
            select Fitting(usual with
            {
                Groups = Groups(parsed).IfNone(usual.Groups),
                Covariates = parsed.Names(covariates) ?? [],
                PriorSd = parsed.Number(priorSd),
                PriorWeights = parsed.Number(priorWeights).IfNone(usual.PriorWeights),
                Start = networkStart.Read(parsed),
            }));
    }

    private static JobCommand Calibrate()
    {
        var model = ModelName(null);
        var datasets = Text("--datasets", "S", "The number of simulated data sets; 100 by default.");
        var command = new Command("calibrate", "Check the sampler and variational Bayes on data simulated from the prior.") { model };
        return new(command.With(datasets), (parsed, _) =>
        {
            (string Title, Func<Settings, Key, Execution, Fin<IReadOnlyList<Rank>>> Trial) study = parsed.GetValue(model) switch
            {
                "logistic" => ("Logistic regression: 200 rows, 4 predictors, Normal(0, sd 1) priors", new LogisticSimulator().Trial),
                "lca" => ("Latent classes: 100 rows, 10 items, 2 classes, Dirichlet(2) priors", new LatentClassSimulator().Trial),
                _ => ("Block model: 20 nodes, 2 groups, 3 covariates, Normal(0, sd 1) priors", new NetworkSimulator().Trial),
            };

            // A rank needs far fewer draws than an evidence does.
            return (Job)(options => Sampler.Calibrate(study.Title, study.Trial, parsed.Whole(datasets).IfNone(100), options with
            {
                Replicates = options.Precision.IsSome ? options.Replicates : options.Replicates.IfNone(2),
            }).Map(Outcome.Of));
        });
    }

    private Fin<Option<Table>> SideTable(ParseResult parsed, InputFiles files, Flag flag)
    {
        if (parsed.GetValue(flag) is not { } path)
        {
            return Option<Table>.None;
        }

        if (flag == predict)
        {
            if (parsed.GetValue<string>("--out") is not { } folder)
            {
                return new InputError("--predict writes predictions.csv, so it needs a folder. Give one with --out.");
            }

            if (!parsed.GetValue<bool>("--overwrite") && !files.AreStored && HoldsOthersPredictions(folder))
            {
                return new InputError(
                    $"{folder} already holds {ResultNames.Predictions}. Name another folder, or allow replacing with --overwrite.");
            }
        }

        var table = files.Read(flag.Name.TrimStart('-'), path, (stream, name) =>
            TableFile.Read(stream, name, reading.Read(parsed) with { Header = default, Sheet = default }));
        return table.Map(Option<Table>.Some);
    }

    private Option<GroupRange> Groups(ParseResult parsed) => parsed.Given(groups, "a number such as 3 or a range such as 1-5", ParseGroups);
}
