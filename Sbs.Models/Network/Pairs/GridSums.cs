using System.Buffers;
using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The sums of the dense path. The pairs are copied block by block, each block padded to whole vectors. Every pass takes an
/// exponential of each cell that it reads, so it is bound by arithmetic and not by the size of the cache.
/// </summary>
internal sealed class GridSums<TCumulant>(PairDesign design, int groups) : BlockSums(design.Blocks(groups))
    where TCumulant : ICumulant
{
    /// <summary>
    /// The cells that a pass with several loops works on at a time, so that the later loops find them in the first cache.
    /// </summary>
    private const int Tile = 512;

    private readonly PairGrid grid = design.Grid;
    private readonly int blocks = design.Blocks(groups);
    private readonly int capacity = (design.Size * (design.Size - 1) / (design.Directed ? 1 : 2)) + (design.Blocks(groups) * Simd.Width);
    private readonly int[] starts = new int[design.Blocks(groups)], ends = new int[design.Blocks(groups)];
    private readonly int[] members = new int[groups * design.Size], counts = new int[groups], kept = new int[design.Size];
    private readonly double[] room = new double[(2 + (design.Sides * groups)) * design.Grid.Stride];
    private readonly double[] tables = new double[2 * design.Sides * groups * Simd.Padded(groups, Simd.Lanes)];

    /// <summary>x·β for each cell, and then each covariate.</summary>
    private double[] cells = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Arrange(Partition partition)
    {
        cells = cells.Length > 0 ? cells : ArrayPool<double>.Shared.Rent(capacity * (1 + design.Terms));
        var (labels, sizes) = (partition.Labels, partition.Sizes);
        for (int from = 0, block = 0, next = 0; from < groups; from++)
        {
            for (int to = 0; to < (design.Directed ? groups : from + 1); to++, block++)
            {
                starts[block] = ends[block] = next;
                next += Simd.Padded(from != to ? sizes[from] * sizes[to] : sizes[to] * (sizes[to] - 1) / (design.Directed ? 1 : 2));
            }
        }

        // Each node is paired with those before it, so the grid is read in order and only below its diagonal.
        Array.Clear(counts);
        for (int node = 0; node < labels.Length; node++)
        {
            if (grid.IsSeen(node))
            {
                for (int side = 0; side < design.Sides; side++)
                {
                    Gather(side, node, labels[node]);
                }

                members[(labels[node] * labels.Length) + counts[labels[node]]++] = node;
            }
        }

        for (int block = 0; block < blocks; block++)
        {
            Pairs[block] = ends[block] - starts[block];
            for (int term = 0; term < design.Terms; term++)
            {
                Column(1 + term, block)[(int)Pairs[block]..].Clear();
            }
        }
    }

    public override void SetCoefficients(ReadOnlySpan<double> beta) => Simd.Run(new Predicting(this, design.Terms, beta));

    public override void Values(ReadOnlySpan<double> alpha, Span<double> sums)
    {
        for (int block = 0; block < blocks; block++)
        {
            sums[block] = TieCumulant<TCumulant>.IsLogistic
                ? Softplus.Sum(Column(0, block), alpha[block])
                : Simd.Run(new Differentiating(Column(0, block), alpha[block], [], 0));
        }
    }

    public override void Derivatives(ReadOnlySpan<double> alpha, ReadOnlySpan<bool> settled, Span<double> sums)
    {
        for (int block = 0; block < blocks; block++)
        {
            if (!settled[block])
            {
                Simd.Run(new Differentiating(Column(0, block), alpha[block], sums[block..], Stride));
            }
        }
    }

    public override void Couple(ReadOnlySpan<double> alpha, Span<double> means, Span<double> coupling, Span<double> curvature) =>
        Simd.Run(new Coupling(this, alpha, means, coupling, curvature));

    public override int Scan(Partition partition, in ScanRequest request) =>
        (int)Simd.Run(new LabelScan<GridCosts<TCumulant>>(design, partition, new(design, room, tables), request));

    public override void Release()
    {
        if (cells.Length > 0)
        {
            ArrayPool<double>.Shared.Return(cells);
            cells = [];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Column(int column, int block) =>
        cells.AsSpan((column * capacity) + starts[block], Simd.Padded(ends[block] - starts[block]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int side, int node, int own)
    {
        var gaps = design.Gaps[side].Others(node);
        for (int group = 0; group < groups; group++)
        {
            ReadOnlySpan<int> others = members.AsSpan(group * design.Size, counts[group]);
            others = gaps.IsEmpty ? others : Except(others, gaps);
            int block = design.Block(side, own, group, groups);
            for (int term = 0; term < design.Terms; term++)
            {
                Spans.Gather(grid.Row(side, term, node), others, cells.AsSpan(((1 + term) * capacity) + ends[block]));
            }

            ends[block] += others.Length;
        }
    }

    /// <summary>The difference of two sorted lists.</summary>
    private Span<int> Except(ReadOnlySpan<int> others, ReadOnlySpan<int> gaps)
    {
        int count = 0, gap = 0;
        foreach (int other in others)
        {
            while (gap < gaps.Length - 1 && gaps[gap] < other)
            {
                gap++;
            }

            kept[count] = other;
            count += gaps[gap] == other ? 0 : 1;
        }

        return kept.AsSpan(0, count);
    }

    private readonly ref struct Predicting(GridSums<TCumulant> sums, int terms, ReadOnlySpan<double> beta) : IVectorised
    {
        private readonly ReadOnlySpan<double> beta = beta;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            for (int block = 0; block < sums.blocks; block++)
            {
                var column = sums.Column(0, block);
                var linear = Simd.As<T>(column);
                T exposure = default;
                for (int index = 0; index < linear.Length; index++)
                {
                    T sum = default;
                    ref double x = ref Unsafe.As<T, double>(ref linear[index]);
                    for (int term = 0; term < terms; term++)
                    {
                        x = ref Unsafe.Add(ref x, sums.capacity);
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
                var linear = Simd.As<T>(sums.Column(0, block));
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
                var x = Simd.As<T>(sums.Column(1 + term, block)).Slice(start, first.Length);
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
                    var y = Simd.As<T>(sums.Column(1 + other, block)).Slice(start, x.Length);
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
