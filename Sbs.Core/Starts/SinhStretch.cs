using System.Runtime.CompilerServices;

namespace Sbs.Core;

/// <summary>
/// The map x = origin + width·sinh(t) on some coordinates, which gives a normal t the skew and the tails of Johnson's laws. A normal start
/// for a coordinate with a heavier tail has weights without a variance, and among thousands of coordinates one always shows it.
/// </summary>
/// <param name="Axes">The coordinates that it changes.</param>
/// <param name="Origins">One for each of those.</param>
/// <param name="Widths">The same.</param>
internal sealed record SinhStretch(int[] Axes, double[] Origins, double[] Widths)
{
    /// <summary>The draws that a fit reads, and the least that it needs.</summary>
    private const int MostDraws = 384, FewestDraws = 100;

    /// <summary>A coordinate is stretched if that takes this share off its misfit, and the misfit was worth mending.</summary>
    private const double LeastGain = 0.15, LeastMisfit = 0.002;

    /// <summary>The sds of t that are tried, and its centres. A centre away from 0 makes one tail heavier than the other.</summary>
    private static readonly ImmutableArray<double> Strengths = [0.04, 0.07, 0.11, 0.17, 0.25, 0.36, 0.5, 0.7, 1, 1.5];
    private static readonly ImmutableArray<double> Leans = [0, 0.3, -0.3, 0.8, -0.8, 1.5, -1.5];

    public static SinhStretch None { get; } = new([], [], []);

    /// <summary>For each coordinate, the map under which the gradient of the log density is most nearly a straight line.</summary>
    public static SinhStretch Fit(double[][] points, double[][] gradients, Execution execution)
    {
        int count = Math.Min(MostDraws, points.Length);
        double[] Column(double[][] rows, int axis) => Spans.Tabulate(count, draw => rows[(int)((long)draw * rows.Length / count)][axis]);
        var fitted = execution.Map(count < FewestDraws ? 0 : points[0].Length, axis => Fit(Column(points, axis), Column(gradients, axis)));
        int[] axes = [.. Enumerable.Range(0, fitted.Length).Where(axis => fitted[axis].Width > 0)];
        return new(axes, Array.ConvertAll(axes, axis => fitted[axis].Origin), Array.ConvertAll(axes, axis => fitted[axis].Width));
    }

    /// <summary>The layout is part of the stored format.</summary>
    public static SinhStretch FromNumbers(double[] numbers) => numbers.Length / 3 is var count
        ? new(Array.ConvertAll(numbers[..count], axis => (int)axis), numbers[count..^count], numbers[^count..])
        : None;

    public double[] ToNumbers() => [.. Axes, .. Origins, .. Widths];

    /// <summary>Replaces t by x, and leaves each eᵗ in <paramref name="growth"/> for the two methods below.</summary>
    public void Apply(Span<double> point, Span<double> growth)
    {
        const double FarOut = 300;
        for (int index = 0; index < Axes.Length; index++)
        {
            growth[index] = Math.Clamp(point[Axes[index]], -FarOut, FarOut);
        }

        Simd.Exp(growth[..Axes.Length]);
        for (int index = 0; index < Axes.Length; index++)
        {
            point[Axes[index]] = Origins[index] + (Widths[index] * (growth[index] - (1 / growth[index])) / 2);
        }
    }

    /// <summary>log |∂x/∂t|.</summary>
    public double LogJacobian(ReadOnlySpan<double> growth)
    {
        const double Large = 1e100;
        double logs = 0, product = 1;
        for (int index = 0; index < Axes.Length; index++)
        {
            product *= Widths[index] * (growth[index] + (1 / growth[index])) / 2;
            (logs, product) = product is > Large or < 1 / Large ? (logs + Math.Log(product), 1) : (logs, product);
        }

        return logs + Math.Log(product);
    }

    /// <summary>Replaces a gradient in x by that in t, with the log Jacobian's; or the reverse.</summary>
    public void Pull(Span<double> gradient, ReadOnlySpan<double> growth, bool back = false)
    {
        for (int index = 0; index < Axes.Length; index++)
        {
            double shrink = 1 / growth[index], cosh = (growth[index] + shrink) / 2, tanh = 1 - (shrink / cosh);
            ref double slope = ref gradient[Axes[index]];
            slope = back ? (slope - tanh) / (Widths[index] * cosh) : (slope * Widths[index] * cosh) + tanh;
        }
    }

    /// <summary>Replaces x by t.</summary>
    public void Undo(Span<double> point)
    {
        for (int index = 0; index < Axes.Length; index++)
        {
            point[Axes[index]] = Math.Asinh((point[Axes[index]] - Origins[index]) / Widths[index]);
        }
    }

    private static (double Origin, double Width) Fit(double[] values, double[] slopes)
    {
        double[] sorted = [.. values], inner = new double[values.Length], pulled = new double[values.Length];
        Array.Sort(sorted);
        double median = sorted[sorted.Length / 2], spread = (sorted[sorted.Length * 5 / 6] - sorted[sorted.Length / 6]) / 2;
        double plain = Misfit(values, slopes);
        (double Misfit, double Origin, double Width) best = ((1 - LeastGain) * plain, 0, 0);
        foreach (double lean in plain > LeastMisfit && spread > 0 ? Leans : [])
        {
            // Along the strengths the misfit falls and then rises.
            double last = double.PositiveInfinity;
            foreach (double strength in Strengths)
            {
                double width = spread / (Math.Sinh(strength) * Math.Cosh(lean)), origin = median - (width * Math.Sinh(lean));
                Straighten(values, slopes, origin, width, inner, pulled);
                double misfit = Misfit(inner, pulled);
                best = misfit < best.Misfit ? (misfit, origin, width) : best;
                if (!(misfit < last))
                {
                    break;
                }

                last = misfit;
            }
        }

        return (best.Origin, best.Width);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Straighten(double[] values, double[] slopes, double origin, double width, double[] inner, double[] pulled)
    {
        for (int draw = 0; draw < values.Length; draw++)
        {
            double sinh = (values[draw] - origin) / width, cosh = Math.Sqrt(1 + (sinh * sinh));
            (inner[draw], pulled[draw]) = (sinh < 0 ? 1 / (cosh - sinh) : cosh + sinh, (slopes[draw] * width * cosh) + (sinh / cosh));
        }

        Simd.Log(inner);
    }

    /// <summary>1 − r²: the share of the slopes' variance that a line leaves.</summary>
    private static double Misfit(double[] values, double[] slopes)
    {
        double ofValues = Spans.Sum(values), ofSlopes = Spans.Sum(slopes);
        double both = Spans.Dot(values, slopes) - (ofValues * ofSlopes / values.Length);
        return 1 - (both * both / (Spans.Dot(values, values) - (ofValues * ofValues / values.Length))
            / (Spans.Dot(slopes, slopes) - (ofSlopes * ofSlopes / values.Length)));
    }
}
