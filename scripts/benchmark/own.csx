// The benchmarks that need no peer, on simulated data. benchmark.csx loads this after study.csx.
using System.Collections.Immutable;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

sealed class OwnBenchmarks(Study study)
{
    private static readonly FitOptions Seeded = new() { Seed = 1 };

    public (string Name, Func<IEnumerable<string[]>> Rows)[] Sections =>
    [
        ("likelihood", () => [Likelihood()]), ("threads", Threads), ("paper", PapersRun),
        ("growth", Growth), ("classes", Classes), ("networks", Networks),
    ];

    private static string[] Row(string measure, string unit, double first, double second, string target) =>
        [measure, $"{first:G3} {unit}", $"{second:G3} {unit}", $"{first / second:F2}", target];

    private static LogisticModel Regression(int rows, int predictors = 4)
    {
        double[] coefficients = Enumerable.Range(0, predictors).Select(index => new[] { 0.5, -0.6, 0, -1 }[index % 4]).ToArray();
        var table = new LogisticSimulator { Rows = rows, Coefficients = coefficients }.Draw(new Key(1)).OrThrow().Data;
        return new(table, "y") { Intercept = false, PriorSd = 10 };
    }

    /// <summary>The bytes that a result keeps alive.</summary>
    private static double Retained(Func<object> make)
    {
        object[] held = new object[1];
        ((Action)(() => held[0] = make()))();
        long with = GC.GetTotalMemory(true);
        held[0] = null;
        return with - GC.GetTotalMemory(true);
    }

    private static double Allocated(Action action)
    {
        long before = GC.GetTotalAllocatedBytes(true);
        action();
        return GC.GetTotalAllocatedBytes(true) - before;
    }

    /// <summary>The least time of each action over rounds in which they take turns, so that noise hits all alike.</summary>
    private double[] Seconds(int rounds, params Action[] actions)
    {
        var least = actions.Select(_ => double.PositiveInfinity).ToArray();
        for (int turn = 0; turn < study.Scaled(rounds, 1) * actions.Length; turn++)
        {
            var clock = Stopwatch.StartNew();
            actions[turn % actions.Length]();
            least[turn % actions.Length] = Math.Min(least[turn % actions.Length], clock.Elapsed.TotalSeconds);
        }

        return least;
    }

    private string[] Likelihood()
    {
        const int Rows = 1000, Repeats = 200;
        var model = Regression(Rows);
        var (parts, beta) = (model.Parts().OrThrow(), ImmutableArray.Create(0.5, -0.6, 0, -1));
        double[] cells = Enumerable.Range(0, 5 * Rows).Select(cell => model.Data.Columns[cell % 5].NumberAt(cell / 5).IfNone(0)).ToArray();
        double Scalar()
        {
            double sum = 0;
            for (int at = 0; at < cells.Length; at += 5)
            {
                double eta = (cells[at] * beta[0]) + (cells[at + 1] * beta[1]) + (cells[at + 2] * beta[2]) + (cells[at + 3] * beta[3]);
                sum += (cells[at + 4] * eta) - Math.Log(1 + Math.Exp(eta));
            }

            return sum;
        }

        double[] times = Seconds(
            400,
            () => Enumerable.Range(0, Repeats).Sum(_ => Scalar()),
            () => Enumerable.Range(0, Repeats).Sum(_ => parts.LogLikelihood(beta)));
        var (bits, target) = System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated ? (512, "≥ 8") : (256, "≥ 4");
        double scale = 1e9 / Rows / Repeats;
        return Row($"a likelihood term: scalar loop, Sbs at {bits} bits", "ns", scale * times[0], scale * times[1], target);
    }

    /// <summary>The second row is what the machine allows: two virtual cores may share one real one.</summary>
    private string[][] Threads()
    {
        var model = Regression(study.Scaled(20_000, 50), 8);
        var parts = model.Parts().OrThrow();
        var point = parts.Laplace().Mean;
        void Bare() => Enumerable.Range(0, study.Scaled(4000, 10)).Sum(_ => parts.LogLikelihood(point));
        double[] times = Seconds(
            30,
            () => Sampler.Fit(model, Seeded with { Threads = 1 }),
            () => Sampler.Fit(model, Seeded with { Threads = 2 }),
            () => Array.ForEach([Bare, Bare], (Action work) => work()),
            () => Parallel.Invoke(Bare, Bare));
        return
        [
            Row("a whole fit of 20,000 rows by 8: one thread, two", "s", times[0], times[1], "≥ 1.7"),
            Row("bare likelihoods: one thread, two", "s", times[2], times[3], ""),
        ];
    }

    private string[][] PapersRun()
    {
        var (model, particles) = (Regression(200), study.Scaled(10_000, 100));
        var parts = model.Parts().OrThrow();
        var walk = Kernels.ThreeScaleRandomWalk(parts.MaximumLikelihood().OrThrow());
        var classical = new Bridge<ImmutableArray<double>>(parts.Prior(), parts.LogJoint, walk);
        var options = Seeded with { Particles = particles, Replicates = 1, Threads = 1 };
        int evaluations = particles * (1 + (5 * Sampler.Sample(classical, options).OrThrow().Diagnostics.Path.Count));
        var point = parts.Laplace().Mean;
        double[] times = Seconds(
            20,
            () => Sampler.Sample(classical, options),
            () => Enumerable.Range(0, evaluations).Sum(_ => parts.LogLikelihood(point)),
            () => Sampler.Sample(classical with { Start = parts.Variational() }, options));
        return
        [
            Row($"the paper's CBS run, its {evaluations:N0} bare likelihoods", "s", times[0], times[1], "≤ 2"),
            Row("that run, SBS from the variational fit", "s", times[0], times[2], "≥ 8"),
        ];
    }

    private IEnumerable<string[]> Growth()
    {
        var (few, many) = (Regression(study.Scaled(1000, 20), 8), Regression(10 * study.Scaled(1000, 20), 8));
        var options = Seeded with { Particles = study.Scaled(500, 60), Replicates = 16 };
        Action usual = () => Sampler.Fit(few, options);
        foreach (var (name, larger) in new (string, Action)[]
        {
            ("particles", () => Sampler.Fit(few, options with { Particles = 10 * study.Scaled(500, 60) })),
            ("rows", () => Sampler.Fit(many, options)),
        })
        {
            // Ten usual fits in a row meet their share of garbage collections, which the fastest single one would not.
            double[] times = Seconds(30, larger, () => Array.ForEach(new int[10], _ => usual()));
            yield return Row($"ten times the {name}: time", "s", times[0], times[1] / 10, "≤ 12");
            yield return Row($"ten times the {name}: memory allocated", "MB", Allocated(larger) / 1e6, Allocated(usual) / 1e6, "≤ 12");
        }
    }

    private string[][] Classes()
    {
        LatentClassModel Survey(int rows, int groups)
        {
            var simulator = new LatentClassSimulator { Rows = study.Scaled(rows, 50), Groups = groups, PriorItems = 1 };
            return new(simulator.Draw(new Key(1)).OrThrow().Data) { Groups = groups };
        }

        var options = study.Size < 1 ? Seeded with { Particles = 50, Replicates = 2 } : Seeded;
        Action Fitting(LatentClassModel model) => () => Sampler.Fit(model, options).OrThrow();
        var (large, small, twelve) = (Survey(1_000_000, 3), Survey(10_000, 3), Survey(1000, study.Scaled(12, 2)));
        double[] times = Seconds(1, Fitting(large), Fitting(small), Fitting(twelve));
        return
        [
            Row("3 classes on 10 items: a million rows, ten thousand", "s", times[0], times[1], "≤ 5"),
            ["12 classes on 1,000 rows", $"{times[2]:G3} s", "", "", "runs"],
        ];
    }

    /// <summary>A sweep is timed between reports of progress, without the approximation. It includes its share of tuning.</summary>
    private string[][] Networks()
    {
        NetworkModel Simulated(int nodes)
        {
            var simulator = new NetworkSimulator { Nodes = nodes, Covariates = 1 };
            return new(simulator.Draw(new Key(1)).OrThrow().Data) { Groups = 2, Covariates = simulator.Terms, Start = StartFrom.Prior };
        }

        FitOptions Options(int particles, int steps) => Seeded with
        {
            Threads = 1,
            Replicates = 1,
            Particles = particles,
            Tau2 = 0,
            Schedule = Enumerable.Range(1, steps).Select(step => Math.Pow(0.5, steps - step)).ToArray(),
        };

        // From the end of the first generation to the end of the last.
        double Milliseconds(NetworkModel model)
        {
            var clock = new Stopwatch();
            void Hear(RunProgress progress) =>
                (progress.Stage.EndsWith("bridging") && progress.Fraction is > 0 and < 1 ? (Action)clock.Start : clock.Stop)();
            var fit = Sampler.Fit(model, Options(8, study.Scaled(4, 2)) with { Progress = Hear }).OrThrow();
            return clock.Elapsed.TotalMilliseconds / (8 * fit.Best.Diagnostics.Path.Skip(1).Sum(step => step.Moves));
        }

        double Bytes(NetworkModel model) =>
            (Retained(() => Sampler.Fit(model, Options(60, 1))) - Retained(() => Sampler.Fit(model, Options(10, 1)))) / 50;
        var (small, large) = (Simulated(study.Scaled(100, 6)), Simulated(10 * study.Scaled(100, 6)));

        // The sizes take turns, and the small one is averaged over many fits: the least of short times would catch quiet moments.
        var rounds = Enumerable.Range(0, study.Scaled(3, 1))
            .Select(_ => (Large: Milliseconds(large), Small: Enumerable.Range(0, study.Scaled(20, 1)).Average(_ => Milliseconds(small))))
            .ToArray();
        return
        [
            Row("a network sweep: 1,000 nodes, 100", "ms", rounds.Min(one => one.Large), rounds.Min(one => one.Small), "≤ 110"),
            Row("a network particle: 1,000 nodes, 100", "bytes", Bytes(large), Bytes(small), "≤ 10"),
        ];
    }
}
