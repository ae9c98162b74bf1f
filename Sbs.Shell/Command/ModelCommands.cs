using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary>The list of models, and the commands that serve them all.</summary>
internal static class ModelCommands
{
    public static JobCommand[] All()
    {
        var shared = new ModelFlags();
        ModelCommand[] models =
        [
            LogisticCommand.Of(shared),
            RegressionCommand.Of(shared),
            LatentClassCommand.Of(shared),
            NetworkCommand.Of(shared),
        ];
        return [Demo(models), .. models.Select(model => model.Fit), Calibrate(models) with { IsFit = false }];
    }

    private static JobCommand Demo(ModelCommand[] models)
    {
        var (name, chosen) = Choice(models, usual: "network");
        var start = Text("--start", "NAME", "What the sampler starts from, as for that model's own command.");
        const string Help = "Analyse data that ship with Sbs: House votes, an infertility study, a karate club, or water fleas.";
        return new(new Command("demo", Help) { name }.With(start), (parsed, _) => chosen(parsed).Demo(parsed, start));
    }

    private static JobCommand Calibrate(ModelCommand[] models)
    {
        var (name, chosen) = Choice(models, usual: null);
        var datasets = Text("--datasets", "S", "The number of simulated data sets; 100 by default.");
        var command = new Command("calibrate", "Check the sampler and its approximation on data simulated from the prior.") { name };
        return new(command.With(datasets), (parsed, _) =>
        {
            var study = chosen(parsed).Study();

            // A rank needs far fewer draws than an evidence does.
            return new Job(options => Sampler.Calibrate(study.Title, study.Trial, parsed.Whole(datasets).IfNone(100), options with
            {
                Replicates = options.Precision.IsSome ? options.Replicates : options.Replicates.IfNone(2),
            }).Map(Outcome.Of));
        });
    }

    private static (Operand Name, Func<ParseResult, ModelCommand> Chosen) Choice(ModelCommand[] models, string? usual)
    {
        string[] names = Array.ConvertAll(models, model => model.Name);
        var operand = new Operand("model")
        {
            Description = $"{string.Join(", ", names[..^1])} or {names[^1]}.",
            DefaultValueFactory = usual is null ? null : _ => usual,
        };
        System.CommandLine.ArgumentValidation.AcceptOnlyFromAmong(operand, names);
        return (operand, parsed => models[Array.IndexOf(names, parsed.GetValue(operand))]);
    }
}
