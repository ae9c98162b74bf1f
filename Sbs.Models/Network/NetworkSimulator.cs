namespace Sbs.Models;

/// <summary>
/// Draws parameters from the prior, and from them a network with standard normal pair covariates <c>x1</c>, <c>x2</c>, ….
/// </summary>
public sealed record NetworkSimulator
{
    /// <summary>The number of nodes.</summary>
    public int Nodes { get; init; } = 20;

    /// <summary>The number of groups.</summary>
    public int Groups { get; init; } = 2;

    /// <summary>The number of covariates.</summary>
    public int Covariates { get; init; } = 3;

    /// <summary>Whether ties have a direction.</summary>
    public bool Directed { get; init; }

    /// <summary>Whether ties are Poisson counts, rather than present or absent.</summary>
    public bool Counts { get; init; }

    /// <summary>The sd of the normal prior on every coefficient and block effect.</summary>
    public double PriorSd { get; init; } = 1;

    /// <summary>The shape of the Dirichlet prior on the group weights.</summary>
    public double PriorWeights { get; init; } = 1;

    /// <summary>The covariates' names, for <see cref="NetworkModel.Covariates"/>.</summary>
    public ImmutableArray<string> Terms => [.. Enumerable.Range(1, Covariates).Select(term => $"x{term}")];

    /// <summary>One network.</summary>
    public Fin<Simulation<Network>> Draw(Key key) => Failures.All(
        Checks.Between(Nodes, 2, InputLimits.MatrixNodes, "The number of nodes"),
        ((GroupRange)Groups).Check(),
        Checks.Between(Covariates, 0, 100, "The number of covariates"),
        Checks.Between(PriorSd, 0, 1e6, "The prior sd"),
        Checks.Shape(PriorWeights, "weights")).Bind(_ => Simulate(key.Open()));

    /// <summary>
    /// One trial for <see cref="Calibration.Check"/>:
    /// simulates, fits under the same prior, and ranks each coefficient under the sampler and under variational Bayes.
    /// </summary>
    public Fin<IReadOnlyList<Rank>> Trial(Settings settings, Key key, Execution? execution = null) =>
        from simulation in Draw(key.Split("data"))
        let model = new NetworkModel(simulation.Data)
        {
            Groups = Groups,
            Covariates = Terms,
            PriorSd = PriorSd,
            PriorWeights = PriorWeights,
        }
        from fit in model.Fit(settings, key, execution)
        select simulation.Ranks(fit.Best, Terms, key);

    private Fin<Simulation<Network>> Simulate(RandomSource random)
    {
        double[] weights = Dirichlets.Draw(Spans.Tabulate(Groups, _ => PriorWeights), random);
        double[] beta = Spans.Tabulate(Covariates, _ => PriorSd * random.Normal());
        double[] alpha = Spans.Tabulate(PairDesign.Blocks(Groups, Directed), _ => PriorSd * random.Normal());
        double Effect(int from, int to) => alpha[PairDesign.Block(from, to, Groups, Directed)];
        int[] labels = Spans.Tabulate(Nodes, _ => random.Category(weights));
        bool IsPair(int cell) => Directed ? cell / Nodes != cell % Nodes : cell / Nodes < cell % Nodes;
        int[] pairs = [.. Enumerable.Range(0, Nodes * Nodes).Where(IsPair)];
        double[][] x = Spans.Tabulate(Covariates, _ => Spans.Tabulate(pairs.Length, _ => random.Normal()));
        List<ListedPair> ties = [];
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            var (from, to) = Math.DivRem(pairs[pair], Nodes);
            double eta = Effect(labels[from], labels[to]) + Spans.Dot(beta, Array.ConvertAll(x, values => values[pair]));
            double tie = Counts ? Family.Poisson.Draw(1, eta, 0, random) : random.Uniform() < Spans.Logistic(eta) ? 1 : 0;
            if (tie > TieValues.MostCount)
            {
                return new InputError(
                    Invariant.Say($"A simulated count is above the limit of {TieValues.MostCount:N0}. Narrow the prior."));
            }

            ties.AddRange(tie == 0 ? [] : Directed ? [new(from, to, (int)tie)] : [new(from, to, (int)tie), new(to, from, (int)tie)]);
        }

        double[] effects = Spans.Tabulate(Groups * Groups, cell => Effect(cell / Groups, cell % Groups));
        var truth = new Point(BlockPosterior.SchemaOf(Terms, Groups), [.. beta, .. effects, .. weights]);
        ImmutableArray<string> ids = [.. Enumerable.Range(1, Nodes).Select(node => $"{node}")];
        Column Ends(string name, Func<int, int> endOf) => Column.Of(name, pairs.Select(cell => endOf(cell) + 1.0));
        var covariates = Terms.Select((name, term) => Column.Of(name, x[term]));
        return Table.Of([Ends("from", cell => cell / Nodes), Ends("to", cell => cell % Nodes), .. covariates])
            .Map(table => new Network(ids, Directed, TieLists.Of(Nodes, ties), null, Covariates > 0 ? table : null) { HasCounts = Counts })
            .Map(network => new Simulation<Network>(network, truth, labels.AsImmutable()));
    }
}
