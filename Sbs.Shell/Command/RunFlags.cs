using System.Globalization;
using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary>What a command is asked to do besides its model.</summary>
/// <param name="Options">How to sample.</param>
/// <param name="Json">Whether to print JSON in place of text.</param>
internal sealed record Request(FitOptions Options, bool Json)
{
    public Option<int> SlurmShards { get; init; }

    public string[] SbatchOptions { get; init; } = [];
}

/// <summary>The options of every fit.</summary>
internal sealed class RunFlags
{
    /// <summary>About thirty years: as good as no limit, and within the range of a <see cref="TimeSpan"/>.</summary>
    private const double MostSeconds = 1e9;

    private readonly System.Diagnostics.Stopwatch clock = System.Diagnostics.Stopwatch.StartNew();
    private readonly Flag seed = Text("--seed", "N", "The seed. Without it one is drawn, and printed.");
    private readonly Flag particles = Text("--particles", "M", "The number of draws in each replicate. By default it suits the model.");
    private readonly Flag replicates =
        Text("--replicates", "R", "The number of independent runs of the sampler. By default 16 or more, until the errors are small.");
    private readonly Flag precision = Text("--precision", "SE", "Keep working until each log evidence has this standard error.");
    private readonly Flag timeLimit = Text("--time-limit", "SECONDS", "When to give up on --precision; 600 by default.");
    private readonly Flag folder =
        Text("--out", "DIR", "Write summary.json, the draws and report.html, and keep finished work so that the run can resume.");
    private readonly SwitchFlag overwrite = Switch("--overwrite", "Replace other results in the --out folder.");
    private readonly Flag slurm = Text("--slurm", "N", "Submit N shards as a Slurm job array, and their merge.");
    private readonly ListFlag sbatch =
        Repeated("--sbatch", "OPTION", "Pass an option on to sbatch, as in --sbatch=--time=30. May be repeated.");

    private readonly SwitchFlag sensitivity =
        Switch("--sensitivity", "Also give the evidence and the estimates at 0.1 to 10 times each prior's scale.");
    private readonly SwitchFlag loo =
        Switch("--loo", "Also give each row's exact predictive density from the others, and the influential rows. Not for networks.");

    public Flag Threads { get; } = Text("--threads", "N", "All cores by default. It never changes the result.");

    public SwitchFlag Json { get; } = Switch("--json", "Print one JSON object, and nothing else, on standard output.");

    public Flag Deadline { get; } =
        Text("--deadline", "SECONDS", "End the whole run by then, with the results so far marked as partial. With --out it can resume.");

    public Flag Shard { get; } = Text("--shard", "I/N", "Do the I-th of N shares of the work, for sbs merge.");

    public IEnumerable<System.CommandLine.Option> All =>
        [seed, Threads, particles, replicates, precision, timeLimit, Deadline, Json, folder, overwrite, Shard, slurm, sbatch];

    /// <summary>Those that ask for more results from a finished fit.</summary>
    public IEnumerable<System.CommandLine.Option> Bridges => [sensitivity, loo];

    public Option<Shard> ReadShard(ParseResult parsed) => parsed.Given(Shard).Map(text => Shell.Shard.Parse(text).OrThrow());

    public Option<TimeSpan> ReadDeadline(ParseResult parsed) => parsed.Number(Deadline).Map(Seconds);

    public Request Read(ParseResult parsed, CancellationToken cancellation)
    {
        var options = new FitOptions
        {
            Seed = parsed.Given(seed, "a whole number", ParseSeed),
            Threads = parsed.Whole(Threads),
            Particles = parsed.Whole(particles),
            Replicates = parsed.Whole(replicates),
            Precision = parsed.Number(precision),
            Sensitivity = parsed.GetValue(sensitivity),
            Loo = parsed.GetValue(loo),
            Folder = parsed.Given(folder),
            Overwrite = parsed.GetValue(overwrite),
            Shard = ReadShard(parsed),
            Cancellation = cancellation,
            Deadline = ReadDeadline(parsed),
            Spent = () => clock.Elapsed,
            ShowProgress = true,
        };
        if (parsed.Number(timeLimit).Case is double seconds)
        {
            options = options with { TimeLimit = Seconds(seconds) };
        }

        if (options.Deadline.IsSome && parsed.Whole(slurm).IsSome)
        {
            throw Refusal.Of("--deadline cannot end jobs that wait in a queue. Give Slurm a limit instead, as in --sbatch=--time=30.");
        }

        return new(options, parsed.GetValue(Json)) { SlurmShards = parsed.Whole(slurm), SbatchOptions = parsed.GetValue(sbatch) ?? [] };
    }

    private static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(Math.Clamp(seconds, 0, MostSeconds));

    private static long? ParseSeed(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value : null;
}
