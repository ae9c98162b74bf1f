namespace Sbs.Models;

/// <summary>
/// Shifts weight between two classes and moves their profiles so that the mean of the pair stays fixed, and with it
/// part of the covariance of the answers. The likelihood barely changes along these ridges, and Gibbs sweeps cross them
/// in about as many steps as there are respondents.
/// </summary>
internal static class RidgeMove
{
    private const double LeastProbability = 1e-300;

    /// <summary>Writes a proposal and returns the log of its Jacobian; null if a probability would leave (0, 1).</summary>
    /// <param name="layout">The simplices.</param>
    /// <param name="logs">The present point.</param>
    /// <param name="probabilities">Its exponentials.</param>
    /// <param name="moved">Receives the logs of the proposal.</param>
    /// <param name="random">The stream.</param>
    public static double? Propose(
        ClassLayout layout, ReadOnlySpan<double> logs, ReadOnlySpan<double> probabilities, Span<double> moved, RandomSource random)
    {
        int width = layout.Width;
        int one = random.Index(layout.Groups);
        int other = one + 1 + random.Index(layout.Groups - 1);
        int first = one * width, second = (other < layout.Groups ? other : other - layout.Groups) * width;

        // Ridges are long where classes overlap, and short where many respondents tell them apart. A step near 0 would be
        // wasted, so it always favours the first class: the reverse move is the same step with the two exchanged.
        double step = (2.8 + (0.8 * random.Normal())) / (1 + (random.Uniform() * Math.Sqrt(layout.Patterns.Total) / 6));

        // The first class's share t of the pair grows by e^step / growth, and the second's by 1 / growth.
        double share = Spans.Logistic(logs[first] - logs[second]);
        double factor = Math.Exp(step);
        double growth = 1 + (share * (factor - 1));
        double logGrowth = Math.Log(growth);

        // With mean m and difference Δ, the profiles are m + (1 − t)Δ and m − tΔ.
        // The covariance is t(1 − t)ΔΔᵀ, so a power of ½ would keep it. Smaller powers leave the simplex less often.
        double logShareGain = step - (2 * logGrowth);
        double logStretch = -(0.05 + (0.3 * random.Uniform())) * logShareGain;
        double stretch = Math.Exp(logStretch) / growth;
        double firstGain = (1 - share) * (stretch - 1), secondLoss = share * ((factor * stretch) - 1);
        logs.CopyTo(moved);
        Span<double> left = moved.Slice(first + 1, width - 1), right = moved.Slice(second + 1, width - 1);
        for (int level = 0; level < left.Length; level++)
        {
            double own = probabilities[first + 1 + level], theirs = probabilities[second + 1 + level];
            left[level] = own + (firstGain * (own - theirs));
            right[level] = theirs - (secondLoss * (own - theirs));
            if (!(left[level] > LeastProbability && right[level] > LeastProbability))
            {
                return null;
            }
        }

        Simd.Log(left);
        Simd.Log(right);
        moved[first] += step - logGrowth;
        moved[second] -= logGrowth;
        return ((width - 1 - layout.Patterns.Items.Length) * logStretch) + logShareGain;
    }
}
