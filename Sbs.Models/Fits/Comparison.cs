namespace Sbs.Models;

/// <summary>A parameter's exact law beside the approximate one, whether for one model or averaged over g.</summary>
internal sealed record Comparison(string Name, string Label, Summary Exact, Option<double> ApproximateMean, Option<double> ApproximateSd)
{
    /// <summary>The error of the approximate mean, in exact sds.</summary>
    public double Shift => (ApproximateMean.IfNone(Exact.Mean) - Exact.Mean) / Exact.Sd;

    /// <summary>The relative error of the approximate sd.</summary>
    public double Stretch => (ApproximateSd.IfNone(Exact.Sd) / Exact.Sd) - 1;

    /// <summary>The worst shift or stretch among these that Monte Carlo error alone would give an exact approximation.</summary>
    public static double Noise(Comparison[] compared) =>
        (1 + Math.Sqrt(2 * Math.Log(2 * compared.Length))) * compared.Average(parameter => parameter.Exact.Mcse / parameter.Exact.Sd);

    public static Comparison Of(ParameterSummary parameter) =>
        new(parameter.Name, parameter.Label, parameter, parameter.ApproximateMean, parameter.ApproximateSd);

    public static Comparison Of(AveragedParameter parameter) =>
        new(parameter.Name, parameter.Name, parameter, parameter.ApproximateMean, parameter.ApproximateSd);

    /// <summary>What the finding speaks of: a network's coefficients if it has any, and otherwise the best model's parameters.</summary>
    public static Comparison[] Headline(Fit fit) => fit is NetworkFit { Averaged.Count: > 0 } ? [.. fit.Averaged.Select(Of)] : OfBest(fit);

    /// <summary>
    /// The best model's parameters, without those that are fixed, that repeat another, or that are shown averaged over g.
    /// </summary>
    public static Comparison[] OfBest(Fit fit) => fit switch
    {
        LatentClassFit classes => [.. Shares(classes), .. Profiles(classes).SelectMany(profile => profile.Classes).Select(Of)],
        NetworkFit =>
        [
            .. fit.Best.Parameters
                .Skip(fit.Models.Count > 1 ? fit.Averaged.Count : 0)
                .Select(Of)
                .Where(parameter => parameter.Exact.Varies),
        ],
        _ => [.. fit.Best.Parameters.Select(Of)],
    };

    public static Comparison[] Shares(Fit fit) =>
        fit.Best is { Groups: > 1 } best ? Spans.Tabulate(best.Groups, group => Of(best[$"pi[{group + 1}]"])) : [];

    /// <summary>Each answer with its probability in each class of the best model. Of two levels, the second says all.</summary>
    public static (string Answer, ParameterSummary[] Classes)[] Profiles(LatentClassFit fit)
    {
        var best = fit.Best;
        var named = best.Parameters.ToDictionary(parameter => parameter.Name);
        ParameterSummary[] InEachClass(int column) => Spans.Tabulate(best.Groups, row => named[$"gamma[{row + 1},{column}]"]);
        return
        [
            .. from item in fit.Items
               from level in Enumerable.Range(0, item.Levels.Length).Skip(item.Levels.Length == 2 ? 1 : 0)
               select ($"{item.Name} = {item.Levels[level]}", InEachClass(item.FirstColumn + level)),
        ];
    }
}
