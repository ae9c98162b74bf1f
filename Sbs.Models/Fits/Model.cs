namespace Sbs.Models;

/// <summary>A model with its data and priors. Every model is fitted by the same call.</summary>
/// <typeparam name="TFit">The type of its result.</typeparam>
public abstract record Model<TFit>
    where TFit : Fit
{
    private protected Model()
    {
    }

    internal Edition Edition { get; init; }

    /// <summary>The bridges for which its fit overrides <see cref="Fit.PriorsOf"/> and <see cref="Fit.RowsOf"/>.</summary>
    internal virtual Offers Offers => default;

    /// <summary>
    /// The fit as a pure function of the settings and the key. <c>Sampler.Fit</c> in Sbs.Shell adds threads, a seed,
    /// a clock and storage.
    /// </summary>
    public Fin<TFit> Fit(Settings settings, Key key, Execution? execution = null)
    {
        var lent = execution ?? Execution.Sequential;
        var run = new RunContext(settings, key, lent.UntilDeadline());
        return settings.Check().Bind(_ => Failures.Guard(() => FitBridges.AreAsked(settings)
            ? Offers.Check(settings).Bind(_ => Whole(run, lent)).Bind(fit => FitBridges.Add(fit, run, lent))
            : Follow(run, lent)));
    }

    /// <summary>Writes all that the result depends on, for the fingerprint of a stored run.</summary>
    internal abstract Description Describe(Description description);

    /// <summary>Given by a model whose fit can take far longer than its user expects.</summary>
    internal virtual Forecast? Forecast() => null;

    /// <summary>Checks the options and reads the data. It fits nothing.</summary>
    internal abstract Fin<IRecipe<TFit>> Prepare(RunContext run);

    /// <summary>What <see cref="Fit.Observed"/> would be, without a fit.</summary>
    internal virtual Fin<Option<Observed>> ReadObserved() => Option<Observed>.None;

    private Fin<TFit> Follow(RunContext run, Execution lent) => Prepare(run).Bind(recipe => recipe.Follow(lent));

    /// <summary>
    /// Bridges need the whole posterior. A shard does its own part of that, and then whatever the others have not yet done.
    /// </summary>
    private Fin<TFit> Whole(RunContext run, Execution lent)
    {
        var (own, workload) = (Follow(run, lent), lent.Workload);
        return own.Case is UnfinishedError { AtDeadline: false } && workload is { Index: > 0, Count: > 1 }
            ? Follow(run with { Execution = run.Execution with { Workload = workload with { Covers = true } } }, lent)
            : own;
    }
}
