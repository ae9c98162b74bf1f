namespace Sbs.Models;

/// <summary>The result of fitting any model.</summary>
public abstract record Fit
{
    private protected Fit(FitContents contents) => Contents = contents;

    /// <summary>The seed. With the same data and settings it gives the same result, on any number of threads.</summary>
    public long Seed => Contents.Seed;

    /// <summary>The time that fitting and sampling took; zero unless the fit came from <c>Sampler.Fit</c>.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The model and its data, in a sentence.</summary>
    public string Title => Contents.Title;

    /// <summary>Where the bridge started, in words.</summary>
    public string Start => Contents.Start;

    /// <summary>The priors, in words.</summary>
    public IReadOnlyList<string> Priors => Contents.Priors;

    /// <summary>One result for each number of groups, rising; a single one for a model without groups.</summary>
    public IReadOnlyList<ModelFit> Models => Contents.Models;

    /// <summary>The most probable of <see cref="Models"/>.</summary>
    public ModelFit Best => Models.MaxBy(model => model.LogEvidence.Value)!;

    /// <summary>
    /// log p(Y), for comparing one fit with another. With several numbers of groups it is their average under a uniform prior.
    /// </summary>
    public Estimate LogEvidence => ModelChoice.LogMeanEvidence([.. Models.Select(model => model.LogEvidence)]);

    /// <summary>The draws of <see cref="Best"/>.</summary>
    public Posterior<Point> Posterior => Best.Posterior;

    /// <summary>The parameters that mean the same for every number of groups, averaged with p(g | Y).</summary>
    public IReadOnlyList<AveragedParameter> Averaged => Contents.Averaged;

    /// <summary>The rows, respondents, pairs or observed values in the likelihood; none if Sbs does not see the data.</summary>
    public Option<long> Observations =>
        Contents.Reading is { } reading ? reading.Observations
        : Observed is { AreKnown: true } observed ? observed.Length
        : Option<long>.None;

    /// <summary>True when the deadline ended the run before its work was done. A stored run can then be resumed.</summary>
    public bool Partial => Contents.Partial;

    /// <summary>
    /// False when the fit is <see cref="Partial"/>, or the evidence of any of the <see cref="Models"/> may be wrong by more than its error.
    /// </summary>
    public bool Reliable => !Partial && Models.All(model => model.Diagnostics.Reliable);

    /// <summary>Notes on the data and reasons for doubt, from all the models.</summary>
    public IReadOnlyList<string> Warnings => Contents.Warnings;

    /// <summary>
    /// The evidence and the estimates for each prior in turn, at seven rising scales. Empty unless <see cref="Settings.Sensitivity"/> was
    /// set.
    /// </summary>
    public IReadOnlyList<PriorVariant> Sensitivity => Contents.Sensitivity;

    /// <summary>
    /// How well each row is predicted from the others, averaged over the numbers of groups. None unless <see cref="Settings.Loo"/> was set.
    /// </summary>
    public Option<LeaveOneOut> Loo => Contents.Loo;

    /// <summary>For a fit that came from an update, log p(the new rows | the earlier rows).</summary>
    public Option<Estimate> LogPredictiveDensity => Contents.LogPredictiveDensity;

    /// <summary>False if the evidence means nothing.</summary>
    internal virtual bool HasProperPriors => true;

    /// <summary>The data whose probability the evidence is; null if the model does not know them.</summary>
    internal virtual Observed? Observed => null;

    internal FitContents Contents { get; init; }

    /// <summary>The summary of one parameter of <see cref="Best"/>.</summary>
    /// <exception cref="KeyNotFoundException">There is no such parameter.</exception>
    public ParameterSummary this[string name] => Best[name];

    /// <summary>One of the <see cref="Averaged"/> parameters.</summary>
    /// <exception cref="KeyNotFoundException">There is no such parameter, or its meaning depends on the number of groups.</exception>
    public AveragedParameter Average(string name) =>
        Averaged.FirstOrDefault(parameter => parameter.Name == name)
        ?? throw Schema.Unknown(name, Averaged.Select(parameter => parameter.Name));

    /// <summary>The title and the evidence.</summary>
    public sealed override string ToString() => $"{Title}: log evidence {LogEvidence}";

    /// <summary>What is said about it in text, JSON, the report and its files.</summary>
    internal abstract Outline ToOutline();

    /// <summary>For one of the <see cref="Models"/>, if the model <see cref="Offers"/> a sensitivity. All have the same priors.</summary>
    internal virtual IReadOnlyList<ScaledPrior> PriorsOf(int model, RunContext run) => throw new NotSupportedException();

    /// <summary>For one of the <see cref="Models"/>, if the model <see cref="Offers"/> to leave rows out. All have the same rows.</summary>
    internal virtual RowSet RowsOf(int model, Key key) => throw new NotSupportedException();

    /// <summary>The model of this fit's rows and some more, under this fit's priors.</summary>
    internal virtual Fin<EnlargedModel> With(Table rows) =>
        new InputError("Only a regression or latent classes can be updated with more rows. Fit this model to all its data.");

    /// <summary>The same fit, whose warnings name settings as <paramref name="word"/> does.</summary>
    internal Fit Worded(Func<string, string> word) => this with { Contents = Contents with { Warnings = [.. Warnings.Select(word)] } };
}
