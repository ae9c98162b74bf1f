namespace Sbs.Models;

/// <summary>Fits the start of a mixed model to its pilot runs.</summary>
internal static class StartRefit
{
    private const int MostRounds = 3;

    /// <summary>A pilot that kept a smaller share of its draws effective may have missed a part that a better start would find.</summary>
    private const double PoorShare = 0.25;

    /// <summary>Where the first start keeps this share effective, a finer shape would cost more than it saves.</summary>
    private const double GoodShare = 0.5;

    /// <summary>
    /// Weights in the new start, beside 1 for the better of two fits. <see cref="RunnerUp"/> is the other fit's. <see cref="Kept"/> is the
    /// first start's, which covers what a pilot missed by chance.
    /// </summary>
    private const double RunnerUp = 0.25, Kept = 0.3;

    public static bool NeedsRound<T>(Replicate<T>[][] rounds) => rounds.Length < MostRounds && EffectiveShare(rounds[^1]) < PoorShare;

    /// <summary>The law of the coordinates, and moves that suit it.</summary>
    public static (RealStart Law, KernelFamily<Reals> Kernels) To(Replicate<MixedPoint>[][] rounds, RealMixture first, Execution execution)
    {
        var pooled = Pooling.Draws(rounds[^1]);
        var cloud = Cloud.Of([.. pooled.Draws.Select(point => point.Coordinates)], pooled.Weights);
        var modes = StudentMixture.Refit(first, cloud, iterations: 2, execution);
        var heaviest = (Elliptical)modes.Components[Spans.IndexOfMax(modes.Weights.Values.AsSpan())];
        var plain = (Law: new RealMixture((1, modes), (Kept, first), (ShapeFit.SafetyShare, ShapeFit.Safety(heaviest))),
            Kernels: AdaptiveKernel.Family(null, modes));
        if (EffectiveShare(rounds[0]) > GoodShare)
        {
            return plain;
        }

        var heights = pooled.Draws.DistinctBy(point => point.Coordinates).ToDictionary(point => point.Coordinates, point => point.LogJoint);
        var shaped = ShapeFit.Fit(cloud, Array.ConvertAll(cloud.Points, point => heights[point]), heaviest, keepKind: false, execution);
        double Score(RealStart law) => Spans.Dot(Array.ConvertAll(cloud.Points, law.LogDensity), cloud.Weights.AsSpan());
        return Score(shaped) < Score(modes) ? (new RealMixture((1, plain.Law), (RunnerUp, shaped)), plain.Kernels) : (
            new RealMixture((1, shaped), (RunnerUp, plain.Law)),
            shaped is WarpedLaw warped ? AdaptiveKernel.Family(null, new((1, warped.Image.Components[0])), warped.Warp) : plain.Kernels);
    }

    /// <summary>0 for a population that needed more than one step.</summary>
    private static double EffectiveShare<T>(Replicate<T>[] round) =>
        round.Average(replicate => replicate.Path is [var only] ? only.Ess / replicate.Particles : 0);
}
