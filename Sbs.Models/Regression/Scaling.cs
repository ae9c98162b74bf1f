namespace Sbs.Models;

/// <summary>
/// How a predictor is seen by the sampler: (x − centre) / scale. Default priors are set on that scale, so that a
/// change of units or origin changes no conclusion.
/// </summary>
internal readonly record struct Scaling(double Centre, double Scale, bool Constant)
{
    /// <summary>The default prior sd of the effect of one standard deviation of a predictor.</summary>
    public const double DefaultPriorSd = 2.5;

    /// <summary>The scaling of some values; one that changes nothing if the user set the prior.</summary>
    /// <param name="values">The predictor.</param>
    /// <param name="name">Its name, for an error.</param>
    /// <param name="standardise">Whether the prior is the default one.</param>
    /// <param name="centre">Whether an intercept can absorb a shift.</param>
    public static Scaling Of(IEnumerable<double> values, string name, bool standardise, bool centre)
    {
        // Welford's recurrence keeps the spread of values that lie far from zero.
        double count = 0, mean = 0, squares = 0, largest = 0;
        foreach (double value in values)
        {
            double before = value - mean;
            count++;
            mean += before / count;
            squares += before * (value - mean);
            largest = Math.Max(largest, Math.Abs(value));
        }

        if (largest is > 1e100 or (> 0 and < 1e-100))
        {
            throw new SbsException(new InputError(Invariant.Say(
                $"The values of {Wording.Quote(name)} are of the order of {largest:G1}, beyond what can be squared. Rescale them.")));
        }

        double spread = Math.Sqrt((squares / Math.Max(count, 1)) + (centre && squares > 0 ? 0 : mean * mean));
        return standardise ? new(centre ? mean : 0, spread > 0 ? spread : 1, squares == 0) : new(0, 1, squares == 0);
    }

    public static string DescribePrior(Option<double> priorSd, string level, double defaultLevelSd)
    {
        bool hasLevel = level.Length > 0;
        if (priorSd.Case is double sd)
        {
            return Invariant.Say($"Every coefficient{(hasLevel ? $" and {level}" : "")}: Normal(0, sd {sd:G}), in the data's own units.");
        }

        string unit = hasLevel ? "sd" : "root mean square";
        return Invariant.Say($"Coefficients: Normal(0, sd {DefaultPriorSd}) for a change of one {unit} in the predictor.")
            + (hasLevel ? Invariant.Say($" At the predictors' means, {level}: Normal(0, sd {defaultLevelSd}).") : "");
    }

    /// <summary>
    /// Coefficients on the sampler's scale as coefficients in the data's units, in place. Returns what must be added
    /// to an intercept.
    /// </summary>
    public static double ToDataUnits(ReadOnlySpan<Scaling> scalings, Span<double> coefficients)
    {
        double shift = 0;
        for (int index = 0; index < scalings.Length; index++)
        {
            coefficients[index] /= scalings[index].Scale;
            shift -= coefficients[index] * scalings[index].Centre;
        }

        return shift;
    }

    public double Apply(double value) => (value - Centre) / Scale;
}
