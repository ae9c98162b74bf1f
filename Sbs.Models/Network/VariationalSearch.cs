namespace Sbs.Models;

/// <summary>The best variational fit for each g, from a spectral clustering and from splits and merges of its neighbours.</summary>
internal sealed class VariationalSearch(PairDesign design, BlockPrior prior, Execution execution)
{
    private readonly VariationalEm em = new(design, prior, execution.Cancellation);
    private readonly int size = design.Size;

    /// <summary>The fits for 1 to <paramref name="most"/> groups.</summary>
    public BlockVariational[] Run(int most, Key key)
    {
        var fits = new BlockVariational[most];
        fits[0] = Best([new byte[size]], 1, null);
        var linear = new double[design.PatternCount];
        design.Linear(fits[0].Beta, linear);
        double[][] residuals = Spans.Tabulate(most > 1 ? size : 0, node => design.Residuals(node, linear, (_, _) => fits[0].Alpha[0]));
        double[][] embedding = Embed(residuals, most, key.Open());
        for (int groups = 2; groups <= most; groups++)
        {
            execution.Progress?.Invoke($"g{groups}-approximation", 0);
            var (smaller, random) = (fits[groups - 2].Labels(), key.Split(groups).Open());
            byte[][] splits = Spans.Tabulate(groups - 1, group => Split(smaller, group, groups - 1, residuals, random));
            fits[groups - 1] = Best([Cluster(embedding, groups, random), smaller, .. splits], groups, fits[groups - 2]);
        }

        for (int groups = most - 1; groups >= 2; groups--)
        {
            var merged = Best([.. Merges(fits[groups])], groups, fits[groups]);
            fits[groups - 1] = merged.Bound > fits[groups - 1].Bound ? merged : fits[groups - 1];
        }

        return fits;
    }

    private static byte[] Split(byte[] labels, int group, int newLabel, double[][] residuals, RandomSource random)
    {
        int[] members = [.. Enumerable.Range(0, labels.Length).Where(node => labels[node] == group)];
        bool[] leaves = members.Length < 2 ? [] : Bisection.Sides(Array.ConvertAll(members, node => residuals[node]), random);
        byte[] split = [.. labels];
        for (int member = 0; member < leaves.Length; member++)
        {
            split[members[member]] = (byte)(leaves[member] ? newLabel : group);
        }

        return split;
    }

    /// <summary>Each node's residuals on the leading singular vectors, found by orthogonal iteration.</summary>
    private static double[][] Embed(double[][] rows, int count, RandomSource random)
    {
        double[][] axes = Spans.Tabulate(count, _ => Spans.Tabulate(rows.FirstOrDefault()?.Length ?? 0, _ => random.Normal()));
        for (int iteration = 0; iteration < 12; iteration++)
        {
            for (int axis = 0; axis < count; axis++)
            {
                var next = new double[axes[axis].Length];
                Array.ForEach(rows, row => Spans.AddScaled(next, Spans.Dot(row, axes[axis]), row));
                Array.ForEach(axes[..axis], earlier => Spans.AddScaled(next, -Spans.Dot(next, earlier), earlier));
                Spans.Scale(next, 1 / Math.Sqrt(Spans.Dot(next, next) + 1e-100));
                axes[axis] = next;
            }
        }

        return Array.ConvertAll(rows, row => Array.ConvertAll(axes, axis => Spans.Dot(row, axis)));
    }

    /// <summary>Bisecting k-means on the first g coordinates: the group that is most spread out is cut, until there are g.</summary>
    private static byte[] Cluster(double[][] embedding, int groups, RandomSource random)
    {
        double[][] points = Array.ConvertAll(embedding, point => point[..groups]);
        var labels = new byte[points.Length];
        double Spread(int group)
        {
            double[][] members = [.. points.Where((_, node) => labels[node] == group)];
            var total = new double[groups];
            Array.ForEach(members, member => Spans.AddScaled(total, 1, member));
            return members.Sum(member => Spans.Dot(member, member)) - (Spans.Dot(total, total) / Math.Max(1, members.Length));
        }

        for (int filled = 1; filled < groups; filled++)
        {
            labels = Split(labels, Enumerable.Range(0, filled).MaxBy(Spread), filled, points, random);
        }

        return labels;
    }

    /// <summary>The labellings that join the three pairs of groups whose effects are most alike.</summary>
    private IEnumerable<byte[]> Merges(BlockVariational fit)
    {
        byte[] labels = fit.Labels();
        double[] sizes = Spans.Tabulate(fit.Groups, group => Spans.Sum(fit.TauOf(group)));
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
    private BlockVariational Best(byte[][] labellings, int groups, BlockVariational? neighbour)
    {
        int most = (int)Math.Clamp(2e7 / (design.PairCount + 1.0), 12, 300);
        int few = Math.Clamp(most / 8, 3, 15);
        var tried = execution.Map(labellings.Length, index => em.Steps(em.From(labellings[index], groups, neighbour), few).Last());
        return em.Steps(tried.MaxBy(fit => fit.Bound)!, most).Last();
    }
}
