namespace Sbs.Models;

/// <summary>The first start for a density with many coordinates: how they split into hubs and effects, and a law for each part.</summary>
/// <param name="Anchor">Gives the law of the effects.</param>
/// <param name="Hubs">What the usual search found for the hubs; null if there are none.</param>
/// <param name="Failures">The number of points at which the density was NaN or overflowed.</param>
internal sealed record Opening(Anchor Anchor, DensityApproximation? Hubs, long Failures)
{
    /// <summary>The layout is part of the stored format.</summary>
    public static Codec<Opening> Codec(SmoothDensity density, CancellationToken cancellation)
    {
        Codec<DensityApproximation> OfHubs(Anchor anchor) => DensityApproximation.Codec(density.Marginal(anchor).Space().OrThrow());
        return new(
            opening => opening.Hubs is { } hubs && OfHubs(opening.Anchor).Encode(hubs) is var record
                ? UnitRecord.Of([[opening.Failures], record.Numbers, .. opening.Anchor.ToArrays()], record.Texts)
                : UnitRecord.Of([[opening.Failures], [], .. opening.Anchor.ToArrays()]),
            record =>
            {
                double[][] arrays = record.Arrays();
                var anchor = Anchor.FromArrays(arrays[2..], cancellation);
                return new(anchor, arrays[1] is [] ? null : OfHubs(anchor).Decode(new(arrays[1], record.Texts)), (long)arrays[0][0]);
            });
    }
}
