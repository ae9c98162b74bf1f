namespace Sbs.Core;

/// <summary>What leaving one row out gave.</summary>
/// <param name="LogDensity">log p(its response | all other rows), which is log Z₀ − log Z₁.</param>
/// <param name="LogFitted">The log of its mean likelihood under the posterior of all the rows.</param>
/// <param name="ParetoK">Of the first reweighting, where it was measured.</param>
/// <param name="Way">How the posterior without it was reached.</param>
/// <param name="Reliable">False if even the last way was in doubt.</param>
internal sealed record RowScore(Estimate LogDensity, double LogFitted, Option<double> ParetoK, Way Way, bool Reliable);

/// <summary>The scores of a run of rows, and the error of their sum over all occurrences.</summary>
internal sealed record ScoredRows(RowScore[] Scores, RatioError Error)
{
    private const int Width = 6;

    /// <summary>The layout is part of the stored format.</summary>
    public static Codec<ScoredRows> Codec { get; } = new(
        rows => UnitRecord.Of([rows.Error.ToNumbers(), [.. rows.Scores.SelectMany(ToNumbers)]]),
        record => new([.. record.Arrays()[1].Chunk(Width).Select(FromNumbers)], RatioError.FromNumbers(record.Arrays()[0])));

    public static ScoredRows Join(IEnumerable<ScoredRows> parts) => new(
        [.. parts.SelectMany(part => part.Scores)], parts.Aggregate(RatioError.None, (sum, part) => sum.Plus(1, part.Error)));

    private static double[] ToNumbers(RowScore score) =>
    [
        score.LogDensity.Value, score.LogDensity.Se, score.LogFitted, score.ParetoK.IfNone(double.NaN), (int)score.Way,
        score.Reliable ? 1 : 0,
    ];

    private static RowScore FromNumbers(double[] numbers) => new(
        new(numbers[0], numbers[1]), numbers[2], double.IsNaN(numbers[3]) ? Option<double>.None : numbers[3], (Way)numbers[4],
        numbers[5] == 1);
}
