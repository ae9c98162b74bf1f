using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The sums of the sparse path, from the number of pairs of each pattern in each block. The blocks lie in the lanes.</summary>
internal sealed class StrataSums<TCumulant> : BlockSums
    where TCumulant : ICumulant
{
    private readonly PairDesign design;
    private readonly NodeStrata strata;
    private readonly int groups, width;

    /// <summary>The pairs of each pattern: by block, and by the ordered groups of their ends.</summary>
    private readonly double[] counts, ordered;

    private readonly double[] linear, odds, partners, table, totals;

    public StrataSums(PairDesign design, int groups)
        : base(design.Blocks(groups))
    {
        (this.design, strata, this.groups, width) = (design, design.Strata!, groups, Simd.Padded(groups, Simd.Lanes));
        int patterns = strata.PatternCount;
        (counts, ordered, partners) = (new double[patterns * Stride], new double[patterns * groups * width], new double[patterns * width]);
        (linear, odds) = (new double[patterns], new double[patterns]);
        (table, totals) = (new double[design.Sides * ordered.Length], new double[strata.Count * width]);
    }

    private enum Sum
    {
        Values,
        Derivatives,
        Coupling,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Arrange(Partition partition)
    {
        Array.Clear(ordered);
        Simd.Run(new Counting(this, partition.Members));
        for (int node = 0; design.Gaps[0].Count > 0 && node < design.Size; node++)
        {
            foreach (int other in design.Gaps[0].Others(node))
            {
                ordered[(((strata.Pattern(0, node, other) * groups) + partition.Labels[node]) * width) + partition.Labels[other]]--;
            }
        }

        Array.Clear(Pairs);
        for (int pattern = 1; pattern < linear.Length; pattern++)
        {
            partition.Fold(ordered.AsSpan(pattern * groups * width), counts.AsSpan(pattern * Stride));
            Spans.AddScaled(Pairs, 1, counts.AsSpan(pattern * Stride));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SetCoefficients(ReadOnlySpan<double> beta)
    {
        design.Linear(beta, linear);
        Array.Clear(Exposures);
        for (int pattern = 0; pattern < linear.Length; pattern++)
        {
            odds[pattern] = Math.Min(linear[pattern], TieCumulant<TCumulant>.LargestLogMean);
        }

        Simd.Exp(odds);
        for (int pattern = 1; pattern < linear.Length; pattern++)
        {
            Spans.AddScaled(Exposures, odds[pattern], counts.AsSpan(pattern * Stride));
        }
    }

    public override void Values(ReadOnlySpan<double> alpha, Span<double> sums) => Simd.Run(new Summing(this, Sum.Values, alpha, sums));

    public override void Derivatives(ReadOnlySpan<double> alpha, ReadOnlySpan<bool> settled, Span<double> sums) =>
        Simd.Run(new Summing(this, Sum.Derivatives, alpha, sums));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Couple(ReadOnlySpan<double> alpha, Span<double> means, Span<double> coupling, Span<double> curvature)
    {
        // The kernel leaves each pattern's total mean in the odds, and its total variance in the partners.
        coupling.Clear();
        Simd.Run(new Summing(this, Sum.Coupling, alpha, coupling));
        double[][] x = design.PatternX;
        for (int term = 0; term < x.Length; term++)
        {
            means[term] = Spans.Dot(x[term], odds);
            for (int other = 0; other <= term; other++)
            {
                double sum = 0;
                for (int pattern = 1; pattern < linear.Length; pattern++)
                {
                    sum += partners[pattern] * x[term][pattern] * x[other][pattern];
                }

                curvature[(term * x.Length) + other] = sum;
            }
        }
    }

    public override int Scan(Partition partition, in ScanRequest request) =>
        (int)Simd.Run(new LabelScan<StrataCosts<TCumulant>>(design, partition, new(design, table, totals), request));

    /// <summary>Counts the ordered pairs of distinct nodes, gaps included.</summary>
    private readonly struct Counting(StrataSums<TCumulant> sums, double[] members) : IVectorised
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var (strata, groups, width, vectors) = (sums.strata, sums.groups, sums.width, sums.width / T.Count);
            Span<T> partners = Simd.As<T>(sums.partners), ordered = Simd.As<T>(sums.ordered), all = Simd.As<T>(members);
            for (int stratum = 0; stratum < strata.Count; stratum++)
            {
                // The nodes that each pattern joins this stratum to, by group.
                partners.Clear();
                var row = strata.Row(0, stratum);
                for (int other = 0, cell = 0; other < row.Length; other++)
                {
                    for (int vector = 0; vector < vectors; vector++)
                    {
                        partners[(row[other] * vectors) + vector] += all[cell++];
                    }
                }

                var own = members.AsSpan(stratum * width, groups);
                foreach (int pattern in strata.PatternsOf[stratum])
                {
                    for (int vector = 0; vector < vectors; vector++)
                    {
                        var others = partners[(pattern * vectors) + vector];
                        ref T sum = ref ordered[(pattern * groups * vectors) + vector];
                        foreach (double count in own)
                        {
                            sum = T.MultiplyAdd(others, T.Of(count), sum);
                            sum = ref Unsafe.Add(ref sum, vectors);
                        }
                    }
                }
            }

            for (int stratum = 0; stratum < strata.Count; stratum++)
            {
                int first = strata.Row(0, stratum)[stratum] * groups * width;
                for (int group = 0; group < groups; group++)
                {
                    sums.ordered[first + (group * (width + 1))] -= members[(stratum * width) + group];
                }
            }

            return 0;
        }
    }

    private readonly ref struct Summing(StrataSums<TCumulant> sums, Sum kind, ReadOnlySpan<double> alpha, Span<double> results)
        : IVectorised
    {
        private readonly ReadOnlySpan<double> alpha = alpha;
        private readonly Span<double> results = results;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var effects = Simd.Read<T>(alpha[..sums.Stride]);
            Span<T> counts = Simd.As<T>(sums.counts), totals = Simd.As<T>(results);
            double[] linear = sums.linear;
            int vectors = effects.Length;
            if (kind == Sum.Coupling)
            {
                Couple(effects, counts, totals);
                return 0;
            }

            for (int vector = 0; vector < vectors; vector++)
            {
                T first = default, second = default, third = default, fourth = default;
                for (int pattern = 1; pattern < linear.Length; pattern++)
                {
                    T z = effects[vector] + T.Of(linear[pattern]), count = counts[(pattern * vectors) + vector];
                    if (kind == Sum.Values)
                    {
                        first = T.MultiplyAdd(count, TieCumulant<TCumulant>.Value(z), first);
                        continue;
                    }

                    T mean = TieCumulant<TCumulant>.Mean(z), variance = TCumulant.Variance(mean), weighted = count * variance;
                    first = T.MultiplyAdd(count, mean, first);
                    second += weighted;
                    third = T.MultiplyAdd(weighted, TieCumulant<TCumulant>.Skew(mean), third);
                    fourth = T.MultiplyAdd(weighted, TieCumulant<TCumulant>.Bend(variance), fourth);
                }

                totals[vector] = first;
                if (kind == Sum.Derivatives)
                {
                    (totals[vectors + vector], totals[(2 * vectors) + vector], totals[(3 * vectors) + vector]) = (second, third, fourth);
                }
            }

            return 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Couple<T>(ReadOnlySpan<T> effects, Span<T> counts, Span<T> coupling)
            where T : unmanaged, ILanes<T>
        {
            double[][] x = sums.design.PatternX;
            for (int pattern = 1; pattern < sums.linear.Length; pattern++)
            {
                T means = default, variances = default;
                for (int vector = 0; vector < effects.Length; vector++)
                {
                    T mean = TieCumulant<TCumulant>.Mean(effects[vector] + T.Of(sums.linear[pattern]));
                    T count = counts[(pattern * effects.Length) + vector], variance = count * TCumulant.Variance(mean);
                    (means, variances) = (T.MultiplyAdd(count, mean, means), variances + variance);
                    for (int term = 0; term < x.Length; term++)
                    {
                        coupling[(term * effects.Length) + vector] += variance * T.Of(x[term][pattern]);
                    }
                }

                (sums.odds[pattern], sums.partners[pattern]) = (T.Sum(means), T.Sum(variances));
            }
        }
    }
}
