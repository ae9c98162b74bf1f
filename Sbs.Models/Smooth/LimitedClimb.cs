namespace Sbs.Models;

/// <summary>A point with its log density and the scale of each coordinate there.</summary>
internal sealed record Foothold(double[] Point, double Height, double[] Scales)
{
    /// <summary>Roughly the log of the mass around it. Height alone misleads: the neck of a funnel is high, and holds nothing.</summary>
    public double LogMass { get; private init; } = Height + Scales.Sum(Math.Log);

    /// <summary>A point whose scales cannot be measured counts as having no mass.</summary>
    public static Foothold At(ConditionalDensity density, double[] point, double[]? guess = null)
    {
        guess ??= Array.ConvertAll(point, _ => 1.0);
        return CoordinateScales.Scales(density, point, guess) is { } scales
            ? new(point, density.Height(point), scales)
            : new(point, density.Height(point), guess) { LogMass = double.NegativeInfinity };
    }
}

/// <summary>Limited-memory BFGS in balanced coordinates. Its time and memory are in proportion to the dimension.</summary>
internal sealed class LimitedClimb : INewtonProblem
{
    private const int Memory = 8, FirstLeg = 4, Legs = 7;

    /// <summary>A step of a tenth of an sd. Chains will do the rest.</summary>
    private const double LeastGain = 0.01;

    /// <summary>The longest first step, in scales for each coordinate, since a scale tells of the ground nearby only.</summary>
    private const double FirstReach = 3;

    private readonly ConditionalDensity density;
    private readonly double[] scales, trial;
    private readonly List<(double[] Step, double[] Change, double Curvature)> history = [];
    private double[] point, slopes = [], step = [];
    private double height, reached;

    private LimitedClimb(ConditionalDensity density, Foothold from) =>
        (this.density, point, height, scales, trial) = (density, from.Point, from.Height, from.Scales, new double[from.Point.Length]);

    public bool IsSettled => true;

    /// <summary>The start, and the end of each leg. Legs double in length, and each begins with fresh scales.</summary>
    public static IEnumerable<Foothold> From(ConditionalDensity density, Foothold start, CancellationToken cancellation)
    {
        yield return start;
        for (int leg = 0; leg < Legs && double.IsFinite(start.Height); leg++)
        {
            var climb = new LimitedClimb(density, start);
            new Newton(LeastGain, FirstLeg << leg) { Cancellation = cancellation }.Climb(ref climb);
            if (!(climb.height > start.Height + LeastGain))
            {
                break;
            }

            yield return start = Foothold.At(density, climb.point, start.Scales);
        }
    }

    public double Solve()
    {
        double[] change = slopes;
        slopes = new double[point.Length];
        if (!density.Slopes(point, slopes))
        {
            return double.NaN;
        }

        Spans.Multiply(slopes, scales, slopes);
        Spans.AddScaled(change, -1, slopes);
        if (Spans.Dot(step, change) is > 1e-12 and < double.PositiveInfinity and var curvature)
        {
            history.Add((step, change, curvature));
            history.RemoveRange(0, Math.Max(0, history.Count - Memory));
        }

        // The two loops of Nocedal (1980).
        step = [.. slopes];
        Span<double> shares = stackalloc double[history.Count];
        for (int index = history.Count - 1; index >= 0; index--)
        {
            shares[index] = Spans.Dot(history[index].Step, step) / history[index].Curvature;
            Spans.AddScaled(step, -shares[index], history[index].Change);
        }

        Spans.Scale(step, history is [.., var last]
            ? last.Curvature / Spans.Dot(last.Change, last.Change)
            : Math.Min(1, FirstReach / slopes.Max(Math.Abs)));
        for (int index = 0; index < history.Count; index++)
        {
            Spans.AddScaled(step, shares[index] - (Spans.Dot(history[index].Change, step) / history[index].Curvature), history[index].Step);
        }

        return Spans.Dot(step, slopes);
    }

    public double HeightAt(double share)
    {
        Spans.Multiply(step, scales, trial);
        Spans.Scale(trial, share);
        Spans.AddScaled(trial, 1, point);
        return reached = share == 0 ? height : density.Height(trial);
    }

    public void Move(double share)
    {
        (point, height) = share > 0 ? ([.. trial], reached) : (point, height);
        Spans.Scale(step, share);
    }
}
