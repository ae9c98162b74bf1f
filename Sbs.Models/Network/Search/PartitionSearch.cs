using System.Collections.Concurrent;

namespace Sbs.Models;

/// <summary>
/// The scouts' searches for the basins that hold the posterior. A scout climbs from several starts until two reach the same height. Its
/// first start is its own best partition with one group fewer, so the scouts stay independent of each other through all g.
/// </summary>
/// <param name="samplerFor">The model with any number of groups.</param>
/// <param name="variational">The variational fit with any number in the range or below it.</param>
/// <param name="range">The numbers of groups that are fitted.</param>
/// <param name="key">The source of all searches.</param>
/// <param name="execution">Stores each search, and ends it.</param>
internal sealed class PartitionSearch(
    Func<int, BlockSampler> samplerFor, Func<int, BlockVariational> variational, GroupRange range, Key key, Execution execution)
{
    /// <summary>Climbs that end within this many nats, beyond their noise, have found the same height.</summary>
    private const double Agreement = 2;

    /// <summary>Basins are kept in proportion to their mass to this power, since a score may be off by some nats.</summary>
    private const double Flattening = 0.4;

    /// <summary>A basin that scores this many nats below the best is not worth weighing.</summary>
    private const double Negligible = 12;

    /// <summary>From this many nodes on, random labels are so near the state without groups that sweeps cannot leave it.</summary>
    private const int FewestForSpectrum = 1000;

    private readonly ConcurrentDictionary<(int Groups, int Scout), Lazy<BlockState[]>> searches = [];

    /// <summary>States in each basin that a scout finds worth weighing, the best first. The usual width is 1.</summary>
    public BlockState[] Seeds(int groups, int scout, double width) => searches.GetOrAdd((groups, scout), _ => new(() =>
    {
        var codec = BlockState.Codec(samplerFor(groups).Design);
        return execution.Recall<BlockState[]>(
            Shelf.Approximation(Invariant.Say($"basins-g{groups}-scout{scout}")),
            new(states => UnitRecord.Of(states.Select(codec.ToNumbers)), record => Array.ConvertAll(record.Arrays(), codec.FromNumbers.Invoke)),
            () => Search(groups, scout, width, key.Split(groups).Split(scout).Open()));
    })).Value;

    private BlockState[] Search(int groups, int scout, double width, RandomSource random)
    {
        var sampler = samplerFor(groups);
        if (groups == 1)
        {
            return [FromVariational(1, random)];
        }

        var effort = BlockEffort.Of(sampler.Design, groups);
        var hopping = new BasinHopping(sampler, samplerFor(groups + 1), random, execution.Cancellation);
        long budget = (long)(width * effort.SearchSweeps);
        int patience = (int)Math.Ceiling(Math.Sqrt(width) * effort.Patience), needed = groups > 5 || width >= 4 ? 3 : 2;
        List<ScoredState> summits = [];
        var kept = new PriorityQueue<ScoredState, double>();
        void Visit(ScoredState found)
        {
            // The highest by score plus Gumbel noise are a weighted draw without replacement.
            kept.Enqueue(found, (BlockEffort.K("flat", Flattening) * found.Score) - Math.Log(-Math.Log(random.Uniform())));
            if (kept.Count >= effort.Seeds)
            {
                kept.Dequeue();
            }
        }

        bool IsSettled() => summits.MaxBy(summit => summit.Score) is { } best
            && summits.Count(summit => summit.Score > best.Score - Agreement - (2 * (summit.Noise + best.Noise))) >= needed;
        foreach (var start in Starts(groups, scout, width, hopping, random))
        {
            summits.Add(hopping.Climb(start, patience, budget, Visit));
            if (IsSettled() || (hopping.Sweeps >= budget && summits.Count >= 2))
            {
                break;
            }
        }

        var top = summits.MaxBy(summit => summit.Score)!;
        var near = kept.UnorderedItems.Select(item => item.Element).Where(found => found.Score > top.Score - Negligible - (3 * top.Noise));
        return [top.State, .. near.Select(found => found.State)];
    }

    /// <summary>Only the first scout begins at the variational fit, so that agreement between scouts is evidence, and not an echo.</summary>
    private IEnumerable<BlockState> Starts(int groups, int scout, double width, BasinHopping hopping, RandomSource random)
    {
        var (sampler, single) = (samplerFor(groups), variational(1));
        var design = sampler.Design;
        if (scout == 0)
        {
            yield return FromVariational(groups, random);
        }

        if (groups > Math.Max(2, range.First) && scout < BlockEffort.Of(design, groups - 1).Scouts)
        {
            yield return hopping.Grow(Seeds(groups - 1, scout, width)[0]);
        }

        var spectrum = new Lazy<Spectrum>(() =>
            new(design, new(design, 1, new byte[design.Size], single.Beta, single.Alpha), groups, random, execution.Cancellation));
        for (int start = 0; ; start++)
        {
            yield return start % 3 == (design.Size < FewestForSpectrum ? 2 : 0)
                ? sampler.Complete(spectrum.Value.Cluster(groups, random), single.Beta, random)
                : hopping.Anneal(single.Beta, BlockEffort.Of(design, groups).Scaled(60, 20));
        }
    }

    private BlockState FromVariational(int groups, RandomSource random) =>
        samplerFor(groups).Complete(variational(groups).Labels(), variational(groups).Beta, random);
}
