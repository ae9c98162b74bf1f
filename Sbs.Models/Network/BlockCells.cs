using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The pairs sorted into blocks by a labelling. A cell is one pair, or where patterns are few, all the pairs of a
/// block that share one. Each block is padded to a whole number of vectors with cells of count 0.
/// </summary>
internal sealed class BlockCells : IDisposable
{
    private readonly int[] starts, ends;
    private readonly int capacity;

    /// <summary>The counts, and then each covariate.</summary>
    private readonly Scratch<double> columns;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BlockCells(PairDesign design, int groups, ReadOnlySpan<byte> labels)
    {
        int blocks = design.Blocks(groups);
        Design = design;
        starts = new int[blocks + 1];
        ends = new int[blocks];
        Ties = new double[blocks];
        Shared = (long)design.PatternCount * blocks * 2 <= design.PairCount;
        capacity = Simd.Padded(Shared ? design.PatternCount * blocks : design.PairCount) + (blocks * Simd.Width);
        columns = new(capacity * (1 + design.X.Length));
        using var patterns = new Scratch<int>(capacity);
        Sort(groups, labels, patterns.Span);
        for (int term = 0; term < design.X.Length; term++)
        {
            Spans.Gather(design.X[term], patterns.Span[..Length], columns.Span[((1 + term) * capacity)..]);
        }

        Span<int> ties = stackalloc int[groups * groups];
        for (int node = 0; node < labels.Length; node++)
        {
            var row = ties[(labels[node] * groups)..];
            foreach (int target in design.Targets[node])
            {
                row[labels[target]]++;
            }
        }

        for (int cell = 0; cell < ties.Length; cell++)
        {
            Ties[design.Block(cell / groups, cell % groups, groups)] += design.Directed ? ties[cell] : ties[cell] / 2.0;
        }
    }

    public PairDesign Design { get; }

    /// <summary>Whether a cell may stand for several pairs.</summary>
    public bool Shared { get; }

    /// <summary>The number of ties in each block.</summary>
    public double[] Ties { get; }

    public int Length => starts[^1];

    public ReadOnlySpan<double> Counts => columns.Span[..Length];

    public ReadOnlySpan<double> X(int term) => columns.Span.Slice((1 + term) * capacity, Length);

    public Range Cells(int block) => starts[block]..starts[block + 1];

    public double Pairs(int block) => Shared ? Spans.Sum(Counts[Cells(block)]) : ends[block] - starts[block];

    public Range Padding(int block) => ends[block]..starts[block + 1];

    public void Dispose() => columns.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(int groups, ReadOnlySpan<byte> labels, Span<int> patterns)
    {
        int size = labels.Length, cell = 0, block = 0;
        Span<int> members = stackalloc int[size], firsts = stackalloc int[groups + 1];
        for (int group = 0, next = 0; group < groups; group++)
        {
            for (int node = 0; node < size; node++)
            {
                if (labels[node] == group)
                {
                    members[next++] = node;
                }
            }

            firsts[group + 1] = next;
        }

        using var histogram = new Scratch<int>(Shared ? Design.PatternCount : 0);
        Span<int> tally = histogram.Span;
        var counts = columns.Span;
        for (int from = 0; from < groups; from++)
        {
            for (int to = 0; to < (Design.Directed ? groups : from + 1); to++)
            {
                tally.Clear();
                for (int member = firsts[from]; member < firsts[from + 1]; member++)
                {
                    var row = Design.PatternOf.AsSpan(members[member] * size, size);
                    var others = members[firsts[to]..(from == to && !Design.Directed ? member : firsts[to + 1])];
                    if (Shared)
                    {
                        Count(row, others, tally);
                    }
                    else
                    {
                        cell = List(row, others, patterns, cell);
                    }
                }

                counts[starts[block]..cell].Fill(1);
                for (int pattern = 1; pattern < tally.Length; pattern++)
                {
                    (patterns[cell], counts[cell]) = (pattern, tally[pattern]);
                    cell += tally[pattern] > 0 ? 1 : 0;
                }

                ends[block] = cell;
                for (; cell % Simd.Width != 0; cell++)
                {
                    (patterns[cell], counts[cell]) = (0, 0);
                }

                starts[++block] = cell;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Count(ReadOnlySpan<int> row, ReadOnlySpan<int> others, Span<int> tally)
    {
        foreach (int other in others)
        {
            tally[row[other]]++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int List(ReadOnlySpan<int> row, ReadOnlySpan<int> others, Span<int> patterns, int cell)
    {
        foreach (int other in others)
        {
            int pattern = row[other];
            patterns[cell] = pattern;
            cell += pattern > 0 ? 1 : 0;
        }

        return cell;
    }
}
