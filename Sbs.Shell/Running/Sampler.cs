using System.Diagnostics;
using static Sbs.Core.Failures;

namespace Sbs.Shell;

/// <summary>Runs the pure core on this machine: with a seed, on all cores, against the clock, and through a folder if asked.</summary>
public static class Sampler
{
    /// <summary>Fits any model.</summary>
    public static Fin<TFit> Fit<TFit>(Model<TFit> model, FitOptions? options = null)
        where TFit : Fit
    {
        options ??= new();
        Forewarning.Give(model.Forecast, options);
        return Guard<Model<TFit>>(() => model with { Edition = EditionFor(options) }).Bind(asStored =>
            Run(options, description => asStored.Describe(Describe(description, options)), (key, execution, clock) =>
                asStored.Fit(options.Plain(), key, execution).Map(fit => fit with { Elapsed = clock.Elapsed })));
    }

    /// <summary>
    /// The fit of a fit's rows and some more, under the first fit's priors. It sets out from the earlier posterior where that can be
    /// trusted, and its <see cref="Fit.LogPredictiveDensity"/> is that of the new rows. The result can be updated in turn.
    /// </summary>
    /// <param name="fit">A regression or latent classes.</param>
    /// <param name="rows">The new rows, with the columns that the fit uses. They may have new groups, but no new level or answer.</param>
    /// <param name="options">As for any fit.</param>
    public static Fin<TFit> Update<TFit>(TFit fit, Table rows, FitOptions? options = null)
        where TFit : Fit => Updating.ModelOf(fit, rows).Bind(model => Fit(model, options));

    /// <summary>Samples a bridge over particles of your own type. A drawn seed is in the result's <see cref="Diagnostics.Seed"/>.</summary>
    public static Fin<Posterior<T>> Sample<T>(Bridge<T> bridge, FitOptions? options = null)
    {
        options ??= new();
        return options.Folder.IsSome
            ? new InputError("Particles of your own type cannot be stored. Leave out the folder, or use a DensityModel.")
            : Run(options, description => description, (key, execution, _) => bridge.Sample(options.Plain(), key, execution));
    }

    /// <summary>Runs <see cref="Calibration.Check"/>, with a data set as the unit of work.</summary>
    /// <param name="title">What is checked. Code cannot be hashed, so a stored study is known by this title: put the design in it.</param>
    /// <param name="trial">
    /// Simulates from the prior, fits with the settings and the execution that it is given, and ranks the truth.
    /// </param>
    /// <param name="datasets">The number of trials.</param>
    /// <param name="options">How to run them.</param>
    public static Fin<CalibrationStudy> Calibrate(
        string title, Func<Settings, Key, Execution, Fin<IReadOnlyList<Rank>>> trial, int datasets, FitOptions? options = null)
    {
        options ??= new();
        return Run(
            options,
            description => Describe(description, options)
                .Add("study", title)
                .Add("replicates", options.Replicates)
                .Add("precision", options.Precision),
            (key, execution, clock) => Calibration
                .CheckUntilDeadline((trialKey, lent) => trial(options.Plain(), trialKey, lent), datasets, key, execution)
                .Map(done => new CalibrationStudy(title, key.Seed, done.Datasets, done.Results, clock.Elapsed)
                {
                    Partial = done.Datasets < datasets,
                }));
    }

    /// <summary>Threads for the pure functions that take an <see cref="Execution"/>, such as <see cref="Smc.Generations"/>.</summary>
    /// <param name="threads">All cores by default.</param>
    public static Execution Parallel(Option<int> threads = default) => new()
    {
        ForEach = new Workers(threads.IfNone(Environment.ProcessorCount)).ForEach,
        MemoryBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
    };

    /// <summary>That of the run in the folder, unless there is none or it may be replaced.</summary>
    internal static Edition EditionFor(FitOptions options) =>
        options is { Overwrite: false, Folder.Case: string folder } && FormatOneRun.IsIn(folder) ? Edition.FormatOne : Edition.Current;

    /// <summary>The settings that shape a unit. How many units there are is not among them, so a run can be extended.</summary>
    private static Description Describe(Description description, Settings settings) => description
        .Add("particles", settings.Particles)
        .Add("tau1", settings.Tau1)
        .Add("tau2", settings.Tau2)
        .Add("resampling", settings.Resampling)
        .Add("schedule", settings.Schedule);

    private static Fin<T> Run<T>(
        FitOptions options, Func<Description, Description> describe, Func<Key, Execution, Stopwatch, Fin<T>> work) =>
        Check(options).Bind(_ => Guard(() => RunChecked(options, describe, work)));

    private static Fin<T> RunChecked<T>(
        FitOptions options, Func<Description, Description> describe, Func<Key, Execution, Stopwatch, Fin<T>> work)
    {
        var inputs = new Description { Edition = EditionFor(options) };
        long seed = options.Seed.IfNone(() => Random.Shared.Next());
        using var folder = options.Folder.Case is string path ? new RunFolder(path, describe(inputs), options, seed) : null;
        var key = new Key(folder?.Seed ?? seed);
        var clock = Stopwatch.StartNew();
        var deadline = Deadline.Start(options);
        var execution = Parallel(options.Threads) with
        {
            Cancellation = options.Cancellation,
            Deadline = deadline?.Token ?? default,
            Store = folder is not null && inputs.Edition == Edition.FormatOne
                ? new FormatOneStore(folder, options.Folder.IfNone(""), options)
                : folder,
            Workload = options.Shard.Case is Shard shard ? new(shard.Index, shard.Count) : Workload.All,
            Rigour = options.Rigour,
            OutOfTime = share => clock.Elapsed > options.TimeLimit * share,
            Progress = options.Progress is { } listener ? OneAtATime(listener) : null,
        };
        try
        {
            var outcome = options.ShowProgress && !Console.IsErrorRedirected
                ? ProgressBar.Show(bar => work(key, execution with { Progress = execution.Progress + bar }, clock))
                : work(key, execution, clock);

            // A run that ends without work of its own, before its shards or at its deadline, must still be the one that resumes.
            if (outcome.IsSucc || (outcome.Case is UnfinishedError && !options.Cancellation.IsCancellationRequested))
            {
                folder?.Settle();
            }

            return outcome;
        }
        finally
        {
            deadline?.Cancel();
        }
    }

    private static Action<string, double> OneAtATime(Action<RunProgress> listener)
    {
        var gate = new Lock();
        return (stage, done) =>
        {
            lock (gate)
            {
                listener(new(stage, Math.Clamp(done, 0, 1)));
            }
        };
    }

    private static Fin<Unit> Check(FitOptions options) => options.Plain().Check().Bind(_ => All(
        Require(options.Threads.IfNone(1) is >= 1 and <= 4096, "The number of threads must be between 1 and 4,096."),
        Require(options.TimeLimit > TimeSpan.Zero, "The time limit must be positive."),
        Require(options.Deadline.ForAll(deadline => deadline > TimeSpan.Zero), "The deadline must be positive."),
        Require(options.Folder.ForAll(path => path.Length > 0), "The folder needs a name."),
        Require(options.Shard.Case is not Shard { IsValid: false }, "The index of a shard must lie between 1 and the number of shards."),
        Require(options.Shard.IsNone || options.Folder.IsSome, $"A shard needs a folder for its work. Give one with {Setting.Folder}.")));
}
