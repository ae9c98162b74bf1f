namespace Sbs.Models;

/// <summary>
/// The stochastic block model with covariates: logit P(Y_ij = 1) = x_ij·β + α[Z_i, Z_j]. If the network <see cref="Network.HasCounts"/>,
/// Y_ij is Poisson and that is the log of its mean.
/// </summary>
/// <param name="Data">The network, with its tables of nodes and pairs.</param>
public sealed record NetworkModel(Network Data) : Model<NetworkFit>
{
    /// <summary>The numbers of groups to try. With 1 among them, p(g = 1 | Y) tests whether the covariates suffice.</summary>
    public GroupRange Groups { get; init; } = new(1, 5);

    /// <summary>Terms: a column of the pairs table, or <c>same:COL</c>, <c>absdiff:COL</c> or <c>sum:COL</c> of a node column.</summary>
    /// <remarks>A pair with a missing value of any term is dropped, and counted in a warning.</remarks>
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

    internal override Offers Offers => new(Sensitivity: true, Loo: false);

    internal override Description Describe(Description description) => description
        .Add("model", "network").Add("data", Data.Describe).Add("groups", Groups).Add("covariates", Covariates)
        .Add("prior-sd", PriorSd).Add("prior-weights", PriorWeights).Add("start", Start);

    internal override Fin<IRecipe<NetworkFit>> Prepare(RunContext run) =>
        from valid in Failures.All(
            Groups.Check(),
            Checks.Between(PriorSd.IfNone(1), 1e-6, 1e6, "The prior sd"),
            Checks.Shape(PriorWeights, "weights"),
            Checks.Start(Start, "networks", OfferedStarts))
        from pairs in CompletePairs.Of(Data, Covariates)
        let strata = NodeStrata.Of(pairs.Network, pairs.Covariates)
        from affordable in strata is null ? CheckDense(run.Execution.MemoryBytes) : Unit.Default
        let design = new PairDesign(pairs.Network, pairs.Covariates, strata, PriorSd.IsNone, Edition)
        select (IRecipe<NetworkFit>)new NetworkRecipe(this, pairs, design, run);

    internal override Fin<Option<Observed>> ReadObserved() =>
        CompletePairs.Of(Data, Covariates).Map(pairs => Option<Observed>.Some(ObservedTies.Of(pairs.Network)));

    /// <summary>The dense path holds the covariates, and for each of two threads the sorted cells and the residuals.</summary>
    private Fin<Unit> CheckDense(double available)
    {
        double cells = Math.Pow(Data.Nodes.Count, 2);
        double needed = 8 * cells * (Data.Directed ? 2 : 1) * (4 + (3 * Covariates.Count));
        string cause = $"The terms {Wording.List(Covariates)} take so many values that every pair must be held on its own";
        const string Remedy = "Round the columns of the nodes to fewer values, or use fewer nodes or terms.";
        return Failures.All(Data.Nodes.Count > InputLimits.MatrixNodes
            ? Failures.Require(false, $"{cause}, which is possible for up to {Wording.Count(InputLimits.MatrixNodes, "node")}. {Remedy}")
            : Failures.Require(
                needed <= available && cells * (1 + Covariates.Count) < 1e9,
                Invariant.Say($"{cause}. That needs about {needed / 1e9:N1} GB, which is more than can be had. {Remedy}")));
    }
}
