using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What the approximation of a fit got wrong, in plain words.</summary>
internal static class ApproximationVerdict
{
    /// <summary>An error of a mean below this many sds changes no reading of a result.</summary>
    private const double NotableShift = 0.2;

    /// <summary>An error of an sd below this share changes no reading of a result.</summary>
    private const double NotableStretch = 0.1;

    /// <summary>An error of the probability of a number of groups below this is not mentioned.</summary>
    private const double NotableProbabilityError = 0.1;

    /// <summary>No sentence if there is no approximation.</summary>
    public static IEnumerable<string> Of(Fit fit, ComparedParameter[] parameters, GroupNoun noun)
    {
        var priorBound = parameters
            .Where(parameter => parameter.Exact.Varies && parameter.ApproximateMean.IsSome)
            .ToLookup(parameter => fit.Contents.PriorBound.Contains(parameter.Name));
        if (fit.Best.Approximation is not { } approximation || !priorBound[false].Any())
        {
            yield break;
        }

        // The limit comes first, since an approximation that is close elsewhere is often far off for these.
        string opening = priorBound[true].Any() ? $"Leaving aside {Findings.Unjudged(priorBound[true])}, the" : "The";
        yield return $"{opening} approximation ({approximation.Name}){Verdict([.. priorBound[false]])}.";

        var favourite = fit.Models.MaxBy(model => model.ApproximateLogProbability.IfNone(0))!;
        if (favourite.ApproximateLogProbability.Case is double log
            && (favourite.Groups != fit.Best.Groups || Math.Abs(Math.Exp(log) - favourite.Probability.Value) > NotableProbabilityError))
        {
            yield return $"It gave {noun.Count(favourite.Groups)} a probability of {Probability(log)}, "
                + $"where the exact one is {Probability(favourite.LogProbability.Value)}.";
        }
    }

    private static string Verdict(ComparedParameter[] compared)
    {
        var shifted = compared.MaxBy(parameter => Math.Abs(parameter.Shift))!;
        var stretched = compared.MaxBy(parameter => Math.Abs(Math.Log(1 + parameter.Stretch)))!;
        if (Errors(shifted, stretched, ComparedParameter.Noise(compared)).ToArray() is [_, ..] errors)
        {
            return $"{(compared.Length > 1 ? ", at its worst," : "")} {string.Join(", and ", errors)}";
        }

        return Errors(shifted, stretched, 0).Any()
            ? " differs from the exact posterior by no more than the noise of the draws"
            : $" was close: its means are within {Fixed(Math.Max(0.01, Math.Abs(shifted.Shift)), 2)} sd of the exact ones, "
                + $"and its sds within {Percent(Math.Max(0.01, Math.Abs(stretched.Stretch)))}";
    }

    private static IEnumerable<string> Errors(ComparedParameter shifted, ComparedParameter stretched, double noise)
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
