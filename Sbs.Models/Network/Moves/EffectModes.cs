using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The search for the modes of all block effects at once, each within a shrinking bracket. A block that has settled is left where it
/// is, so its result depends on its own pairs alone.
/// </summary>
internal sealed class EffectModes(BlockSums sums, int blocks, BlockPrior prior, bool isLogistic) : INewtonProblem
{
    /// <summary>
    /// The third derivative corrects the last step, and leaves an error of at most a third of the step's cube. This bounds that cube
    /// in sds, so the mode is right to 0.01 sd. A bound on the step itself would cost a large block more passes than a small one.
    /// </summary>
    private const double LargestCube = 0.03;

    /// <summary>Over a longer step the curvature changes too much for the third derivative to correct it.</summary>
    private const double LongestLastStep = 0.3;

    private const int MostSteps = 61;

    /// <summary>Where the function is nearly straight, the limit on a step grows by this much each time.</summary>
    private const double Stride = 2;

    private readonly double precision = 1 / (prior.EffectSd * prior.EffectSd);
    private readonly double[] lows = new double[blocks], highs = new double[blocks];
    private readonly bool[] settled = new bool[blocks];
    private double[] ties = [];
    private double heat, reach;
    private bool isRough;

    /// <summary>Where the search ended.</summary>
    public double[] Effects { get; } = new double[sums.Stride];

    /// <summary>The Newton step that is left from there.</summary>
    public double[] Steps { get; } = new double[sums.Stride];

    public double[] Curvatures { get; } = [.. Enumerable.Repeat(1.0, sums.Stride)];

    /// <summary>As <see cref="BlockSums.Derivatives"/> writes them.</summary>
    public double[] Derivatives { get; } = new double[4 * sums.Stride];

    public bool IsSettled { get; private set; }

    /// <summary>The search begins at the observed density of ties, and takes its first steps on rough sums if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(double[] ties, double heat)
    {
        (this.ties, this.heat) = (ties, heat);
        var (effects, pairs, exposures) = (Effects, sums.Pairs, sums.Exposures);
        for (int block = 0; block < effects.Length; block++)
        {
            // Where the pairs are too few to make a tie likely, the prior decides, and the search begins at 0.
            double untied = isLogistic ? (pairs[block] - ties[block] + 0.5) / pairs[block] : 1;
            double ratio = (ties[block] + 0.5) / (untied * exposures[block]);
            effects[block] = ties[block] == 0 && !(ratio < 1) ? 1 : Math.Clamp(ratio, 1e-300, 1e300);
        }

        Simd.Log(effects);
        if (sums.OffersRoughSums)
        {
            Climb(roughly: true);
            for (int block = 0; block < blocks; block++)
            {
                effects[block] += Math.Clamp(Steps[block], -LongestLastStep, LongestLastStep);
            }
        }

        Climb(roughly: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve()
    {
        var (effects, steps, curvatures, derivatives) = (Effects, Steps, Curvatures, Derivatives);
        if (isRough)
        {
            sums.RoughDerivatives(effects, settled, derivatives);
        }
        else
        {
            sums.Derivatives(effects, settled, derivatives);
        }

        bool all = true;
        for (int block = 0; block < settled.Length; block++)
        {
            double curvature = curvatures[block] = (heat * derivatives[effects.Length + block]) + precision;
            double step = steps[block] = ((heat * (ties[block] - derivatives[block])) - (precision * effects[block])) / curvature;
            double cube = step * step * step;
            all &= settled[block] = Math.Abs(step) < LongestLastStep & cube * cube * curvature < LargestCube * LargestCube;
        }

        IsSettled = all;
        return all ? 0 : 1;
    }

    public double HeightAt(double share) => 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(double share)
    {
        reach += Stride;
        for (int block = 0; block < settled.Length; block++)
        {
            if (!settled[block])
            {
                (Steps[block] > 0 ? lows : highs)[block] = Effects[block];

                // Halley's step, which allows for the change in curvature, within a factor of two of Newton's.
                double skew = heat * Derivatives[(2 * Effects.Length) + block] / Curvatures[block];
                double step = Steps[block] / Math.Clamp(1 + (skew * Steps[block] / 2), 0.5, 2);
                double next = Effects[block] + Math.Clamp(share * step, -reach, reach);
                Effects[block] = next >= lows[block] && next <= highs[block] ? next : (lows[block] + highs[block]) / 2;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Climb(bool roughly)
    {
        (isRough, reach) = (roughly, 0);
        for (int block = 0; block < blocks; block++)
        {
            (lows[block], highs[block], settled[block]) = (double.NegativeInfinity, double.PositiveInfinity, false);
        }

        var problem = this;
        new Newton(LeastGain: 1, MostSteps) { SkipsLastStep = true }.Climb(ref problem);
    }
}
