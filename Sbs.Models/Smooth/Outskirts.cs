namespace Sbs.Models;

/// <summary>
/// Looks beyond the region that some states of the posterior cover, for mass of the effects that the sampler would miss: along single
/// coordinates, along rays, and by climbs from far away. Each takes a number of evaluations that does not grow with the dimension.
/// </summary>
internal sealed class Outskirts
{
    private const int Homes = 24, LeapsEach = 200, Rays = 4, Scouts = 12, ScoutSweeps = 40;

    /// <summary>
    /// A coordinate is far out beyond <see cref="Margin"/> times its largest value so far. Leaps go up to <see cref="Reach"/> times farther
    /// still.
    /// </summary>
    private const double Margin = 2, Reach = 100;

    /// <summary>
    /// A rival mode matters if its log mass seems within <see cref="Rivalry"/> + <see cref="RivalryEach"/>·√dimension of the known mode's.
    /// </summary>
    private const double Rivalry = 10, RivalryEach = 2;

    /// <summary>A dip in the log density that chains hardly cross.</summary>
    private const double Valley = 4;

    private readonly SplitTarget target;
    private readonly SplitPoint[] states;
    private readonly double[] limits;
    private readonly (double Least, double Most) radii;
    private readonly Execution execution;

    public Outskirts(SplitTarget target, SplitPoint[] states, Execution execution)
    {
        (this.target, this.states, this.execution) = (target, states, execution);
        (limits, radii) = (Spans.Tabulate(target.Size, _ => 3 * Margin), (double.MaxValue, 0));
        foreach (double[] whitened in states.Select(target.Whitened))
        {
            double radius = Math.Sqrt(Spans.Dot(whitened, whitened));
            radii = (Math.Min(radii.Least, radius / Margin), Math.Max(radii.Most, radius * Margin));
            for (int axis = 0; axis < limits.Length; axis++)
            {
                limits[axis] = Math.Max(limits[axis], Margin * Math.Abs(whitened[axis]));
            }
        }
    }

    /// <summary>The mass that lies far out along single coordinates, as a multiple of the known: heavy tails, and near modes.</summary>
    public double MassAlongAxes(Key key) => FromStates(Homes, key, (walker, home, random) =>
    {
        double[] point = [.. walker.Whitened];
        double sum = 0;
        for (int leap = 0; leap < LeapsEach; leap++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int axis = random.Index(point.Length);
            double own = point[axis], far = limits[axis] * Math.Pow(Reach, Math.Pow(random.Uniform(), 2));
            point[axis] = random.Index(2) == 0 ? far : -far;

            // The leap's density, and the line's known mass as if it were standard normal, make the ratio of heights one of masses.
            double chance = 1 / (4 * far * Math.Sqrt(Math.Log(Reach) * Math.Log(far / limits[axis])));
            sum += Math.Exp(walker.LogJoint(point) - home.LogJoint + LogPdf.Normal(own, 0, 1)) / chance;
            point[axis] = own;
        }

        return sum * point.Length / LeapsEach;
    }).Average();

    /// <summary>The share of the mass on rays from the centre that is much farther out or nearer in, as with a spike in a slab.</summary>
    public double MassAlongRays(Key key) => FromStates(Rays, key, (walker, _, _) =>
    {
        const int Steps = 100;
        double radius = Math.Sqrt(Spans.Dot(walker.Whitened, walker.Whitened));
        double[] factors = Spans.Tabulate((2 * Steps) + 1, step => Math.Pow(3 * Reach, (step - Steps) / (double)Steps));
        double[] masses = Array.ConvertAll(factors, factor =>
            walker.LogJoint(Array.ConvertAll(walker.Whitened, value => factor * value)) + (target.Size * Math.Log(factor)));
        Spans.Softmax(masses);
        return masses.Where((_, step) => factors[step] * radius > radii.Most || factors[step] * radius < radii.Least).Sum();
    }).Average();

    /// <summary>An effect that has another mode of some mass, if climbs from scattered points find one.</summary>
    /// <param name="ties">Those of the effects, if they are known.</param>
    /// <param name="stride">The paths that suit the posterior.</param>
    /// <param name="key">The source of randomness.</param>
    public int? Rival(HessianTies? ties, Stride stride, Key key) => FromStates(Scouts, key, (walker, _, random) =>
    {
        var density = walker.Placement.Density;
        var home = Foothold.At(density, walker.Effects(), target.Anchor.Scales());
        double width = Math.Pow(10, random.Uniform());
        int kind = random.Index(5);
        double[] start = Spans.Tabulate(target.Size, axis => kind switch
        {
            0 => -home.Point[axis],
            1 or 2 => width / 3 * random.Normal() * double.Hypot(home.Point[axis], home.Scales[axis]),
            _ => home.Point[axis] + (3 * width * width * home.Scales[axis] * random.Normal()),
        });

        // A climb that passes through known ground has nothing new to show, and nor has a summit that a chain walks back from.
        Foothold best = null!;
        foreach (var foothold in LimitedClimb.From(density, Foothold.At(density, start, home.Scales), execution.Cancellation))
        {
            best = best is null || foothold.LogMass > best.LogMass ? foothold : best;
            walker.MoveTo(foothold.Point);
            if (FarthestAxis(walker) is null || !double.IsFinite(foothold.Height))
            {
                return null;
            }
        }

        walker.MoveTo(best.Point);
        var own = stride with { Turn = Math.Min(stride.Turn, 32 * stride.Angle) };
        for (int sweep = 0; sweep < ScoutSweeps && FarthestAxis(walker) is not null; sweep++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            own = own.After(walker.Travel(1, own with { Turn = Math.Min(own.Turn, 32 * own.Angle) }, random, new()), 1);
        }

        return FarthestAxis(walker) is { } axis
            ? Contested(density, home, Foothold.At(density, walker.Effects(), best.Scales), axis, ties)
            : null;
    }).FirstOrDefault(axis => axis is not null);

    /// <summary>Independent blocks each have their own modes, so a rival that is worse as a whole may be as good in one block.</summary>
    private static int? Contested(ConditionalDensity density, Foothold home, Foothold rival, int farthest, HessianTies? ties)
    {
        double Allowance(int size) => Rivalry + (RivalryEach * Math.Sqrt(size));
        double HeightAt(int[] block, double share)
        {
            double[] point = [.. home.Point];
            Array.ForEach(block, axis => point[axis] += share * (rival.Point[axis] - point[axis]));
            return density.Height(point);
        }

        double Distance(int axis) => Math.Abs(rival.Point[axis] - home.Point[axis]) / Math.Min(home.Scales[axis], rival.Scales[axis]);
        bool IsRival(int[] block) => HeightAt(block, 1) is var height
            && height + block.Sum(axis => Math.Log(rival.Scales[axis] / home.Scales[axis])) > home.Height - Allowance(block.Length)
            && Array.Exists([0.25, 0.5, 0.75], share => HeightAt(block, share) < Math.Min(height, home.Height) - Valley);
        return rival.LogMass > home.LogMass - Allowance(home.Point.Length)
            ? farthest
            : ties?.Blocks().Where(block => block.Max(Distance) > 3 * Margin).FirstOrDefault(IsRival)?.MaxBy(Distance);
    }

    /// <summary>The effect that lies farthest beyond the known region; null within it.</summary>
    private int? FarthestAxis(SplitWalker walker)
    {
        double[] excess = Spans.Tabulate(target.Size, axis => Math.Abs(walker.Whitened[axis]) / limits[axis]);
        bool isInside = Spans.Max(excess) <= 1 && Math.Sqrt(Spans.Dot(walker.Whitened, walker.Whitened)) <= radii.Most;
        return isInside ? null : Array.IndexOf(target.Anchor.Curvature.Pattern.FirstOf, Spans.IndexOfMax(excess));
    }

    private T[] FromStates<T>(int count, Key key, Func<SplitWalker, SplitPoint, RandomSource, T> look) => execution.Map(count, index =>
    {
        var home = states[((2 * index) + 1) * states.Length / (2 * count)];
        return target.At(home, walker => look(walker, home, key.Split(index).Open()));
    });
}
