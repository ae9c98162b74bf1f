namespace Sbs.Models;

/// <summary>One search for the basins with g groups: climbs from several starts, until two of them end at the same height.</summary>
/// <param name="samplerFor">The model with any number of groups.</param>
/// <param name="groups">g.</param>
/// <param name="width">Scales the effort; 1 is the usual.</param>
/// <param name="random">The search's own stream.</param>
/// <param name="cancellation">Ends it.</param>
internal sealed class Scout(
    Func<int, BlockSampler> samplerFor, int groups, double width, RandomSource random, CancellationToken cancellation)
{
    /// <summary>Basins are kept in proportion to their mass to this power, since a score may be off by some nats.</summary>
    private const double Flattening = 0.4;

    /// <summary>A climb that ends this many nats below the best is not worth weighing.</summary>
    private const double Negligible = 8;

    /// <summary>From this many nodes on, random labels are so near the state without groups that sweeps may never leave it.</summary>
    private const int FewestForSpectrum = 1000;

    private readonly BlockSampler sampler = samplerFor(groups);
    private readonly BlockEffort effort = BlockEffort.Of(samplerFor(groups).Design, groups);
    private readonly BasinHopping hopping = new(samplerFor(groups), samplerFor(groups + 1), random, cancellation);

    /// <summary>States in each basin that is worth weighing, the best first.</summary>
    /// <param name="single">The variational fit with one group.</param>
    /// <param name="variational">The one with g, if the search is to begin there.</param>
    /// <param name="smaller">The same scout's best state with one group fewer, if it has one.</param>
    /// <param name="toured">The summits with g groups on its <see cref="Ladder"/>.</param>
    /// <param name="earlier">What it has found with g so far.</param>
    public ScoredState[] Search(
        BlockVariational single, BlockVariational? variational, BlockState? smaller, ScoredState[] toured, ScoredState[] earlier)
    {
        if (groups == 1)
        {
            return [new(sampler.Complete(single.Labels(), single.Beta, random), 0, 0)];
        }

        long budget = (long)(width * effort.SearchSweeps);
        int patience = (int)Math.Ceiling(Math.Sqrt(width) * effort.Patience);
        List<ScoredState[]> climbs = [];
        ScoredState Best() => climbs.Select(climb => climb[0]).MaxBy(summit => summit.Score)!;
        foreach (var start in Starts(single, variational, smaller))
        {
            climbs.Add(Climb(start, patience, budget));
            bool agree = climbs.Count(climb => climb[0].Reaches(Best())) >= 2;
            if (climbs.Count >= Math.Max(2, Math.Sqrt(width) * effort.Climbs) && (agree || hopping.Sweeps >= budget))
            {
                break;
            }
        }

        climbs.AddRange(toured.Select(summit => new[] { summit }));
        var top = earlier.Take(1).Append(Best()).MaxBy(summit => summit.Score)!;
        bool Counts(ScoredState found, double slack) => found.Score > top.Score - (slack * Negligible) - (3 * top.Noise);
        var worthy = climbs.Where(climb => Counts(climb[0], 1)).SelectMany(climb => climb.Concat(Drift(climb[0])));
        return [top, .. worthy.Concat(earlier).Where(found => Counts(found, 1.5))];
    }

    /// <summary>The summit, and then some of the basins on the way.</summary>
    private ScoredState[] Climb(BlockState start, int patience, long budget)
    {
        var kept = new PriorityQueue<ScoredState, double>();
        var summit = hopping.Climb(start, patience, budget, found =>
        {
            // The highest by score plus Gumbel noise are a weighted draw without replacement.
            kept.Enqueue(found, (Flattening * found.Score) - Math.Log(-Math.Log(random.Uniform())));
            if (kept.Count > effort.SeedsPerClimb)
            {
                kept.Dequeue();
            }
        });
        return [summit, .. kept.UnorderedItems.Select(item => item.Element)];
    }

    /// <summary>Scores understate a broad region, which plain sweeps from a summit enter as often as its mass deserves.</summary>
    private IEnumerable<ScoredState> Drift(ScoredState summit)
    {
        for (int seed = 0; effort.IsThorough && seed < effort.SeedsPerClimb; seed++)
        {
            cancellation.ThrowIfCancellationRequested();
            yield return summit = summit with { State = sampler.Sweep(summit.State, 1, backwards: false, random, effort.DriftSweeps) };
        }
    }

    private IEnumerable<BlockState> Starts(BlockVariational single, BlockVariational? variational, BlockState? smaller)
    {
        var design = sampler.Design;
        if (variational is not null)
        {
            yield return sampler.Complete(variational.Labels(), variational.Beta, random);
        }

        if (smaller is not null)
        {
            yield return hopping.Grow(smaller);
        }

        var spectrum = new Lazy<Spectrum>(() =>
            new(design, new(design, 1, new byte[design.Size], single.Beta, single.Alpha), groups, random, cancellation));
        for (int start = 0; ; start++)
        {
            if (smaller is not null && start % 3 == 2)
            {
                yield return hopping.Grow(smaller);
            }

            yield return (design.Size < FewestForSpectrum ? start % 4 == 3 : start % 4 < 3)
                ? sampler.Complete(spectrum.Value.Cluster(groups, random), single.Beta, random)
                : hopping.Anneal(single.Beta);
        }
    }
}
