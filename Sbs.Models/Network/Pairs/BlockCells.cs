using System.Buffers;
using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>A workspace with the pairs of the <see cref="PairGrid"/> copied block by block, each block padded to whole vectors.</summary>
internal sealed class BlockCells(PairDesign design, int groups)
{
    private readonly PairGrid grid = design.Grid;
    private readonly int blocks = design.Blocks(groups);
    private readonly int[] starts = new int[design.Blocks(groups)], ends = new int[design.Blocks(groups)];
    private readonly int[] members = new int[groups * design.Size], counts = new int[groups], kept = new int[design.Size];

    /// <summary>x·β for each cell, and then each covariate.</summary>
    private double[] cells = [];

    /// <summary>The distance from a cell of one column to the same cell of the next.</summary>
    public int Capacity { get; } = (design.Size * (design.Size - 1) / (design.Directed ? 1 : 2)) + (design.Blocks(groups) * Simd.Width);

    /// <summary>Sorts the covariates into blocks, and writes the number of pairs in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(Partition partition, Span<double> pairs)
    {
        cells = cells.Length > 0 ? cells : ArrayPool<double>.Shared.Rent(Capacity * (1 + design.Terms));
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
            pairs[block] = ends[block] - starts[block];
            for (int term = 0; term < design.Terms; term++)
            {
                Column(1 + term, block)[(int)pairs[block]..].Clear();
            }
        }
    }

    public void Release()
    {
        if (cells.Length > 0)
        {
            ArrayPool<double>.Shared.Return(cells);
            cells = [];
        }
    }

    /// <summary>A block's padded cells. Column 0 is room for x·β, and the covariates follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Column(int column, int block) =>
        cells.AsSpan((column * Capacity) + starts[block], Simd.Padded(ends[block] - starts[block]));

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
                Spans.Gather(grid.Row(side, term, node), others, cells.AsSpan(((1 + term) * Capacity) + ends[block]));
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
}
