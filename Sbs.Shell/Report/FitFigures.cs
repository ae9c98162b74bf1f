namespace Sbs.Shell;

/// <summary>Which figures follow each section of a fit's report.</summary>
internal static class FitFigures
{
    public static IEnumerable<Figure> On(Topic topic, Fit fit) => (topic, fit) switch
    {
        (Topic.Evidence, _) => [RunFigures.Evidence(fit)],
        (Topic.Averaged, _) => [DensityFigures.Averaged("coefficients", fit), IntervalFigures.Coefficients(fit)],
        (Topic.Parameters, LogisticFit or NetworkFit { Models.Count: 1, Averaged.Count: > 0 }) =>
            [IntervalFigures.Coefficients(fit), Parameters(fit)],
        (Topic.Parameters, _) => [Parameters(fit)],
        (Topic.Groups, NetworkFit network) => [AdjacencyFigure.Of(network)],
        (Topic.Profiles, LatentClassFit classes) => [IntervalFigures.Profiles(classes), Parameters(fit)],
        (Topic.Sampler, _) => [RunFigures.Paths(fit)],
        _ => [],
    };

    private static Figure Parameters(Fit fit) => DensityFigures.OfBest("parameters", fit, Comparison.OfBest(fit));
}
