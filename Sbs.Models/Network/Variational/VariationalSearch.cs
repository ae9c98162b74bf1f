namespace Sbs.Models;

/// <summary>
/// The best variational fit for each g, from a spectral clustering and from splits and merges of its neighbours. Each step is
/// taken when it is first needed, and is stored, so a search that was stopped goes on from there.
/// </summary>
internal sealed class VariationalSearch
{
    private readonly PairDesign design;
    private readonly Execution execution;
    private readonly Lazy<VariationalEm> em;
    private readonly Func<int, BlockSampler> samplerFor;

    /// <summary>For each g from 1, the fit on the way up by splits, and the best after the way down by merges.</summary>
    private readonly Lazy<BlockVariational>[] grown, best;

    public VariationalSearch(Func<int, BlockSampler> samplerFor, int most, Key key, Execution execution)
    {
        (this.samplerFor, design, this.execution) = (samplerFor, samplerFor(most).Design, execution);
        em = new(() => new(design, samplerFor(most).Prior, execution.Cancellation));
        Lazy<BlockVariational> Step(string name, int position, Func<int, BlockVariational> fit, int groups) => new(() =>
            execution.Recall(Shelf.Approximation(Invariant.Say($"search-{name}{groups}")), BlockVariational.Codec, () =>
            {
                var found = fit(groups);
                execution.Report("searching for groups", position / Math.Max(1, (2.0 * most) - 2));
                return found;
            }));

        var residuals = new Lazy<Residuals>(() => new(design, 1, new byte[design.Size], Best(1).Beta, Best(1).Alpha));
        var embedding = new Lazy<Spectrum>(() => new(design, residuals.Value, most, key.Open(), execution.Cancellation));
        BlockVariational Grow(int groups) => groups == 1
            ? BestFrom([new byte[design.Size]], 1, null)
            : Grown(groups, residuals.Value, embedding.Value, key.Split(groups).Open());
        grown = Spans.Tabulate(most, index => Step("up", index + 1, Grow, index + 1));
        best = Spans.Tabulate(most, index =>
            index == 0 || index == most - 1 ? grown[index] : Step("down", (2 * most) - index - 1, Merged, index + 1));
    }

    public BlockVariational Best(int groups) => best[groups - 1].Value;

    private BlockVariational Grown(int groups, Residuals residuals, Spectrum embedding, RandomSource random)
    {
        var smaller = grown[groups - 2].Value;
        byte[] labels = smaller.Labels();
        bool[] Bisect(int[] members) => residuals.Bisect(members, random, Spectrum.Iterations(members.Length) / 3);
        byte[][] splits = Spans.Tabulate(groups - 1, group => Spectrum.Split(labels, group, groups - 1, Bisect));
        return BestFrom([embedding.Cluster(groups, random), labels, .. splits], groups, smaller);
    }

    private BlockVariational Merged(int groups)
    {
        var (larger, rival) = (Best(groups + 1), grown[groups - 1].Value);
        var merged = BestFrom([.. Merges(larger)], groups, larger);
        return merged.Bound > rival.Bound ? merged : rival;
    }

    /// <summary>The labellings that join the three pairs of groups whose effects are most alike.</summary>
    private IEnumerable<byte[]> Merges(BlockVariational fit)
    {
        byte[] labels = fit.Labels();
        int[] sizes = Spans.Tabulate(fit.Groups, group => labels.AsSpan().Count((byte)group));
        return Enumerable.Range(0, fit.Groups)
            .SelectMany(gone => Enumerable.Range(0, gone).Select(host => (Gone: gone, Host: host)))
            .OrderBy(pair => Math.Min(sizes[pair.Gone], sizes[pair.Host]) * design.GroupDistance(fit.Alpha, sizes, pair.Gone, pair.Host))
            .Take(3)
            .Select(pair => Array.ConvertAll(labels, label => Merged(label, pair.Gone, pair.Host)));

        static byte Merged(byte label, int gone, int host)
        {
            int closedUp = label > gone ? label - 1 : label;
            return (byte)(label == gone ? host : closedUp);
        }
    }

    /// <summary>A few iterations from each labelling, and then many from the best. Large networks get fewer.</summary>
    private BlockVariational BestFrom(byte[][] labellings, int groups, BlockVariational? neighbour)
    {
        double work = design.Strata is { } strata
            ? ((design.Ties[0].Count + (10.0 * design.Size) + ((double)strata.Count * strata.Count)) * design.Sides)
                + (10.0 * strata.PatternCount * design.Blocks(groups))
            : design.PairCount + 1;
        int most = (int)Math.Clamp((design.Strata is null ? 2e7 : 1.5e6) / work, 12, 300);
        int few = Math.Clamp(most / 8, 3, design.Strata is null ? 15 : 8);
        var tried = execution.Map(labellings.Length, index =>
            em.Value.Steps(em.Value.From(samplerFor(groups), labellings[index], neighbour), few).Last());
        return em.Value.Steps(tried.MaxBy(fit => fit.Bound)!, most).Last();
    }
}
