using static Sbs.Shell.Numerals;

namespace Sbs.Shell;

/// <summary>What a fit found, and what its approximation got wrong, in plain words.</summary>
internal static class Findings
{
    /// <summary>An error of a mean below this many sds changes no reading of a result.</summary>
    private const double NotableShift = 0.2;

    /// <summary>An error of an sd below this share changes no reading of a result.</summary>
    private const double NotableStretch = 0.1;

    /// <summary>An error of the probability of a number of groups below this is not mentioned.</summary>
    private const double NotableProbabilityError = 0.1;

    public static string[] Of(Fit fit)
    {
        string conclusion = string.Join(' ', Conclusion(fit).DefaultIfEmpty($"The log evidence is {fit.LogEvidence}."));
        string correction = string.Join(' ', Correction(fit));
        return Array.FindAll([conclusion, correction], paragraph => paragraph.Length > 0);
    }

    public static string? Doubt(Fit fit)
    {
        string[] doubted = [.. fit.Models.Where(model => !model.Diagnostics.Reliable).Select(model => Count(model.Groups))];
        if (doubted.Length == 0)
        {
            return null;
        }

        return fit.Models.Count == 1
            ? "This result is not reliable. The warnings say why."
            : $"The result for g = {Series(doubted, GroupRange.Most)} is not reliable, so neither is p(g | Y). The warnings say why.";
    }

    /// <summary>"a, b and c", with a count in place of those after the first few.</summary>
    public static string Series(string[] names, int most = 6) => names switch
    {
        [var only] => only,
        _ when names.Length > most => $"{string.Join(", ", names[..(most - 1)])} and {Count(names.Length - most + 1)} more",
        _ => $"{string.Join(", ", names[..^1])} and {names[^1]}",
    };

    public static string GroupCount(Fit fit, int groups) =>
        fit is LatentClassFit ? $"{groups} {(groups == 1 ? "class" : "classes")}" : Wording.Count(groups, "group");

    private static IEnumerable<string> Conclusion(Fit fit) => fit switch
    {
        LogisticFit logistic => Effects(
            [.. fit.Averaged.Where(parameter => parameter.Name != "intercept")],
            $"The odds of {logistic.Response} = {logistic.Event}"),
        NetworkFit network =>
        [
            .. Choice(fit),
            .. GoodnessOfFit(network),
            .. fit.Averaged.Count > 0 ? Effects(fit.Averaged, "The odds of a tie") : Shares(fit, "nodes"),
        ],
        LatentClassFit => [.. Choice(fit), .. Shares(fit, "respondents")],
        _ => [],
    };

    private static IEnumerable<string> Choice(Fit fit)
    {
        if (fit.Models.OrderByDescending(model => model.LogProbability.Value).ToArray() is [var best, var second, ..])
        {
            string Named(ModelFit model) => $"{GroupCount(fit, model.Groups)} (probability {Probability(model.LogProbability.Value)})";
            yield return $"The data favour {Named(best)}{(second.Probability.Value >= 0.05 ? $", then {Named(second)}" : "")}.";
        }
    }

    private static IEnumerable<string> GoodnessOfFit(NetworkFit fit)
    {
        if (fit.LogProbabilityOfOneGroup.Case is Estimate one)
        {
            string structure = fit.Averaged.Count > 0 ? "structure that the covariates do not explain" : "group structure";
            string verdict = Math.Exp(one.Value) switch
            {
                < 0.05 => "The network has",
                < 0.5 => "The network may have",
                _ => "There is little sign of",
            };
            yield return $"{verdict} {structure}: p(g = 1 | Y) {ProbabilityIs(one.Value)}.";
        }
    }

    private static IEnumerable<string> Shares(Fit fit, string members)
    {
        string[] shares = Array.ConvertAll(Comparison.Shares(fit), share => Percent(share.Exact.Mean));
        return shares.Length > 0 ? [$"The {GroupCount(fit, shares.Length)} hold {Series(shares, shares.Length)} of the {members}."] : [];
    }

    private static IEnumerable<string> Effects(IReadOnlyList<AveragedParameter> coefficients, string odds)
    {
        string[] Named(Func<AveragedParameter, bool> holds) =>
        [
            .. coefficients
                .Where(holds)
                .OrderByDescending(coefficient => Math.Abs(coefficient.Ratio))
                .Select(coefficient => Wording.Quote(coefficient.Name)),
        ];
        string[] rising = Named(coefficient => coefficient.Q025 > 0);
        string[] falling = Named(coefficient => coefficient.Q975 < 0);
        string[] unsure = Named(coefficient => coefficient is { Q025: <= 0, Q975: >= 0 });
        string[] clear = [.. new[] { (Verb: "rise", Names: rising), (Verb: "fall", Names: falling) }
            .Where(side => side.Names.Length > 0).Select(side => $"{side.Verb} with {Series(side.Names)}")];
        if (clear.Length > 0)
        {
            yield return $"{odds} {string.Join(", and ", clear)}.";
        }

        if (unsure.Length > 0)
        {
            yield return $"The 95% interval includes 0 for {Series(unsure, 4)}.";
        }
    }

    private static IEnumerable<string> Correction(Fit fit)
    {
        Comparison[] compared =
            [.. Comparison.Headline(fit).Where(parameter => parameter.Exact.Varies && parameter.ApproximateMean.IsSome)];
        if (fit.Best.Approximation is not { } approximation || compared.Length == 0)
        {
            yield break;
        }

        yield return $"The approximation ({approximation.Name}){Verdict(compared)}.";

        var favourite = fit.Models.MaxBy(model => model.ApproximateLogProbability.IfNone(0))!;
        if (favourite.ApproximateLogProbability.Case is double log
            && (favourite.Groups != fit.Best.Groups || Math.Abs(Math.Exp(log) - favourite.Probability.Value) > NotableProbabilityError))
        {
            yield return $"It gave {GroupCount(fit, favourite.Groups)} a probability of {Probability(log)}, "
                + $"where the exact one is {Probability(favourite.LogProbability.Value)}.";
        }
    }

    private static string Verdict(Comparison[] compared)
    {
        var shifted = compared.MaxBy(parameter => Math.Abs(parameter.Shift))!;
        var stretched = compared.MaxBy(parameter => Math.Abs(Math.Log(1 + parameter.Stretch)))!;
        if (Errors(shifted, stretched, Comparison.Noise(compared)).ToArray() is [_, ..] errors)
        {
            return $"{(compared.Length > 1 ? ", at its worst," : "")} {string.Join(", and ", errors)}";
        }

        return Errors(shifted, stretched, 0).Any()
            ? " differs from the exact posterior by no more than the noise of the draws"
            : $" was close: its means are within {Fixed(Math.Max(0.01, Math.Abs(shifted.Shift)), 2)} sd of the exact ones, "
                + $"and its sds within {Percent(Math.Max(0.01, Math.Abs(stretched.Stretch)))}";
    }

    private static IEnumerable<string> Errors(Comparison shifted, Comparison stretched, double noise)
    {
        if (Math.Abs(Math.Log(1 + stretched.Stretch)) > Math.Max(NotableStretch, noise))
        {
            string verb = stretched.Stretch < 0 ? "understated" : "overstated";
            yield return $"{verb} the sd of {Wording.Quote(stretched.Label)} by {Percent(Math.Abs(stretched.Stretch))}";
        }

        if (Math.Abs(shifted.Shift) > Math.Max(NotableShift, noise))
        {
            string side = shifted.Shift < 0 ? "low" : "high";
            yield return $"put the mean of {Wording.Quote(shifted.Label)} too {side} by {Fixed(Math.Abs(shifted.Shift), 1)} sd";
        }
    }
}
