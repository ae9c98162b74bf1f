namespace Sbs.Models;

/// <summary>
/// A workspace for the sums of A(α + x·β) and its derivatives over the pairs of each block. This is all that the sparse and the dense
/// path do differently. Lists by block are padded to <see cref="Stride"/>.
/// </summary>
internal abstract class BlockSums(int blocks)
{
    public int Stride { get; } = Simd.Padded(blocks, Simd.Lanes);

    /// <summary>The number of pairs in each block.</summary>
    public double[] Pairs { get; } = new double[Simd.Padded(blocks, Simd.Lanes)];

    /// <summary>Σ e^(x·β) over each block.</summary>
    public double[] Exposures { get; } = new double[Simd.Padded(blocks, Simd.Lanes)];

    /// <summary>Whether <see cref="RoughDerivatives"/> saves enough to begin a search with. It never depends on the labels.</summary>
    public virtual bool OffersRoughSums => false;

    public static BlockSums Of(PairDesign design, int groups) => (design.Strata, design.Family.IsLogistic) switch
    {
        (null, true) => new GridSums<LogisticCumulant>(design, groups),
        (null, false) => new GridSums<ExponentialCumulant>(design, groups),
        (_, true) => new StrataSums<LogisticCumulant>(design, groups),
        (_, false) => new StrataSums<ExponentialCumulant>(design, groups),
    };

    /// <summary>Sorts the pairs into blocks.</summary>
    public abstract void Arrange(Partition partition);

    /// <summary>Sets β for the sums below. It must follow <see cref="Arrange"/>.</summary>
    public abstract void SetCoefficients(ReadOnlySpan<double> beta);

    /// <summary>Σ A over each block.</summary>
    public abstract void Values(ReadOnlySpan<double> alpha, Span<double> sums);

    /// <summary>The sums of A's first four derivatives, one list after another. Those of a settled block may be left as they are.</summary>
    public abstract void Derivatives(ReadOnlySpan<double> alpha, ReadOnlySpan<bool> settled, Span<double> sums);

    /// <summary>An estimate of <see cref="Derivatives"/> from a fixed part of each block's pairs.</summary>
    public virtual void RoughDerivatives(ReadOnlySpan<double> alpha, ReadOnlySpan<bool> settled, Span<double> sums) =>
        Derivatives(alpha, settled, sums);

    /// <summary>The sums that a Newton step in β needs.</summary>
    /// <param name="alpha">The block effects.</param>
    /// <param name="means">Receives Σ A′·x.</param>
    /// <param name="coupling">Receives Σ A″·x over each block, term by term.</param>
    /// <param name="curvature">Receives the lower triangle of Σ A″·xxᵀ.</param>
    public abstract void Couple(ReadOnlySpan<double> alpha, Span<double> means, Span<double> coupling, Span<double> curvature);

    /// <summary>Makes a pass over the nodes, and returns the number of labels that changed.</summary>
    public abstract int Scan(Partition partition, in ScanRequest request);

    /// <summary>Gives back whatever memory grows with the network.</summary>
    public virtual void Release()
    {
    }
}
