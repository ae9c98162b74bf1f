using System.Buffers;
using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>A workspace with the labels, and the counts that follow them at the cost of a node's degree for each change.</summary>
internal sealed class Partition(PairDesign design, int groups)
{
    public byte[] Labels { get; } = new byte[design.Size];

    public int[] Sizes { get; } = new int[groups];

    /// <summary>The number of groups, padded to whole vectors.</summary>
    public int Width { get; } = Simd.Padded(groups, Simd.Lanes);

    /// <summary>For each stratum, a padded row with its number of nodes in each group.</summary>
    public double[] Members { get; } = new double[(design.Strata?.Count ?? 0) * Simd.Padded(groups, Simd.Lanes)];

    /// <summary>For each node and side, the sum of its ties with each group. A whole vector can be read from any of them.</summary>
    public double[] Neighbours { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<byte> labels)
    {
        int stride = design.Sides * groups, length = (labels.Length * stride) + Width;
        double[] neighbours = Neighbours = Neighbours.Length > 0 ? Neighbours : ArrayPool<double>.Shared.Rent(length);
        int[] stratumOf = design.Strata?.StratumOf ?? [];
        labels.CopyTo(Labels);
        Array.Clear(neighbours, 0, length);
        Array.Clear(Sizes);
        Array.Clear(Members);
        for (int node = 0; node < stratumOf.Length; node++)
        {
            Members[(stratumOf[node] * Width) + labels[node]]++;
        }

        foreach (byte label in labels)
        {
            Sizes[label]++;
        }

        for (int side = 0; side < design.Sides; side++)
        {
            // What a node sends, the other receives.
            var ties = design.Ties[design.Sides - 1 - side];
            for (int node = 0; node < labels.Length; node++)
            {
                ReadOnlySpan<int> others = ties.Others(node), values = ties.Values(node);
                int column = (side * groups) + labels[node];
                for (int index = 0; index < others.Length; index++)
                {
                    neighbours[(others[index] * stride) + column] += values[index];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int node, int group)
    {
        int own = Labels[node], stride = design.Sides * groups;
        Labels[node] = (byte)group;
        Sizes[own]--;
        Sizes[group]++;
        if (design.Strata is { } strata)
        {
            Members[(strata.StratumOf[node] * Width) + own]--;
            Members[(strata.StratumOf[node] * Width) + group]++;
        }

        double[] neighbours = Neighbours;
        for (int side = 0; side < design.Sides; side++)
        {
            var ties = design.Ties[design.Sides - 1 - side];
            ReadOnlySpan<int> others = ties.Others(node), values = ties.Values(node);
            for (int index = 0; index < others.Length; index++)
            {
                int row = (others[index] * stride) + (side * groups);
                double value = values[index];
                neighbours[row + own] -= value;
                neighbours[row + group] += value;
            }
        }
    }

    /// <summary>Writes the sum of the ties in each block.</summary>
    public void Ties(Span<double> ties)
    {
        Span<double> ordered = stackalloc double[groups * Width];
        Simd.Run(new RowSums(this, design.Sides * groups, ordered));
        Fold(ordered, ties);
    }

    /// <summary>Turns sums over ordered pairs, with a padded row for each sender's group, into sums by block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fold(ReadOnlySpan<double> ordered, Span<double> blocks)
    {
        bool directed = design.Directed;
        for (int from = 0, block = 0; from < groups; from++)
        {
            var row = ordered.Slice(from * Width, directed ? groups : from + 1);
            foreach (double sum in row)
            {
                blocks[block++] = sum;
            }

            // Within a group, an undirected pair was met from both ends.
            blocks[block - 1] *= directed ? 1 : 0.5;
        }
    }

    public void Release()
    {
        if (Neighbours.Length > 0)
        {
            ArrayPool<double>.Shared.Return(Neighbours);
            Neighbours = [];
        }
    }

    private readonly ref struct RowSums(Partition partition, int stride, Span<double> ordered) : IVectorised
    {
        private readonly Span<double> ordered = ordered;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var sums = Simd.As<T>(ordered);
            var (labels, neighbours, vectors) = (partition.Labels, partition.Neighbours, partition.Width / T.Count);
            for (int node = 0; node < labels.Length; node++)
            {
                for (int vector = 0; vector < vectors; vector++)
                {
                    sums[(labels[node] * vectors) + vector] += Lanes.At<T>(ref neighbours[node * stride], vector);
                }
            }

            return 0;
        }
    }
}

/// <summary>Vectors within rows of doubles, for loops whose rows are known to be padded.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(ref double row, int vector)
        where T : unmanaged => ref Unsafe.Add(ref Unsafe.As<double, T>(ref row), vector);
}
