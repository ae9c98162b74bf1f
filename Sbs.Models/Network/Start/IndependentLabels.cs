using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// A component of the start: independent labels and a Student t for β, with α drawn from its conditional given those. Only the labels
/// then depend on the labelling, so the sum over labellings is a permanent.
/// </summary>
internal sealed class IndependentLabels : LabelComponent<BlockState>
{
    private readonly BlockSampler sampler;
    private readonly MultivariateT? coefficients;

    /// <summary>Each node's probabilities of the groups, summed from the left.</summary>
    private readonly double[] cumulative;

    private readonly Lazy<double[]> guide;

    /// <param name="sampler">The model.</param>
    /// <param name="tau">Each node's probability of each group, group by group.</param>
    /// <param name="mean">The centre of β.</param>
    /// <param name="covariance">Its scale matrix.</param>
    public IndependentLabels(BlockSampler sampler, double[] tau, double[] mean, double[] covariance)
        : base(new double[tau.Length])
    {
        // The floor lets any node be in any group, at the price of a stray label in one draw of twenty.
        var (groups, floor) = (sampler.Groups, 0.05 / sampler.Design.Size);
        (this.sampler, Beta) = (sampler, mean);
        Array.Fill(Natural, floor / groups);
        Spans.AddScaled(Natural, 1 - floor, tau);
        cumulative = BlockVariational.Transposed(Natural, groups);
        for (int first = 0; first < cumulative.Length; first += groups)
        {
            for (int cell = first + 1; cell < first + groups; cell++)
            {
                cumulative[cell] += cumulative[cell - 1];
            }
        }

        Simd.Log(Natural);
        coefficients = mean.Length == 0 ? null : new MultivariateT(AffineMap.FromCovariance(mean, covariance), 10 + mean.Length);
        guide = new(() => [.. BlockVariational.Transposed(Natural, groups), .. new double[Simd.Width]]);
    }

    /// <summary>The centre of β.</summary>
    public double[] Beta { get; }

    /// <summary>The mean block effects of the draws that it was fitted to; null if it was not fitted to any.</summary>
    public double[]? Alpha { get; init; }

    /// <inheritdoc cref="ScanRequest.Guide"/>
    public double[] Guide => guide.Value;

    public override double LogRest(BlockState point) => point.LogConditional + (coefficients?.LogDensity(point.Beta) ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override BlockState Sample(RandomSource random)
    {
        using var labels = new Scratch<byte>(sampler.Design.Size);
        int cell = 0;
        foreach (ref byte label in labels.Span)
        {
            var (point, passed) = (random.Uniform(), 0);
            foreach (double sum in cumulative.AsSpan(cell, sampler.Groups - 1))
            {
                passed += sum < point ? 1 : 0;
            }

            (label, cell) = ((byte)passed, cell + sampler.Groups);
        }

        return sampler.Complete(labels.Span, SampleCoefficients(random).AsSpan(), random);
    }

    public Reals SampleCoefficients(RandomSource random) => coefficients?.Sample(random) ?? [];

    /// <summary>The change in the log probability of the labels, in this component's labelling.</summary>
    public double Rise(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to)
    {
        double rise = 0;
        for (int node = 0; node < from.Length; node++)
        {
            rise += from[node] == to[node] ? 0 : Natural[(to[node] * from.Length) + node] - Natural[(from[node] * from.Length) + node];
        }

        return rise;
    }

    /// <summary>Makes each node's probabilities sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Normalise(double[] tau, int size)
    {
        var totals = new double[size];
        for (int first = 0; first < tau.Length; first += size)
        {
            Spans.AddScaled(totals, 1, tau.AsSpan(first));
        }

        for (int node = 0; node < size; node++)
        {
            totals[node] = 1 / totals[node];
        }

        for (int first = 0; first < tau.Length; first += size)
        {
            Spans.Multiply(tau.AsSpan(first), totals, tau.AsSpan(first, size));
        }
    }
}
