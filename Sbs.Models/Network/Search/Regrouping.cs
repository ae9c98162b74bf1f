namespace Sbs.Models;

/// <summary>
/// Merges and splits of whole groups, on the chain of a search. The block effects are then drawn from their conditional fit.
/// </summary>
internal sealed class Regrouping(BlockSampler sampler, BlockChain chain, RandomSource random)
{
    /// <summary>The merges that are weighed with the block effects integrated out, when the best one is wanted.</summary>
    private const int WeighedMerges = 6;

    private readonly PairDesign design = sampler.Design;
    private readonly int groups = sampler.Groups;

    private int[] Sizes => chain.Partition.Sizes;

    private byte[] Labels => chain.Partition.Labels;

    /// <summary>Empties a group, as a rule a small one, into one that is like it. Returns the label that is free.</summary>
    public int MergeAny()
    {
        int freed = random.Category(Array.ConvertAll(Sizes, members => 1 / Math.Sqrt(members + 0.2)));
        Merge(freed, Others(freed).DefaultIfEmpty(freed).MinBy(host => Distance(freed, host) * Math.Exp(random.Normal())));
        chain.DrawEffects(random);
        return freed;
    }

    /// <summary>Makes the least harmful of the likely merges that do not join these two groups. Returns the label that is free.</summary>
    public int MergeBest(int first, int second)
    {
        if (Array.IndexOf(Sizes, 0) is >= 0 and var empty)
        {
            return empty;
        }

        double Harm((int Gone, int Host) pair) => Distance(pair.Gone, pair.Host) / ((1.0 / Sizes[pair.Gone]) + (1.0 / Sizes[pair.Host]));
        double Weigh((int Gone, int Host) pair)
        {
            int[] moved = Merge(pair.Gone, pair.Host);
            chain.SetEffects(chain.Laws().Modes);
            double height = chain.LogCollapsed();
            Array.ForEach(moved, node => chain.Move(node, pair.Gone));
            return height;
        }

        var pairs = Enumerable.Range(0, groups)
            .SelectMany(gone =>
                Others(gone).Where(host => (Sizes[host], host).CompareTo((Sizes[gone], gone)) > 0).Select(host => (gone, host)))
            .Where(pair => groups == 2 || (pair != (first, second) && pair != (second, first)));
        var (freed, host) = pairs.OrderBy(Harm).Take(WeighedMerges).ToArray().MaxBy(pair => Weigh(pair) + (2 * random.Normal()));
        Merge(freed, host);
        return freed;
    }

    /// <summary>Gives a free label to part of another group, by one of several rules. Returns that group.</summary>
    public int Split(int free)
    {
        int divided = random.Category(Array.ConvertAll(Sizes, members => Math.Sqrt(Math.Max(0, members - 1)) + 1e-9));
        int[] members = Members(divided);
        if (design.Strata is { Count: > 1 } strata && random.Index(6) == 0)
        {
            // Where the covariates fit one stratum badly, a group forms around its nodes, whichever groups they are in now.
            Array.ForEach(strata.Members[random.Index(strata.Count)], node => chain.Move(node, free));
        }
        else if (members.Length > 1)
        {
            var residuals = new Residuals(design, groups, Labels, chain.Beta, chain.Alpha);
            bool[] leaves = random.Index(design.Strata?.Count > 1 ? 9 : 8) switch
            {
                < 3 => residuals.Bisect(members, random, 1 + random.Index(Spectrum.Iterations(members.Length) / 3)),
                < 6 => ByProfile(residuals, members),
                < 8 => AroundOutlier(residuals, members),
                _ => ByStratum(members),
            };
            for (int member = 0; member < members.Length; member++)
            {
                if (leaves[member])
                {
                    chain.Move(members[member], free);
                }
            }
        }

        chain.DrawEffects(random);
        return divided;
    }

    private IEnumerable<int> Others(int group) => Enumerable.Range(0, groups).Where(other => other != group && Sizes[other] > 0);

    private int[] Members(int group) => [.. Enumerable.Range(0, design.Size).Where(node => Labels[node] == group)];

    private double Distance(int first, int second) => design.GroupDistance(chain.Alpha, Sizes, first, second);

    private int[] Merge(int gone, int host)
    {
        int[] moved = Members(gone);
        Array.ForEach(moved, node => chain.Move(node, host));
        return moved;
    }

    /// <summary>Those with most excess ties to all nodes, to one group, or to a random contrast of groups.</summary>
    private bool[] ByProfile(Residuals residuals, int[] members)
    {
        int rule = random.Index(3), chosen = random.Index(groups);
        double[] weights = Spans.Tabulate(groups, group => rule switch { 0 => 1, 1 => group == chosen ? 1 : 0, _ => random.Normal() });
        double[] excess = residuals.Multiply(random.Index(design.Sides), Array.ConvertAll(Labels, label => weights[label]));
        double[] sorted = [.. members.Select(node => excess[node]).Order()];
        double cut = sorted[random.Index(members.Length - 1)];
        return Array.ConvertAll(members, node => excess[node] > cut);
    }

    /// <summary>A node with many ties, and the few whose residuals are most like its own.</summary>
    private bool[] AroundOutlier(Residuals residuals, int[] members)
    {
        int outlier =
            members[random.Category(Array.ConvertAll(members, node => Math.Pow(1 + design.Ties.Sum(side => side.Others(node).Length), 2)))];
        double[] likeness = residuals.Gram(Spans.Tabulate(design.Size, node => node == outlier ? 1.0 : 0));
        double cut = (0.15 + (0.85 * Math.Pow(random.Uniform(), 2))) * likeness[outlier];
        return Array.ConvertAll(members, node => likeness[node] >= cut);
    }

    private bool[] ByStratum(int[] members)
    {
        int[] stratumOf = design.Strata!.StratumOf, present = [.. members.Select(node => stratumOf[node]).Distinct()];
        int chosen = present[random.Index(present.Length)];
        return Array.ConvertAll(members, node => stratumOf[node] == chosen);
    }
}
