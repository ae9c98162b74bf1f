using System.Collections.Concurrent;

namespace Sbs.Models;

/// <summary>
/// The scouts' searches for the basins that hold the posterior, for each g. Scouts that end lower than another search again, until most
/// have reached the same height. They learn only that they fell short, never where the other was, so their agreement is evidence.
/// </summary>
/// <param name="samplerFor">The model with any number of groups.</param>
/// <param name="variational">The variational fit with any number in the range or below it.</param>
/// <param name="range">The numbers of groups that are fitted.</param>
/// <param name="key">The source of all searches.</param>
/// <param name="execution">Runs the scouts side by side, stores each search, and ends it.</param>
internal sealed class PartitionSearch(
    Func<int, BlockSampler> samplerFor, Func<int, BlockVariational> variational, GroupRange range, Key key, Execution execution)
{
    /// <summary>The share of the scouts that may stay below the best.</summary>
    private const double Stragglers = 0.15;

    private readonly ConcurrentDictionary<int, Lazy<ScoredState[][]>> searches = [];
    private readonly ConcurrentDictionary<int, Lazy<ScoredState[]>> tours = [];

    /// <summary>For each scout, states in the basins that it finds worth weighing, the best first. The usual width is 1.</summary>
    public ScoredState[][] Found(int groups, double width) => searches.GetOrAdd(groups, _ => new(() => Search(groups, width))).Value;

    /// <summary>The same with one group fewer; none if that number is not searched.</summary>
    public ScoredState[][] Below(int groups, double width) => groups > Math.Max(2, range.First) ? Found(groups - 1, width) : [];

    private ScoredState[][] Search(int groups, double width)
    {
        var (effort, codec) = (BlockEffort.Of(samplerFor(groups).Design, groups), ScoredState.Codec(samplerFor(groups).Design));
        var smaller = Below(groups, width);
        ScoredState[] Attempt(int scout, int attempt, ScoredState[] earlier) => execution.Recall(
            Shelf.Approximation(Invariant.Say($"basins-g{groups}-scout{scout}-attempt{attempt}")),
            codec,
            () => new Scout(samplerFor, groups, width, key.Split(groups).Split(scout).Split(attempt).Open(), execution.Cancellation).Search(
                variational(1),
                scout + attempt == 0 ? variational(groups) : null,
                smaller.ElementAtOrDefault(scout)?[0].State,
                attempt == 0 && effort.IsThorough ? Toured(scout, groups, width) : [],
                earlier));

        var found = execution.Map(effort.Scouts, scout => Attempt(scout, 0, []));
        for (int attempt = 1; attempt < effort.Attempts; attempt++)
        {
            var (before, number, best) = (found, attempt, found.Select(states => states[0]).MaxBy(summit => summit.Score)!);
            int[] behind = [.. Enumerable.Range(0, found.Length).Where(scout => !before[scout][0].Reaches(best))];
            if (behind.Length <= Stragglers * found.Length)
            {
                break;
            }

            found = execution.Map(found.Length, scout => behind.Contains(scout) ? Attempt(scout, number, before[scout]) : before[scout]);
        }

        return found;
    }

    /// <summary>One set of tours serves every g of the range that is searched thoroughly.</summary>
    private ScoredState[] Toured(int scout, int groups, double width)
    {
        var design = samplerFor(groups).Design;
        ScoredState[] Tours()
        {
            int[] served = Array.FindAll(range.ToArray(), each => BlockEffort.Of(design, each).IsThorough);
            var random = key.Split("tours").Split(scout).Open();
            return new Ladder(samplerFor, new(served[0], served[^1] + Ladder.Overshoot), random, execution.Cancellation)
                .Summits(variational(1).Beta, width);
        }

        string name = Shelf.Approximation(Invariant.Say($"tours-scout{scout}"));
        var summits = tours.GetOrAdd(scout, _ => new(() => execution.Recall(name, ScoredState.Codec(design), Tours))).Value;
        return Array.FindAll(summits, summit => summit.State.Alpha.Length == design.Blocks(groups));
    }
}
