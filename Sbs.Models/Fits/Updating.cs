namespace Sbs.Models;

/// <summary>Adds rows to a fit.</summary>
public static class Updating
{
    /// <summary>
    /// The fit of a fit's rows and some more, under the first fit's priors, as a pure function of the settings and the key. Its
    /// <see cref="Fit.LogPredictiveDensity"/> is that of the new rows. <c>Sampler.Update</c> in Sbs.Shell adds threads, a seed, a clock
    /// and storage.
    /// </summary>
    public static Fin<TFit> Update<TFit>(this TFit fit, Table rows, Settings settings, Key key, Execution? execution = null)
        where TFit : Fit => ModelOf(fit, rows).Bind(model => model.Fit(settings, key, execution));

    internal static Fin<Model<TFit>> ModelOf<TFit>(TFit fit, Table rows)
        where TFit : Fit => fit.Partial
        ? new InputError("A partial fit cannot be updated. Finish it first.")
        : Failures.Guard(() => fit.With(rows)).Map<Model<TFit>>(
            whole => new Updated<TFit>(whole, fit.LogEvidence, fit.Observations.IfNone(0)));

    /// <summary>It keeps nothing of the earlier fit but its draws, so that a long chain of fits does not stay in memory.</summary>
    private sealed record Updated<TFit>(EnlargedModel Whole, Estimate Earlier, long EarlierRows) : Model<TFit>
        where TFit : Fit
    {
        internal override Offers Offers => Whole.Offers;

        internal override Description Describe(Description description) => Whole.Describe(description)
            .Add("earlier rows", EarlierRows).AddRounded("earlier evidence", [Earlier.Value, Earlier.Se]);

        internal override Fin<IRecipe<TFit>> Prepare(RunContext run) =>
            Whole.Prepare(run with { Earlier = Whole.Draws }).Map<IRecipe<TFit>>(follow => new Marked(this, follow));

        private sealed class Marked(Updated<TFit> model, Func<Execution, Fin<Fit>> follow) : IRecipe<TFit>
        {
            public Fin<TFit> Follow(Execution execution) => follow(execution).Map(fit => (TFit)(fit with
            {
                Contents = fit.Contents with
                {
                    LogPredictiveDensity = fit.Partial ? Option<Estimate>.None : ModelChoice.LogBayesFactor(fit.LogEvidence, model.Earlier),
                    Start = fit.Best.Diagnostics.IsContinued ? "the earlier fit" : fit.Start,
                    Priors = [.. fit.Priors, "These are the priors of the first fit, which later rows do not change."],
                },
            }));
        }
    }
}

/// <summary>The model of a fit's rows and some more, whatever the type of its fit.</summary>
/// <param name="Draws">For each number of groups, what its recipe needs of the earlier posterior.</param>
/// <param name="Offers">As <see cref="Model{TFit}.Offers"/>.</param>
/// <param name="Describe">As <see cref="Model{TFit}.Describe"/>.</param>
/// <param name="Prepare">As <see cref="Model{TFit}.Prepare"/>.</param>
internal sealed record EnlargedModel(
    object[] Draws, Offers Offers, Func<Description, Description> Describe, Func<RunContext, Fin<Func<Execution, Fin<Fit>>>> Prepare)
{
    public static EnlargedModel Of<TFit>(Model<TFit> whole, params object[] draws)
        where TFit : Fit => new(draws, whole.Offers, whole.Describe, run => whole.Prepare(run)
            .Map<Func<Execution, Fin<Fit>>>(recipe => execution => recipe.Follow(execution).Map<Fit>(fit => fit)));
}
