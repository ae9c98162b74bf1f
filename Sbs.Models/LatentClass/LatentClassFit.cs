namespace Sbs.Models;

/// <summary>
/// The result of a <see cref="LatentClassModel"/>. Its parameters are <c>pi[k]</c>, <c>gamma[k,c]</c> and <c>sumSquaredWeights</c>.
/// With covariates, <c>pi</c> holds at their means, <c>share[k]</c> over all respondents, and <c>beta[k,j]</c> is the log odds ratio
/// of class k against class 1 for the j-th of the <see cref="Covariates"/>.
/// </summary>
public sealed record LatentClassFit : GroupedFit
{
    private readonly LatentClassModel model;
    private readonly ClassPosterior[] results;

    internal LatentClassFit(FitContents contents, LatentClassModel model, LatentClassData data, ClassPosterior[] results)
        : base(contents, data.Ids)
    {
        (this.model, Data, this.results) = (model, data, results);
    }

    /// <summary>The items, their levels, and where those lie in <c>gamma</c>.</summary>
    public ImmutableArray<Item> Items => Data.Patterns.Items;

    /// <summary>The terms of the covariates, such as <c>age</c> or <c>sex=m</c>, in the order of <c>beta</c>.</summary>
    public ImmutableArray<string> Covariates => [.. Data.Covariates?.Names ?? []];

    internal LatentClassData Data { get; }

    internal override Observed Observed => SurveyRows.Observed(Data);

    internal override string SharesName => Data.Covariates is null ? "pi" : "share";

    /// <summary>The maximised log likelihood, BIC, AIC and entropy.</summary>
    /// <param name="groups">By default the most probable number of classes.</param>
    public ClassCriteria Criteria(Option<int> groups = default) => ResultAt(groups).Criteria;

    /// <summary>
    /// Draws of the outcomes in each class, labelled as in <see cref="GroupedFit.For"/>: <c>score[k]</c> and <c>sd(score)[k]</c> for
    /// numbers, and a probability such as <c>vote=yes[k]</c> for each level of categories.
    /// </summary>
    /// <param name="groups">By default the most probable number of classes.</param>
    public Posterior<Point> Outcomes(Option<int> groups = default) => ResultAt(groups).Outcomes();

    /// <summary>The probability of each class for each row of a new table with the same items. The rows do not update the fit.</summary>
    /// <param name="rows">The new rows.</param>
    /// <param name="groups">By default the most probable number of classes.</param>
    public Fin<ImmutableArray<ImmutableArray<double>>> Predict(Table rows, Option<int> groups = default)
    {
        var result = ResultAt(groups);
        Fin<int[]> Answers(Item item) => rows.Find(item.Name).Bind(column => Checks.Recode(rows, column, item.Levels));
        return from codes in Checks.Collect(Items.Select(Answers))
               from strata in Checks.Collect(Data.Covariates is { } covariates ? [covariates.Read(rows)] : Array.Empty<Fin<Strata>>())
               select result.Memberships(
                   new(Items, Array.ConvertAll(codes, column => column.AsImmutable()), default, strata.FirstOrDefault()));
    }

    internal ClassPosterior ResultAt(Option<int> groups) => results[Position(groups)];

    internal Fin<Sheet> Predictions(Table rows) => Predict(rows).Map(memberships => GroupOutline.Predictions(Best.Groups, memberships));

    /// <summary>What was assumed in reading the rows, and how many of them have nothing to go by.</summary>
    internal IEnumerable<string> PredictionNotes(Table rows) => PredictionNote.Of(
        rows,
        Items.Select(item => item.Name),
        lacksAll: true,
        count => $"the prediction is just the shares of the classes for {count} without any answer")
        .Union(PredictionNote.Of(
            rows,
            Data.Covariates?.Predictors.Select(predictor => predictor.Name) ?? [],
            lacksAll: false,
            count => $"a missing covariate is taken to be at its mean in {count}"));

    internal override Outline ToOutline() => LatentClassOutline.Of(this);

    internal override IReadOnlyList<ScaledPrior> PriorsOf(int model, RunContext run) =>
    [
        .. new ClassPassages(results[model].Draws).Priors(Models[model].Posterior, results[model].Report, Models[^1].Groups > 1),
    ];

    internal override RowSet RowsOf(int model, Key key) => new ClassPassages(results[model].Draws).Rows();

    internal override Fin<EnlargedModel> With(Table rows) =>
        SurveyRows.With(model, Data, rows).Map(whole => EnlargedModel.Of(whole, [.. results.Select(result => result.Draws)]));

    private protected override ImmutableArray<Reals> MembershipsAt(int position) => results[position].Memberships();

    private protected override Posterior<Point> UnrelabelledAt(int position) => results[position].Unrelabelled;
}
