namespace Sbs.Models;

/// <summary>
/// Slice sampling along axes. It needs no proposal that covers the posterior, so it reaches what a start lacks. Its draws only shape
/// and check the start, and never enter a result.
/// </summary>
internal static class SliceChains
{
    /// <summary>The width of an interval, in sds. On a normal law an update then takes under three evaluations.</summary>
    private const double Width = 6;

    private const int MostDoublings = 60, MostShrinkings = 100;

    /// <summary>A chain along the coordinates, which finds its own scale wherever it goes.</summary>
    public static EvaluatedPoints Free(Objective objective, Reals seed, int sweeps, RandomSource random, CancellationToken cancellation)
    {
        double[] widths = objective.Scales(seed), point = [.. seed];
        double height = objective.At(seed);
        return Sweeps(sweeps, () =>
        {
            for (int axis = 0; axis < point.Length; axis++)
            {
                cancellation.ThrowIfCancellationRequested();
                Reals from = [.. point];
                (double step, height) = Update(by => objective.At(Objective.Along(from, axis, by)), height, widths[axis], true, random);
                point[axis] += step;
                widths[axis] = (0.7 * widths[axis]) + (1.5 * Math.Abs(step));
            }

            return ([.. point], height);
        });
    }

    /// <summary>A chain along the axes of a fitted law, where the posterior is straight and round as far as the law is right.</summary>
    public static EvaluatedPoints Guided(
        Objective objective, Frame frame, Reals seed, int sweeps, bool stepOut, RandomSource random, CancellationToken cancellation)
    {
        double LogTarget(Reals warped) => frame.Back(warped) is var (point, logJacobian) ? objective.At(point) - logJacobian : 0;
        var current = frame.Forward(seed);
        double level = LogTarget(current);
        return Sweeps(double.IsFinite(level) ? sweeps : 0, () =>
        {
            foreach (double[] axis in frame.Axes)
            {
                cancellation.ThrowIfCancellationRequested();
                Reals Moved(double by)
                {
                    double[] moved = [.. current];
                    Spans.AddScaled(moved, by, axis);
                    return moved.AsImmutable();
                }

                (double step, level) = Update(by => LogTarget(Moved(by)), level, Width, stepOut, random);
                current = Moved(step);
            }

            var (point, logJacobian) = frame.Back(current);
            return (point, level + logJacobian);
        });
    }

    /// <summary>The states after the first quarter of the sweeps.</summary>
    private static EvaluatedPoints Sweeps(int count, Func<(Reals Point, double Height)> sweep)
    {
        var states = Spans.Tabulate(count, _ => sweep())[(count / 4)..];
        return new(Array.ConvertAll(states, state => state.Point), Array.ConvertAll(states, state => state.Height));
    }

    /// <summary>One update along a line (Neal, 2003): the step, and the height there.</summary>
    private static (double Step, double Height) Update(
        Func<double, double> heightAt, double height, double width, bool stepOut, RandomSource random)
    {
        double level = height + Math.Log(random.Uniform());
        double left = -width * random.Uniform(), right = left + width;
        bool leftInside = stepOut && heightAt(left) > level, rightInside = stepOut && heightAt(right) > level;
        for (int doubling = 0; doubling < MostDoublings && (leftInside || rightInside); doubling++)
        {
            if (random.Index(2) == 0)
            {
                left -= right - left;
                leftInside = heightAt(left) > level;
            }
            else
            {
                right += right - left;
                rightInside = heightAt(right) > level;
            }
        }

        for (int shrinking = 0; shrinking < MostShrinkings; shrinking++)
        {
            double step = left + (random.Uniform() * (right - left)), reached = heightAt(step);
            if (reached >= level)
            {
                return (step, reached);
            }

            (left, right) = step < 0 ? (step, right) : (left, step);
        }

        return (0, height);
    }
}
