using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>A point as its hubs and its effects' standard coordinates, with the log density in those coordinates.</summary>
internal sealed record SplitPoint(Reals Hubs, double[] Standard, double LogJoint)
{
    /// <summary>The values that a fit shows; default where nobody will see them.</summary>
    public Reals Values { get; init; }

    /// <summary>
    /// The layout is part of the stored format. A stored point is never moved again, so its standard coordinates are left out.
    /// </summary>
    public static PointCodec<SplitPoint> Codec(int hubs) => new(
        point => [point.LogJoint, .. point.Hubs, .. point.Values],
        numbers => new(numbers[1..(1 + hubs)].AsImmutable(), [], numbers[0]) { Values = numbers[(1 + hubs)..].AsImmutable() });
}

/// <summary>A density in split coordinates with its start: a law for the hubs, times a normal law for the standard coordinates.</summary>
internal sealed class SplitTarget
{
    private readonly Func<ConditionalDensity> open;

    public SplitTarget(Anchor anchor, Func<ConditionalDensity> open, RealStart? hubLaw)
        : this(anchor, open, hubLaw, LowRankShape.Identity(anchor.Effects.Length), SinhStretch.None, new(() => new(anchor, open)))
    {
    }

    private SplitTarget(
        Anchor anchor,
        Func<ConditionalDensity> open,
        RealStart? hubLaw,
        LowRankShape shape,
        SinhStretch stretch,
        Pool<SplitWalker> walkers) =>
        (Anchor, this.open, HubLaw, Shape, Stretch, Walkers) = (anchor, open, hubLaw, shape, stretch, walkers);

    public Anchor Anchor { get; }

    /// <summary>Null if there are no hubs.</summary>
    public RealStart? HubLaw { get; }

    /// <summary>What Laplace's law gets wrong, on average over the hubs: a shift for skew, and the widths.</summary>
    public LowRankShape Shape { get; }

    /// <summary>Comes between the coordinates that a <see cref="SplitPoint"/> holds and those of the <see cref="Placement"/>.</summary>
    public SinhStretch Stretch { get; }

    public Pool<SplitWalker> Walkers { get; }

    public int Size => Anchor.Effects.Length;

    public SplitTarget With(RealStart? hubLaw, LowRankShape shape, SinhStretch stretch) =>
        new(Anchor, open, hubLaw, shape, stretch, Walkers);

    public SplitTarget With(Anchor anchor) => new(anchor, open, HubLaw);

    /// <summary>The coordinates in which the start of the effects is standard normal.</summary>
    public double[] Whitened(SplitPoint point)
    {
        var whitened = new double[Size];
        Shape.Whiten(point.Standard, whitened);
        return whitened;
    }

    public double LogStart(SplitPoint point) => (HubLaw?.LogDensity(point.Hubs) ?? 0) + LogNormal(Whitened(point));

    public double LogAlpha(SplitPoint point) => point.LogJoint - double.MaxNumber(LogStart(point), -1e12);

    /// <summary>The log density of standard coordinates whose whitened form this is.</summary>
    public double LogNormal(ReadOnlySpan<double> whitened) =>
        (-Spans.Dot(whitened, whitened) / 2) - (Size * Constants.LogSqrt2Pi) - Shape.LogVolume;

    /// <summary>A draw from the start, with its log density.</summary>
    /// <param name="random">The stream.</param>
    /// <param name="show">Gives the <see cref="SplitPoint.Values"/> of free coordinates, if those are wanted.</param>
    /// <param name="withDensity">Whether the point needs its <see cref="SplitPoint.LogJoint"/>.</param>
    public (SplitPoint Point, double LogDensity) Draw(RandomSource random, Func<Reals, Reals>? show = null, bool withDensity = true)
    {
        using var lease = Walkers.Rent();
        var (hubs, logDensity) = HubLaw?.Draw(random) ?? ([], 0);
        return (lease.Item.Fresh(this, hubs, random, show, withDensity), logDensity + LogNormal(lease.Item.Whitened));
    }

    public Reals Free(SplitPoint point) => At(point, walker => walker.Free());

    /// <summary>What a walker sees or does, once it has entered a point.</summary>
    public T At<T>(SplitPoint point, Func<SplitWalker, T> act)
    {
        using var lease = Walkers.Rent();
        lease.Item.Enter(this, point);
        return act(lease.Item);
    }
}
