namespace Sbs.Models;

/// <summary>A state in a basin of the posterior, with a rough log mass of that basin and the error of that.</summary>
internal sealed record ScoredState(BlockState State, double Score, double Noise)
{
    /// <summary>Scores within this many nats, beyond their noise, are of the same height.</summary>
    private const double Agreement = 1.5;

    public static Codec<ScoredState[]> Codec(PairDesign design)
    {
        var states = BlockState.Codec(design);
        return new(
            found => UnitRecord.Of(found.Select(one => (double[])[one.Score, one.Noise, .. states.ToNumbers(one.State)])),
            record =>
                Array.ConvertAll(record.Arrays(), numbers => new ScoredState(states.FromNumbers(numbers[2..]), numbers[0], numbers[1])));
    }

    public bool Reaches(ScoredState other) => Score > other.Score - Agreement - (2 * double.Hypot(Noise, other.Noise));
}
