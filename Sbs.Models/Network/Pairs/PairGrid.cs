namespace Sbs.Models;

/// <summary>
/// The covariates of every pair, for the dense path. A node's pairs lie side by side, so each pass reads memory in order.
/// </summary>
internal sealed class PairGrid
{
    private readonly PairDesign design;

    /// <summary>By side and term, a padded row for each node.</summary>
    private readonly double[][][] values;

    /// <summary>0 for each node that has pairs, and <see cref="Softplus.Nothing"/> for the others and the padding.</summary>
    private readonly double[] offsets;

    public PairGrid(PairDesign design)
    {
        (this.design, Stride) = (design, Simd.Padded(design.Size));
        offsets = Spans.Tabulate(Stride, node => node < design.Size && !design.Network.Unseen.Contains(node) ? 0 : Softplus.Nothing);
        double Value(int side, int term, int cell)
        {
            var (node, other) = Math.DivRem(cell, Stride);
            return other >= design.Size || other == node ? 0 : side == 0 ? design.X(term, node, other) : design.X(term, other, node);
        }

        values = Spans.Tabulate(design.Sides, side =>
            Spans.Tabulate(design.Terms, term => Spans.Tabulate(design.Size * Stride, cell => Value(side, term, cell))));
        Largest = Array.ConvertAll(values[0], cells => Math.Max(cells.Max(), -cells.Min()));
    }

    /// <summary>The length of a row.</summary>
    public int Stride { get; }

    /// <summary>The largest size of each covariate.</summary>
    public double[] Largest { get; }

    public bool IsSeen(int node) => offsets[node] == 0;

    public ReadOnlySpan<double> Row(int side, int term, int node) => values[side][term].AsSpan(node * Stride, Stride);

    /// <summary>Writes x·β for a node's first pairs, and <see cref="Softplus.Nothing"/> where there is none in the likelihood.</summary>
    public void Linear(int side, int node, ReadOnlySpan<double> beta, Span<double> linear)
    {
        if (!IsSeen(node))
        {
            linear.Fill(Softplus.Nothing);
            return;
        }

        offsets.AsSpan(0, linear.Length).CopyTo(linear);
        for (int term = 0; term < beta.Length; term++)
        {
            Spans.AddScaled(linear, beta[term], Row(side, term, node));
        }

        foreach (int other in design.Gaps[side].Others(node))
        {
            if (other < linear.Length)
            {
                linear[other] = Softplus.Nothing;
            }
        }

        if (node < linear.Length)
        {
            linear[node] = Softplus.Nothing;
        }
    }
}
