namespace Sbs.Models;

/// <summary>Logistic regression: logit P(event) = x·β. Rows with a missing value are dropped, and counted in a warning.</summary>
/// <param name="Data">The table. A text column becomes an indicator for each level but the first.</param>
/// <param name="Response">A column of any two values.</param>
public sealed record LogisticModel(Table Data, string Response) : Model<LogisticFit>
{
    /// <summary>The predictors. By default all the other columns; an empty list leaves the intercept alone.</summary>
    public IReadOnlyList<string>? Predictors { get; init => field = value is null ? null : [.. value]; }

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Exclude { get; init => field = [.. value]; } = [];

    /// <summary>
    /// Predictors to read as categories whatever they hold, such as <c>"region"</c>. With <c>"region=north"</c> the other levels are
    /// compared with that one, and not with the first.
    /// </summary>
    public IReadOnlyList<string> Categorical { get; init => field = [.. value]; } = [];

    /// <summary>A column that says how many times each row occurred. The result is that of the table with its rows repeated.</summary>
    public Option<string> Count { get; init; }

    /// <summary>
    /// Columns that a row must have a value in, though they need not be predictors. A smaller model then has the rows of a larger
    /// one, so that their evidences can be compared.
    /// </summary>
    public IReadOnlyList<string> Complete { get; init => field = [.. value]; } = [];

    /// <summary>
    /// The value of the response whose probability is modelled. By default the larger, the true one, or the later in the alphabet.
    /// </summary>
    public Option<string> Event { get; init; }

    /// <summary>Whether there is an intercept.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Puts N(0, sd²) on every coefficient, in the data's units. Without it, weak priors are scaled to each predictor.</summary>
    public Option<double> PriorSd { get; init; }

    /// <summary>Where the bridge starts.</summary>
    public StartFrom Start { get; init; }

    /// <summary>The default comes first.</summary>
    internal static StartFrom[] OfferedStarts =>
        [StartFrom.Refined, StartFrom.Variational, StartFrom.Laplace, StartFrom.MaximumLikelihood, StartFrom.Prior];

    /// <summary>Any Gaussian on the coefficients, in the data's units, to bridge from as it is, in place of <see cref="Start"/>.</summary>
    public Option<Gaussian> GivenStart { get; init; }

    /// <summary>For a model that updates a fit, the scale on which the first rows set the prior.</summary>
    internal Scaling[]? Scalings { get; init; }

    internal override Offers Offers => new(Sensitivity: true, Loo: true);

    /// <summary>The densities and approximations, to build a <see cref="Bridge{T}"/> of your own from.</summary>
    public Fin<LogisticParts> Parts() => Failures.Guard(() => Read().Map(data => new LogisticParts(data, JointOf(data))));

    internal override Description Describe(Description description) => description
        .Add("model", "logistic").Add("data", Data.In(Edition).Describe)
        .Add("response", Response).Add("event", Event).Add("predictors", Predictors)
        .Add("intercept", Intercept).Add("prior-sd", PriorSd).Add("start", Start)
        .Add("given start", GivenStart.Map(law => law.Mean.AddRange(law.Affine.Factor)))
        .AddAny("exclude", Exclude).AddAny("categorical", Categorical).AddAny("count", [.. Count]).AddAny("complete", Complete);

    internal override Fin<IRecipe<LogisticFit>> Prepare(RunContext run) =>
        from data in Read()
        let coordinates = GivenStart.Map(given => given.Mean.Length).IfNone(data.Dimension)
        from valid in Failures.All(Failures.Require(
            coordinates == data.Dimension,
            $"The given start has {coordinates} coordinates, and the model has {data.Dimension}: {Wording.List(data.Schema.Names)}."))
        select (IRecipe<LogisticFit>)new LogisticRecipe(this, data, JointOf(data), run);

    internal override Fin<Option<Observed>> ReadObserved() => Read().Map(data => Option<Observed>.Some(data.Observed));

    private Fin<LogisticData> Read() => Failures.All(
            Checks.Between(PriorSd.IfNone(1), 1e-50, 1e50, "The prior sd"),
            Checks.Start(Start, "logistic regression", OfferedStarts),
            Failures.Require(GivenStart.IsNone || Start == StartFrom.Refined, "Set either Start or GivenStart, not both."))
        .Bind(_ => LogisticData.From(this));

    private GlmJoint JointOf(LogisticData data) => GlmJoint.OfSigned(data.Signed, PriorSd.IfNone(Scaling.DefaultPriorSd), data.Counts);
}
