namespace Sbs.Models;

/// <summary>A log density on free coordinates that is safe to wander on, with its derivatives along the axes of a frame.</summary>
/// <param name="logDensity">May be −∞, and away from the posterior even NaN or +∞.</param>
/// <param name="gradient">The user's gradient; without one, differences are taken.</param>
internal sealed class Objective(Func<Reals, double> logDensity, AddGradient? gradient)
{
    /// <summary>The share of its size by which a log density may be off through rounding, with a wide margin.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The step of a difference, in units of the coordinate's scale, unless rounding calls for a longer one.</summary>
    private const double ShortStep = 1e-4;

    /// <summary>The share by which a gradient may differ from differences.</summary>
    private const double SlopeTolerance = 1e-3;

    private long failures;

    /// <summary>How often the density has been NaN or has overflowed. A sum, so the order of the calls does not matter.</summary>
    public long Failures => Interlocked.Read(ref failures);

    public static Reals Along(Reals point, int axis, double step) => point.SetItem(axis, point[axis] + step);

    /// <summary>The point at a share of the way from one to another.</summary>
    public static Reals Between(Reals from, Reals to, double share) =>
        Spans.Tabulate(from.Length, axis => from[axis] + (share * (to[axis] - from[axis]))).AsImmutable();

    /// <summary>A search wanders far from the posterior, so a point where the density fails counts as impossible.</summary>
    public double At(Reals point)
    {
        double value = Unguarded(point);
        if (value < double.PositiveInfinity)
        {
            return value;
        }

        Interlocked.Increment(ref failures);
        return double.NegativeInfinity;
    }

    /// <summary>
    /// Numbers that cost many evaluations, from the run's store if they are there, so that an interrupted search loses one stage at most.
    /// The failures that the stage met are stored with it, and count the same either way.
    /// </summary>
    /// <param name="stage">Its name.</param>
    /// <param name="key">Tells it from other stages of that name.</param>
    /// <param name="execution">The store.</param>
    /// <param name="compute">Works on the objective that it is given.</param>
    public double[][] Recall(string stage, Key key, Execution execution, Func<Objective, double[][]> compute)
    {
        var own = new Objective(logDensity, gradient);
        double[][] arrays = execution.Recall<double[][]>(
            Shelf.Approximation(Invariant.Say($"model-{stage}-{key.Seed:x16}")),
            new(numbers => UnitRecord.Of(numbers), record => record.Arrays()),
            () => [.. compute(own), [own.Failures]]);
        Interlocked.Add(ref failures, (long)arrays[^1][0]);
        return arrays[..^1];
    }

    /// <summary>The density with its failures: NaN, or +∞ for an overflow.</summary>
    public double Unguarded(Reals point)
    {
        try
        {
            return double.IsFinite(Spans.Sum(point.AsSpan())) ? logDensity(point) : double.NegativeInfinity;
        }
        catch (OverflowException)
        {
            return double.PositiveInfinity;
        }
    }

    /// <summary>For each coordinate, the step over which the log density bends by about 1: its conditional sd near a mode.</summary>
    public double[] Scales(Reals point)
    {
        double height = At(point);

        // Far down a slope a bend of 1 is lost in rounding, so a greater one is measured.
        double wanted = Math.Max(1, 1e3 * Rounding * Math.Abs(height));
        return Spans.Tabulate(point.Length, axis =>
        {
            double step = 0.1 * (1 + (1e-3 * Math.Abs(point[axis])));
            double tooShort = 0;
            double tooLong = double.PositiveInfinity;
            for (int attempt = 0; attempt < 40 && tooLong > 1.5 * tooShort; attempt++)
            {
                double up = At(Along(point, axis, step)), down = At(Along(point, axis, -step));

                // At the edge of the support, the fall on the side that is left must serve.
                double bend = double.IsFinite(up + down) ? Math.Abs((2 * height) - up - down) : 2 * Math.Abs(height - Math.Max(up, down));
                if (bend / wanted is > 0.3 and < 3)
                {
                    return step / Math.Sqrt(bend);
                }

                (tooShort, tooLong) = bend < wanted ? (step, tooLong) : (tooShort, step);
                bool bracketed = tooShort > 0 && double.IsFinite(tooLong);
                step = bracketed ? Math.Sqrt(tooShort * tooLong) : step * Math.Clamp(Math.Sqrt(wanted / bend), 0.01, 10);
            }

            return step / Math.Sqrt(wanted);
        });
    }

    /// <summary>The gradient in units of <paramref name="scales"/>, at a point of this height.</summary>
    public double[] Slopes(Reals point, double height, double[] scales)
    {
        var slopes = new double[point.Length];
        gradient?.Invoke(point, 1, slopes);
        double step = StepAt(height);
        for (int axis = 0; axis < slopes.Length; axis++)
        {
            double slope = (gradient is null ? Difference(point, axis, step * scales[axis]) : slopes[axis]) * scales[axis];
            slopes[axis] = double.IsFinite(slope) ? slope : 0;
        }

        return slopes;
    }

    /// <summary>
    /// The first coordinate where the user's gradient disagrees with differences of the density. Differences are believed only where
    /// two of unlike length agree, which they do not at a kink or where rounding spoils them.
    /// </summary>
    public (int Axis, double Given, double Expected)? FindWrongSlope(Reals point)
    {
        if (gradient is null || At(point) is var height && !double.IsFinite(height))
        {
            return null;
        }

        double[] scales = Scales(point), given = new double[point.Length];
        gradient(point, 1, given);
        double step = StepAt(height);
        for (int axis = 0; axis < given.Length; axis++)
        {
            double expected = Difference(point, axis, step * scales[axis]), coarse = Difference(point, axis, 7 * step * scales[axis]);
            double tolerance = (((Rounding * Math.Abs(height) / step) + SlopeTolerance) / scales[axis])
                + (SlopeTolerance * Math.Abs(expected));
            if (Math.Abs(coarse - expected) < tolerance / 4 && !(Math.Abs(given[axis] - expected) <= tolerance))
            {
                return (axis, given[axis], expected);
            }
        }

        return null;
    }

    /// <summary>The gradient and the negated Hessian in a frame's standard coordinates; not finite at the edge of the support.</summary>
    public (double[] Slopes, double[] Curvature) Derivatives(AffineMap frame, double step, Execution execution)
    {
        int size = frame.Dimension;
        double height = At(frame.Centre);
        double[][] axes = Spans.Tabulate(size, frame.Axis);
        double Rise(int first, int second, double length)
        {
            double[] point = [.. frame.Centre];
            Spans.AddScaled(point, length, axes[first]);
            Spans.AddScaled(point, first == second ? 0 : length, axes[second]);
            return At(point.AsImmutable()) - height;
        }

        double[] up = Spans.Tabulate(size, axis => Rise(axis, axis, step));
        double[] down = Spans.Tabulate(size, axis => Rise(axis, axis, -step));
        double[][] lower = execution.Map(size, row => Spans.Tabulate(row + 1, column => row == column
            ? -(up[row] + down[row]) / (step * step)
            : (up[row] + down[row] + up[column] + down[column] - Rise(row, column, step) - Rise(row, column, -step)) / (2 * step * step)));
        return (
            Spans.Tabulate(size, axis => (up[axis] - down[axis]) / (2 * step)),
            Spans.Tabulate(size * size, cell => lower[Math.Max(cell / size, cell % size)][Math.Min(cell / size, cell % size)]));
    }

    private static double StepAt(double height) => Math.Max(ShortStep, Math.Sqrt(Rounding * Math.Abs(height)));

    /// <summary>The divisor is the step as it was rounded.</summary>
    private double Difference(Reals point, int axis, double step)
    {
        Reals above = Along(point, axis, step), below = Along(point, axis, -step);
        return (At(above) - At(below)) / (above[axis] - below[axis]);
    }
}
