using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The costs of the sparse path. All nodes of a stratum share them but for their own gaps, so they are kept by stratum, and a change
/// of label updates each stratum once.
/// </summary>
/// <param name="design">The network.</param>
/// <param name="table">Room for A by side, pattern and the other node's group, with a padded row over the node's own.</param>
/// <param name="totals">Room for a padded row for each stratum.</param>
internal struct StrataCosts<TCumulant>(PairDesign design, double[] table, double[] totals) : IPairCosts
    where TCumulant : ICumulant
{
    /// <summary>A larger cost of one pair would leave its rounding error behind when it is taken out of a total.</summary>
    private const double LargestSubtracted = 1e7;

    private readonly NodeStrata strata = design.Strata!;
    private readonly int sides = design.Sides;
    private readonly bool hasGaps = design.Gaps[0].Count > 0;
    private Partition partition = null!;
    private int groups, width, patterns;

    /// <summary>Whether the totals are kept. Otherwise each node sums its own.</summary>
    private bool keepsTotals;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin<T>(Partition partition, ReadOnlySpan<double> effects, double[] beta)
        where T : unmanaged, ILanes<T>
    {
        (this.partition, groups, width, patterns) = (partition, partition.Sizes.Length, partition.Width, strata.PatternCount);
        Span<double> linear = stackalloc double[patterns];
        design.Linear(beta, linear);
        T largest = default;
        for (int side = 0; side < sides; side++)
        {
            var ofSide = Simd.Read<T>(effects.Slice(side * groups * width, groups * width));
            for (int pattern = 1; pattern < patterns; pattern++)
            {
                ref double row = ref Row(side, pattern, 0);
                for (int vector = 0; vector < ofSide.Length; vector++)
                {
                    var cost = TieCumulant<TCumulant>.Value(ofSide[vector] + T.Of(linear[pattern]));
                    Lanes.At<T>(ref row, vector) = cost;
                    largest = T.Max(largest, cost);
                }
            }
        }

        keepsTotals = T.Sum(largest) < LargestSubtracted;
        Array.Clear(totals);
        for (int stratum = 0; stratum < strata.Count && keepsTotals; stratum++)
        {
            for (int group = 0; group < groups; group++)
            {
                if (partition.Members[(stratum * width) + group] is > 0 and var members)
                {
                    Enter<T>(stratum, group, members);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Write<T>(int node, int own, Span<T> costs)
        where T : unmanaged, ILanes<T>
    {
        if (!keepsTotals)
        {
            SumAfresh(node, costs);
            return;
        }

        int stratum = strata.StratumOf[node], within = strata.Row(0, stratum)[stratum];
        ref double total = ref totals[stratum * width], sent = ref Row(0, within, own);
        for (int vector = 0; vector < costs.Length; vector++)
        {
            costs[vector] = Lanes.At<T>(ref total, vector) - Lanes.At<T>(ref sent, vector);
        }

        if (sides > 1)
        {
            Add(costs, ref Row(1, within, own), -1);
        }

        if (hasGaps)
        {
            SubtractGaps(node, costs);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Move<T>(int node, int own, int group)
        where T : unmanaged, ILanes<T>
    {
        int vectors = width / T.Count;
        for (int side = 0; side < sides && keepsTotals; side++)
        {
            ref T total = ref Lanes.At<T>(ref totals[0], 0);
            ref double left = ref Row(side, 0, own), joined = ref Row(side, 0, group);
            foreach (int pattern in strata.Row(1 - side, strata.StratumOf[node]))
            {
                for (int vector = pattern * groups * vectors, end = vector + vectors; vector < end; vector++)
                {
                    total += Lanes.At<T>(ref joined, vector) - Lanes.At<T>(ref left, vector);
                    total = ref Unsafe.Add(ref total, 1);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add<T>(Span<T> costs, ref double row, double times)
        where T : unmanaged, ILanes<T>
    {
        for (int vector = 0; vector < costs.Length; vector++)
        {
            costs[vector] = T.MultiplyAdd(Lanes.At<T>(ref row, vector), T.Of(times), costs[vector]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref double Row(int side, int pattern, int other) =>
        ref table[((((side * patterns) + pattern) * groups) + other) * width];

    /// <summary>Adds to the total of every stratum its pairs with some members of one stratum and group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Enter<T>(int stratum, int group, double members)
        where T : unmanaged, ILanes<T>
    {
        int vectors = width / T.Count;
        for (int side = 0; side < sides; side++)
        {
            ref T total = ref Lanes.At<T>(ref totals[0], 0);
            ref double joined = ref Row(side, 0, group);
            foreach (int pattern in strata.Row(1 - side, stratum))
            {
                for (int vector = pattern * groups * vectors, end = vector + vectors; vector < end; vector++)
                {
                    total = T.MultiplyAdd(Lanes.At<T>(ref joined, vector), T.Of(members), total);
                    total = ref Unsafe.Add(ref total, 1);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void SubtractGaps<T>(int node, Span<T> costs)
        where T : unmanaged, ILanes<T>
    {
        for (int side = 0; side < sides; side++)
        {
            foreach (int other in design.Gaps[side].Others(node))
            {
                Add(costs, ref Row(side, strata.Pattern(side, node, other), partition.Labels[other]), -1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void SumAfresh<T>(int node, Span<T> costs)
        where T : unmanaged, ILanes<T>
    {
        costs.Clear();
        for (int side = 0; side < sides; side++)
        {
            CountAbsent(side, node, -1);
            var row = strata.Row(side, strata.StratumOf[node]);
            for (int stratum = 0; stratum < row.Length; stratum++)
            {
                for (int group = 0; group < groups; group++)
                {
                    Add(costs, ref Row(side, row[stratum], group), partition.Members[(stratum * width) + group]);
                }
            }

            CountAbsent(side, node, 1);
        }
    }

    /// <summary>Takes out of the counts, or puts back, the node and those that it has no pair with.</summary>
    private readonly void CountAbsent(int side, int node, int change)
    {
        partition.Members[(strata.StratumOf[node] * width) + partition.Labels[node]] += change;
        foreach (int other in design.Gaps[side].Others(node))
        {
            partition.Members[(strata.StratumOf[other] * width) + partition.Labels[other]] += change;
        }
    }
}
