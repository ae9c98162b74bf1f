namespace Sbs.Models;

/// <summary>A particle (Z, β, α) of the block model, with π summed out. Its size grows with the nodes, not with the pairs.</summary>
/// <param name="Labels">Z.</param>
/// <param name="Beta">The coefficients, on the sampler's scale.</param>
/// <param name="Alpha">The distinct block effects.</param>
/// <param name="LogLikelihood">log ℓ(Y | Z, β, α), which whoever makes a state has just worked out.</param>
/// <param name="LogConditional">log q(α | Z, β), likewise.</param>
internal sealed record BlockState(ImmutableArray<byte> Labels, Reals Beta, Reals Alpha, double LogLikelihood, double LogConditional)
{
    /// <summary>Up to this many nodes each label is stored as a number of its own, as release 1.0.0 stored them.</summary>
    private const int MostUnpacked = 10_000;

    /// <summary>A label takes four bits, and a double holds 52 exactly.</summary>
    private const int PackedLabels = 13, LabelBits = 4;

    /// <summary>
    /// The labels, β, α and the two cached densities. The last may be that of another version's q, so a stored state is moved before it
    /// meets a start.
    /// </summary>
    public static PointCodec<BlockState> Codec(PairDesign design)
    {
        int each = design.Size > MostUnpacked ? PackedLabels : 1, words = (design.Size + each - 1) / each;
        double[] Pack(ImmutableArray<byte> labels)
        {
            var packed = new double[words];
            for (int node = 0; node < labels.Length; node++)
            {
                packed[node / each] += (long)labels[node] << (node % each * LabelBits);
            }

            return packed;
        }

        byte Label(double[] numbers, int node) => (byte)(((long)numbers[node / each] >> (node % each * LabelBits)) % (1 << LabelBits));
        return new(
            state => [.. Pack(state.Labels), .. state.Beta, .. state.Alpha, state.LogLikelihood, state.LogConditional],
            numbers => new(
                Spans.Tabulate(design.Size, node => Label(numbers, node)).AsImmutable(),
                numbers[words..(words + design.Terms)].AsImmutable(),
                numbers[(words + design.Terms)..^2].AsImmutable(),
                numbers[^2],
                numbers[^1]));
    }

    public double[] Sizes(int groups)
    {
        var sizes = new double[groups];
        foreach (byte label in Labels)
        {
            sizes[label]++;
        }

        return sizes;
    }
}
