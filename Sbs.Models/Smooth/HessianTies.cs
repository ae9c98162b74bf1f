namespace Sbs.Models;

/// <summary>Where the Hessian is not zero. A tie that is missed costs time, and never makes a result wrong.</summary>
/// <param name="Neighbours">For each coordinate, the others that it is tied to, rising.</param>
internal sealed record HessianTies(int[][] Neighbours)
{
    /// <summary>Those of a dense matrix of 2,000 rows. Beyond that, a factor would cost more than it gains.</summary>
    private const long MostEntries = 4_000_000;

    /// <summary>A weaker tie, in the two coordinates' scales, is rounding.</summary>
    private const double Faint = 1e-9;

    /// <summary>Columns that tell whether there are too many.</summary>
    private const int Sampled = 16;

    public int Size => Neighbours.Length;

    /// <summary>Each tie once, as the earlier and the later coordinate.</summary>
    public IEnumerable<(int Earlier, int Later)> Pairs =>
        Neighbours.SelectMany((tied, later) => tied.TakeWhile(earlier => earlier < later).Select(earlier => (earlier, later)));

    public static HessianTies Of(int size, IEnumerable<(int, int)> pairs)
    {
        var lists = Spans.Tabulate(size, _ => new List<int>());
        foreach (var (one, other) in pairs)
        {
            lists[one].Add(other);
            lists[other].Add(one);
        }

        return new(Array.ConvertAll(lists, list => list.Distinct().Order().ToArray()));
    }

    /// <summary>Moves each coordinate in turn, and sees which slopes change: one gradient for each. Null if there are too many.</summary>
    /// <param name="open">Gives a workspace that holds the hubs.</param>
    /// <param name="near">A point. The ties are sought beside it, since at a mode or an origin some vanish by chance.</param>
    /// <param name="execution">Threads.</param>
    public static HessianTies? Find(Func<ConditionalDensity> open, Foothold near, Execution execution)
    {
        var (size, random, first) = (near.Point.Length, new Key(0).Open(), open());
        double[] point = Spans.Tabulate(size, axis => near.Point[axis] + (0.1 * near.Scales[axis] * random.Normal())),
        slopes = new double[size];
        point = first.Slopes(point, slopes) || !first.Slopes(near.Point, slopes) ? point : near.Point;
        var workspaces =
            new Pool<(ConditionalDensity Density, double[] Moved, double[] There)>(() => (open(), [.. point], new double[size]));
        int[] Column(int axis)
        {
            using var lease = workspaces.Rent();
            var (density, moved, there) = lease.Item;
            moved[axis] += 0.1 * near.Scales[axis];
            List<int> tied = [];
            for (int other = density.Slopes(moved, there) ? 0 : size; other < size; other++)
            {
                if (other != axis && Math.Abs(there[other] - slopes[other]) * near.Scales[other] > Faint)
                {
                    tied.Add(other);
                }
            }

            moved[axis] = point[axis];
            return [.. tied];
        }

        bool isTooDense = (long)size * size > MostEntries
            && (long)size * execution.Map(Sampled, index => Column(index * size / Sampled).Length)
                .Order().ElementAt(Sampled / 2) > MostEntries;
        int[][] columns = isTooDense ? [] : execution.Map(size, Column);
        return isTooDense || columns.Sum(column => (long)column.Length) > MostEntries
            ? null
            : Of(size, columns.SelectMany((column, axis) => column.Select(other => (axis, other))));
    }

    /// <summary>The ties among some coordinates, which are numbered anew.</summary>
    public HessianTies Among(int[] kept)
    {
        var places = kept.Index().ToDictionary(one => one.Item, one => one.Index);
        return new(Array.ConvertAll(kept, axis => Neighbours[axis].Where(places.ContainsKey).Select(other => places[other]).ToArray()));
    }

    /// <summary>The sets of coordinates that are tied to each other, however indirectly, and to no more.</summary>
    public IEnumerable<int[]> Blocks()
    {
        var seen = new bool[Size];
        for (int first = 0; first < Size; first++)
        {
            List<int> block = seen[first] ? [] : [first];
            seen[first] = true;
            for (int next = 0; next < block.Count; next++)
            {
                int[] fresh = Array.FindAll(Neighbours[block[next]], other => !seen[other]);
                Array.ForEach(fresh, other => seen[other] = true);
                block.AddRange(fresh);
            }

            if (block.Count > 0)
            {
                yield return [.. block];
            }
        }
    }

    /// <summary>
    /// Colours such that one gradient for each gives the whole Hessian: no coordinate has a neighbour of its own colour, or two of one
    /// lower colour (Gebremedhin, Manne and Pothen, 2005).
    /// </summary>
    public int[] Colours()
    {
        const long MostSteps = 50_000_000;
        if (Neighbours.Sum(tied => (long)tied.Length * tied.Length) > MostSteps)
        {
            return Spans.Tabulate(Size, axis => axis);
        }

        int[] colours = Spans.Tabulate(Size, _ => -1), barredFor = Spans.Tabulate(Size + 1, _ => -1);
        foreach (int axis in Enumerable.Range(0, Size).OrderByDescending(axis => Neighbours[axis].Length))
        {
            foreach (int tied in Neighbours[axis])
            {
                // The place after the last colour stands for none.
                barredFor[colours[tied] < 0 ? Size : colours[tied]] = axis;
                foreach (int beyond in Neighbours[tied])
                {
                    barredFor[colours[beyond] >= 0 && (colours[tied] < 0 || colours[beyond] < colours[tied]) ? colours[beyond] : Size] =
                        axis;
                }
            }

            colours[axis] = barredFor.AsSpan().IndexOfAnyExcept(axis);
        }

        return colours;
    }
}
