using static Sbs.Shell.Numerals;

namespace Sbs.Shell;

/// <summary>The finding and the table of a calibration study.</summary>
internal static class StudyOutline
{
    /// <summary>The level of the test, which is also that of <see cref="CalibrationResult.Band"/>.</summary>
    private const double Level = 0.05;

    public static Outline Of(CalibrationStudy study) => new(
        study.Title,
        null,
        [Finding(study)],
        [new(Topic.Ranks, "Kolmogorov-Smirnov tests of the ranks, and coverage", Tests(study))],
        study.Seed,
        study.Elapsed);

    public static string PValue(CalibrationResult result) => result.PValue > 0 ? Probability(Math.Log(result.PValue)) : "<1e-300";

    private static string Finding(CalibrationStudy study)
    {
        string[] rejected =
        [
            .. study.Results
                .Where(result => result.PValue < Level)
                .OrderBy(result => result.PValue)
                .Select(result => Wording.Quote(result.Name)),
        ];
        string howMany = rejected.Length == 0 ? "none" : Count(rejected.Length);
        return "Under an exact method, the rank of the true value in the posterior is uniform. "
            + $"Over {Wording.Count(study.Datasets, "simulated data set")}, "
            + $"a test at the {Percent(Level)} level rejects that for {howMany} of {Wording.Count(study.Results.Length, "function")}"
            + (rejected.Length == 0 ? "." : $": {Findings.Series(rejected, 8)}. An exact method fails one test in twenty by chance.");
    }

    private static Tabular Tests(CalibrationStudy study) => new(
        ["", "KS distance", "p-value", "coverage of 95% intervals", ""],
        [.. study.Results.Select(result => new[]
        {
            result.Name,
            Fixed(result.Distance, 3),
            PValue(result),
            $"{Percent(result.Coverage().Value, 1)} ± {Percent(result.Coverage().Se, 1)}",
            result.PValue < Level ? "rejected" : "",
        })])
    {
        WordColumns = [4],
    };
}
