namespace Sbs.Shell;

/// <summary>The <c>sbs</c> command: parses a line, and hands its job to a <see cref="JobRunner"/>.</summary>
internal sealed class CommandLine
{
    private readonly RunFlags flags = new();
    private readonly JobCommand[] jobs = ModelCommands.All();
    private readonly Operand folder = new("DIR") { Description = "The folder that was given to --out." };
    private readonly double rigour;
    private readonly Command root;
    private readonly Command merge;
    private readonly Command resume;
    private readonly CompareCommand compare;

    private CommandLine(double rigour)
    {
        this.rigour = rigour;
        merge = new Command("merge", "Give the result of a sharded run, or name the shards that are missing.") { folder }
            .With(flags.Json, flags.Threads);
        resume = new Command("resume", "Do what is missing from a stored run, without repeating its command.") { folder }
            .With(flags.Json, flags.Threads, flags.Shard, flags.Deadline);
        root = new Command("sbs", "Exact Bayesian inference at close to the price of an approximation.")
            .With(new System.CommandLine.Help.HelpOption(), new System.CommandLine.VersionOption());
        compare = new(flags.Json);
        var running = jobs.Select(job => job.Command.With(job.IsFit ? flags.Bridges : []).With(flags.All));
        Array.ForEach([.. running, compare.Command, merge, resume], root.Subcommands.Add);
    }

    /// <summary>
    /// Returns the exit status: 0 for a result, 2 for bad input or usage, 1 for a failure.
    /// Tests pass another <see cref="Execution.Rigour"/>, to show that a stored run does not depend on today's stopping rules.
    /// </summary>
    public static int Run(string[] arguments, Terminal terminal, double rigour = 1)
    {
        var done = Failures.Guard(() => new CommandLine(rigour).Dispatch(arguments.Length == 0 ? ["--help"] : arguments, terminal));
        return done.IsSucc ? 0 : terminal.Fail((LanguageExt.Common.Error)done);
    }

    private Fin<Unit> Dispatch(string[] arguments, Terminal terminal) => Parse(arguments).Bind(parsed =>
    {
        if (parsed.Action is not null)
        {
            parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Errors, EnableDefaultExceptionHandler = false });
            return Unit.Default;
        }

        if (parsed.CommandResult.Command == compare.Command)
        {
            return compare.Run(parsed, terminal, StoredResponses);
        }

        bool isStored = parsed.CommandResult.Command == merge || parsed.CommandResult.Command == resume;
        return isStored ? RunStored(parsed, terminal) : RunNew(parsed, arguments, terminal);
    });

    private Fin<Unit> RunNew(ParseResult parsed, string[] arguments, Terminal terminal)
    {
        var request = flags.Read(parsed, terminal.Cancellation);
        return RunJob(parsed, request.Options, storedIn: null, (job, files) =>
            new JobRunner(terminal, request).RunNew(job, arguments, files));
    }

    private Fin<Unit> RunStored(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetValue(folder)!;
        return StoredCommand.Read(path).Bind(stored => Parse(stored.Arguments).Bind(original =>
        {
            var options = flags.Read(original, terminal.Cancellation).Options with
            {
                Folder = path,
                Seed = stored.Seed,
                Overwrite = false,
                Rigour = rigour,
                Threads = parsed.Whole(flags.Threads),
                Deadline = parsed.CommandResult.Command == resume ? flags.ReadDeadline(parsed) : default,
                Shard = parsed.CommandResult.Command == merge ? Shard.Merge(stored.Shards) : flags.ReadShard(parsed),
            };
            return RunJob(original, options, path, (job, _) => new JobRunner(terminal, new(options, parsed.GetValue(flags.Json))).Run(job));
        }));
    }

    /// <summary>For <c>sbs compare</c>: the responses of the run that is stored in a folder, or null unless it has this seed.</summary>
    private Observed? StoredResponses(string path, long seed) => Failures.Guard(() => StoredCommand.Read(path).Bind(stored =>
    {
        using var files = new InputFiles(path, Sampler.EditionFor(new() { Folder = path }));
        return Parse(stored.Arguments).Bind(parsed =>
            stored.Seed == seed && Array.Find(jobs, job => job.Command == parsed.CommandResult.Command) is { } command
                ? command.Prepare(parsed, files).Bind(job => job.ReadObserved(files.Edition))
                : Option<Observed>.None);
    })).IfFail(Option<Observed>.None).Case as Observed;

    private Fin<Unit> RunJob(ParseResult parsed, FitOptions options, string? storedIn, Func<Job, InputFiles, Fin<Unit>> run)
    {
        using var files = new InputFiles(storedIn, Sampler.EditionFor(options));
        return Array.Find(jobs, job => job.Command == parsed.CommandResult.Command) is { } command
            ? Deadline.Race(options, () => command.Prepare(parsed, files)).Bind(job => run(job, files))
            : new InputError($"The command stored in {storedIn} is not a fit. Run the fit again.");
    }

    /// <summary>A file's name may begin with @, so response files are off.</summary>
    private Fin<ParseResult> Parse(string[] arguments)
    {
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0)
        {
            return parsed;
        }

        var command = parsed.CommandResult.Command;
        string[] known = [.. command.Options.Select(option => option.Name), .. command.Subcommands.Select(subcommand => subcommand.Name)];
        string problems = string.Join('\n', parsed.Errors.Select(error => error.Message.ReplaceLineEndings(" ")));
        string hint = parsed.UnmatchedTokens is [var stray, ..] ? Wording.Suggestion(stray, known) : "";
        if (hint.Length == 0 && known.Contains("--formula") && parsed.UnmatchedTokens.Any(token => !token.StartsWith('-')))
        {
            // A shell splits a bare formula at its spaces, and may turn its tilde into the path of a home folder.
            hint = "\nA formula goes in single quotes, as in --formula 'y ~ x + (1 | group)'.";
        }

        string help = command == root ? "sbs --help" : $"sbs {command.Name} --help";
        return new InputError($"{problems}{hint}\nSee {help}.");
    }
}
