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

    /// <summary>A column that names the rows.</summary>
    public Option<string> Id { get; init; }

    /// <summary>A column that says how many respondents each row stands for.</summary>
    public Option<string> Count { get; init; }

    /// <summary>The shape of the symmetric Dirichlet prior on the class weights.</summary>
    public double PriorWeights { get; init; } = 1;

    /// <summary>The shape of the symmetric Dirichlet (for two levels, Beta) prior on each class's answers to each item.</summary>
    public double PriorItems { get; init; } = 1;

    /// <summary>Where the bridge starts.</summary>
    public StartFrom Start { get; init; }

    /// <summary>The default comes first.</summary>
    internal static StartFrom[] OfferedStarts =>
        [StartFrom.Refined, StartFrom.Variational, StartFrom.Prior, StartFrom.PaperPlain, StartFrom.PaperSymmetrised];

    /// <summary>No unit depends on the range of g, so a stored run can be widened.</summary>
    internal override Description Describe(Description description) => description
        .Add("model", "lca").Add("data", Data.Describe).Add("items", Items).Add("id", Id).Add("count", Count)
        .Add("prior-weights", PriorWeights).Add("prior-items", PriorItems).Add("start", Start);

    private protected override Fin<LatentClassFit> Run(Settings settings, Key key, Execution execution) =>
        from valid in Failures.All(
            Groups.Check(),
            Failures.Require(Items is not [], "The list of items is empty. Name at least one, or leave it unset for all the columns."),
            Checks.Shape(PriorWeights, "weights"),
            Checks.Shape(PriorItems, "items"),
            Checks.Start(Start, "latent classes", OfferedStarts))
        from data in LatentClassData.From(this)
        let layouts = Array.ConvertAll(Groups.ToArray(), groups => new ClassLayout(data.Patterns, groups, PriorWeights, PriorItems))
        let optima = Array.ConvertAll(layouts, layout => Approximate(layout, key, execution))
        from posteriors in Sample(layouts, optima, settings, key, execution)
        let results = Spans.Tabulate(layouts.Length, index => new ClassPosterior(layouts[index], optima[index][0], posteriors[index], key))
        select Summarise(data, results, key, execution);

    private static ClassVariational[] Approximate(ClassLayout layout, Key key, Execution execution)
    {
        execution.Progress?.Invoke($"g{layout.Groups}-approximation", 0);
        int restarts = new MarginalClasses(layout).Effort.Scaled(5 * layout.Groups, 8);
        return ClassVariational.Optima(layout, restarts, tolerance: 1e-3, key.Split($"variational{layout.Groups}"), execution);
    }

    private Fin<Posterior<Reals>[]> Sample(
        ClassLayout[] layouts, ClassVariational[][] optima, Settings settings, Key key, Execution execution)
    {
        if (Start is StartFrom.Refined or StartFrom.Variational)
        {
            var marginal = Spans.Tabulate(layouts.Length, index => PlanFor(new(layouts[index]), optima[index], settings, execution));
            return Sampling.Run(marginal, settings, key, execution);
        }

        var complete = Spans.Tabulate(layouts.Length, index => new CompleteClasses(layouts[index], Start, optima[index][0]).Plan);
        return Sampling.Run(complete, settings, key, execution)
            .Map(posteriors => Array.ConvertAll(posteriors, posterior => posterior.Select(CompleteClasses.Parameters)));
    }

    /// <summary>For one class the variational fit is the posterior itself.</summary>
    private Plan<Reals> PlanFor(MarginalClasses model, ClassVariational[] optima, Settings settings, Execution execution)
    {
        if (Start == StartFrom.Refined && model.Groups > 1)
        {
            return LabelledPlans.Refined(model, settings, execution);
        }

        double best = optima[0].Bound;
        var components = optima
            .TakeWhile(fit => fit.Bound > best - 10)
            .Take(8)
            .Select(fit => (Math.Exp((fit.Bound - best) / 3), model.Component(fit.Shapes)));
        return LabelledPlans.Direct(model, LabelledPlans.BridgeFrom(model, new SymmetricMixture<Reals>(model, [.. components])));
    }

    private LatentClassFit Summarise(LatentClassData data, ClassPosterior[] results, Key key, Execution execution)
    {
        string respondents = Wording.Count((long)data.Patterns.Total, "respondent");
        var contents = new FitContents(
            key.Seed,
            $"Latent classes of {respondents} on {Wording.Count(data.Patterns.Items.Length, "item")} of {Data.Source}",
            Start switch
            {
                StartFrom.Refined => "symmetrised variational Bayes, refitted to pilot runs",
                StartFrom.Prior => "the prior",
                StartFrom.PaperPlain => "variational Bayes in one labelling",
                _ => "symmetrised variational Bayes",
            },
            [
                GroupChecks.DescribePrior(Groups, PriorWeights),
                Invariant.Say($"Answers to each item in each class: Dirichlet({PriorItems:G})."),
            ],
            [.. data.Notes, .. GroupChecks.StartWarning(Start, Groups)]);
        var models = Array.ConvertAll(results, result => GroupChecks.CheckStart(result.Summarise(execution), Start));
        return new(contents.WithGroups(models, [ClassPosterior.Concentration], PriorWeights, data.Patterns.Total), data, results);
    }
}
