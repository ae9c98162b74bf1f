namespace Sbs.Models;

/// <summary>Draws new ties from a state of the block model, on the same nodes and with the same pairs missing.</summary>
internal static class TieSimulation
{
    /// <summary>On the sparse path it costs no more than the ties that it draws. A count stops at the largest that can be read.</summary>
    public static Network Draw(BlockSampler sampler, BlockState state, RandomSource random)
    {
        var (design, network) = (sampler.Design, sampler.Design.Network);
        var drawn = design.Strata is { } strata ? ByStrata(sampler, strata, state, random) : ByPair(sampler, state, random);
        ListedPair[] ties = [.. drawn.Where(pair => design.Gaps[0].IndexOf(pair.From, pair.To) < 0)];
        var listed = ties.Concat(design.Directed ? [] : ties.Select(pair => pair.Reversed)).Concat(design.Gaps[0].Pairs());
        return new([.. network.Nodes], design.Directed, TieLists.Of(design.Size, listed), network.NodeTable, network.PairTable)
        {
            HasCounts = network.HasCounts,
            Unseen = network.Unseen,
        };
    }

    private static int Capped(double count) => (int)Math.Min(count, TieValues.MostCount);

    private static IEnumerable<ListedPair> ByPair(BlockSampler sampler, BlockState state, RandomSource random)
    {
        var (design, linear) = (sampler.Design, new double[sampler.Design.Size]);
        for (int from = 0; from < design.Size; from++)
        {
            design.Grid.Linear(0, from, state.Beta.AsSpan(), linear);
            for (int to = 0; to < (design.Directed ? design.Size : from); to++)
            {
                double eta = linear[to] + state.Alpha[design.Block(state.Labels[from], state.Labels[to], sampler.Groups)];
                if (design.Family.Draw(1, eta, 0, random) is > 0 and var count)
                {
                    yield return new(from, to, Capped(count));
                }
            }
        }
    }

    /// <summary>The pairs between two sets of like nodes share one law, so the gaps between their ties are geometric.</summary>
    private static IEnumerable<ListedPair> ByStrata(BlockSampler sampler, NodeStrata strata, BlockState state, RandomSource random)
    {
        var (design, linear) = (sampler.Design, new double[strata.PatternCount]);
        design.Linear(state.Beta.AsSpan(), linear);
        int[][] sets = [.. strata.Members.SelectMany(nodes => nodes.GroupBy(node => state.Labels[node]).Select(set => set.ToArray()))];
        foreach (var (senders, receivers) in sets.SelectMany(first => sets.Select(second => (first, second))))
        {
            double eta = linear[strata.Pattern(0, senders[0], receivers[0])]
                + state.Alpha[design.Block(state.Labels[senders[0]], state.Labels[receivers[0]], sampler.Groups)];

            // A pair is tied if an arrival comes within this time, and its count is the number of arrivals.
            double time = design.Family.IsLogistic ? Spans.Softplus(eta) : design.Family.Mean(eta), pair = -1;
            while (time > 0 && -Math.Log(random.Uniform()) / time is var wait
                && (pair += Math.Floor(wait) + 1) < (double)senders.Length * receivers.Length)
            {
                var (from, to) = (senders[(long)pair / receivers.Length], receivers[(long)pair % receivers.Length]);
                if (design.Directed ? from != to : to < from)
                {
                    double later = design.Family.IsLogistic ? 0 : design.Family.Draw(1, Math.Log(time * (1 - (wait % 1))), 0, random);
                    yield return new(from, to, Capped(1 + later));
                }
            }
        }
    }
}
