namespace Sbs.Models;

/// <summary>The block model as a labelled model, whose components are <see cref="IndependentLabels"/>.</summary>
/// <param name="sampler">The densities and moves.</param>
/// <param name="variational">The variational fit for any number of groups up to g. It is fitted when first asked for.</param>
/// <param name="search">The scouts' searches.</param>
internal sealed class LabelledBlocks(BlockSampler sampler, Func<int, BlockVariational> variational, PartitionSearch search)
    : ILabelledModel<BlockState>
{
    private readonly PairDesign design = sampler.Design;

    public BlockSampler Sampler => sampler;

    public BlockVariational Variational => variational(Groups);

    public int Groups => sampler.Groups;

    public int FeatureWidth => design.Size;

    public (double Kept, double Working) BytesPerParticle =>
        (design.Size + (16 * Groups * Groups) + 400.0, design.Size + (8.0 * Groups * Groups));

    public int MomentWidth => design.Size;

    public bool ComponentsDifferInScale => false;

    /// <summary>
    /// It sets only how many draws the reference of <see cref="Relabelling"/> is fitted to. The summaries of stored runs depend on
    /// that, so it is not tuned: <see cref="BlockEffort"/> is.
    /// </summary>
    public Effort Effort => new(
        (design.PairCount * (2 + (0.2 * Groups)))
        + (design.Size * 15.0 * Groups)
        + (Groups << Groups)
        + (Math.Min(design.PairCount, Patterns * design.Blocks(Groups)) * (10 + (3 * Terms)))
        + (design.Blocks(Groups) * 800.0));

    public PointCodec<BlockState> Codec => BlockState.Codec(design);

    public LabelComponent<BlockState> Diffuse => new IndependentLabels(
        sampler,
        Spans.Tabulate(Groups * design.Size, _ => 1.0 / Groups),
        Variational.Beta,
        Array.ConvertAll(Variational.BetaCovariance, value => 25 * value));

    private double Patterns => design.Strata?.PatternCount ?? design.PairCount;

    private int Terms => design.Terms;

    public double LogJoint(BlockState point) => sampler.LogJoint(point);

    public BlockState Sweep(BlockState point, bool backwards, RandomSource random) => sampler.Sweep(point, 1, backwards, random);

    public BlockState Permute(BlockState point, int[] source) => sampler.Permute(point, source);

    /// <summary>A group's features are the indicators of its members.</summary>
    public void Score(BlockState point, PanelMatrix natural, Span<double> scores) => natural.SumColumnsBy(point.Labels.AsSpan(), scores);

    public double LogPermanent(Span<double> scores, double beside) => SparsePermanent.Log(scores, Groups, beside);

    /// <summary>The label probabilities, then β, ββᵀ and the covariance of β given the labels.</summary>
    public double[] Moments(BlockState point, RandomSource random) =>
    [
        .. BlockVariational.Transposed(sampler.LabelProbabilities(point), design.Size),
        .. CoefficientMoments(point.Beta, Terms > 0 ? sampler.CoefficientCovariance(point) : []),
    ];

    /// <summary>β, ββᵀ and the covariance of β given the labels.</summary>
    public double[] CoefficientMoments(Reals beta, double[] covariance) =>
        [.. beta, .. Spans.Tabulate(Terms * Terms, cell => beta[cell / Terms] * beta[cell % Terms]), .. covariance];

    public LabelComponent<BlockState> Component(double[] moments, int draws) =>
        Component(moments[..(Groups * design.Size)], moments[(Groups * design.Size)..], draws, null);

    /// <summary>
    /// The component with these means of the label probabilities, the <see cref="CoefficientMoments"/> and the block effects.
    /// </summary>
    public IndependentLabels Component(double[] tau, double[] ofBeta, int draws, double[]? alpha)
    {
        // The conditional covariance steadies the sample's, which is singular with few draws.
        double trust = draws / (draws + (3.0 * Terms) + 6);
        double Covariance(int cell)
        {
            double ofSample = ofBeta[Terms + cell] - (ofBeta[cell / Terms] * ofBeta[cell % Terms]);
            return (trust * ofSample) + ((1 - trust) * ofBeta[Terms + (Terms * Terms) + cell]);
        }

        return new(sampler, tau, ofBeta[..Terms], Spans.Tabulate(Terms * Terms, Covariance)) { Alpha = alpha };
    }

    public double[] Coordinates(double[] moments) => moments[..(Groups * design.Size)];

    public double[] Invariants(BlockState point) => [point.Sizes(Groups).Sum(size => size * size), .. point.Beta];

    /// <summary>The searches serve the next g too, so they have a key of their own.</summary>
    public BlockState[] Search(int scout, double width, Key key, CancellationToken cancellation) =>
        search.Found(Groups, width) is var found ? Array.ConvertAll(found[scout % found.Length], one => one.State) : [];

    /// <summary>What all scouts found with one group fewer.</summary>
    public BlockState[] SearchBelow(double width) => [.. search.Below(Groups, width).SelectMany(found => found).Select(one => one.State)];
}
