using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The block effects given labels and β. They are independent, and each has a close approximation here that depends on nothing else,
/// so the start draws from it, and the labels and β move almost as if α were summed out.
/// </summary>
/// <remarks>
/// Each law is a shifted and scaled logit of a Beta(a, b) variable. Matched to four derivatives at the mode, it follows the effect closely
/// even in a block without ties, and its exponential tails keep importance weights bounded.
/// </remarks>
internal sealed class EffectLaws(BlockSums sums, int blocks, BlockPrior prior, bool isLogistic)
{
    private readonly EffectModes search = new(sums, blocks, prior, isLogistic);
    private readonly double[] scales = new double[sums.Stride], a = new double[sums.Stride], b = new double[sums.Stride];

    /// <summary>log (a / b), the mode of the logit.</summary>
    private readonly double[] centres = new double[sums.Stride];

    private readonly double[] room = new double[sums.Stride];

    private enum Work
    {
        Match,
        Kernels,
        Normalisers,
    }

    public double[] Modes { get; } = new double[sums.Stride];

    /// <summary>Minus the second derivative of each log density at its mode.</summary>
    public double[] Curvatures { get; } = new double[sums.Stride];

    /// <summary>Fits the laws to the present sums, with the likelihood raised to the power <paramref name="heat"/>.</summary>
    public void Fit(double[] ties, double heat)
    {
        search.Find(ties, heat);
        Simd.Run(new Kernel(this, Work.Match, heat, [], []));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(Span<double> effects, RandomSource random)
    {
        // Below a shape of 1 a Gamma draw is one of the next shape times a power of a uniform, which is taken in logs.
        double Gamma(double shape) => random.Gamma(shape < 1 ? shape + 1 : shape);
        double Shrinkage(double shape) => shape < 1 ? Math.Log(random.Uniform()) / shape : 0;
        for (int block = 0; block < blocks; block++)
        {
            room[block] = Gamma(a[block]) / Gamma(b[block]);
            effects[block] = Shrinkage(a[block]) - Shrinkage(b[block]);
        }

        room.AsSpan(blocks).Fill(1);
        Simd.Log(room);
        for (int block = 0; block < blocks; block++)
        {
            effects[block] = Modes[block] + (scales[block] * (effects[block] + room[block] - centres[block]));
        }
    }

    /// <summary>Writes each log density but for its normaliser.</summary>
    public void LogKernels(ReadOnlySpan<double> effects, Span<double> logs) => Simd.Run(new Kernel(this, Work.Kernels, 0, effects, logs));

    /// <summary>The joint log density.</summary>
    public double LogDensity(ReadOnlySpan<double> effects)
    {
        LogKernels(effects, room);
        Simd.Run(new Kernel(this, Work.Normalisers, 0, [], room));
        return Spans.Sum(room.AsSpan(0, blocks));
    }

    /// <summary>log Γ(x) − ½ log 2π for x from 10⁻¹⁰⁰ to 10¹⁰, by Stirling's series eight steps further on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LogGamma<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        T ends = x * (x + T.Of(7)), far = x + T.Of(8), inverse = T.Of(1) / far, square = inverse * inverse;
        T rising = ends * (ends + T.Of(6)) * ((ends + T.Of(10)) * (ends + T.Of(12)));
        T series = T.MultiplyAdd(T.MultiplyAdd(square, T.Of(-1.0 / 1680), T.Of(1.0 / 1260)), square, T.Of(-1.0 / 360));
        return ((far - T.Of(0.5)) * Simd.Log(far)) - far + (inverse * T.MultiplyAdd(series, square, T.Of(1.0 / 12))) - Simd.Log(rising);
    }

    private readonly ref struct Kernel(EffectLaws laws, Work work, double heat, ReadOnlySpan<double> effects, Span<double> logs)
        : IVectorised
    {
        private readonly ReadOnlySpan<double> effects = effects;
        private readonly Span<double> logs = logs;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            Span<T> modes = Simd.As<T>(laws.Modes), scales = Simd.As<T>(laws.scales), centres = Simd.As<T>(laws.centres);
            Span<T> a = Simd.As<T>(laws.a), b = Simd.As<T>(laws.b), results = Simd.As<T>(logs);
            for (int index = 0; index < modes.Length; index++)
            {
                if (work == Work.Match)
                {
                    Match<T>(index);
                }
                else if (work == Work.Kernels)
                {
                    T logit = ((Simd.Read<T>(effects)[index] - modes[index]) / scales[index]) + centres[index];
                    T below = T.Min(logit, default), above = T.Max(logit, default);
                    results[index] =
                        (a[index] * below) - (b[index] * above) - ((a[index] + b[index]) * LogisticCumulant.Value(below - above));
                }
                else
                {
                    results[index] -= LogBeta(a[index], b[index]) + Simd.Log(scales[index]);
                }
            }

            return 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static T LogBeta<T>(T a, T b)
            where T : unmanaged, ILanes<T> => LogGamma(a) + LogGamma(b) - LogGamma(a + b) + T.Of(MathNet.Numerics.Constants.LogSqrt2Pi);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Match<T>(int index)
            where T : unmanaged, ILanes<T>
        {
            var (search, one) = (laws.search, T.Of(1));
            var derivatives = Simd.As<T>(search.Derivatives);
            T curvature = Simd.As<T>(search.Curvatures)[index], weight = T.Of(heat) / curvature;
            T skew = weight * derivatives[(derivatives.Length / 2) + index];
            T bend = weight * derivatives[(3 * derivatives.Length / 4) + index];

            // The third derivative corrects the last step, which is why the search may end early.
            T last = T.Max(T.Min(Simd.As<T>(search.Steps)[index], one), T.Of(-1));
            Simd.As<T>(laws.Modes)[index] = Simd.As<T>(search.Effects)[index] + (last * (one - (skew * last * T.Of(0.5))));
            Simd.As<T>(laws.Curvatures)[index] = curvature *= one + (T.Of(0.9) * skew * last);

            // For this family skew = (1 − 2m)/c and 3·skew² − 2·bend = 1/c², where m = a/(a + b) and c is the scale.
            T square = skew * skew;
            T squared = one / T.Max(T.Max((T.Of(3) * square) - (T.Of(2) * bend), T.Of(1.05) * square), curvature * T.Of(0.04));
            T scale = T.Sqrt(squared), share = (one - (skew * scale)) * T.Of(0.5);
            T a = curvature * squared / (one - share), b = curvature * squared / share;
            Simd.As<T>(laws.scales)[index] = scale;
            (Simd.As<T>(laws.a)[index], Simd.As<T>(laws.b)[index], Simd.As<T>(laws.centres)[index]) = (a, b, Simd.Log(a / b));
        }
    }
}
