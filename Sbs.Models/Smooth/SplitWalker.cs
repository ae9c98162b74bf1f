namespace Sbs.Models;

/// <summary>How Hamiltonian paths are taken. In whitened coordinates the start's own motion is a rotation, so both are angles.</summary>
/// <param name="Angle">Of one step.</param>
/// <param name="Turn">Of a whole path, on average. A quarter turn gives an independent draw if the start is right.</param>
internal readonly record struct Stride(double Angle, double Turn)
{
    /// <summary>A coarser step resonates with the third harmonic, which skew excites.</summary>
    public const double WidestAngle = 0.8;

    public const int MostSteps = 256;

    /// <summary>The share of paths that should be accepted.</summary>
    private const double Wanted = 0.8;

    public static Stride First { get; } = new(0.5, Math.PI / 2);

    public double Steps => Math.Min(MostSteps, Math.Ceiling(Turn / Angle));

    /// <summary>The stride that comes nearer to the wanted acceptance, at some rate of learning.</summary>
    public Stride After(double acceptance, double rate) =>
        this with { Angle = Math.Clamp(Angle * Math.Exp(rate * (acceptance - Wanted)), 1e-10, WidestAngle) };
}

/// <summary>
/// A workspace that moves one point on the bridge at a time. The effects take Hamiltonian paths while the hubs are held, and the hubs
/// jump while the effects keep their standard coordinates, so that the effects follow and no funnel holds the hubs back.
/// </summary>
internal sealed class SplitWalker(Anchor anchor, Func<ConditionalDensity> open)
{
    /// <summary>A path that gains this much energy has left the surface that it should follow.</summary>
    private const double Divergence = 200;

    /// <summary>One path in so many takes finer steps, which serve narrow places; and one jump in so many is a local one.</summary>
    private const int FinePaths = 8, LocalJumps = 4;

    private readonly double[] standard = new double[anchor.Effects.Length], effects = new double[anchor.Effects.Length];
    private readonly double[] gradient = new double[anchor.Effects.Length], force = new double[anchor.Effects.Length];
    private readonly double[] momentum = new double[anchor.Effects.Length], path = new double[anchor.Effects.Length];
    private readonly double[] growth = new double[anchor.Effects.Length];
    private Placement? spare;
    private SplitTarget target = null!;
    private Reals hubs;
    private double logJoint, logHubLaw;

    public Placement Placement { get; private set; } = new(anchor, open());

    public double[] Whitened { get; } = new double[anchor.Effects.Length];

    /// <summary>Whether the last path diverged.</summary>
    public bool Diverged { get; private set; }

    /// <summary>The start's log density at a point that was entered, or moved to since.</summary>
    public double LogStart => logHubLaw + target.LogNormal(Whitened);

    public SplitPoint Fresh(SplitTarget on, Reals at, RandomSource random, Func<Reals, Reals>? show, bool withDensity)
    {
        (target, hubs) = (on, at);
        Placement.Place(hubs.AsSpan());
        random.FillNormal(Whitened);
        logJoint = withDensity ? LogJoint(Whitened) : double.NaN;
        return Current(show);
    }

    public void Enter(SplitTarget on, SplitPoint point)
    {
        (target, hubs, logJoint, logHubLaw) = (on, point.Hubs, point.LogJoint, on.HubLaw?.LogDensity(point.Hubs) ?? 0);
        Placement.Place(hubs.AsSpan());
        target.Shape.Whiten(point.Standard, Whitened);
    }

    /// <summary>Goes to other effects at the same hubs.</summary>
    public void MoveTo(double[] otherEffects)
    {
        double[] place = Placement.Standard(otherEffects);
        target.Stretch.Undo(place);
        target.Shape.Whiten(place, Whitened);
        logJoint = LogJoint(Whitened);
    }

    public SplitPoint Current(Func<Reals, Reals>? show = null)
    {
        var values = show is null ? default : show(Free());
        target.Shape.Colour(Whitened, standard);
        return new(hubs, [.. standard], logJoint) { Values = values };
    }

    public Reals Free() => anchor.Split.Join(hubs.AsSpan(), Effects(Placement, Whitened));

    /// <summary>The gradient in the standard coordinates here; null if it is not finite.</summary>
    public double[]? Score() => Force(Whitened) ? [.. force] : null;

    /// <summary>The effects here, along the axes that they are sampled on.</summary>
    public double[] Effects() => [.. Effects(Placement, Whitened)];

    /// <summary>The log density at other whitened coordinates and the same hubs.</summary>
    public double LogJoint(ReadOnlySpan<double> whitened) => LogJoint(Placement, whitened);

    /// <summary>One path and one jump. It returns the path's chance of acceptance.</summary>
    public double Sweep(double rho, Stride stride, RandomSource random, Tally tally)
    {
        double chance = Travel(rho, stride, random, tally);
        if (target.HubLaw is { } law)
        {
            Jump(law, rho, random, tally);
        }

        return chance;
    }

    /// <summary>
    /// Exact rotations for the start, between kicks from ρ·log α. Where the start is good, steps are long in any dimension.
    /// </summary>
    public double Travel(double rho, Stride stride, RandomSource random, Tally tally)
    {
        double turn = stride.Turn * (0.7 + (0.6 * random.Uniform()));
        int steps = (int)Math.Min(Stride.MostSteps, Math.Ceiling(turn / stride.Angle));
        double angle = Math.Min(turn / steps, stride.Angle) / (stride.Angle < Stride.WidestAngle && random.Index(FinePaths) == 0 ? 4 : 1);
        random.FillNormal(momentum);
        Whitened.CopyTo(path, 0);
        double Energy(double[] place, double height) =>
            (Spans.Dot(momentum, momentum) / 2) - (rho * height) - ((1 - rho) * target.LogNormal(place));
        double before = Energy(path, logJoint), most = Spans.Dot(momentum, momentum) + (1e3 * (Divergence + path.Length));
        bool isSound = true;
        for (int step = 0; step < steps && isSound; step++)
        {
            Rotate(step == 0 ? angle / 2 : angle);
            isSound = Force(path);
            target.Shape.Pull(force);
            Spans.AddScaled(force, 1, path);
            Spans.AddScaled(momentum, rho * angle, force);
            isSound &= Spans.Dot(momentum, momentum) < most;
        }

        Rotate(angle / 2);
        double there = isSound ? LogJoint(path) : double.NegativeInfinity, gain = Energy(path, there) - before;
        Diverged = !(gain < Divergence);
        if (tally.Decide(-gain, random))
        {
            path.CopyTo(Whitened, 0);
            logJoint = there;
        }

        return Diverged ? 0 : Math.Exp(Math.Min(0, -gain));
    }

    private void Jump(RealStart law, double rho, RandomSource random, Tally tally)
    {
        bool isLocal = random.Index(LocalJumps) == 0;
        var near =
            isLocal ? anchor.HubShape!.Jitter(hubs.AsSpan(), (0.5 + (3 * random.Uniform())) / Math.Sqrt(hubs.Length), random) : default;
        var (proposed, logDensity) = isLocal ? (near, law.LogDensity(near)) : law.Draw(random);
        if (!double.IsFinite(logDensity))
        {
            return;
        }

        spare ??= new(anchor, open());
        spare.Place(proposed.AsSpan());
        double there = LogJoint(spare, Whitened);
        if (tally.Decide((rho * (there - logJoint)) + (((isLocal ? 1 : 0) - rho) * (logDensity - logHubLaw)), random))
        {
            (Placement, spare, hubs, logJoint, logHubLaw) = (spare, Placement, proposed, there, logDensity);
        }
    }

    private double LogJoint(Placement placement, ReadOnlySpan<double> whitened) =>
        placement.Density.Height(Effects(placement, whitened)) + placement.LogVolume + target.Stretch.LogJacobian(growth);

    private bool Force(ReadOnlySpan<double> whitened)
    {
        bool isFinite = Placement.Density.Slopes(Effects(Placement, whitened), gradient);
        Placement.Pull(gradient, force);
        target.Stretch.Pull(force, growth);
        return isFinite;
    }

    private double[] Effects(Placement placement, ReadOnlySpan<double> whitened)
    {
        target.Shape.Colour(whitened, standard);
        target.Stretch.Apply(standard, growth);
        placement.Colour(standard, effects);
        return effects;
    }

    /// <summary>A rotation is three shears.</summary>
    private void Rotate(double angle)
    {
        double half = Math.Tan(angle / 2);
        Spans.AddScaled(path, half, momentum);
        Spans.AddScaled(momentum, -Math.Sin(angle), path);
        Spans.AddScaled(path, half, momentum);
    }
}
