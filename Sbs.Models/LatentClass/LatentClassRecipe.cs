namespace Sbs.Models;

/// <summary>All that is fitted for one number of classes before it is sampled.</summary>
/// <param name="Optima">The distinct variational optima, best first. With covariates there are none.</param>
/// <param name="Criteria">The maximum likelihood fit, in brief.</param>
internal sealed record ClassApproximation(ClassVariational[] Optima, ClassCriteria Criteria);

/// <summary>The parts of a <see cref="LatentClassModel"/>.</summary>
/// <typeparam name="T">The particle, which depends on the start.</typeparam>
internal abstract class LatentClassRecipe<T>(LatentClassModel model, LatentClassData data, RunContext run)
    : Recipe<ClassApproximation, T, LatentClassFit>(run)
{
    protected override IReadOnlyList<int> Groups => model.Groups.ToArray();

    protected override Codec<ClassApproximation> Codec { get; } = new(
        fitted => UnitRecord.Of([fitted.Criteria.ToNumbers(), .. fitted.Optima.Select(fit => (double[])[fit.Bound, .. fit.Shapes])]),
        record =>
        {
            double[][] arrays = record.Arrays();
            var optima = Array.ConvertAll(arrays[1..], numbers => new ClassVariational(numbers[1..], numbers[0]));
            return new(optima, ClassCriteria.FromNumbers(arrays[0]));
        });

    protected StartFrom Start => model.Start;

    protected ClassLayout[] Layouts { get; } =
        Array.ConvertAll(model.Groups.ToArray(), groups => new ClassLayout(data.Patterns, groups, model.PriorWeights, model.PriorItems));

    /// <summary>The draws as (log π, log γ).</summary>
    protected abstract Posterior<Reals> Parameters(Posterior<T> posterior);

    protected override ClassApproximation Approximate(int variant)
    {
        var layout = Layouts[variant];
        int restarts = new MarginalClasses(layout).Effort.Scaled(5 * layout.Groups, 8);
        var optima = layout.Terms > 0
            ? []
            : ClassVariational.Optima(layout, restarts, tolerance: 1e-3, Run.Key.Split($"variational{layout.Groups}"), Run.Execution);
        double[][] summits = [.. optima.Take(2).Select(fit => Array.ConvertAll(layout.Means(fit.Shapes), Math.Log))];
        return new(optima, ClassCriteria.Search(layout, summits, Run.Key.Split($"likelihood{layout.Groups}"), Run.Execution));
    }

    protected override LatentClassFit Summarise((ClassApproximation Approximation, Posterior<T> Posterior)[] sampled, Execution execution)
    {
        var results = Spans.Tabulate(sampled.Length, index =>
            new ClassPosterior(data, Layouts[index], sampled[index].Approximation, Parameters(sampled[index].Posterior), Run.Key));
        string respondents = Wording.Count((long)data.Patterns.Total, "respondent");
        var contents = new FitContents(
            Run.Key.Seed,
            $"Latent classes of {respondents} on {Wording.Count(data.Patterns.Items.Length, "item")} of {model.Data.Source}",
            Start switch
            {
                StartFrom.Refined when Array.Exists(Layouts, layout => new MarginalClasses(layout).Effort.Correlated > 0) =>
                    "rival sets of classes, each with a correlated law, refitted to pilot runs",
                StartFrom.Refined => "symmetrised variational Bayes, refitted to pilot runs",
                StartFrom.Prior => "the prior",
                StartFrom.PaperPlain => "variational Bayes in one labelling",
                _ => "symmetrised variational Bayes",
            },
            [
                GroupChecks.DescribePrior(model.Groups, model.PriorWeights),
                Invariant.Say($"Answers to each item in each class: Dirichlet({model.PriorItems:G})."),
                .. data.Covariates is { } covariates ? [covariates.Prior] : Array.Empty<string>(),
            ],
            [.. data.Notes, .. GroupChecks.StartWarning(Start, model.Groups)])
        {
            Reading = data.Reading,
        };
        var models = Array.ConvertAll(results, result => GroupChecks.CheckStart(result.Summarise(execution), Start));
        var whole = contents.WithGroups(models, model.Groups, [ClassPosterior.Concentration], model.PriorWeights, data.Patterns.Total);
        return new(whole, model, data, results);
    }
}

/// <summary>Samples with the labels summed out.</summary>
internal sealed class MarginalRecipe(LatentClassModel model, LatentClassData data, RunContext run)
    : LatentClassRecipe<Reals>(model, data, run)
{
    protected override Posterior<Reals> Parameters(Posterior<Reals> posterior) => posterior;

    protected override Plan<Reals> PlanFor(int variant, Lazy<ClassApproximation> approximation) =>
        ClassPlan.Of(Layouts[variant], Start == StartFrom.Refined, new(() => approximation.Value.Optima), Run);

    protected override Continuation<Reals>? Continue(int variant, object earlier, Lazy<ClassApproximation> approximation) =>
        earlier is ClassDraws draws ? new ClassPassages(draws).To(Layouts[variant]) : null;
}

/// <summary>Samples the labels too, as the paper does.</summary>
internal sealed class CompleteRecipe(LatentClassModel model, LatentClassData data, RunContext run)
    : LatentClassRecipe<CompleteState>(model, data, run)
{
    protected override Posterior<Reals> Parameters(Posterior<CompleteState> posterior) => posterior.Select(CompleteClasses.Parameters);

    protected override Plan<CompleteState> PlanFor(int variant, Lazy<ClassApproximation> approximation) =>
        CompleteClasses.Plan(Layouts[variant], new(() => new(Layouts[variant], Start, approximation.Value.Optima[0])));
}
