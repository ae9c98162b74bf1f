namespace Sbs.Models;

/// <summary>The approximation drawn over the exact posterior, with a panel for each parameter.</summary>
internal static class DensityFigures
{
    private const int MostPanels = 24;

    /// <summary>A model less probable than this adds nothing that the eye could see to an average.</summary>
    private const double LeastShare = 1e-3;

    public static Figure OfBest(string id, Fit fit, ComparedParameter[] parameters) =>
        Draw(id, fit, parameters, [(fit.Best, 1)], [(fit.Best, 1)]);

    public static Figure Averaged(string id, Fit fit) => Draw(
        id,
        fit,
        ComparedParameter.OfAveraged(fit),
        [.. fit.Models.Select(model => (model, model.Probability.Value))],
        [.. fit.Models.Select(model => (model, Math.Exp(model.ApproximateLogProbability.IfNone(double.NegativeInfinity))))]);

    private static DensityFigure Draw(
        string id,
        Fit fit,
        ComparedParameter[] parameters,
        (ModelFit Model, double Share)[] exactShares,
        (ModelFit Model, double Share)[] approximateShares)
    {
        var shown = Figure.Foremost(Array.FindAll(parameters, parameter => parameter.Exact.Varies), MostPanels, Disagreement);
        var exact = exactShares
            .Where(part => part.Share > LeastShare)
            .SelectMany(part => ExactDraws(part.Model, part.Share))
            .ToArray();
        var approximate = approximateShares
            .Where(part => part.Share > LeastShare)
            .SelectMany(part => ApproximateDraws(part.Model, part.Share, fit.Seed))
            .ToArray();
        string name = fit.Best.Approximation?.Name ?? "none";
        DensityPanel Panel(ComparedParameter parameter) =>
            new(parameter.Label, parameter.Exact, Curve(exact, parameter.Name), Curve(approximate, parameter.Name));
        string selection = parameters.Length > MostPanels
            ? $" These are the {MostPanels} of {Numerals.Count(parameters.Length)} parameters where the two differ most."
            : "";
        return new(
            id,
            $"Blue: the exact posterior, with its mean and 95% interval below. Orange: the approximation ({name}).{selection}",
            name,
            Array.ConvertAll(shown, Panel));
    }

    private static double Disagreement(ComparedParameter parameter) =>
        Math.Abs(parameter.Shift) + Math.Abs(Math.Log(1 + parameter.Stretch));

    private static IEnumerable<(Point, double)> ExactDraws(ModelFit model, double share) =>
        model.Posterior.Draws.Select((draw, index) => (draw, share * model.Posterior.Weights[index]));

    private static IEnumerable<(Point, double)> ApproximateDraws(ModelFit model, double share, long seed)
    {
        int count = Math.Clamp(2_000_000 / model.Posterior.Draws[0].Values.Length, 500, 10_000);
        return model.ApproximateDraws(count, new Key(seed).Split("report").Split(model.Groups)).Select(draw => (draw, share / count));
    }

    private static Vertex[] Curve((Point Point, double Weight)[] draws, string name) =>
        DensityCurve.Of(Array.ConvertAll(draws, draw => (draw.Point[name], draw.Weight)));
}
