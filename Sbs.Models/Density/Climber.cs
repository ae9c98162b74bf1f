namespace Sbs.Models;

/// <summary>
/// BFGS with backtracking, restarted on fresh scales. Math.NET's minimiser throws when it meets −∞ or a line search
/// fails, and both are routine for a density with a boundary or bad scaling.
/// </summary>
internal static class Climber
{
    public static (Reals Point, double Height) Climb(Objective objective, Reals start, CancellationToken cancellation)
    {
        var (point, height) = (start, objective.At(start));
        for (int restart = 0; restart < 12 && double.IsFinite(height); restart++)
        {
            double before = height;
            (point, height) = Bfgs(objective, point, height, objective.Scales(point), cancellation);
            if (height - before < 1e-3)
            {
                break;
            }
        }

        return (point, height);
    }

    private static (Reals Point, double Height) Bfgs(
        Objective objective, Reals point, double height, double[] scales, CancellationToken cancellation)
    {
        int size = point.Length;
        double[] inverse = Spans.Tabulate(size * size, cell => cell % (size + 1) == 0 ? 1.0 : 0);
        double[] slopes = objective.Slopes(point, scales);
        double[] Times(double[] vector) => Spans.Tabulate(size, row => Spans.Dot(vector, inverse.AsSpan(row * size)));
        for (int iteration = 0; iteration < 25 + (3 * size); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] step = Times(slopes);
            double promised = Spans.Dot(step, slopes), length = 1;
            var from = point;
            Reals Stepped(double by) => Spans.Tabulate(size, axis => from[axis] + (by * step[axis] * scales[axis])).AsImmutable();
            double reached = promised > 1e-9 ? objective.At(Stepped(length)) : height;
            while (promised > 1e-9 && !(reached >= height + (1e-4 * length * promised)) && length > 1e-12)
            {
                length /= 4;
                reached = objective.At(Stepped(length));
            }

            if (!(reached > height))
            {
                break;
            }

            (point, height) = (Stepped(length), reached);
            Spans.Scale(step, length);
            double[] change = slopes;
            slopes = objective.Slopes(point, scales);
            Spans.AddScaled(change, -1, slopes);
            double curvature = Spans.Dot(step, change);
            if (curvature > 1e-12)
            {
                double[] bent = Times(change);
                double weight = (1 + (Spans.Dot(change, bent) / curvature)) / curvature;
                for (int row = 0; row < size; row++)
                {
                    Spans.AddScaled(inverse.AsSpan(row * size, size), (weight * step[row]) - (bent[row] / curvature), step);
                    Spans.AddScaled(inverse.AsSpan(row * size, size), -step[row] / curvature, bent);
                }
            }
        }

        return (point, height);
    }
}
