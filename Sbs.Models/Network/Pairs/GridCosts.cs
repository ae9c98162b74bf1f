using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The costs of the dense path. With e^(x·β) for a node's row and e^α for each other node at hand, a pair costs one fused
/// multiply-add for each group, and if ties are binary one product.
/// </summary>
/// <param name="design">The network.</param>
/// <param name="room">Two rows of the grid, and one more for each side and group.</param>
/// <param name="tables">Room for the effects and their exponentials.</param>
internal struct GridCosts<TCumulant>(PairDesign design, double[] room, double[] tables) : IPairCosts
    where TCumulant : ICumulant
{
    /// <summary>Nodes whose factors are multiplied before the product is checked for overflow.</summary>
    private const int Chunk = 256;

    /// <summary>A search passes through two groups more than the most.</summary>
    private const int Widest = GroupRange.Most + Simd.Width;

    private const double LargestProduct = 1e300;

    private readonly PairGrid grid = design.Grid;
    private Partition partition = null!;
    private double[] beta = [];
    private int groups, width;

    /// <summary>Apart, e^(x·β) and e^α may leave the range of a double although their product would not.</summary>
    private bool isExtreme;

    public void Begin<T>(Partition partition, ReadOnlySpan<double> effects, double[] beta)
        where T : unmanaged, ILanes<T>
    {
        (this.partition, this.beta, groups, width) = (partition, beta, partition.Sizes.Length, partition.Width);
        double reach = TieCumulant<TCumulant>.LargestLogMean;
        for (int term = 0; term < beta.Length; term++)
        {
            reach -= Math.Abs(beta[term]) * grid.Largest[term];
        }

        isExtreme = reach <= 0 || effects.ContainsAnyExceptInRange(-reach, reach);
        effects.CopyTo(tables);
        effects.CopyTo(tables.AsSpan(effects.Length));
        Simd.Exp(tables.AsSpan(effects.Length));
        for (int node = 0; node < design.Size; node++)
        {
            Move<T>(node, 0, partition.Labels[node]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Write<T>(int node, int own, Span<T> costs)
        where T : unmanaged, ILanes<T>
    {
        int stride = grid.Stride;
        bool isProduct = TieCumulant<TCumulant>.IsLogistic;
        Span<double> linear = room.AsSpan(0, stride), odds = room.AsSpan(stride, stride);
        Span<double> sums = stackalloc double[Widest], products = stackalloc double[Widest];
        products.Fill(1);
        for (int side = 0; side < design.Sides; side++)
        {
            grid.Linear(side, node, beta, linear);
            Span<T> logs = Simd.As<T>(linear), factors = Simd.As<T>(odds);
            for (int index = 0; index < logs.Length && !isExtreme; index++)
            {
                factors[index] = Simd.Exp(logs[index]);
            }

            for (int first = 0; first < stride; first += Chunk)
            {
                int length = Math.Min(Chunk, stride - first);
                for (int group = 0; group < groups; group++)
                {
                    var ratios = room.AsSpan(((2 + (side * groups) + group) * stride) + first, length);
                    var (even, odd) = isExtreme ? (T.Of(LargestProduct), default) : Combine<T>(odds.Slice(first, length), ratios);
                    double result = isExtreme ? LargestProduct : isProduct ? T.Product(even * odd) : T.Sum(even + odd);
                    if (isProduct && result * products[group] < LargestProduct)
                    {
                        products[group] *= result;
                    }
                    else if (result < LargestProduct)
                    {
                        sums[group] += isProduct ? Math.Log(result) : result;
                    }
                    else
                    {
                        // Where ties are likely a whole chunk overflows, but hardly ever the few factors of one lane.
                        sums[group] += isProduct && T.Sum(even + odd) < LargestProduct
                            ? T.Sum(Simd.Log(even) + Simd.Log(odd))
                            : TermByTerm(linear, side, group, first);
                    }
                }
            }
        }

        for (int vector = 0; vector < costs.Length; vector++)
        {
            costs[vector] = Simd.As<T>(sums)[vector] + Simd.Log(Simd.As<T>(products)[vector]);
        }
    }

    /// <summary>Records e^α between each group and the node's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Move<T>(int node, int own, int group)
        where T : unmanaged, ILanes<T>
    {
        for (int side = 0; side < design.Sides; side++)
        {
            var ratios = tables.AsSpan((tables.Length / 2) + (((side * groups) + group) * width), groups);
            for (int other = 0; other < ratios.Length; other++)
            {
                room[((2 + (side * groups) + other) * grid.Stride) + node] = ratios[other];
            }
        }
    }

    /// <summary>Π (1 + odds × ratio) for binary ties, and Σ odds × ratio for counts, in parts: a lane of either vector each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Even, T Odd) Combine<T>(Span<double> odds, Span<double> ratios)
        where T : unmanaged, ILanes<T>
    {
        bool isProduct = TieCumulant<TCumulant>.IsLogistic;
        Span<T> left = Simd.As<T>(odds), right = Simd.As<T>(ratios)[..left.Length];
        T none = T.Of(isProduct ? 1 : 0);
        T even = left.Length % 2 == 1 ? T.MultiplyAdd(left[^1], right[^1], none) : none;
        T odd = none;
        for (int index = 1; index < left.Length; index += 2)
        {
            even = isProduct
                ? even * T.MultiplyAdd(left[index - 1], right[index - 1], none)
                : T.MultiplyAdd(left[index - 1], right[index - 1], even);
            odd = isProduct ? odd * T.MultiplyAdd(left[index], right[index], none) : T.MultiplyAdd(left[index], right[index], odd);
        }

        return (even, odd);
    }

    private readonly double TermByTerm(Span<double> linear, int side, int group, int first)
    {
        double sum = 0;
        for (int other = first; other < Math.Min(first + Chunk, design.Size); other++)
        {
            double z = linear[other] + tables[(((side * groups) + partition.Labels[other]) * width) + group];
            sum += TieCumulant<TCumulant>.IsLogistic ? Spans.Softplus(z) : Math.Exp(Math.Min(z, TieCumulant<TCumulant>.LargestLogMean));
        }

        return sum;
    }
}
