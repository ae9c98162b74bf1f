using System.Diagnostics;

namespace Sbs.Shell;

/// <summary>Says, before a long fit begins, how long it will take and what would shorten it.</summary>
internal static class Forewarning
{
    /// <summary>A fit that may take this many seconds is worth a word.</summary>
    private const double Long = 60;

    /// <summary>The first evaluation includes its compilation, and any may be interrupted, so the fastest of a few counts.</summary>
    private const int Timings = 5;

    /// <summary>To the listener if there is one, and else to standard error. A run that is resumed has been told before.</summary>
    public static void Give(Func<Forecast?> forecast, FitOptions options)
    {
        bool isResumed = options.Folder.Exists(folder => Directory.Exists(Path.Combine(folder, "run")));
        int threads = Math.Min(Environment.ProcessorCount, options.Threads.IfNone(int.MaxValue));

        // Whatever goes wrong here goes wrong again in the fit, which reports it.
        _ = Failures.Guard<Unit>(() =>
        {
            if (!isResumed && !options.Cancellation.IsCancellationRequested && forecast() is { } known
                && Words(known, threads, () => Seconds(known.Evaluate)) is { } words)
            {
                (options.Progress ?? (progress => Console.Error.WriteLine(progress.Stage)))(new(words, 0));
            }

            return Unit.Default;
        });
    }

    /// <summary>Null for a fit that will be short.</summary>
    public static string? Words(Forecast forecast, int threads, Func<double> time)
    {
        double each = double.PositiveInfinity;
        for (int timing = 0; timing < Timings && each * forecast.Most > Long && !(timing > 1 && each > 0.1); timing++)
        {
            each = Math.Min(each, time() / threads);
        }

        return each * forecast.Most > Long
            ? Invariant.Say($"{forecast.Subject} takes about {Rounded(forecast.Fewest):N0} to {Rounded(forecast.Most):N0} evaluations, ")
                + $"or {Duration(each * forecast.Fewest)} to {Duration(each * forecast.Most)} here. {forecast.Advice}"
            : null;
    }

    private static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return (Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency;
    }

    private static double Rounded(double value) =>
        Math.Pow(10, Math.Floor(Math.Log10(value))) is var unit ? Math.Round(value / unit) * unit : value;

    private static string Duration(double seconds) =>
        seconds < 100 ? Wording.Count((long)Rounded(Math.Max(1, seconds)), "second")
        : seconds < 6000 ? Wording.Count((long)Rounded(seconds / 60), "minute")
        : Wording.Count((long)Rounded(seconds / 3600), "hour");
}
