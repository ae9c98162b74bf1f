namespace Sbs.Models;

/// <summary>The evidence for each number of groups, and the path that the bridge took to it.</summary>
internal static class RunFigures
{
    /// <summary>On a longer path the dots would run together.</summary>
    private const int MostDots = 30;

    /// <summary>Whether every g has a variational bound. With covariates only one class has, which leaves nothing to compare.</summary>
    public static bool HasBounds(Fit fit) => fit.Models.All(model => model.ApproximateLogEvidence.IsSome);

    public static Figure Evidence(Fit fit)
    {
        var groups = Scale.Counting("g", fit.Models[0].Groups, fit.Models[^1].Groups);

        // The variational mark is the last of each panel.
        Mark[] Shown(Mark[] marks) => HasBounds(fit) ? marks : marks[..^1];
        return new ChartFigure(
            "evidence",
            "The log evidence of each g, with bars of two standard errors that are often smaller than the dots, "
                + "and the probabilities that follow from it.",
            new Chart(1, groups, new("log evidence"), Shown(LogEvidences(fit))),
            new Chart(2, groups, new("p(g | Y)", 0, 1.02), Shown(Probabilities(fit))));
    }

    public static Figure Paths(Fit fit, bool hasGroups) => new ChartFigure(
        "path",
        "The bridge from the start (ρ = 0) to the exact posterior (ρ = 1), in the first replicate. "
            + "ESS is the effective share of the particles before resampling, "
            + "and acceptance the share of proposed moves that were made. Few generations mean that the start was close.",
        [.. fit.Models.Select(model => Path(model) with { Title = hasGroups ? $"g = {model.Groups}" : null })])
    {
        PerLine = fit.Models.Count > 2 ? 3 : 2,
        Height = 250,
    };

    private static Mark[] LogEvidences(Fit fit)
    {
        const double Cap = 0.08;
        static Vertex At(ModelFit model, double errors, double aside = 0) =>
            new(model.Groups + aside, model.LogEvidence.Value + (errors * model.LogEvidence.Se));
        static (Vertex, Vertex)[] ErrorBar(ModelFit model) =>
            [(At(model, -2), At(model, 2)), (At(model, -2, -Cap), At(model, -2, Cap)), (At(model, 2, -Cap), At(model, 2, Cap))];

        var bounds = fit.Models.Select(model => new Vertex(model.Groups, model.ApproximateLogEvidence.IfNone(double.NaN)));
        return
        [
            new LineMark("exact", Hue.Blue, [.. fit.Models.Select(model => At(model, 0))], 1, Symbol.Dot),
            new StrokesMark(null, Hue.Blue, [.. fit.Models.SelectMany(ErrorBar)]),
            new LineMark("variational bound", Hue.Orange, [.. bounds], 1, Symbol.Diamond),
        ];
    }

    private static Mark[] Probabilities(Fit fit)
    {
        const double Width = 0.35;
        BarsMark Bars(string name, Hue hue, double from, Func<ModelFit, double> logOf) =>
            new(name, hue, [.. fit.Models.Select(model => (model.Groups + from, model.Groups + from + Width, Math.Exp(logOf(model))))]);
        return
        [
            Bars("exact", Hue.Blue, HasBounds(fit) ? -Width : -Width / 2, model => model.LogProbability.Value),
            Bars("variational", Hue.Orange, 0, model => model.ApproximateLogProbability.IfNone(double.NegativeInfinity)),
        ];
    }

    private static Chart Path(ModelFit model)
    {
        var steps = model.Diagnostics.Path;
        LineMark Line(string name, Hue hue, double start, Func<StepRecord, double> valueOf) => new(
            name,
            hue,
            [.. steps.Select(valueOf).Prepend(start).Select((value, step) => new Vertex(step, value))],
            1.5,
            steps.Count <= MostDots ? Symbol.Dot : Symbol.None);
        Mark[] lines =
        [
            Line("ρ", Hue.Blue, 0, step => step.Rho),
            Line("ESS", Hue.Green, 1, step => step.Ess / model.Diagnostics.Particles),
            Line("acceptance", Hue.Pink, double.NaN, step => step.Acceptance.IfNone(double.NaN)),
        ];
        bool moved = steps.Any(step => step.Acceptance.IsSome);
        return new(model.Groups, Scale.Counting("generation", 0, steps.Count), new(null, -0.04, 1.04), moved ? lines : lines[..^1]);
    }
}
