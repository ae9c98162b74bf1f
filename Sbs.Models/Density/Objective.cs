namespace Sbs.Models;

/// <summary>A log density on free coordinates, with its derivatives along the axes of a frame.</summary>
/// <param name="logDensity">May be −∞, and away from the posterior even NaN.</param>
/// <param name="gradient">The user's gradient; without one, differences are taken.</param>
internal sealed class Objective(Func<Reals, double> logDensity, AddGradient? gradient)
{
    /// <summary>The optimiser wanders far from the posterior, so anything that is not finite counts as impossible.</summary>
    public double At(Reals point)
    {
        double value = point.All(double.IsFinite) ? logDensity(point) : double.NaN;
        return double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    public static Reals Along(Reals point, int axis, double step) => point.SetItem(axis, point[axis] + step);

    /// <summary>For each coordinate, the step over which the log density bends by about 1: its conditional sd near a mode.</summary>
    public double[] Scales(Reals point)
    {
        double height = At(point);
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
                if (bend is > 0.3 and < 3)
                {
                    return step / Math.Sqrt(bend);
                }

                (tooShort, tooLong) = bend < 1 ? (step, tooLong) : (tooShort, step);
                bool bracketed = tooShort > 0 && double.IsFinite(tooLong);
                step = bracketed ? Math.Sqrt(tooShort * tooLong) : step * Math.Clamp(1 / Math.Sqrt(bend), 0.1, 10);
            }

            return step;
        });
    }

    /// <summary>The gradient in units of <paramref name="scales"/>.</summary>
    public double[] Slopes(Reals point, double[] scales)
    {
        var slopes = new double[point.Length];
        gradient?.Invoke(point, 1, slopes);
        for (int axis = 0; axis < slopes.Length; axis++)
        {
            double slope = gradient is null ? Difference(point, axis, scales[axis]) : slopes[axis] * scales[axis];
            slopes[axis] = double.IsFinite(slope) ? slope : 0;
        }

        return slopes;
    }

    /// <summary>The first coordinate where the user's gradient disagrees with differences of the density.</summary>
    public (int Axis, double Given, double Expected)? FindWrongSlope(Reals point)
    {
        double[] scales = Scales(point), given = new double[point.Length];
        gradient?.Invoke(point, 1, given);
        double noise = 1e-10 * Math.Abs(At(point));
        for (int axis = 0; axis < given.Length && gradient is not null; axis++)
        {
            double expected = Difference(point, axis, scales[axis]);
            bool agrees = Math.Abs((given[axis] * scales[axis]) - expected) <= noise + (1e-3 * (1 + Math.Abs(expected)));
            if (double.IsFinite(expected) && !agrees)
            {
                return (axis, given[axis], expected / scales[axis]);
            }
        }

        return null;
    }

    /// <summary>The gradient and the negated Hessian in a frame's standard coordinates; not finite at the edge of the support.</summary>
    public (double[] Slopes, double[] Curvature) Derivatives(Ellipse frame, double step, Execution execution)
    {
        int size = frame.Dimension;
        double height = At(frame.Centre);
        double Rise(int first, int second, double length)
        {
            var direction = new double[size];
            direction[first] = direction[second] = length;
            return At(frame.Colour(direction)) - height;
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

    private double Difference(Reals point, int axis, double scale) =>
        (At(Along(point, axis, 1e-4 * scale)) - At(Along(point, axis, -1e-4 * scale))) / 2e-4;
}
