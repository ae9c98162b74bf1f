namespace Sbs.Models;

/// <summary>The parts of a <see cref="NetworkModel"/>.</summary>
internal sealed class NetworkRecipe(NetworkModel model, CompletePairs pairs, PairDesign design, RunContext run)
    : Recipe<BlockVariational, BlockState, NetworkFit>(run)
{
    private const double DefaultEffectSd = 3;

    private readonly BlockPlans plans = new(
        design,
        new(model.PriorSd.IfNone(DefaultEffectSd), model.PriorSd.IfNone(Scaling.DefaultPriorSd), model.PriorWeights),
        model.Groups,
        run);

    /// <summary>The model for each number of groups.</summary>
    public LabelledBlocks[] Variants => plans.Models;

    protected override IReadOnlyList<int> Groups => model.Groups.ToArray();

    protected override Codec<BlockVariational> Codec => BlockVariational.Codec;

    protected override BlockVariational Approximate(int variant) => Variants[variant].Variational;

    protected override Plan<BlockState> PlanFor(int variant, Lazy<BlockVariational> approximation)
    {
        var plan = plans.For(Variants[variant], model.Start);
        return plan with { Watched = new([.. design.Covariates.Select(covariate => covariate.Name)], state => state.Beta) };
    }

    protected override NetworkFit Summarise(
        (BlockVariational Approximation, Posterior<BlockState> Posterior)[] sampled, Execution execution)
    {
        var results = Spans.Tabulate(sampled.Length, index =>
            new BlockPosterior(Variants[index], sampled[index].Approximation, sampled[index].Posterior, Run.Key));
        string[] names = [.. design.Covariates.Select(covariate => covariate.Name)];
        var limits = CovariateLimits.Of(design, execution);
        var contents = new FitContents(
            Run.Key.Seed,
            $"{(model.Data.HasCounts ? "Poisson block" : "Block")} model of {model.Data.Summary}",
            model.Start switch
            {
                StartFrom.Refined => "symmetrised variational Bayes and rival partitions, refitted to pilot runs",
                StartFrom.Variational => "symmetrised variational Bayes",
                _ => "the prior",
            },
            [
                names.Length > 0
                    ? Scaling.DescribePrior(model.PriorSd, "each block effect", DefaultEffectSd)
                    : Invariant.Say($"Block effects: Normal(0, sd {model.PriorSd.IfNone(DefaultEffectSd):G})."),
                .. Scaling.DescribeCap(names, design.Scalings),
                GroupChecks.DescribePrior(model.Groups, model.PriorWeights),
            ],
            [
                .. pairs.Warnings,
                .. limits.Warnings,
                .. Scaling.KeptWide(names, design.Scalings),
                .. GroupChecks.StartWarning(model.Start, model.Groups),
            ])
        {
            Reading = pairs.Reading,
            PriorBound = limits.PriorBound,
        };
        var models = EmptyGroups.Check(Array.ConvertAll(results, result => result.Summarise(execution)), results);
        return new(contents.WithGroups(models, model.Groups, names, model.PriorWeights, design.Size), model.Data, results);
    }
}
