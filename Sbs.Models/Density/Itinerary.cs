namespace Sbs.Models;

/// <summary>
/// The final start for a density with many coordinates, which corrects its <see cref="Opening"/>, and the steps of the bridge from it.
/// </summary>
/// <param name="Anchor">A better one than the <see cref="Opening"/>'s; null to keep that.</param>
/// <param name="Shift">Of the hubs' law; empty for none.</param>
/// <param name="Shape">Of the effects' standard coordinates.</param>
/// <param name="Stretch">Their skew and tails.</param>
/// <param name="Legs">The steps, up to ρ = 1.</param>
/// <param name="Witness">What chains on the posterior say of the evidence and of the start.</param>
internal sealed record Itinerary(Anchor? Anchor, double[] Shift, LowRankShape Shape, SinhStretch Stretch, Leg[] Legs, Witness Witness)
{
    /// <summary>Reasons to think that mass is missing.</summary>
    public string[] Doubts { get; init; } = [];

    /// <summary>The number of points at which the density was NaN or overflowed, in both stages.</summary>
    public long Failures { get; init; }

    /// <summary>Whether the usual search takes over, since it can afford this model and may do better.</summary>
    public bool IsAbandoned { get; init; }

    /// <summary>The layout is part of the stored format.</summary>
    public static Codec<Itinerary> Codec(CancellationToken cancellation) => new(Encode, record => Decode(record, cancellation));

    private static UnitRecord Encode(Itinerary found) => UnitRecord.Of(
        [
            [found.Failures, found.IsAbandoned ? 1 : 0, found.Witness.LogEvidence, found.Witness.Cost],
            found.Witness.LogAlphas,
            found.Witness.Boosts,
            found.Shift,
            [.. found.Legs.SelectMany(leg => new[] { leg.Rho, leg.Stride.Angle, leg.Stride.Turn, leg.Sweeps, leg.Stuck ? 1 : 0 })],
            UnitRecord.Of(found.Anchor?.ToArrays() ?? []).Numbers,
            found.Stretch.ToNumbers(),
            .. found.Shape.ToArrays(),
        ],
        found.Doubts);

    private static Itinerary Decode(UnitRecord record, CancellationToken cancellation)
    {
        double[][] arrays = record.Arrays();
        return new(
            arrays[5] is [] ? null : Anchor.FromArrays(new UnitRecord(arrays[5], []).Arrays(), cancellation),
            arrays[3],
            LowRankShape.FromArrays(arrays[7..]),
            SinhStretch.FromNumbers(arrays[6]),
            [.. arrays[4].Chunk(5).Select(leg => new Leg(leg[0], new(leg[1], leg[2]), (int)leg[3], leg[4] == 1))],
            new(arrays[0][2], arrays[0][3], arrays[1], arrays[2]))
        {
            Doubts = record.Texts,
            Failures = (long)arrays[0][0],
            IsAbandoned = arrays[0][1] == 1,
        };
    }
}
