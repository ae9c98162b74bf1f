namespace Sbs.Core;

/// <summary>Stores a reliable posterior that was reached from an earlier one, or the fact that none was.</summary>
internal static class PosteriorCodec
{
    /// <summary>The layout is part of the stored format: that of one population, then the error, the replicates and the batches.</summary>
    public static Codec<Posterior<T>?> Of<T>(PointCodec<T> points, Key key) => new(
        posterior => posterior is null ? new([], []) : Encode(points, posterior),
        record => record.Arrays() is [var population, var rest]
            ? Decode(points.Decode(new(population, [])), rest, record.Texts, key)
            : null);

    private static UnitRecord Encode<T>(PointCodec<T> points, Posterior<T> posterior)
    {
        var (run, evidence) = (posterior.Diagnostics, posterior.LogEvidence);
        var population = new Replicate<T>(run.Particles, posterior.Draws, posterior.Weights, evidence.Value, 0, 0, [], [.. run.Path]);
        return UnitRecord.Of(
            [points.Encode(population).Numbers, [evidence.Se, run.Replicates, run.ParetoK.IfNone(double.NaN), .. posterior.Batches]],
            [.. run.Warnings]);
    }

    private static Posterior<T> Decode<T>(Replicate<T> population, double[] rest, string[] warnings, Key key) => new(
        population.Points,
        population.Weights,
        [.. rest[3..].Select(bound => (int)bound)],
        new(population.LogEvidence, rest[0]),
        new()
        {
            Seed = key.Seed,
            Replicates = (int)rest[1],
            Particles = population.Particles,
            Path = population.Path,
            ParetoK = double.IsNaN(rest[2]) ? Option<double>.None : rest[2],
            Warnings = warnings,
            IsContinued = true,
        });
}
