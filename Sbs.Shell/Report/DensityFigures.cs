using OxyPlot;

namespace Sbs.Shell;

/// <summary>The approximation drawn over the exact posterior, with a panel for each parameter.</summary>
internal static class DensityFigures
{
    private const int MostPanels = 24;

    /// <summary>A model less probable than this adds nothing that the eye could see to an average.</summary>
    private const double LeastShare = 1e-3;

    public static Figure OfBest(string id, Fit fit, Comparison[] parameters) => Draw(id, fit, parameters, [(fit.Best, 1)], [(fit.Best, 1)]);

    public static Figure Averaged(string id, Fit fit) => Draw(
        id,
        fit,
        Comparison.Headline(fit),
        [.. fit.Models.Select(model => (model, model.Probability.Value))],
        [.. fit.Models.Select(model => (model, Math.Exp(model.ApproximateLogProbability.IfNone(double.NegativeInfinity))))]);

    private static Figure Draw(
        string id,
        Fit fit,
        Comparison[] parameters,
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
        bool few = shown.Length <= 2;
        string Svg(Comparison parameter, int index) =>
            Panel(parameter, Curve(exact, parameter.Name), Curve(approximate, parameter.Name), name, legend: few)
                .ToSvg($"{id}-{index + 1}", few ? Plots.Half : Plots.Third, few ? 290 : 180);
        string selection = parameters.Length > MostPanels
            ? $" These are the {MostPanels} of {Numerals.Count(parameters.Length)} parameters where the two differ most."
            : "";
        return new(
            id,
            $"Blue: the exact posterior, with its mean and 95% interval below. Orange: the approximation ({name}).{selection}",
            [.. shown.Select(Svg)]);
    }

    private static double Disagreement(Comparison parameter) => Math.Abs(parameter.Shift) + Math.Abs(Math.Log(1 + parameter.Stretch));

    private static IEnumerable<(Point, double)> ExactDraws(ModelFit model, double share) =>
        model.Posterior.Draws.Select((draw, index) => (draw, share * model.Posterior.Weights[index]));

    private static IEnumerable<(Point, double)> ApproximateDraws(ModelFit model, double share, long seed)
    {
        int count = Math.Clamp(2_000_000 / model.Posterior.Draws[0].Values.Length, 500, 10_000);
        return model.ApproximateDraws(count, new Key(seed).Split("report").Split(model.Groups)).Select(draw => (draw, share / count));
    }

    private static DataPoint[] Curve((Point Point, double Weight)[] draws, string name) =>
        DensityCurve.Of(Array.ConvertAll(draws, draw => (draw.Point[name], draw.Weight)));

    private static PlotModel Panel(Comparison parameter, DataPoint[] exact, DataPoint[] approximate, string approximation, bool legend)
    {
        var law = parameter.Exact;
        double[] reach = [law.Q025, law.Q975, law.Mean, .. exact.Select(point => point.X)];
        double low = reach.Min(), high = reach.Max(), span = high - low;

        // A far wider approximation is cut off, so that the posterior stays more than a spike.
        if (approximate is [var first, .., var last])
        {
            low = Math.Clamp(first.X, low - span, low);
            high = Math.Clamp(last.X, high, high + span);
        }

        double top = exact.Concat(approximate).Select(point => point.Y).DefaultIfEmpty(1).Max(), below = -0.06 * top;
        var values = Plots.Scale(null, low - (0.02 * span), high + (0.02 * span));
        var heights = Plots.Scale(null, 2 * below, 1.04 * top);
        heights.IsAxisVisible = false;
        values.IntervalLength = Math.Max(40, 9 * Numerals.Beside(law.Mean, law.Sd).Length);
        var plot = Plots.Create(Plots.Label(parameter.Label, 34), values, heights, legend);
        plot.Series.Add(Plots.Area("exact posterior", Plots.Exact, exact));
        plot.Series.Add(Plots.Line(approximation, Plots.Approximate, approximate));
        plot.Series.Add(Plots.Segments(null, Plots.Exact, [(new(law.Q025, below), new(law.Q975, below))]));
        plot.Series.Add(Plots.Dots(Plots.Exact, [new(law.Mean, below)]));
        return plot;
    }
}
