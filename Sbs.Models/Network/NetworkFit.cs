namespace Sbs.Models;

/// <summary>
/// The result of a <see cref="NetworkModel"/>. Its parameters are the covariates' terms, <c>alpha[k,l]</c> and <c>pi[k]</c>.
/// </summary>
public sealed record NetworkFit : GroupedFit
{
    /// <summary>The cells along a side of a graphon, unless others are asked for.</summary>
    internal const int GraphonSide = 100;

    private const int MostGraphonSide = 2000;

    internal NetworkFit(FitContents contents, Network network, BlockPosterior[] results)
        : base(contents, network.Nodes)
    {
        (Network, Results) = (network, results);
    }

    /// <summary>The network that was fitted.</summary>
    public Network Network { get; }

    /// <summary>
    /// The goodness-of-fit test, log p(g = 1 | Y): low when there is structure that the covariates do not explain.
    /// It is absent unless one group and more were tried.
    /// </summary>
    public Option<Estimate> LogProbabilityOfOneGroup =>
        Models is [{ Groups: 1 } first, _, ..] ? first.LogProbability : Option<Estimate>.None;

    /// <summary>The sampler's own draws, for each of the <see cref="Fit.Models"/>.</summary>
    internal BlockPosterior[] Results { get; }

    internal override Observed Observed => ObservedTies.Of(Design.Network);

    private PairDesign Design => Results[0].Sampler.Design;

    /// <summary>
    /// log p(Y | g) − log p(Y | g − 1) from how often a group is empty among g, which uses neither evidence. It is absent where too few
    /// draws have an empty group.
    /// </summary>
    public Option<Estimate> LogBayesFactorFromEmptyGroups(int groups) => Results[Position(groups)].LogRatioFromEmptyGroups;

    /// <summary>For each two nodes, the probability that they share a group; averaged over g unless one is given.</summary>
    /// <exception cref="InvalidOperationException">The network has over 10,000 nodes. Use <see cref="Predict"/>.</exception>
    public ImmutableArray<ImmutableArray<double>> CoMemberships(Option<int> groups = default) => Matrix(groups, pair => pair.CoMembership);

    /// <summary>
    /// For each pair, missing ones too, the posterior probability of a tie under the model, or of a count above 0; averaged over g unless
    /// one is given.
    /// </summary>
    /// <exception cref="InvalidOperationException">The network has over 10,000 nodes. Use <see cref="Predict"/>.</exception>
    public ImmutableArray<ImmutableArray<double>> TieProbabilities(Option<int> groups = default) =>
        Matrix(groups, pair => pair.TieProbability);

    /// <summary>The predictions for some pairs, in their order, without any n × n array; averaged over g unless one is given.</summary>
    /// <param name="pairs">Indices into <see cref="GroupedFit.Ids"/>.</param>
    /// <param name="groups">The number of groups.</param>
    /// <exception cref="ArgumentOutOfRangeException">An index is not that of a node.</exception>
    public ImmutableArray<PairPrediction> Predict(IEnumerable<(int From, int To)> pairs, Option<int> groups = default)
    {
        ArgumentNullException.ThrowIfNull(pairs);
        var predictor = Predictor(groups);
        int Node(int index) => index >= 0 && index < Ids.Count
            ? index
            : throw new ArgumentOutOfRangeException(nameof(pairs), index, $"The nodes are numbered from 0 to {Ids.Count - 1}.");
        return [.. pairs.Select(pair => predictor.At(Node(pair.From), Node(pair.To)))];
    }

    /// <summary>
    /// The residual graphon: the posterior mean of the block effects over the unit square, with the groups in rising order of their mean
    /// degree, averaged over g. It is flat if the covariates leave no structure.
    /// </summary>
    /// <param name="side">The surface is given at the centres of this many cells each way, by sender and then by receiver.</param>
    public ImmutableArray<ImmutableArray<double>> ResidualGraphon(int side = GraphonSide) =>
        Surface(side, model => model.LogProbability.Value, (model, count, key) => model.Posterior.Resample(count, key));

    /// <summary>The <see cref="ResidualGraphon"/> of the variational fits, averaged by their own probabilities of g.</summary>
    /// <param name="side">The cells each way.</param>
    public ImmutableArray<ImmutableArray<double>> ApproximateResidualGraphon(int side = GraphonSide) =>
        Surface(side, model => model.ApproximateLogProbability.IfNone(0), (model, count, key) => model.ApproximateDraws(count, key));

    /// <summary>The larger the network, the less a draw varies and the more it costs, so the fewer are used.</summary>
    internal PairPredictor Predictor(Option<int> groups = default)
    {
        int count = (int)Math.Clamp(4e7 / Ids.Count / Ids.Count, 100, 2000);
        var chosen = groups.Case is int only ? [For(only)] : Models;
        return new(Design,
            Mix(chosen, count, model => model.LogProbability.Value, (model, share, _) => Results[Position(model.Groups)].Draws(share)));
    }

    internal override Outline ToOutline() => NetworkOutline.Of(this);

    internal override IReadOnlyList<ScaledPrior> PriorsOf(int model, RunContext run) =>
        [.. new NetworkPassages(Results[model]).Priors(Models[^1].Groups > 1)];

    private protected override ImmutableArray<Reals> MembershipsAt(int position) => Results[position].Memberships;

    private protected override Posterior<Point> UnrelabelledAt(int position) => Results[position].Unrelabelled;

    /// <summary>Draws from several models, from each in proportion to its probability.</summary>
    private (int Groups, T Draw)[] Mix<T>(
        IReadOnlyList<ModelFit> models, int count, Func<ModelFit, double> logWeight, Func<ModelFit, int, Key, ImmutableArray<T>> draw)
    {
        var key = new Key(Seed).Split("mix");
        var weights = Weights.FromLogs([.. models.Select(logWeight)]).Values;
        var shares = Resampler.Ancestors(weights.AsSpan(), count, Resampling.Systematic, key.Open()).CountBy(index => index);
        IEnumerable<(int, T)> From(ModelFit model, int share) =>
            draw(model, share, key.Split(model.Groups)).Select(one => (model.Groups, one));
        return [.. shares.SelectMany(share => From(models[share.Key], share.Value))];
    }

    private ImmutableArray<Reals> Surface(int side, Func<ModelFit, double> logWeight, Func<ModelFit, int, Key, ImmutableArray<Point>> draw)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(side, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(side, MostGraphonSide);
        return Graphon.Of(Design, Mix(Models, Graphon.Draws, logWeight, draw), side);
    }

    private ImmutableArray<Reals> Matrix(Option<int> groups, Func<PairPrediction, double> valueOf)
    {
        if (Ids.Count > InputLimits.MatrixNodes)
        {
            throw new InvalidOperationException(
                $"A matrix is made for up to {Wording.Count(InputLimits.MatrixNodes, "node")}. "
                + $"Call {nameof(Predict)} with the pairs that you need.");
        }

        var predictor = Predictor(groups);
        var rows = new Reals[Ids.Count];
        for (int from = 0; from < rows.Length; from++)
        {
            rows[from] = Spans.Tabulate(rows.Length, to =>
                to < from && !Network.Directed ? rows[to][from] : valueOf(predictor.At(from, to))).AsImmutable();
        }

        return rows.AsImmutable();
    }
}
