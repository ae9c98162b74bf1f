namespace Sbs.Models;

/// <summary>The stochastic block model with covariates: logit P(Y_ij = 1) = x_ij·β + α[Z_i, Z_j].</summary>
/// <param name="Data">The network, with its tables of nodes and pairs.</param>
public sealed record NetworkModel(Network Data) : Model<NetworkFit>
{
    private const double DefaultEffectSd = 3;

    /// <summary>The numbers of groups to try. With 1 among them, p(g = 1 | Y) tests whether the covariates suffice.</summary>
    public GroupRange Groups { get; init; } = new(1, 5);

    /// <summary>Terms: a column of the pairs table, or <c>same:COL</c>, <c>absdiff:COL</c> or <c>sum:COL</c> of a node column.</summary>
    public IReadOnlyList<string> Covariates { get; init => field = [.. value]; } = [];

    /// <summary>
    /// Puts N(0, sd²) on every coefficient and block effect, in the data's units. Without it, weak priors are scaled to each covariate.
    /// </summary>
    public Option<double> PriorSd { get; init; }

    /// <summary>The shape of the symmetric Dirichlet prior on the group weights.</summary>
    public double PriorWeights { get; init; } = 1;

    /// <summary>Where the bridge starts.</summary>
    public StartFrom Start { get; init; }

    /// <summary>The default comes first.</summary>
    internal static StartFrom[] OfferedStarts =>
        [StartFrom.Refined, StartFrom.Variational, StartFrom.Prior];

    internal override Description Describe(Description description) => description
        .Add("model", "network").Add("data", Data.Describe).Add("groups", Groups).Add("covariates", Covariates)
        .Add("prior-sd", PriorSd).Add("prior-weights", PriorWeights).Add("start", Start);

    /// <summary>The model for each number of groups, with its variational fit.</summary>
    internal Fin<LabelledBlocks[]> Prepare(Key key, Execution execution) =>
        from valid in Failures.All(
            Groups.Check(),
            Checks.Between(PriorSd.IfNone(1), 1e-6, 1e6, "The prior sd"),
            Checks.Shape(PriorWeights, "weights"),
            Checks.Start(Start, "networks", OfferedStarts),
            CheckMemory(execution.MemoryBytes))
        from covariates in NetworkCovariates.Resolve(Data, Covariates)
        let design = new PairDesign(Data, covariates, PriorSd.IsNone)
        let prior = new BlockPrior(PriorSd.IfNone(DefaultEffectSd), PriorSd.IfNone(Scaling.DefaultPriorSd), PriorWeights)
        let fits = new VariationalSearch(design, prior, execution).Run(Groups.Last, key.Split("variational"))
        select Array.ConvertAll(Groups.ToArray(), groups => new LabelledBlocks(new(design, prior, groups), fits[..groups]));

    private protected override Fin<NetworkFit> Run(Settings settings, Key key, Execution execution) =>
        from models in Prepare(key, execution)
        from posteriors in Sampling.Run(Array.ConvertAll(models, model => PlanFor(model, settings, execution)), settings, key, execution)
        let results = Spans.Tabulate(models.Length, index => new BlockPosterior(models[index], posteriors[index], key))
        select Summarise(results, models[0].Sampler.Design, key, execution);

    /// <summary>The covariates, and for two threads the sorted cells and the matrices of the variational fit.</summary>
    private Validation<string, Unit> CheckMemory(double available)
    {
        double cells = Math.Pow(Data.Nodes.Count, 2);
        double needed = 8 * cells * (10 + (4 * Covariates.Count));
        string size = $"{Wording.Count(Data.Nodes.Count, "node")} with {Wording.Count(Covariates.Count, "covariate")}";
        return Failures.Require(
            needed <= available && cells * (1 + Covariates.Count) < 1e9,
            Invariant.Say($"{size} need about {needed / 1e9:N1} GB, which is more than can be had. Use fewer of either."));
    }

    private Plan<BlockState> PlanFor(LabelledBlocks model, Settings settings, Execution execution) => Start switch
    {
        StartFrom.Refined => LabelledPlans.Refined(model, settings, execution),
        StartFrom.Variational => LabelledPlans.Direct(model, BridgeFromVariational(model)),
        _ => LabelledPlans.Direct(model, BridgeFromPrior(model)),
    };

    private static Bridge<BlockState> BridgeFromVariational(LabelledBlocks model)
    {
        var fit = model.Variational;
        var start = new SymmetricMixture<BlockState>(model, (1, model.Component(fit.Tau, fit.Beta, fit.BetaCovariance)));
        return LabelledPlans.BridgeFrom(model, start);
    }

    private static Bridge<BlockState> BridgeFromPrior(LabelledBlocks model)
    {
        var sampler = model.Sampler;
        Kernel<BlockState> Sweeps(Tuning<BlockState> tuning) => new Mixing<BlockState>(10, model.Invariants).Repeat(
            (particle, random, _) => tuning.Bridge.Evaluate(sampler.Sweep(particle.Value, tuning.Rho, backwards: false, random)),
            tuning);
        return new(Starts.From(sampler.SamplePrior, sampler.LogPrior), sampler.LogJoint, new(Sweeps));
    }

    private NetworkFit Summarise(BlockPosterior[] results, PairDesign design, Key key, Execution execution)
    {
        string[] names = [.. design.Covariates.Select(covariate => covariate.Name)];
        string kind = Data.Directed ? "a directed" : "an undirected";
        var unused = NetworkCovariates.Unused(Data, Covariates);
        string[] unusedWarning = unused.Count > 0 && Covariates.Count == 0
            ? [$"No covariate is used. To use {Wording.List(unused)}, name them with --covariates."]
            : [];
        var constantWarnings = names
            .Where((_, term) => design.Scalings[term].Constant)
            .Select(name => $"The covariate {Wording.Quote(name)} is the same for every pair, so the data cannot tell its effect.");
        var contents = new FitContents(
            key.Seed,
            $"Block model of {kind} network with {Wording.Count(Data.Nodes.Count, "node")} and {Wording.Count(Data.TieCount, "tie")}",
            Start switch
            {
                StartFrom.Refined => "symmetrised variational Bayes and rival partitions, refitted to pilot runs",
                StartFrom.Variational => "symmetrised variational Bayes",
                _ => "the prior",
            },
            [
                names.Length > 0
                    ? Scaling.DescribePrior(PriorSd, "each block effect", DefaultEffectSd)
                    : Invariant.Say($"Block effects: Normal(0, sd {PriorSd.IfNone(DefaultEffectSd):G})."),
                GroupChecks.DescribePrior(Groups, PriorWeights),
            ],
            [.. Data.Notes, .. unusedWarning, .. constantWarnings, .. GroupChecks.StartWarning(Start, Groups)]);
        var models = Array.ConvertAll(results, result => result.Summarise(execution));
        return new(contents.WithGroups(models, names, PriorWeights, design.Size), Data, results);
    }
}
