namespace Sbs.Models;

/// <summary>The way from an earlier fit's posterior to that of more rows.</summary>
/// <param name="From">The earlier posterior.</param>
/// <param name="Passage">It is made only if the way has not been tried before. Its refit is the recipe's own plan.</param>
internal sealed record Continuation<T>(Posterior<T> From, Func<Passage<T>> Passage)
{
    /// <summary>An updated fit is as good as any other, so it needs more draws than a point of a curve does.</summary>
    private const double Effective = 2000;

    private const double UsualPrecision = 0.03, AddedShare = 0.7;

    /// <summary>The posterior of each plan, by a short way where there is one. As <see cref="Sampling.Run"/> otherwise.</summary>
    public static Fin<Posterior<T>[]> Sample(Plan<T>[] plans, Continuation<T>?[] continuations, RunContext run)
    {
        Posterior<T>?[] reached;
        try
        {
            reached = Spans.Tabulate(plans.Length, index => continuations[index]?.Shortcut(plans[index], run));
        }
        catch (OperationCanceledException) when (run.Execution.Deadline.IsCancellationRequested)
        {
            return Array.Empty<Posterior<T>>();
        }

        int[] left = [.. Enumerable.Range(0, plans.Length).Where(index => reached[index] is null)];
        var others = Array.ConvertAll(left, index => plans[index]);
        return (left.Length == 0 ? Array.Empty<Posterior<T>>() : Sampling.Run(others, run.Settings, run.Key, run.Execution)).Map(sampled =>
            reached.Select((posterior, index) => posterior ?? sampled.ElementAtOrDefault(Array.IndexOf(left, index)))
                .TakeWhile(posterior => posterior is not null)
                .OfType<Posterior<T>>()
                .ToArray());
    }

    private Posterior<T>? Shortcut(Plan<T> plan, RunContext run)
    {
        plan.Prepare();
        string name = $"{plan.Name}-{run.Settings.Goal}-update";
        double goal = run.Settings.Precision.IfNone(Math.Max(UsualPrecision, plan.Precision));
        var journey = new Journey(
            name, run.Settings, run.Key.Split(plan.Name).Split("update"), run.Execution with { Workload = Workload.All, Store = null })
        {
            Precision = AddedShare * goal,
            Effective = Effective,
            MayThin = false,
        };
        return run.Execution.Recall(name, PosteriorCodec.Of(plan.Codec!, run.Key), () =>
        {
            run.Execution.Report(plan.Caption("bridging from the earlier fit"), 0);
            var posterior = From.Diagnostics.Reliable && journey.Shortcut(new(From), Passage()) is { } arrival
                ? Chained(arrival.Posterior)
                : null;

            // Errors add up along a chain of updates, and once they pass the goal the fit gets a start of its own again.
            return posterior is null || posterior.LogEvidence.Se > goal ? null : Reviewed(posterior, plan, run);
        });
    }

    /// <summary>
    /// Updates that reweight the same draws in one direction have errors that add up plainly, and not in quadrature. The weights that
    /// they leave show the whole.
    /// </summary>
    private static Posterior<T> Chained(Posterior<T> posterior)
    {
        var weights = posterior.Weights.AsSpan();
        double error = Math.Max(posterior.LogEvidence.Se, Math.Sqrt(Math.Max(0, Spans.Dot(weights, weights) - (1.0 / weights.Length))));
        return new(posterior.Draws, posterior.Weights, posterior.Batches, posterior.LogEvidence with { Se = error }, posterior.Diagnostics);
    }

    /// <summary>Null if the checks of the model's own plan doubt the result, or its means are rough.</summary>
    private static Posterior<T>? Reviewed(Posterior<T> posterior, Plan<T> plan, RunContext run)
    {
        var fresh = posterior.With(posterior.Diagnostics with { Warnings = [] });
        fresh = fresh.With(plan.Review(fresh, run.Key.Split(plan.Name).Split("review")));
        fresh = plan.Watched is { } watched
            ? fresh.With(DrawPrecision.Of(fresh, watched).Review(fresh.Diagnostics, sizeIsFixed: false))
            : fresh;
        return fresh.Diagnostics.Reliable ? fresh : null;
    }
}
