namespace Sbs.Models;

/// <summary>A start as a mixture with one law for each region of the posterior, and how it is fitted again.</summary>
internal static class Regions
{
    /// <summary>
    /// The share of the weight that all regions divide equally, so that one which was underrated can still show its mass.
    /// </summary>
    private const double Floor = 0.05;

    /// <summary>Effective draws that a region needs for a shape of its own: so many, and so many more for each dimension.</summary>
    private const double Fewest = 20, FewestEach = 2;

    /// <summary>A region with less than this share of the mass is not worth more than a Student t.</summary>
    private const double Minor = 0.04;

    /// <summary>Student t laws at the modes. A few modes can each afford a wider one for safety.</summary>
    public static RealMixture Of(RealMixture laplace)
    {
        var heavy = RealPlans.WithHeavyTails(laplace);
        return Floored([.. heavy.Components.Cast<Elliptical>().Select((law, index) =>
            (heavy.Weights.Values[index], heavy.Weights.Values[index] < Minor ? (RealStart)law : ShapeFit.WithSafety(law)))]);
    }

    /// <summary>The regions in equal parts, each fitted to the chains that began in it.</summary>
    public static RealMixture Of(EvaluatedPoints[] chains, Execution execution) => new([.. chains.Select(PooledSample.Of).Select(pool =>
        (1.0, ShapeFit.Fit(pool.Cloud, pool.Trace.Heights, null, keepKind: false, execution)))]);

    /// <summary>Each point goes to the region that is densest there. A region with too few keeps its law.</summary>
    public static RealMixture Refit(RealMixture regions, PooledSample pool, bool keepKinds, Execution execution)
    {
        int[] owners = execution.MapChunks(pool.Weights.Length, (first, end) =>
            Spans.Tabulate(end - first, index => OwnerOf(regions, pool.Trace.Points[first + index])), 256)
                .SelectMany(chunk => chunk).ToArray();
        return Floored(execution.Map(regions.Components.Length, region =>
        {
            var (part, mass) = pool.Part(index => owners[index] == region ? 1 : 0);
            var law = regions.Components[region];
            bool alone = regions.Components.Length == 1;
            if (!alone && !(part.Effective >= Fewest + (FewestEach * pool.Cloud.Dimension)))
            {
                return (mass, law);
            }

            var fitted = mass < Minor
                ? StudentFit.Robust(part.Cloud, Frame.Of(law).Plain)
                : ShapeFit.Fit(part.Cloud, part.Trace.Heights, law, keepKinds, execution);

            // Few points fit a law that is worse than a good Laplace approximation, though it is likelier on those points.
            double Misfit(RealStart one) => ShapeFit.Misfit(one, part.Cloud, part.Trace.Heights);
            return (mass, alone || Misfit(fitted) < Misfit(law) ? fitted : law);
        }));
    }

    public static Frame FrameAt(RealMixture regions, Reals point) => Frame.Of(regions.Components[OwnerOf(regions, point)]);

    private static int OwnerOf(RealMixture regions, Reals point)
    {
        var terms = new double[regions.Components.Length];
        if (terms.Length > 1)
        {
            regions.LogTerms(point, terms);
        }

        return Spans.IndexOfMax(terms);
    }

    private static RealMixture Floored((double Mass, RealStart Law)[] regions) =>
        new(Array.ConvertAll(regions, region => (region.Mass + (Floor / regions.Length), region.Law)));
}
