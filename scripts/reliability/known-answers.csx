// A model of either kind with answers that no bridge produced, and the rule by which a fit matches them.
#load "../sbs.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

sealed record KnownAnswer(Func<FitOptions, Fit> Fit, Estimate? LogEvidence, (string Name, double Mean, double Sd)[] Values)
{
    /// <summary>The model, if it is a program.</summary>
    public ProgramModel Program { get; init; }

    public static KnownAnswer Of<T>(Model<T> model, Estimate? logEvidence, params IEnumerable<(string, double, double)> values)
        where T : Fit =>
        new(options => Sampler.Fit(model, options).OrThrow(), logEvidence, [.. values]) { Program = model as ProgramModel };

    /// <summary>Means must lie within 0.1 sd, sds within 10%, and the evidence within 0.02 and 3.5 standard errors.</summary>
    public string[] Misses(Fit fit) =>
    [
        .. Values.Where(value => !(Math.Abs(fit[value.Name].Mean - value.Mean) <= 0.1 * value.Sd))
            .Select(value => $"mean of {value.Name} {fit[value.Name].Mean:G5} for {value.Mean:G5}"),
        .. Values.Where(value => !(Math.Abs(fit[value.Name].Sd - value.Sd) <= 0.1 * value.Sd))
            .Select(value => $"sd of {value.Name} {fit[value.Name].Sd:G5} for {value.Sd:G5}"),
        .. LogEvidence is { } known
            && !(Math.Abs(fit.LogEvidence.Value - known.Value) <= 0.02 + (3.5 * double.Hypot(fit.LogEvidence.Se, known.Se)))
            ? new[] { $"log evidence {fit.LogEvidence} for {known.Value:F3}" }
            : [],
    ];

    /// <summary>The log of an integral over a grid of equal cells, with the mean and sd of some functions.</summary>
    public static (Estimate LogEvidence, (string, double, double)[] Values) OnGrid<T>(
        IEnumerable<T> grid, double cell, Func<T, double> logDensity, params (string Name, Func<T, double> Of)[] functions)
    {
        var points = grid.Select(point => (Point: point, Log: logDensity(point))).ToArray();
        double top = points.Max(one => one.Log), total = points.Sum(one => Math.Exp(one.Log - top));
        double Mean(Func<T, double> of) => points.Sum(one => Math.Exp(one.Log - top) * of(one.Point)) / total;
        (string, double, double) Moments(string name, Func<T, double> of) =>
            Mean(of) is var mean ? (name, mean, Math.Sqrt(Mean(point => Math.Pow(of(point) - mean, 2)))) : default;
        return (new(top + Math.Log(total * cell), 0), [.. functions.Select(one => Moments(one.Name, one.Of))]);
    }

    public static IEnumerable<double> Steps(double from, double to, double step) =>
        Enumerable.Range(0, (int)((to - from) / step)).Select(index => from + ((index + 0.5) * step));
}
