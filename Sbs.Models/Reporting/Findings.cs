using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>The sentences that many models say about a fit.</summary>
internal static class Findings
{
    /// <summary>A runner-up less probable than this is not mentioned.</summary>
    private const double NotableProbability = 0.05;

    /// <summary>"a, b and c", with a count in place of those after the first few.</summary>
    public static string Series(string[] names, int most = 6) => names switch
    {
        [var only] => only,
        _ when names.Length > most => $"{string.Join(", ", names[..(most - 1)])} and {Count(names.Length - most + 1)} more",
        _ => $"{string.Join(", ", names[..^1])} and {names[^1]}",
    };

    public static IEnumerable<string> Doubts(Fit fit)
    {
        if (fit.Partial)
        {
            yield return Outline.PartialDoubt;
        }

        string[] doubted = [.. fit.Models.Where(model => !model.Diagnostics.Reliable).Select(model => Count(model.Groups))];
        if (doubted.Length > 0)
        {
            yield return fit.Models.Count == 1
                ? "This result is not reliable. The warnings say why."
                : $"The result for g = {Series(doubted, doubted.Length)} is not reliable, so neither is p(g | Y). The warnings say why.";
        }
    }

    /// <summary>The most probable number of groups, if there was a choice.</summary>
    public static IEnumerable<string> Choice(Fit fit, GroupNoun noun)
    {
        if (fit.Models.OrderByDescending(model => model.LogProbability.Value).ToArray() is [var best, var second, ..])
        {
            string Named(ModelFit model) => $"{noun.Count(model.Groups)} (probability {Probability(model.LogProbability.Value)})";
            string runnerUp = second.Probability.Value >= NotableProbability ? $", then {Named(second)}" : "";
            yield return $"{(fit.Partial ? "Among the numbers tried so far, the" : "The")} data favour {Named(best)}{runnerUp}.";
        }
        else if (fit.Partial)
        {
            yield return $"This result is for {noun.Count(fit.Best.Groups)} alone.";
        }
    }

    /// <summary>Which way each coefficient points, for those that the data can judge.</summary>
    /// <param name="fit">The fit that they belong to.</param>
    /// <param name="coefficients">Without the intercept.</param>
    /// <param name="subject">What rises or falls, in the plural: "The odds of a tie".</param>
    public static IEnumerable<string> Effects(Fit fit, IEnumerable<AveragedParameter> coefficients, string subject)
    {
        string[] Named(Func<AveragedParameter, bool> holds) =>
        [
            .. coefficients
                .Where(coefficient => holds(coefficient) && !fit.Contents.PriorBound.Contains(coefficient.Name))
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
            yield return $"{subject} {string.Join(", and ", clear)}.";
        }

        if (unsure.Length > 0)
        {
            yield return $"The 95% interval includes 0 for {Series(unsure, 4)}.";
        }
    }

    public static IEnumerable<string> PriorBound(Fit fit)
    {
        if (fit.Contents.PriorBound.Select(Wording.Quote).ToArray() is [_, ..] names)
        {
            string estimates = names.Length == 1 ? "its estimate rests" : "their estimates rest";
            yield return $"The data cannot judge {Series(names)}: {estimates} on the prior.";
        }
    }

    /// <summary>Names the parameters that a statement or a figure leaves out, and says why.</summary>
    public static string Unjudged(IEnumerable<ComparedParameter> priorBound) =>
        $"{Series([.. priorBound.Select(parameter => Wording.Quote(parameter.Label))])}, which the data cannot judge";
}
