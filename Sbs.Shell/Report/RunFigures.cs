using OxyPlot;
using OxyPlot.Series;

namespace Sbs.Shell;

/// <summary>The evidence for each number of groups, and the path that the bridge took to it.</summary>
internal static class RunFigures
{
    public static Figure Evidence(Fit fit) => new(
        "evidence",
        "Left: the log evidence with bars of two standard errors, which are often smaller than the dots, and the variational bound. "
            + "Right: the probabilities that follow from each.",
        LogEvidences(fit).ToSvg("evidence-1", Plots.Half, 300),
        Probabilities(fit).ToSvg("evidence-2", Plots.Half, 300));

    public static Figure Paths(Fit fit) => new(
        "path",
        "The bridge from the start (ρ = 0) to the exact posterior (ρ = 1), in the first replicate. "
            + "ESS is the effective share of the particles before resampling, "
            + "and acceptance the share of proposed moves that were made. Few generations mean that the start was close.",
        [.. fit.Models.Select(model => Path(model, fit is GroupedFit ? $"g = {model.Groups}" : null)
            .ToSvg($"path-{model.Groups}", fit.Models.Count > 2 ? Plots.Third : Plots.Half, 250))]);

    private static PlotModel ByGroups(Fit fit, string quantity, double low = double.NaN, double high = double.NaN)
    {
        var groups = Plots.Counting("g", fit.Models[0].Groups, fit.Models[^1].Groups);
        return Plots.Create(null, groups, Plots.Scale(quantity, low, high), legend: true);
    }

    private static PlotModel LogEvidences(Fit fit)
    {
        const double Cap = 0.08;
        static DataPoint At(ModelFit model, double errors, double aside = 0) =>
            new(model.Groups + aside, model.LogEvidence.Value + (errors * model.LogEvidence.Se));
        static (DataPoint, DataPoint)[] ErrorBar(ModelFit model) =>
            [(At(model, -2), At(model, 2)), (At(model, -2, -Cap), At(model, -2, Cap)), (At(model, 2, -Cap), At(model, 2, Cap))];

        var plot = ByGroups(fit, "log evidence");
        var bounds = fit.Models.Select(model => new DataPoint(model.Groups, model.ApproximateLogEvidence.IfNone(double.NaN)));
        plot.Series.Add(Plots.Line("exact", Plots.Exact, fit.Models.Select(model => At(model, 0)), 1, MarkerType.Circle));
        plot.Series.Add(Plots.Segments(null, Plots.Exact, fit.Models.SelectMany(ErrorBar), 1));
        plot.Series.Add(Plots.Line("variational bound", Plots.Approximate, bounds, 1, MarkerType.Diamond));
        return plot;
    }

    private static PlotModel Probabilities(Fit fit)
    {
        var plot = ByGroups(fit, "p(g | Y)", 0, 1.02);
        void AddBars(string title, OxyColor colour, double reach, Func<ModelFit, double> logOf)
        {
            var bars = new RectangleBarSeries { Title = title, FillColor = colour, StrokeThickness = 0 };
            foreach (var model in fit.Models)
            {
                bars.Items.Add(new(model.Groups, 0, model.Groups + reach, Math.Exp(logOf(model))));
            }

            plot.Series.Add(bars);
        }

        AddBars("exact", Plots.Exact, -0.35, model => model.LogProbability.Value);
        AddBars("variational", Plots.Approximate, 0.35, model => model.ApproximateLogProbability.IfNone(double.NegativeInfinity));
        return plot;
    }

    private static PlotModel Path(ModelFit model, string? title)
    {
        var steps = model.Diagnostics.Path;
        var plot = Plots.Create(title, Plots.Counting("generation", 0, steps.Count), Plots.Scale(null, -0.04, 1.04), legend: true);
        void Add(string name, OxyColor colour, double start, Func<StepRecord, double> valueOf)
        {
            var points = steps.Select(valueOf).Prepend(start).Select((value, step) => new DataPoint(step, value));
            plot.Series.Add(Plots.Line(name, colour, points, 1.5, steps.Count <= 30 ? MarkerType.Circle : MarkerType.None));
        }

        Add("ρ", Plots.Exact, 0, step => step.Rho);
        Add("ESS", Plots.Colour(2), 1, step => step.Ess / model.Diagnostics.Particles);
        if (steps.Any(step => step.Acceptance.IsSome))
        {
            Add("acceptance", Plots.Colour(3), double.NaN, step => step.Acceptance.IfNone(double.NaN));
        }

        return plot;
    }
}
