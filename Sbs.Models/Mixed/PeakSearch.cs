namespace Sbs.Models;

/// <summary>A mode of the variances' posterior under Laplace's approximation.</summary>
/// <param name="Shape">Its place and curvature.</param>
/// <param name="LogMass">Laplace's estimate of its evidence.</param>
/// <param name="Centre">The effects and coefficients there.</param>
internal sealed record Peak(AffineMap Shape, double LogMass, LaplaceValue Centre);

/// <summary>
/// Finds the modes of the variances. There can be several: where the prior and the data disagree about a coefficient, any one variance
/// may take up the difference, and in unbalanced data small groups may ask for a variance that large ones deny.
/// </summary>
internal static class PeakSearch
{
    /// <summary>A step of 0.1 sd.</summary>
    private const double LeastGain = 0.01;

    /// <summary>A first guess may be wrong by a factor of e³⁰, and from below a step gains a half.</summary>
    private const int MostSteps = 80;

    /// <summary>A first guess at the sd of each coordinate.</summary>
    private const double FirstSd = 0.3;

    /// <summary>A climb that comes within this squared distance of a known mode, in its sds, would end there.</summary>
    private const double SamePeak = 6;

    /// <summary>
    /// A mode this far below the best is dropped. It leaves room for an error of 10 in Laplace's estimate of their ratio.
    /// </summary>
    private const double Negligible = 20;

    /// <summary>A climb that ends with this much rounding has run into the limit on it.</summary>
    private const double AtLimit = Integral.MostRounding / 10;

    /// <summary>
    /// A step costs the square of the number of variances. So beyond <see cref="ManyVariances"/>, rival modes are sought only if prior and
    /// data conflict: the responses lie <see cref="Conflict"/> times farther from what the priors expect than from their fit.
    /// </summary>
    private const double ManyVariances = 30, Conflict = 2;

    /// <summary>The best first.</summary>
    public static Peak[] Run(MixedParts parts, Execution execution)
    {
        List<Peak> peaks = [];
        double[][] guesses = [.. Guesses(parts)];
        foreach (var (index, guess) in guesses.Index())
        {
            LaplaceValue? centre = null;
            LaplaceValue? At(Variances? variances) =>
                variances is null ? null : parts.Laplace.At(variances, parts.Prior, centre?.Mode ?? []);
            double Height(Reals point) => Variances.At(parts.Problem, point.AsSpan()) is { } variances && At(variances) is { } value
                ? value.LogLikelihood + variances.LogPrior
                : double.NegativeInfinity;
            var summit = new FrameClimb(Height, AffineMap.FromSds(guess, Array.ConvertAll(guess, _ => FirstSd)), guess.Length, execution)
            {
                Visit = point => !peaks.Exists(peak => peak.Shape.Distance(point.AsSpan()) < SamePeak)
                    && (centre = At(Variances.At(parts.Problem, point.AsSpan()))) is not null,
            };
            summit.Climb(LeastGain, MostSteps, done => execution.Report("finding the mode", (index + done) / guesses.Length));
            if (!summit.WasCalledOff)
            {
                peaks.Add(new(summit.Frame, summit.LogMass, centre!));
            }
        }

        peaks.Sort((first, second) => second.LogMass.CompareTo(first.LogMass));
        return peaks is [{ Centre.Rounding: < AtLimit } best, ..]
            ? [.. peaks.Where(peak => peak.LogMass > best.LogMass - Negligible)]
            : throw new SbsException(new SamplerError(
                "Rounding swamps the likelihood: the model fits the responses all but exactly, or its predictors repeat each other, "
                + "or the counts are too large. Drop a predictor or a grouping term, or use narrower priors."));
    }

    /// <summary>All sds middling; all those of the groups small; and for each term and the scale, that one large.</summary>
    private static IEnumerable<double[]> Guesses(MixedParts parts)
    {
        const double Middling = 0.5, Small = 0.03, Large = 2;
        var (problem, spread) = (parts.Problem, parts.Laplace.Spread);
        double whole = Large * Math.Max(spread, Magnitudes.Of(Magnitudes.Residuals(problem, problem.PriorMeans)));
        double[][] sizes = Array.ConvertAll(problem.Terms, term => Array.ConvertAll(term.Columns, column => Magnitudes.Of(column)));
        double[] Guess(Func<int, double> sdOfTerm, double scale) =>
        [
            .. problem.Terms.SelectMany((term, index) => (double[])
                [.. sizes[index].Select(size => Math.Log(sdOfTerm(index) / size)), .. new double[term.Correlations]]),
            .. Enumerable.Repeat(Math.Log(scale), problem.Family.ScaleName is null ? 0 : 1),
        ];

        yield return Guess(_ => Middling * spread, Middling * spread);

        // A prior that holds the coefficients back leaves a wide spread, from which no climb reaches the mode where they fit.
        double free = problem.Family is CountFamily ? spread : FreeSpread(parts, Guess(_ => Small * spread, spread), whole);
        if (Conflict * free < spread)
        {
            yield return Guess(_ => Middling * free, Middling * free);
        }

        if (problem.VarianceCount > ManyVariances && whole < Conflict * Large * spread)
        {
            yield break;
        }

        yield return Guess(term => Math.Min(Small * spread, problem.Terms[term].Scales[0] * sizes[term][0]), spread);
        for (int large = 0; large < problem.Terms.Length; large++)
        {
            yield return Guess(term => term == large ? whole : Middling * Middling * spread, Middling * spread);
        }

        if (problem.Family.ScaleName is not null)
        {
            yield return Guess(_ => Middling * Middling * spread, whole);
        }
    }

    /// <summary>What coefficients without a prior leave of the responses.</summary>
    private static double FreeSpread(MixedParts parts, double[] guess, double size) =>
        Variances.At(parts.Problem, guess) is { } variances
        && parts.Laplace.At(variances, CoefficientPrior.Flat(parts.Problem, size), []) is { } fit
            ? Magnitudes.Of(Magnitudes.Residuals(parts.Problem, fit.Mode[^parts.Problem.Coefficients..]))
            : parts.Laplace.Spread;
}
