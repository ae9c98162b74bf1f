namespace Sbs.Models;

/// <summary>
/// Latent class analysis: each respondent belongs to a class k with probability π_k, and then answers each item independently.
/// </summary>
/// <param name="Data">A row for each respondent or pattern. Items may be in any coding, and missing answers are kept.</param>
public sealed record LatentClassModel(Table Data) : Model<LatentClassFit>
{
    /// <summary>The numbers of classes to try.</summary>
    public GroupRange Groups { get; init; } = new(1, 4);

    /// <summary>The items. By default all the other columns.</summary>
    public IReadOnlyList<string>? Items { get; init => field = value is null ? null : [.. value]; }

    /// <summary>
    /// Columns that predict the class: P(class k | x) ∝ π_k exp(β_k·x), with x centred. A row that lacks one is dropped.
    /// </summary>
    public IReadOnlyList<string> Covariates { get; init => field = [.. value]; } = [];

    /// <summary>Columns to describe in each class, by <see cref="LatentClassFit.Outcomes"/>. They do not shape the classes.</summary>
    public IReadOnlyList<string> Outcomes { get; init => field = [.. value]; } = [];

    /// <summary>
    /// Keeps only the rows with a value in these columns, so that the evidence compares with that of a model that uses them.
    /// </summary>
    public IReadOnlyList<string> Complete { get; init => field = [.. value]; } = [];

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Exclude { get; init => field = [.. value]; } = [];

    /// <summary>
    /// Columns whose every value is a category, though they hold numbers. A covariate's name may be followed by <c>=</c> and the level
    /// that the others are compared with.
    /// </summary>
    public IReadOnlyList<string> Categorical { get; init => field = [.. value]; } = [];

    /// <summary>A column that names the rows.</summary>
    public Option<string> Id { get; init; }

    /// <summary>A column that says how many respondents each row stands for.</summary>
    public Option<string> Count { get; init; }

    /// <summary>The shape of the symmetric Dirichlet prior on the class weights.</summary>
    public double PriorWeights { get; init; } = 1;

    /// <summary>The shape of the symmetric Dirichlet (for two levels, Beta) prior on each class's answers to each item.</summary>
    public double PriorItems { get; init; } = 1;

    /// <summary>
    /// Puts N(0, sd²) on each class's coefficients, in the data's units. Without it, the sd is 1 for one sd of each covariate.
    /// </summary>
    public Option<double> PriorSd { get; init; }

    /// <summary>Where the bridge starts.</summary>
    public StartFrom Start { get; init; }

    /// <summary>The default comes first.</summary>
    internal static StartFrom[] OfferedStarts =>
        [StartFrom.Refined, StartFrom.Variational, StartFrom.Prior, StartFrom.PaperPlain, StartFrom.PaperSymmetrised];

    /// <summary>For a model that updates a fit, the scale on which the first rows set the prior of the covariates.</summary>
    internal Scaling[]? Scalings { get; init; }

    internal override Offers Offers => new(Sensitivity: true, Loo: true);

    /// <summary>No unit depends on the range of g, so a stored run can be widened.</summary>
    internal override Description Describe(Description description) => description
        .Add("model", "lca").Add("data", Data.In(Edition).Describe).Add("items", Items).Add("id", Id).Add("count", Count)
        .Add("prior-weights", PriorWeights).Add("prior-items", PriorItems).Add("start", Start)
        .AddAny("exclude", Exclude).AddAny("categorical", Categorical).AddAny("complete", Complete)
        .AddAny("covariates", Covariates).AddAny("outcomes", Outcomes).AddAny("prior-sd", [.. PriorSd.Map(sd => Invariant.Say($"{sd}"))]);

    internal override Fin<IRecipe<LatentClassFit>> Prepare(RunContext run) =>
        from valid in Failures.All(
            Groups.Check(),
            Failures.Require(Items is not [], "The list of items is empty. Name at least one, or leave it unset for all the columns."),
            Checks.Shape(PriorWeights, "weights"),
            Checks.Shape(PriorItems, "items"),
            Checks.Between(PriorSd.IfNone(1), 1e-6, 1e6, "The prior sd"),
            Failures.Require(
                PriorSd.IsNone || Covariates.Count > 0, $"{new Setting(nameof(PriorSd))} is the prior of covariates, and there are none."),
            Failures.Require(Start == StartFrom.Refined || Covariates.Count == 0, "With covariates, only the default start is offered."),
            Checks.Start(Start, "latent classes", OfferedStarts))
        from data in LatentClassData.From(this)
        select Start is StartFrom.Refined or StartFrom.Variational
            ? (IRecipe<LatentClassFit>)new MarginalRecipe(this, data, run)
            : new CompleteRecipe(this, data, run);

    internal override Fin<Option<Observed>> ReadObserved() =>
        LatentClassData.From(this).Map(data => Option<Observed>.Some(SurveyRows.Observed(data)));
}
