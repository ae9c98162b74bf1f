namespace Sbs.Models;

/// <summary>
/// A regression from a formula in the notation of R's lme4, with or without group effects.
/// Rows with a missing value are dropped, and counted in a warning.
/// </summary>
/// <param name="Data">The table.</param>
/// <param name="Formula">Such as <c>reaction ~ days + (days | subject)</c>, or <c>cases | trials(size) ~ period + (1 | herd)</c>.</param>
public sealed record RegressionModel(Table Data, string Formula) : Model<RegressionFit>
{
    /// <summary>The law of the response; Gaussian by default.</summary>
    public RegressionFamily Family { get; init; }

    /// <summary>
    /// Puts N(0, sd²) on every coefficient, the intercept too, in the data's units. Without it, weak priors follow the data's scale.
    /// </summary>
    public Option<double> PriorSd { get; init; }

    /// <summary>
    /// Puts a half-normal prior of this scale on every group sd, on <c>sigma</c> and on <c>dispersion</c>, in the data's units.
    /// Without it, weak priors follow the data's scale.
    /// </summary>
    public Option<double> PriorScale { get; init; }

    /// <summary>Columns to leave out: of the dot, and of the model with every term that names them.</summary>
    public IReadOnlyList<string> Exclude { get; init => field = [.. value]; } = [];

    /// <inheritdoc cref="LogisticModel.Categorical"/>
    public IReadOnlyList<string> Categorical { get; init => field = [.. value]; } = [];

    /// <inheritdoc cref="LogisticModel.Count"/>
    public Option<string> Count { get; init; }

    /// <inheritdoc cref="LogisticModel.Complete"/>
    public IReadOnlyList<string> Complete { get; init => field = [.. value]; } = [];

    /// <summary>
    /// For a binomial response of two values, the one whose probability is modelled. By default the larger, the true one, or the later
    /// in the alphabet.
    /// </summary>
    public Option<string> Event { get; init; }

    /// <summary>For a model that updates a fit, the priors that the first rows gave.</summary>
    internal PriorTerms? FirstPriors { get; init; }

    /// <summary>The number of those rows. They alone set the centre and the sd of a <c>scale( )</c>.</summary>
    internal int? FirstRows { get; init; }

    internal override Offers Offers => new(Sensitivity: true, Loo: true);

    internal override Description Describe(Description description) => description
        .Add("model", "regress").Add("data", Data.Describe).Add("formula", Formula).Add("family", Family)
        .Add("prior-sd", PriorSd).Add("prior-scale", PriorScale).AddAny("event", [.. Event])
        .AddAny("exclude", Exclude).AddAny("categorical", Categorical).AddAny("count", [.. Count]).AddAny("complete", Complete);

    internal override Fin<IRecipe<RegressionFit>> Prepare(RunContext run) =>
        from data in Read()
        let problem = new RegressionProblem(this, data)
        select (IRecipe<RegressionFit>)new MixedRecipe<RegressionFit>(
            problem.Mixed, run, (result, execution) => RegressionFit.Of(problem, result, run.Key, execution));

    internal override Fin<Option<Observed>> ReadObserved() =>
        Read().Map(data => Option<Observed>.Some(RegressionBridges.Observed(data, Family)));

    /// <summary>Checks the options, the formula and the data.</summary>
    internal Fin<RegressionData> Read() => Failures.Guard(() =>
        from options in Failures.All(
            Failures.Require(Enum.IsDefined(Family), $"There is no family {Family}."),
            Checks.Between(PriorSd.IfNone(1), 1e-50, 1e50, "The prior sd"),
            Checks.Between(PriorScale.IfNone(1), 1e-50, 1e50, "The prior scale"))
        from data in RegressionData.From(this)
        from response in Objections.Raise(new ResponseCaveats(data, Family).Refusals(), Edition.Current)
        from groups in Objections.Raise(new GroupCaveats(data, Family).Refusals(), Edition.Current)
        select data);
}
