namespace Sbs.Models;

/// <summary>
/// One scout's tours up and down the numbers of groups. With groups to spare, new ones form that no hop could afford, so the best
/// partition with g groups is often a few merges below an easy one with more.
/// </summary>
/// <param name="samplerFor">The model with any number of groups.</param>
/// <param name="rungs">The numbers of groups that a tour passes.</param>
/// <param name="random">The tours' own stream.</param>
/// <param name="cancellation">Ends them.</param>
internal sealed class Ladder(Func<int, BlockSampler> samplerFor, GroupRange rungs, RandomSource random, CancellationToken cancellation)
{
    /// <summary>A tour turns this many groups above the last number that is wanted.</summary>
    public const int Overshoot = 2;

    /// <summary>The summit of every climb on the way, whatever its number of groups.</summary>
    /// <param name="beta">The coefficients of the fit with one group, where each tour begins.</param>
    /// <param name="width">Scales the effort; 1 is the usual.</param>
    public ScoredState[] Summits(double[] beta, double width) =>
        [.. Enumerable.Range(0, (int)Math.Ceiling(width * Effort(rungs.Last).Tours)).SelectMany(_ => Tour(beta))];

    /// <summary>From random labels on any rung to the top, and down again. Poor summits are followed too, so tours differ.</summary>
    private IEnumerable<ScoredState> Tour(double[] beta)
    {
        int groups = rungs.First + random.Index(rungs.Last - rungs.First + 1);
        var summit = Climb(groups, hopping => hopping.Anneal(beta));
        yield return summit;
        while (groups < rungs.Last)
        {
            yield return summit = Climb(++groups, hopping => hopping.Grow(summit.State));
        }

        while (groups > rungs.First)
        {
            yield return summit = Climb(--groups, hopping => hopping.Shrink(summit.State));
        }
    }

    private ScoredState Climb(int groups, Func<BasinHopping, BlockState> start)
    {
        var hopping = new BasinHopping(samplerFor(groups), samplerFor(groups + 1), random, cancellation);
        return hopping.Climb(start(hopping), Effort(groups).Patience, Effort(groups).SearchSweeps, _ => { });
    }

    private BlockEffort Effort(int groups) => BlockEffort.Of(samplerFor(groups).Design, groups);
}
