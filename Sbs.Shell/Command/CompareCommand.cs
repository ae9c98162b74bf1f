using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary><c>sbs compare</c>.</summary>
internal sealed class CompareCommand
{
    private readonly System.CommandLine.Argument<string[]> folders = new("DIR")
    {
        Description = "Two or more folders that were given to --out.",
        Arity = System.CommandLine.ArgumentArity.OneOrMore,
    };

    private readonly Flag output = Text("--out", "DIR", "Write summary.json and report.html.");
    private readonly SwitchFlag overwrite = Switch("--overwrite", "Replace other results in the --out folder.");
    private readonly SwitchFlag json;

    public CompareCommand(SwitchFlag json)
    {
        this.json = json;
        Command = new Command(
            "compare", "Compare finished fits of the same data: Bayes factors, probabilities and predictions.") { folders }
            .With(json, output, overwrite);
    }

    public Command Command { get; }

    /// <param name="parsed">The line.</param>
    /// <param name="terminal">Where to print.</param>
    /// <param name="readData">The responses of the command that is stored in a folder, if that has this seed.</param>
    public Fin<Unit> Run(ParseResult parsed, Terminal terminal, Func<string, long, Observed?> readData)
    {
        string[] names = [.. parsed.GetValue(folders)!.Select(Path.TrimEndingDirectorySeparator)];
        static string Whole(string path) => path.Length == 0 ? "" : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return from apart in Failures.All(Failures.Require(
                   !parsed.Given(output).Exists(folder => names.Select(Whole).Contains(Whole(folder)) || RunFolder.HasUnits(folder)),
                   "The --out folder holds a fit, whose results a comparison would replace. Name another."))
               from results in Checks.Collect(names.Select(name => SavedResult.Read(name, seed => readData(name, seed))))
               from comparison in ModelComparison.Of(results)
               from shown in Present(comparison, parsed, terminal)
               select shown;
    }

    private Fin<Unit> Present(ModelComparison comparison, ParseResult parsed, Terminal terminal)
    {
        var saved = parsed.Given(output).Case is string folder ? comparison.Save(folder, parsed.GetValue(overwrite)) : Unit.Default;
        var printed =
            terminal.Print(parsed.GetValue(json) ? comparison.ToJson() : TerminalText.Render(comparison.ToOutline(), Outcome.Advice));
        foreach (string warning in comparison.Warnings)
        {
            terminal.Tell($"warning: {warning}");
        }

        return saved.Bind(_ => printed);
    }
}
