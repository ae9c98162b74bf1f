using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The sums of the dense path, over <see cref="BlockCells"/>. Every pass takes an exponential of each cell that it reads, so it is bound
/// by arithmetic and not by the size of the cache.
/// </summary>
internal sealed class GridSums<TCumulant>(PairDesign design, int groups) : BlockSums(design.Blocks(groups))
    where TCumulant : ICumulant
{
    /// <summary>
    /// The cells that a pass with several loops works on at a time, so that the later loops find them in the first cache.
    /// </summary>
    private const int Tile = 512;

    /// <summary>A rough sum reads one cell in 16 of a block of this many, which mostly leaves one full pass to find its mode.</summary>
    private const int LargeBlock = 8192, Thinning = 16;

    private readonly BlockCells cells = new(design, groups);
    private readonly int blocks = design.Blocks(groups);
    private readonly double[] room = new double[(2 + (design.Sides * groups)) * design.Grid.Stride];
    private readonly double[] tables = new double[2 * design.Sides * groups * Simd.Padded(groups, Simd.Lanes)];

    /// <summary>For counts, the exposures already place each mode.</summary>
    public override bool OffersRoughSums => TieCumulant<TCumulant>.IsLogistic && design.PairCount >= (long)LargeBlock * blocks;

    public override void Arrange(Partition partition) => cells.Arrange(partition, Pairs);

    public override void SetCoefficients(ReadOnlySpan<double> beta) => Simd.Run(new Predicting(this, design.Terms, beta));

    public override void Values(ReadOnlySpan<double> alpha, Span<double> sums)
    {
        for (int block = 0; block < blocks; block++)
        {
            sums[block] = TieCumulant<TCumulant>.IsLogistic
                ? Softplus.Sum(cells.Column(0, block), alpha[block])
                : Simd.Run(new Differentiating(cells.Column(0, block), alpha[block], [], 0));
        }
    }

    public override void Derivatives(ReadOnlySpan<double> alpha, ReadOnlySpan<bool> settled, Span<double> sums)
    {
        for (int block = 0; block < blocks; block++)
        {
            if (!settled[block])
            {
                Simd.Run(new Differentiating(cells.Column(0, block), alpha[block], sums[block..], Stride));
            }
        }
    }

    public override void RoughDerivatives(ReadOnlySpan<double> alpha, ReadOnlySpan<bool> settled, Span<double> sums)
    {
        for (int block = 0; block < blocks; block++)
        {
            if (settled[block])
            {
                continue;
            }

            var linear = cells.Column(0, block);
            using var sample = new Scratch<double>(linear.Length < LargeBlock ? 0 : linear.Length / Thinning / Simd.Width * Simd.Width);
            for (int first = 0; first < sample.Span.Length; first += Simd.Width)
            {
                linear.Slice(first * Thinning, Simd.Width).CopyTo(sample.Span[first..]);
            }

            Simd.Run(new Differentiating(sample.Span.IsEmpty ? linear : sample.Span, alpha[block], sums[block..], Stride));
            for (int cell = block; cell < sums.Length && !sample.Span.IsEmpty; cell += Stride)
            {
                sums[cell] *= Pairs[block] / sample.Span.Length;
            }
        }
    }

    public override void Couple(ReadOnlySpan<double> alpha, Span<double> means, Span<double> coupling, Span<double> curvature) =>
        Simd.Run(new Coupling(this, alpha, means, coupling, curvature));

    public override int Scan(Partition partition, in ScanRequest request) =>
        (int)Simd.Run(new LabelScan<GridCosts<TCumulant>>(design, partition, new(design, room, tables), request));

    public override void Release() => cells.Release();

    private readonly ref struct Predicting(GridSums<TCumulant> sums, int terms, ReadOnlySpan<double> beta) : IVectorised
    {
        private readonly ReadOnlySpan<double> beta = beta;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            for (int block = 0; block < sums.blocks; block++)
            {
                var column = sums.cells.Column(0, block);
                var linear = Simd.As<T>(column);
                T exposure = default;
                for (int index = 0; index < linear.Length; index++)
                {
                    T sum = default;
                    ref double x = ref Unsafe.As<T, double>(ref linear[index]);
                    for (int term = 0; term < terms; term++)
                    {
                        x = ref Unsafe.Add(ref x, sums.cells.Capacity);
                        sum = T.MultiplyAdd(Lanes.At<T>(ref x, 0), T.Of(beta[term]), sum);
                    }

                    linear[index] = sum;
                    exposure += TieCumulant<ExponentialCumulant>.Value(sum);
                }

                // Each cell of the padding has added e⁰.
                var padding = column[(int)sums.Pairs[block]..];
                padding.Fill(Softplus.Nothing);
                sums.Exposures[block] = Math.Max(0, T.Sum(exposure) - padding.Length);
            }

            return 0;
        }
    }

    /// <summary>Returns Σ A′, and writes the sums of four derivatives at intervals if there is room for them.</summary>
    private readonly ref struct Differentiating(ReadOnlySpan<double> linear, double effect, Span<double> sums, int stride) : IVectorised
    {
        private readonly ReadOnlySpan<double> linear = linear;
        private readonly Span<double> sums = sums;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            T first = default, second = default, third = default, fourth = default;
            foreach (ref readonly var value in Simd.Read<T>(linear))
            {
                T mean = TieCumulant<TCumulant>.Mean(value + T.Of(effect)), variance = TCumulant.Variance(mean);
                (first, second) = (first + mean, second + variance);
                third = T.MultiplyAdd(variance, TieCumulant<TCumulant>.Skew(mean), third);
                fourth = T.MultiplyAdd(variance, TieCumulant<TCumulant>.Bend(variance), fourth);
            }

            if (!sums.IsEmpty)
            {
                (sums[0], sums[stride], sums[2 * stride], sums[3 * stride]) = (T.Sum(first), T.Sum(second), T.Sum(third), T.Sum(fourth));
            }

            return T.Sum(first);
        }
    }

    private readonly ref struct Coupling(
        GridSums<TCumulant> sums, ReadOnlySpan<double> alpha, Span<double> means, Span<double> coupling, Span<double> curvature)
            : IVectorised
    {
        private readonly ReadOnlySpan<double> alpha = alpha;
        private readonly Span<double> means = means, coupling = coupling, curvature = curvature;

        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            Span<T> first = stackalloc T[Tile / T.Count], second = stackalloc T[Tile / T.Count];
            means.Clear();
            coupling.Clear();
            curvature.Clear();
            for (int block = 0; block < sums.blocks; block++)
            {
                var linear = Simd.As<T>(sums.cells.Column(0, block));
                for (int start = 0; start < linear.Length; start += first.Length)
                {
                    int length = Math.Min(first.Length, linear.Length - start);
                    for (int index = 0; index < length; index++)
                    {
                        first[index] = TieCumulant<TCumulant>.Mean(linear[start + index] + T.Of(alpha[block]));
                        second[index] = TCumulant.Variance(first[index]);
                    }

                    AddTile<T>(block, start, first[..length], second[..length]);
                }
            }

            return 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddTile<T>(int block, int start, Span<T> first, Span<T> second)
            where T : unmanaged, ILanes<T>
        {
            for (int term = 0; term < means.Length; term++)
            {
                var x = Simd.As<T>(sums.cells.Column(1 + term, block)).Slice(start, first.Length);
                T mean = default, coupled = default, square = default;
                for (int index = 0; index < x.Length; index++)
                {
                    var weighted = second[index] * x[index];
                    mean = T.MultiplyAdd(first[index], x[index], mean);
                    (coupled, square) = (coupled + weighted, T.MultiplyAdd(weighted, x[index], square));
                }

                means[term] += T.Sum(mean);
                coupling[(term * sums.Stride) + block] += T.Sum(coupled);
                curvature[term * (means.Length + 1)] += T.Sum(square);
                for (int other = 0; other < term; other++)
                {
                    var y = Simd.As<T>(sums.cells.Column(1 + other, block)).Slice(start, x.Length);
                    T sum = default;
                    for (int index = 0; index < x.Length; index++)
                    {
                        sum = T.MultiplyAdd(second[index] * x[index], y[index], sum);
                    }

                    curvature[(term * means.Length) + other] += T.Sum(sum);
                }
            }
        }
    }
}
