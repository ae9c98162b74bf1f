using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>The outline of a calibration study.</summary>
internal static class StudyOutline
{
    /// <summary>The level of the test, which is also that of <see cref="CalibrationResult.Band"/>.</summary>
    private const double Level = 0.05;

    private const int MostPanels = 24, MostSteps = 250;

    public static Outline Of(string title, long seed, TimeSpan elapsed, int datasets, CalibrationResult[] results, bool partial) =>
        new("calibration", title, seed, elapsed)
        {
            Doubts = partial ? [Outline.PartialDoubt] : [],
            Findings = [Finding(datasets, results)],
            Sections = () =>
                [new("Kolmogorov-Smirnov tests of the ranks, and coverage", Tests(results)) { Figures = () => [Ranks(results)] }],
            Fields = () => new Fields().Whole("datasets", datasets).Flag("partial", partial).Objects("results", results.Select(FieldsOf)),
        };

    private static string PValue(CalibrationResult result) => result.PValue > 0 ? Probability(Math.Log(result.PValue)) : "<1e-300";

    private static string Finding(int datasets, CalibrationResult[] results)
    {
        string[] rejected =
        [
            .. results
                .Where(result => result.PValue < Level)
                .OrderBy(result => result.PValue)
                .Select(result => Wording.Quote(result.Name)),
        ];
        string howMany = rejected.Length == 0 ? "none" : Count(rejected.Length);
        return "Under an exact method, the rank of the true value in the posterior is uniform. "
            + $"Over {Wording.Count(datasets, "simulated data set")}, "
            + $"a test at the {Percent(Level)} level rejects that for {howMany} of {Wording.Count(results.Length, "function")}"
            + (rejected.Length == 0 ? "." : $": {Findings.Series(rejected, 8)}. An exact method fails one test in twenty by chance.");
    }

    private static Tabular Tests(CalibrationResult[] results) => new(
        ["", "KS distance", "p-value", "95% coverage", ""],
        [.. results.Select(result => new[]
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

    private static Fields FieldsOf(CalibrationResult result) => new Fields()
        .Text("name", result.Name)
        .Number("distance", result.Distance)
        .Number("pValue", result.PValue)
        .Number("band", result.Band)
        .Estimate("coverage", result.Coverage())
        .Numbers("ranks", result.Ranks);

    /// <summary>The empirical distribution of each function's ranks, with the band that an exact method stays within.</summary>
    private static ChartFigure Ranks(CalibrationResult[] results)
    {
        string selection = results.Length > MostPanels ? $" These are the {MostPanels} of {Count(results.Length)} farthest from it." : "";
        string caption = "The distribution function of the ranks. An exact method stays within the grey band 95% of the time. "
            + $"A curve that starts above the diagonal and ends below it means intervals that are too narrow.{selection}";
        var panels = Figure.Foremost(results, MostPanels, result => result.Distance).Select((result, index) => Panel(result, index + 1));
        return new("ranks", caption, [.. panels]) { PerLine = 3, Height = 290 };
    }

    private static Chart Panel(CalibrationResult result, int number)
    {
        int count = result.Ranks.Length, stride = 1 + ((count - 1) / MostSteps);
        Vertex[] Step(int index, double rank) =>
            [new(rank, (double)index / count), new(rank, Math.Min(1, (double)(index + stride) / count))];
        var steps = result.Ranks.Index().Where(rank => rank.Index % stride == 0).SelectMany(rank => Step(rank.Index, rank.Item));
        static Vertex[] Diagonal(double offset) => [new(0, offset), new(1, 1 + offset)];
        return new(
            number,
            new($"rank (p-value {PValue(result)})", 0, 1),
            new(null, 0, 1),
            new BandMark(null, Diagonal(result.Band), Diagonal(-result.Band)),
            new LineMark(null, Hue.Grey, Diagonal(0), 0.5),
            new LineMark(null, result.Distance > result.Band ? Hue.Orange : Hue.Blue, [new(0, 0), .. steps, new(1, 1)], 1.5))
        {
            Title = PlainText.Shorten(result.Name, 34),
        };
    }
}
