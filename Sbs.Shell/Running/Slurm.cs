using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Sbs.Shell;

/// <summary>Spreads a run over a Slurm cluster.</summary>
public static class Slurm
{
    /// <summary>
    /// Writes and submits a job array that runs a command once for each shard, and a job that runs it once more to merge.
    /// </summary>
    /// <param name="command">
    /// A program and its arguments. It is run in the current folder, with <c>--shard I/N</c> or <c>--shard merge/N</c> added.
    /// </param>
    /// <param name="shards">N.</param>
    /// <param name="folder">The run's folder, which all nodes must see. The job scripts and logs go into it.</param>
    /// <param name="sbatchOptions">Passed to <c>sbatch</c> for both jobs, such as <c>--time=30</c>.</param>
    public static Fin<SlurmJobs> Submit(
        IReadOnlyList<string> command, int shards, string folder, IReadOnlyList<string>? sbatchOptions = null)
    {
        var valid = Failures.All(
            Failures.Require(command.Count > 0, "The command is empty."),
            Failures.Require(shards >= 1, "The number of shards must be at least 1."),
            Failures.Require(
                !folder.Contains('\\', StringComparison.Ordinal),
                "Slurm cannot write logs to a folder with a backslash in its name. Use another."));
        return valid.Bind(_ => Failures.Guard(() => Queue(command, shards, folder, sbatchOptions ?? [])));
    }

    /// <summary>One word for a POSIX shell.</summary>
    internal static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '.' or '-' or '_')
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static Fin<SlurmJobs> Queue(IReadOnlyList<string> command, int shards, string folder, IReadOnlyList<string> sbatchOptions)
    {
        string scripts = Path.GetFullPath(RunFolder.Within(folder, "slurm"));
        AtomicFile.Write(Path.Combine(scripts, "shard.sh"), Script(command, $"\"$SLURM_ARRAY_TASK_ID/{shards}\""));
        AtomicFile.Write(Path.Combine(scripts, "merge.sh"), Script(command, $"merge/{shards}"));

        // Slurm expands % in the whole path of a log, the working folder included.
        string logs = scripts.Replace("%", "%%", StringComparison.Ordinal);
        Fin<long> QueueOne(string job, string log, string option) =>
            Sbatch(scripts, [$"--job-name=sbs-{job}", $"--output={logs}/{log}", .. sbatchOptions, option, $"{job}.sh"]);

        // The merge runs however the shards end, so that its log names any that are missing.
        return from array in QueueOne("shard", "shard-%a.log", $"--array=1-{shards}")
               from merge in QueueOne("merge", "merge.log", $"--dependency=afterany:{array}")
               select new SlurmJobs(array, merge);
    }

    private static string Script(IReadOnlyList<string> command, string shard) => $$"""
        #!/bin/sh
        cd {{Quote(Environment.CurrentDirectory)}} || exit 1
        export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}"
        exec {{string.Join(' ', command.Select(Quote))}} --shard {{shard}}

        """;

    private static Fin<long> Sbatch(string folder, string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo("sbatch", ["--parsable", .. arguments])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            var complaint = process.StandardError.ReadToEndAsync();
            string answer = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            string jobId = answer.Split(';')[0].Trim();
            return process.ExitCode == 0 && long.TryParse(jobId, NumberStyles.None, CultureInfo.InvariantCulture, out long id)
                ? id
                : new InputError($"sbatch did not accept {Path.Combine(folder, arguments[^1])}: {complaint.Result.Trim()}");
        }
        catch (Win32Exception)
        {
            return new InputError(
                $"sbatch was not found. Run this where Slurm's commands are on the PATH; the job scripts are in {folder}.");
        }
    }
}
