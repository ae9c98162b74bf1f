namespace Sbs.Core;

/// <summary>
/// The affine map from one approximation to another. It carries the draws of a posterior to about where those of a similar one lie,
/// with their skew and their tails, so that one reweighting spans many sds.
/// </summary>
internal sealed record AffineTransport(AffineMap From, AffineMap To)
{
    public double LogJacobian => To.LogVolume - From.LogVolume;

    public Reals Apply(Reals point) => To.Colour(From.Standard(point).AsSpan());
}
