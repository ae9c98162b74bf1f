using LanguageExt.Common;

namespace Sbs.Shell;

/// <summary>Runs a job here, as a shard or on Slurm, and prints and saves what comes of it.</summary>
internal sealed class JobRunner(Terminal terminal, Request request)
{
    private readonly FitOptions options = request.Options;

    /// <summary>Runs a command as it was typed. With a folder, the command and its files are stored first.</summary>
    public Fin<Unit> RunNew(Job job, string[] arguments, InputFiles files) => Check().Bind(_ =>
    {
        if (options.Folder.Case is not string folder)
        {
            return Conclude(job.Run(options));
        }

        using var reserved = Reserve(folder);
        RunLayout.RequireSafe(folder);
        files.RequireRoomIn(folder);
        if (options.Shard.IsNone)
        {
            // Queued jobs read the stored command when they begin, so it must not change under them.
            Submission.RequireEnded(folder, unlessUnknown: true);
        }

        int shards = request.SlurmShards.IfNone(options.Shard.Map(shard => shard.Count).IfNone(1));
        void Store(long seed) => new StoredCommand(arguments, seed, shards) { Copies = files.CopyTo(folder) }.Write(folder);

        // Before a submission, a merge checks the model and its data and computes nothing.
        var first = options with { Shard = request.SlurmShards.IsSome ? Shard.Merge(shards) : options.Shard };

        // Results beside a stored run are that run's, and the sampler refuses the folder unless it is this one.
        bool overwrite = options.Overwrite || RunFolder.HasUnits(folder);

        // The files of a result are known only when the run ends, and saving checks them then. These are the likely ones.
        var names = (overwrite ? FormatOneFiles.CommonNames : FormatOneFiles.ResultNames)
            .Concat(files.Include("predict") ? [PredictionSheet.Name] : [])
            .Concat(options.Loo ? [LooOutline.SheetName] : []);
        return ResultFolder.Check(folder, overwrite, [.. names]).Bind(_ => RunIn(folder, job, first, Store));
    });

    /// <summary>Runs the command that is stored in the folder.</summary>
    public Fin<Unit> Run(Job job)
    {
        string folder = (string)options.Folder;
        using var reserved = Reserve(folder);
        return ResultFolder.Check(folder, overwrite: true, [.. FormatOneFiles.CommonNames])
            .Bind(_ => RunIn(folder, job, options, _ => { }));
    }

    /// <summary>One command at a time may work towards the folder's results. Shards save none, so they need no turn.</summary>
    private FileLock? Reserve(string folder) => (request.SlurmShards.IsSome, options.Shard.Case) switch
    {
        (true, _) => Submission.Reserve(folder),
        (_, Shard { IsMerge: false }) => null,
        _ => ResultFolder.Reserve(folder),
    };

    /// <summary>The sampler lets go of the folder when it returns, but no other run may take it before the saving or submitting.</summary>
    private Fin<Unit> RunIn(string folder, Job job, FitOptions how, Action<long> store)
    {
        RunLock? membership = null;
        void Opened(long seed)
        {
            membership = new(folder);
            store(seed);
        }

        try
        {
            return Conclude(job.Run(how with { Opened = Opened }));
        }
        finally
        {
            membership?.Dispose();
        }
    }

    private Fin<Unit> Conclude(Fin<Outcome> outcome)
    {
        bool waiting = outcome.Case is UnfinishedError { AtDeadline: false } && !terminal.Cancellation.IsCancellationRequested;
        return (options.Folder.Case, options.Shard.Case, request.SlurmShards.Case) switch
        {
            (string folder, _, int shards) when waiting => Submit(folder, shards),
            (string folder, Shard { IsMerge: false } shard, _) when waiting || outcome.IsSucc => Report(
                $"Shard {shard} is done. When all are, run: sbs merge {ShellWord.Quote(folder)}",
                SummaryJson.Status("shardDone", json => json.Text("shard", $"{shard}"))),
            (string, _, _) when terminal.Cancellation.IsCancellationRequested && outcome.IsFail =>
                new UnfinishedError("Stopped. Finished work is kept: run the same command again to do the rest."),
            (string folder, _, _) when outcome.Case is UnfinishedError { AtDeadline: true } late =>
                new UnfinishedError($"{late.Message} Finished work is kept. To do the rest, run: {Resume(folder)}"),
            _ => outcome.Bind(Present),
        };
    }

    private string Resume(string folder) =>
        $"sbs resume {ShellWord.Quote(folder)}{(options.Shard.Case is Shard { IsMerge: false } shard ? $" --shard {shard}" : "")}";

    private Fin<Unit> Check() => Failures.All(
        Failures.Require(
            request.SlurmShards.IsNone || options.Folder.IsSome,
            "--slurm needs a folder that all nodes can see. Give one with --out."),
        Failures.Require(request.SlurmShards.IsNone || options.Shard.IsNone, "Use either --slurm or --shard."),
        Failures.Require(request.SlurmShards.IfNone(1) >= 1, "--slurm takes a number of shards from 1 up."),
        Failures.Require(request.SlurmShards.IsSome || request.SbatchOptions.Length == 0, "--sbatch has no effect without --slurm."));

    /// <summary>Saving comes first, since a stream may block for ever. Neither it nor printing depends on the other's success.</summary>
    private Fin<Unit> Present(Outcome outcome)
    {
        // The folder's run is known by now to be this one, so results in it are an earlier stage of the same run.
        var saved = options.Folder.Case is string folder ? Failures.Guard(() => outcome.Save(folder, true)) : Unit.Default;
        var printed = terminal.Print(outcome.Render(request.Json));
        foreach (string warning in outcome.Warnings)
        {
            terminal.Tell($"warning: {warning}");
        }

        if (outcome.Partial && options.Folder.Case is string resumable)
        {
            terminal.Tell($"To do the rest, run: {Resume(resumable)}");
        }

        return saved.Bind(_ => (printed.Case, options.Folder.Case) is (Error error, string kept)
            ? new StorageError($"{error.Message} The results are saved in {kept}.")
            : printed);
    }

    private Fin<Unit> Submit(string folder, int shards)
    {
        string host = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, Environment.GetCommandLineArgs()[0]] : [host];
        return Slurm.Submit([.. self, "resume", Path.GetFullPath(folder)], shards, folder, request.SbatchOptions).Bind(jobs => Report(
            $"Submitted job array {jobs.ArrayId} and its merge, job {jobs.MergeId}"
                + (jobs.Cluster is null ? ". " : $", on cluster {jobs.Cluster}. ")
                + $"The results will be in {folder}, and the logs in {RunFolder.Within(folder, "slurm")}.",
            SummaryJson.Status("submitted", json => json.Whole("arrayId", jobs.ArrayId).Whole("mergeId", jobs.MergeId))));
    }

    private Fin<Unit> Report(string text, string json) => terminal.Print(request.Json ? json : PlainText.Clean(text));
}
