namespace Sbs.Core;

/// <summary>
/// A law that covers draws from one region of a posterior. It tries a Student t, a warp along the coordinates, a warp along turned
/// axes, and a mixture, in that order, and stops once the fit is close.
/// </summary>
internal static class ShapeFit
{
    /// <summary>Variances of the log weights: a close fit keeps nine draws in ten effective, and a fair one seven.</summary>
    private const double Close = 0.1, Fair = 0.3;

    /// <summary>Effective draws that a warp needs, and the dimensions beyond which looking for ties or for a turn costs too much.</summary>
    private const int FewestForWarp = 100, MostDimensionsToWarp = 300, MostDimensionsToTurn = 64;

    /// <summary>Each law has a share of a wider one with heavy tails, which bounds the weights where the fit falls short.</summary>
    public const double SafetyShare = 0.05;
    private const double SafetyScale = 1.5, SafetyFreedom = 3;

    /// <summary>
    /// A patch is one more t component, for the points whose log weight is <see cref="Uncovered"/> above the median. It is added only if
    /// there are enough to fit it to.
    /// </summary>
    private const double Uncovered = 2.5, PatchShare = 0.02, PatchFreedom = 4;
    private const int FewestForPatch = 15, MostPatches = 6;

    /// <param name="cloud">The draws.</param>
    /// <param name="heights">The log density at each.</param>
    /// <param name="last">The law that was fitted here before, if any. An elliptical one steadies the fit while the draws are few.</param>
    /// <param name="keepKind">Whether to try only the kind of warp that the last law has, if it has one.</param>
    /// <param name="execution">Threads.</param>
    public static RealStart Fit(Cloud cloud, double[] heights, RealStart? last, bool keepKind, Execution execution)
    {
        var earlier = (last as WarpedLaw)?.Warp;
        var plain = Candidate.Of(null, cloud, heights, last is null ? null : Frame.Of(last).Plain);
        var best = plain;
        void Try(Func<TurnedAxes?> turn, ParentOrder parentOrder, bool worthwhile)
        {
            var other = worthwhile ? Candidate.Of(Warp.Fit(cloud, turn(), parentOrder, execution), cloud, heights, null) : best;
            best = other.Score > best.Score ? other : best;
        }

        bool canWarp = cloud.Effective >= FewestForWarp && cloud.Dimension <= MostDimensionsToWarp;
        TurnedAxes Turned() => TurnedAxes.Fit(cloud, plain.Law, earlier?.Turn, execution);
        if (canWarp && earlier is not null && keepKind)
        {
            Try(() => earlier.Turn is null ? null : Turned(), earlier.ParentOrder, best.Misfit > Close);
        }
        else if (canWarp)
        {
            Try(() => null, ParentOrder.Fitted, best.Misfit > Close);
            Try(() => null, ParentOrder.Declared, best.Misfit > Fair && cloud.Dimension > 1);
            Try(() => null, ParentOrder.Hubs, best.Misfit > Fair && cloud.Dimension > 2 && best.Warp is not null);
            Try(Turned, ParentOrder.Fitted, best.Misfit > Fair && cloud.Dimension is > 1 and <= MostDimensionsToTurn);
        }

        var image = new RealMixture((1, best.Law));
        image = best.Misfit > Fair ? StudentMixture.Grow(image, best.Cloud, best.Heights, execution) : image;
        image = Patched(image.With(SafetyShare, Safety(best.Law)), best.Cloud, best.Heights);
        return best.Warp is null ? image : new WarpedLaw(best.Warp.Widened(), image);
    }

    public static RealMixture WithSafety(Elliptical law) => new((1, law), (SafetyShare, Safety(law)));

    /// <summary>The variance of a law's log weights over the posterior: 0 for a perfect fit, whatever the evidence is.</summary>
    public static double Misfit(RealStart law, Cloud cloud, double[] heights) => LogWeights(law, cloud, heights).Variance;

    private static (double Mean, double Variance) LogWeights(RealStart law, Cloud cloud, double[] heights)
    {
        double[] logAlphas = Spans.Tabulate(heights.Length, index => heights[index] - law.LogDensity(cloud.Points[index]));
        double mean = Spans.Dot(logAlphas, cloud.Weights.AsSpan());
        return (mean, Spans.Dot(Array.ConvertAll(logAlphas, value => (value - mean) * (value - mean)), cloud.Weights.AsSpan()));
    }

    public static MultivariateT Safety(Elliptical law) =>
        new(law.Affine.Scaled(SafetyScale), Math.Clamp(law.Freedom / 2, Math.Min(law.Freedom, 1), SafetyFreedom));

    private static RealMixture Patched(RealMixture mixture, Cloud cloud, double[] heights)
    {
        for (int patch = 0; patch < MostPatches; patch++)
        {
            double[] logAlphas = Spans.Tabulate(heights.Length, index => heights[index] - mixture.LogDensity(cloud.Points[index]));
            double worstShare = Math.Min(0.2, 2 * FewestForPatch / cloud.Effective);
            double[] levels = Quantiles.Weighted(logAlphas, cloud.Weights.AsSpan(), 0.5, 1 - worstShare);

            // The worst covered first, since a component fitted to all of them would again be too wide for those.
            double cut = Math.Max(levels[0] + Uncovered, levels[1]);
            Reals[] missed = [.. cloud.Points.Where((_, index) => logAlphas[index] > cut)];
            if (missed.Length < FewestForPatch)
            {
                break;
            }

            var (medians, spreads) = CloudColumns.Of(Cloud.Of(missed, Weights.Equal(missed.Length).Values)).Middles();
            var patched = mixture.With(PatchShare, new MultivariateT(AffineMap.FromSds(medians, spreads), PatchFreedom));

            // Points that lie in all directions, as in many dimensions they mostly do, gain no more than the patch's
            // parameters give by chance.
            double gain = missed.Average(point => patched.LogDensity(point) - mixture.LogDensity(point));
            if (gain < 0.5 + (2.0 * cloud.Dimension / missed.Length))
            {
                break;
            }

            mixture = patched;
        }

        return mixture;
    }

    /// <summary>
    /// A Student t law on the warped points, with the variance of its log weights and its likelihood less Akaike's penalty.
    /// </summary>
    private sealed record Candidate(Warp? Warp, Cloud Cloud, double[] Heights, Elliptical Law, double Misfit, double Score)
    {
        public static Candidate Of(Warp? warp, Cloud cloud, double[] heights, AffineMap? guess)
        {
            var images = Array.ConvertAll(cloud.Points, point => warp?.Forward(point) ?? (Point: point, LogJacobian: 0));
            var warped = cloud with { Points = Array.ConvertAll(images, image => image.Point) };
            double[] levels = Spans.Tabulate(heights.Length, index => heights[index] - images[index].LogJacobian);
            var law = StudentFit.Robust(warped, guess);
            var (mean, misfit) = LogWeights(law, warped, levels);
            return new(warp, warped, levels, law, misfit, -mean - ((warp?.Parameters ?? 0) / cloud.Effective));
        }
    }
}
