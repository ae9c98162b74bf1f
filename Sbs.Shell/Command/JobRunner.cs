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
            return Run(job);
        }

        int shards = request.SlurmShards.IfNone(options.Shard.Map(shard => shard.Count).IfNone(1));
        void Store(long seed)
        {
            files.CopyTo(folder);
            new StoredCommand(arguments, seed, shards).Write(folder);
        }

        // Before a submission, a merge checks the model and its data and computes no unit.
        var first = options with { Opened = Store, Shard = request.SlurmShards.IsSome ? Shard.Merge(shards) : options.Shard };
        var free = options.Overwrite || RunFolder.HasUnits(folder) ? Unit.Default : ResultFormats.CheckFree(folder);
        return free.Bind(_ => Run(_ => job(first)));
    });

    public Fin<Unit> Run(Job job)
    {
        var outcome = job(options);
        bool waiting = outcome.IsFail && (Error)outcome is UnfinishedError && !terminal.Cancellation.IsCancellationRequested;
        return (options.Folder.Case, options.Shard.Case, request.SlurmShards.Case) switch
        {
            (string folder, _, int shards) when waiting => Submit(folder, shards),
            (string folder, Shard { IsMerge: false } shard, _) when waiting || outcome.IsSucc => Report(
                $"Shard {shard} is done. When all are, run: sbs merge {Slurm.Quote(folder)}",
                SummaryJson.Status("shardDone", json => json.Text("shard", $"{shard}"))),
            (string, _, _) when terminal.Cancellation.IsCancellationRequested && outcome.IsFail =>
                new UnfinishedError("Stopped. Finished work is kept: run the same command again to do the rest."),
            _ => outcome.Bind(Present),
        };
    }

    private Fin<Unit> Check() => Failures.All(
        Failures.Require(
            request.SlurmShards.IsNone || options.Folder.IsSome,
            "--slurm needs a folder that all nodes can see. Give one with --out."),
        Failures.Require(request.SlurmShards.IsNone || options.Shard.IsNone, "Use either --slurm or --shard."),
        Failures.Require(request.SlurmShards.IfNone(1) >= 1, "--slurm takes a number of shards from 1 up."),
        Failures.Require(request.SlurmShards.IsSome || request.SbatchOptions.Length == 0, "--sbatch has no effect without --slurm."));

    /// <summary>The result is printed before it is saved, so that a full disk does not lose it.</summary>
    private Fin<Unit> Present(Outcome outcome)
    {
        Print(outcome.Render(request.Json));
        foreach (string warning in outcome.Warnings)
        {
            terminal.Tell($"warning: {warning}");
        }

        // The folder's run is known by now to be this one, so results in it are an earlier stage of the same run.
        return options.Folder.Case is string folder ? outcome.Save(folder, true) : Unit.Default;
    }

    private Fin<Unit> Submit(string folder, int shards)
    {
        string host = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, Environment.GetCommandLineArgs()[0]] : [host];
        return Slurm.Submit([.. self, "resume", Path.GetFullPath(folder)], shards, folder, request.SbatchOptions).Bind(jobs => Report(
            $"Submitted job array {jobs.ArrayId} and its merge, job {jobs.MergeId}. "
                + $"The results will be in {folder}, and the logs in {RunFolder.Within(folder, "slurm")}.",
            SummaryJson.Status("submitted", json => json.Whole("arrayId", jobs.ArrayId).Whole("mergeId", jobs.MergeId))));
    }

    private Fin<Unit> Report(string text, string json) => Print(request.Json ? json : TerminalText.Clean(text));

    private Unit Print(string text) => AtomicFile.Guard("standard output", "write", () =>
    {
        terminal.Output.WriteLine(text.TrimEnd());
        return Unit.Default;
    });
}
