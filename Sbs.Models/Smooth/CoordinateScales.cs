namespace Sbs.Models;

/// <summary>Finds each coordinate's scale from a few gradients in all, by balancing the rows of the Hessian (Ruiz, 2001).</summary>
internal static class CoordinateScales
{
    private const int Probes = 3, MostRounds = 10;

    /// <summary>The length of a probe, in scales. It is long enough to feel a kink.</summary>
    private const double Reach = 0.1;

    /// <summary>The most by which a round shrinks a scale, and by which it widens one.</summary>
    private const double MostShrinking = 1e-3, MostWidening = 10;

    /// <summary>About the conditional sds at a point, from a guess at them; null if some are too small to be measured.</summary>
    public static double[]? Scales(ConditionalDensity density, double[] point, double[] guess)
    {
        int size = point.Length;
        double[] scales = [.. guess], slopes = new double[size], moved = new double[size], there = new double[size];
        bool isMeasured = false;
        for (int round = density.Slopes(point, slopes) ? 0 : MostRounds, changed = size; round < MostRounds && changed > 0; round++)
        {
            // The same signs in every round and at every point, so that they add no noise to a comparison.
            var (random, bends, isFinite) = (new Key(0).Open(), new double[size], true);
            for (int probe = 0; probe < Probes; probe++)
            {
                for (int axis = 0; axis < size; axis++)
                {
                    moved[axis] = point[axis] + (scales[axis] * (random.Index(2) == 0 ? Reach : -Reach));
                }

                isFinite &= density.Slopes(moved, there);
                for (int axis = 0; axis < size; axis++)
                {
                    bends[axis] += Math.Pow((there[axis] - slopes[axis]) * scales[axis] / Reach, 2) / Probes;
                }
            }

            (changed, isMeasured) = (0, true);
            for (int axis = 0; axis < size; axis++)
            {
                // Where the density is straight, a step that changes it by a few is the only scale that there is.
                double widest = Math.Clamp(3 / Math.Abs(slopes[axis] * scales[axis]), 1, MostWidening);
                double factor = Math.Clamp(1 / Math.Sqrt(Math.Sqrt(bends[axis])), MostShrinking, bends[axis] > 0 ? MostWidening : widest);
                factor = isFinite && factor > 0 ? factor : 1 / MostWidening;
                changed += factor is < 0.5 or > 2 ? 1 : 0;
                isMeasured &= factor > 2 * MostShrinking && isFinite;
                scales[axis] = Math.Max(scales[axis] * factor, Math.Max(1e-13 * Math.Abs(point[axis]), 1e-100));
            }
        }

        return isMeasured ? scales : null;
    }
}
