namespace Sbs.Core;

/// <summary>
/// The coordinates in which a fitted law is about standard normal: after its warp, if any, those of its heaviest component.
/// </summary>
internal sealed class Frame(Warp? warp, Elliptical core)
{
    /// <summary>That component's map; null if a warp comes before it.</summary>
    public AffineMap? Plain => warp is null ? Heaviest.Affine : null;

    public double[][] Axes { get; } = Spans.Tabulate(core.Mean.Length, core.Affine.Axis);

    private Elliptical Heaviest { get; } = core;

    public static Frame Of(RealStart law) => law switch
    {
        WarpedLaw warped => new(warped.Warp, Of(warped.Image).Heaviest),
        RealMixture mixture => Of(mixture.Components[Spans.IndexOfMax(mixture.Weights.Values.AsSpan())]),
        _ => new(null, (Elliptical)law),
    };

    public Reals Forward(Reals point) => warp?.Forward(point).Point ?? point;

    /// <summary>The point, and the log Jacobian of <see cref="Forward"/> there.</summary>
    public (Reals Point, double LogJacobian) Back(Reals warped) => warp?.Back(warped) ?? (warped, 0);
}
