namespace Sbs.Models;

/// <summary>The priors of the block model, on the sampler's scale.</summary>
internal sealed record BlockPrior(double EffectSd, double CoefficientSd, double Weights);

/// <summary>
/// A network as the likelihood sees it. The log likelihood is Σ y·z − Σ A(z) and a constant, with z = α + x·β. The first sum runs
/// over the ties. The second runs over all pairs, by <see cref="Strata"/> where covariates take few values, or else by <see cref="Grid"/>.
/// </summary>
/// <remarks>Side 0 is the ties that a node sends, and side 1, which only a directed network has, those that it receives.</remarks>
internal sealed class PairDesign
{
    private readonly Lazy<PairGrid> grid;

    private readonly double[] means, ranges;

    /// <param name="network">The ties, which are missing wherever a covariate is.</param>
    /// <param name="covariates">The terms.</param>
    /// <param name="strata">The strata of these terms; null for the dense path.</param>
    /// <param name="standardise">Whether the prior is the default one.</param>
    /// <param name="edition">That of the default prior.</param>
    public PairDesign(
        Network network, ImmutableArray<PairCovariate> covariates, NodeStrata? strata, bool standardise, Edition edition = Edition.Current)
    {
        (Network, Covariates, Strata, Size) = (network, covariates, strata, network.Nodes.Count);
        TieLists[] BothSides(TieLists sent) => Directed ? [sent, sent.Transposed()] : [sent];
        Ties = BothSides(network.Ties.Where(pair => pair.Value > 0));
        Gaps = BothSides(network.Ties.Where(pair => pair.Value == Network.Missing));
        IEnumerable<(double Value, double Count)> Values(int term) =>
            Patterns().Select(pattern => (covariates[term].At(pattern.From, pattern.To), pattern.Pairs));
        Scalings = [.. covariates.Select((covariate, term) => Scaling.Of(Values(term), covariate.Name, standardise, true, edition))];
        means = Spans.Tabulate(Terms, term => Values(term).Sum(value => value.Value * value.Count) / Math.Max(1, PairCount));
        ranges = Spans.Tabulate(Terms, term =>
            Values(term).DefaultIfEmpty().Max(value => Math.Abs(value.Value - means[term])) / Scalings[term].Scale);
        var tied = Ties[0].Pairs().Where(pair => Directed || pair.To < pair.From);
        TieSums = Spans.Tabulate(Terms, term => tied.Sum(pair => pair.Value * X(term, pair.From, pair.To)));
        LogConstant = network.HasCounts ? tied.Sum(pair => Family.LogConstant(pair.Value, 1, 0)) : 0;
        PatternX = Spans.Tabulate(strata is null ? 0 : Terms, term =>
            Spans.Tabulate(strata!.PatternCount, pattern =>
                pattern == 0 ? 0 : X(term, strata.Example(pattern).From, strata.Example(pattern).To)));
        grid = new(() => new(this));
    }

    public Network Network { get; }

    public ImmutableArray<PairCovariate> Covariates { get; }

    public ImmutableArray<Scaling> Scalings { get; }

    public CountFamily Family => Network.HasCounts ? Models.Family.Poisson : Models.Family.Binomial;

    /// <summary>The number of nodes, n.</summary>
    public int Size { get; }

    public int Terms => Covariates.Length;

    public bool Directed => Network.Directed;

    public int Sides => Ties.Length;

    /// <summary>The number of pairs in the likelihood.</summary>
    public long PairCount => Network.ObservedCount;

    /// <summary>The ties of each side.</summary>
    public TieLists[] Ties { get; }

    /// <summary>The missing pairs of each side, but for those of <see cref="Network.Unseen"/> nodes.</summary>
    public TieLists[] Gaps { get; }

    /// <summary>Null on the dense path.</summary>
    public NodeStrata? Strata { get; }

    /// <summary>Each covariate's value in each pattern of the <see cref="Strata"/>, on the sampler's scale.</summary>
    public double[][] PatternX { get; }

    /// <summary>The n × n covariates of the dense path.</summary>
    public PairGrid Grid => grid.Value;

    /// <summary>Σ y·x over the pairs.</summary>
    public double[] TieSums { get; }

    /// <summary>The part of the log likelihood that no parameter changes.</summary>
    public double LogConstant { get; }

    /// <summary>The number of distinct block effects among g groups.</summary>
    public int Blocks(int groups) => Blocks(groups, Directed);

    public static int Blocks(int groups, bool directed) => directed ? groups * groups : groups * (groups + 1) / 2;

    public int Block(int from, int to, int groups) => Block(from, to, groups, Directed);

    public static int Block(int from, int to, int groups, bool directed) =>
        directed ? (from * groups) + to : (Math.Max(from, to) * (Math.Max(from, to) + 1) / 2) + Math.Min(from, to);

    /// <summary>The block of a node's pair with another, on one of its sides.</summary>
    public int Block(int side, int own, int other, int groups) => side == 0 ? Block(own, other, groups) : Block(other, own, groups);

    /// <summary>
    /// A covariate on the sampler's scale, with its mean in place of a missing value, so that every tie can be predicted.
    /// </summary>
    public double X(int term, int from, int to) =>
        Scalings[term].Apply(Covariates[term].At(from, to) is var value && double.IsNaN(value) ? means[term] : value);

    /// <summary>Writes x·β for each pattern of the <see cref="Strata"/>.</summary>
    public void Linear(ReadOnlySpan<double> beta, Span<double> linear)
    {
        linear.Clear();
        for (int term = 0; term < Terms; term++)
        {
            Spans.AddScaled(linear, beta[term], PatternX[term]);
        }

        linear[0] = Softplus.Nothing;
    }

    /// <summary>Replaces each α + x·β by the mean of its tie.</summary>
    public void ToMeans(Span<double> values)
    {
        if (Family.IsLogistic)
        {
            Softplus.Slopes(values);
            return;
        }

        foreach (ref double value in values)
        {
            value = Math.Min(value, TieCumulant<ExponentialCumulant>.LargestLogMean);
        }

        Simd.Exp(values);
    }

    /// <summary>How unlike two groups are in their ties to the others, on the scale where the noise is even.</summary>
    public double GroupDistance(ReadOnlySpan<double> alpha, ReadOnlySpan<int> sizes, int first, int second)
    {
        double Even(double effect) => Family.IsLogistic ? Math.Asin(Math.Sqrt(Family.Mean(effect))) : Math.Sqrt(Family.Mean(effect));
        double sum = 0;
        for (int cell = 0; cell < Sides * sizes.Length; cell++)
        {
            var (side, other) = Math.DivRem(cell, sizes.Length);
            double gap = Even(alpha[Block(side, first, other, sizes.Length)]) - Even(alpha[Block(side, second, other, sizes.Length)]);
            sum += sizes[other] > 0 ? sizes[other] * gap * gap : 0;
        }

        return sum;
    }

    /// <summary>A covariate's mean over the pairs in the likelihood, in the data's units.</summary>
    public double Mean(int term) => means[term];

    /// <summary>The farthest that a covariate lies from its mean, on the sampler's scale; 1 if it is constant.</summary>
    public double Range(int term) => ranges[term] > 0 ? ranges[term] : 1;

    /// <summary>For each set of pairs with the same covariates: one of them, their number, and how many are tied.</summary>
    /// <remarks>On the dense path each pair is a set of its own.</remarks>
    public IEnumerable<(int From, int To, double Pairs, double Tied)> Patterns() => Strata?.Patterns() ?? SinglePairs();

    private IEnumerable<(int From, int To, double Pairs, double Tied)> SinglePairs()
    {
        bool[] unseen = Spans.Tabulate(Size, Network.Unseen.Contains);
        var row = new int[Size];
        for (int from = 0; from < Size; from++)
        {
            Array.Clear(row);
            for (int index = 0; index < Network.Ties.Others(from).Length; index++)
            {
                row[Network.Ties.Others(from)[index]] = Network.Ties.Values(from)[index];
            }

            for (int to = 0; to < (Directed ? Size : from); to++)
            {
                if (to != from && row[to] != Network.Missing && !unseen[from] && !unseen[to])
                {
                    yield return (from, to, 1, row[to] > 0 ? 1 : 0);
                }
            }
        }
    }
}
