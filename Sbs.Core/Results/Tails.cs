namespace Sbs.Core;

/// <summary>What the tails of some draws say of their variance.</summary>
internal enum Tail
{
    /// <summary>More draws will make it precise.</summary>
    Light,

    /// <summary>
    /// More draws will make it precise, but rare draws carry much of it, and the spread of those seen understates its error.
    /// </summary>
    Long,

    /// <summary>It exists, but comes from further out than the draws reach, as in a funnel.</summary>
    Unresolved,

    /// <summary>It may not exist, and more draws may tell.</summary>
    Borderline,

    /// <summary>It does not exist.</summary>
    Heavy,
}

/// <summary>Judges the tails of weighted draws by how fast their quantiles grow.</summary>
internal static class Tails
{
    /// <summary>The Pareto shape that the lightest tail without a variance, a t law's with ν = 2, shows at the levels below.</summary>
    private const double InfiniteVariance = 0.45;

    /// <summary>A tail is traced at this share of the mass, at a fifth of it, and at a fifth of that.</summary>
    private const double TailBegins = 0.1, TailRatio = 5;

    /// <summary>One far draw of great weight looks like a heavy tail, so three of this many parts of the draws must show it.</summary>
    private const int Parts = 4;

    /// <summary>The effective number of draws that must lie beyond the farthest of those levels, in each part.</summary>
    private const int FewestBeyond = 8;

    /// <summary>Where a start with wide tails has drawn far enough out, a tail is traced between these shares instead.</summary>
    private const double OuterBegins = 2e-3, OuterEnds = 2e-5;

    /// <summary>
    /// The inner tail runs from the share <see cref="InnerBegins"/> to the outer tail, and has more draws to measure a shape by. It counts
    /// as a power law only if the outer shape is lower by less than <see cref="Straight"/>. A log-normal tail, which has a variance, grows
    /// lighter by more.
    /// </summary>
    private const double InnerBegins = 0.02, Straight = 0.12;

    /// <summary>
    /// The shape of that outer tail from which there is clearly no variance. Below it more draws are still worth their time.
    /// </summary>
    private const double ClearlyInfinite = 0.6;

    /// <summary>The same for the inner tail, where the outer one is not resolved. A Cauchy law shows 1.</summary>
    private const double ClearlyInfiniteWithin = 0.8;

    /// <summary>A tail whose shape falls by more than this from its beginning to its inner part is no power law.</summary>
    private const double Curved = 0.17;

    /// <summary>A law has two tails unless one reaches this many times as far as the other.</summary>
    private const double Lopsided = 3;

    /// <summary>The shape of an inner tail that is a little heavier than a t law's with ν = 3.</summary>
    private const double NearlyInfinite = 0.385;

    /// <summary>Draws of any tail that is not light show a greater kurtosis than this.</summary>
    private const double LeastKurtosis = 8;

    /// <summary>A test that needs no sorting.</summary>
    public static bool MayBeLong(double[] values, ImmutableArray<double> weights)
    {
        double mean = Spans.Dot(values, weights.AsSpan()), second = 0, fourth = 0;
        for (int index = 0; index < values.Length; index++)
        {
            double square = (values[index] - mean) * (values[index] - mean);
            (second, fourth) = (second + (weights[index] * square), fourth + (weights[index] * square * square));
        }

        return !(fourth <= LeastKurtosis * second * second);
    }

    /// <summary>The heavier side, by Hill's estimate of the Pareto shape where the draws resolve it, and else only roughly.</summary>
    public static Tail Of(double[] values, ImmutableArray<double> weights)
    {
        double[] levels = [OuterEnds, OuterBegins, InnerBegins, TailBegins];
        double[] marks = Quantiles.Weighted(values, weights.AsSpan(), [.. levels, 0.5, .. levels.Reverse().Select(level => 1 - level)]);
        double median = marks[4];
        int side = marks[8] - median > median - marks[0] ? 1 : -1;
        double Reach(int level) => marks[4 + (level * side)] - median;
        double Shape(int level) => Reach(level) == 0 ? 0 : Math.Log(Reach(level + 1) / Reach(level), levels[^level] / levels[^(level + 1)]);
        var (first, inner, outer) = (Shape(1), Shape(2), Shape(3));
        bool isPowerLaw = inner >= InfiniteVariance && inner < ClearlyInfinite && outer > inner - Straight;
        if (IsResolved(values, weights.AsSpan(), value => side * (value - median - Reach(4)) >= 0))
        {
            double shape = Math.Max(outer, isPowerLaw ? inner : 0);
            return shape >= ClearlyInfinite ? Tail.Heavy : shape >= InfiniteVariance ? Tail.Borderline : Tail.Light;
        }

        // Measured from the median, a power law on one side alone looks curved too.
        bool isCurved = first > inner + Curved && Reach(2) / Reach(-2) > -Lopsided;
        return !isPowerLaw && !IsHeavyTailed(values, weights) ? (inner >= NearlyInfinite ? Tail.Long : Tail.Light)
            : inner >= ClearlyInfiniteWithin ? Tail.Heavy
            : isCurved ? Tail.Unresolved : Tail.Borderline;
    }

    private static bool IsResolved(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, Func<double, bool> isBeyond)
    {
        double mass = 0, squares = 0;
        for (int index = 0; index < values.Length; index++)
        {
            double weight = isBeyond(values[index]) ? weights[index] : 0;
            (mass, squares) = (mass + weight, squares + (weight * weight));
        }

        return mass * mass >= FewestBeyond * squares;
    }

    private static bool IsHeavyTailed(double[] values, ImmutableArray<double> weights)
    {
        bool HasHeavyUpperTail(double[] side) => Parts - 1 <= Enumerable.Range(0, Parts)
            .Select(part => (part * side.Length / Parts)..((part + 1) * side.Length / Parts))
            .Count(part => UpperShape(side.AsSpan(part), weights.AsSpan()[part]) >= InfiniteVariance);
        return HasHeavyUpperTail(values) || HasHeavyUpperTail(Array.ConvertAll(values, value => -value));
    }

    /// <summary>Pickands's estimate: how fast the gaps between quantiles grow outwards. It is 0 if too few draws lie there.</summary>
    private static double UpperShape(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        const double Middle = TailBegins / TailRatio, Far = Middle / TailRatio;
        if (!(Spans.Sum(weights) > 0))
        {
            return 0;
        }

        double[] marks = Quantiles.Weighted(values, weights, 1 - TailBegins, 1 - Middle, 1 - Far);
        bool isResolved = IsResolved(values, weights, value => value >= marks[2]) && marks[1] > marks[0];
        return isResolved ? Math.Log((marks[2] - marks[1]) / (marks[1] - marks[0]), TailRatio) : 0;
    }
}
