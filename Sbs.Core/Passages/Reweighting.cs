namespace Sbs.Core;

/// <summary>One step of reweighting a posterior's draws, and what tells whether to trust it.</summary>
/// <param name="LogRatio">The log of the mean ratio.</param>
/// <param name="Error">Its error.</param>
/// <param name="Ess">The effective number of the draws afterwards.</param>
/// <param name="ParetoK">The shape of the new weights' tail; absent where no draw stands out, so that it was not measured.</param>
/// <param name="HasLightTail">Whether the error can be believed.</param>
internal sealed record Reweighting(double LogRatio, RatioError Error, double Ess, Option<double> ParetoK, bool HasLightTail)
{
    /// <summary>Up to this shape weights have a variance.</summary>
    private const double FiniteVariance = 0.5;

    /// <summary>The bound on Pareto k serves here only while no draw holds over this share of the weight.</summary>
    private const double HarmlessShare = 0.01;

    /// <summary>
    /// Pareto k is measured only if the heaviest weight grows by more than this factor. A tail adds about as much to the evidence as its
    /// heaviest draw holds, so a lighter one is lost in the noise.
    /// </summary>
    private const double Unremarkable = 3;

    /// <summary>Replaces the log ratios, one for each draw, by the new weights.</summary>
    public static Reweighting Of<T>(Departure<T> from, Span<double> logRatios)
    {
        var (weights, batches) = (from.Posterior.Weights, from.Posterior.Batches);
        Spans.AddScaled(logRatios, 1, from.LogWeights);
        double logRatio = VectorSpans.Softmax(logRatios), squares = Spans.Dot(logRatios, logRatios);
        if (!double.IsFinite(logRatio + squares))
        {
            return new(logRatio, RatioError.None, 0, default, HasLightTail: false);
        }

        // The jackknife sees relatives among the draws. Being noisy, it is raised to the error that independent draws would have.
        var deviations = new double[batches.Length - 1];
        for (int batch = 0; batch < deviations.Length; batch++)
        {
            double gain = VectorSpans.Sum(logRatios[batches[batch]..batches[batch + 1]]) - from.BatchWeights[batch];
            deviations[batch] = gain / Math.Max(1 - from.BatchWeights[batch], 1e-6) * Math.Sqrt(1 - (1.0 / deviations.Length));
        }

        double independent = squares - (2 * Spans.Dot(logRatios, weights.AsSpan())) + (1 / from.Ess);
        var error = new RatioError(deviations, Own: Math.Sqrt(Math.Max(0, independent - Spans.Dot(deviations, deviations))));
        double heaviest = VectorSpans.Max(logRatios);
        var shape = heaviest > Unremarkable * from.Heaviest ? TailShape(logRatios) : default;
        double bound = heaviest <= HarmlessShare ? ParetoTail.LargestTrusted : FiniteVariance;
        return new(logRatio, error, 1 / squares, shape, shape.IfNone(0) <= bound);
    }

    private static Option<double> TailShape(ReadOnlySpan<double> weights)
    {
        double[] logs = new double[weights.Length];
        for (int index = 0; index < logs.Length; index++)
        {
            logs[index] = Math.Max(weights[index], 1e-300);
        }

        Simd.Log(logs);
        return ParetoTail.Shape(logs, logs.Length);
    }
}
