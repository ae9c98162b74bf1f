namespace Sbs.Models;

/// <summary>
/// Slice sampling along the axes, which finds its own scale at every point. Its draws only shape and check the start,
/// so its widths may go on adapting.
/// </summary>
internal static class SliceChains
{
    /// <summary>The thinned later draws of one chain from each seed.</summary>
    public static Cloud Run(Objective objective, Reals[] seeds, Key key, Execution execution)
    {
        int sweeps = Math.Clamp(128_000 / seeds.Length / seeds[0].Length, 30, 12_800 / seeds.Length);
        int thinning = 1 + (sweeps * seeds.Length / 6000);
        Reals[] Chain(int chain) => Wander(objective, seeds[chain], key.Split(chain).Open(), execution.Cancellation)
            .Take(sweeps)
            .Where((_, sweep) => sweep >= sweeps / 4 && sweep % thinning == 0)
            .ToArray();
        Reals[] draws = [.. execution.Map(seeds.Length, Chain).SelectMany(chain => chain)];
        return Cloud.Of(draws, Weights.Equal(draws.Length).Values);
    }

    private static IEnumerable<Reals> Wander(Objective objective, Reals point, RandomSource random, CancellationToken cancellation)
    {
        double[] widths = objective.Scales(point);
        double height = objective.At(point);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int axis = 0; axis < widths.Length; axis++)
            {
                double level = height + Math.Log(random.Uniform());
                double left = -widths[axis] * random.Uniform();
                double right = left + widths[axis];
                double At(double step) => objective.At(Objective.Along(point, axis, step));
                for (int doubling = 0; doubling < 60 && (At(left) > level || At(right) > level); doubling++)
                {
                    (left, right) = random.Index(2) == 0 ? ((2 * left) - right, right) : (left, (2 * right) - left);
                }

                for (int shrinking = 0; shrinking < 100; shrinking++)
                {
                    double step = left + (random.Uniform() * (right - left));
                    double reached = At(step);
                    if (reached > level)
                    {
                        point = Objective.Along(point, axis, step);
                        height = reached;
                        widths[axis] = (0.7 * widths[axis]) + (1.5 * Math.Abs(step));
                        break;
                    }

                    (left, right) = step < 0 ? (step, right) : (left, step);
                }
            }

            yield return point;
        }
    }
}
