namespace Sbs.Models;

/// <summary>The nodes as points on the leading singular vectors of the residuals, for spectral clustering.</summary>
internal sealed class Spectrum
{
    private readonly double[][] points;

    /// <summary>Finds the vectors by orthogonal iteration.</summary>
    public Spectrum(PairDesign design, Residuals residuals, int count, RandomSource random, CancellationToken cancellation)
    {
        // In a sparse network each hub has a vector of its own. Dividing by the root of the degree plus its mean prevents that.
        double[] degrees =
            Spans.Tabulate(design.Size, node => design.Ties.Sum(side => side.Values(node).ToArray().Sum(tie => (double)tie)));
        double usual = degrees.Average() + 1;
        double[] scales = Array.ConvertAll(degrees, degree => 1 / Math.Sqrt(degree + usual));
        double[] Scaled(double[] vector, bool twice = false) =>
            Spans.Tabulate(vector.Length, node => vector[node] * scales[node] * (twice ? scales[node] : 1));
        double[] Gram(double[] vector, int side) =>
            Scaled(residuals.Multiply(side, Scaled(residuals.Multiply(design.Sides - 1 - side, Scaled(vector)), twice: true)));

        double[][] axes = Spans.Tabulate(count, _ => Spans.Tabulate(design.Size, _ => random.Normal()));
        var lengths = new double[count];
        for (int turn = 0; turn < count * Iterations(design.Size); turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            int axis = turn % count;
            double[] next = Gram(axes[axis], 0);
            if (design.Directed)
            {
                Spans.AddScaled(next, 1, Gram(axes[axis], 1));
            }

            Array.ForEach(axes[..axis], earlier => Spans.AddScaled(next, -Spans.Dot(next, earlier), earlier));
            lengths[axis] = Math.Sqrt(Spans.Dot(next, next) + 1e-100);
            Spans.Scale(next, 1 / lengths[axis]);
            axes[axis] = next;
        }

        points = Spans.Tabulate(design.Size, node => Spans.Tabulate(count, axis => axes[axis][node] * Math.Sqrt(lengths[axis])));
    }

    /// <summary>A random vector holds a share 1/n of a leading one, so the iterations grow with log n.</summary>
    public static int Iterations(int size) => 12 + (int)Math.Max(0, 2 * Math.Log2(size / 256.0));

    /// <summary>The labels with one group cut in two.</summary>
    public static byte[] Split(byte[] labels, int group, int newLabel, Func<int[], bool[]> bisect)
    {
        int[] members = [.. Enumerable.Range(0, labels.Length).Where(node => labels[node] == group)];
        bool[] leaves = members.Length < 2 ? [] : bisect(members);
        byte[] split = [.. labels];
        for (int member = 0; member < leaves.Length; member++)
        {
            split[members[member]] = (byte)(leaves[member] ? newLabel : group);
        }

        return split;
    }

    /// <summary>Bisecting k-means on the first g coordinates: the group that is most spread out is cut, until there are g.</summary>
    public byte[] Cluster(int groups, RandomSource random)
    {
        double[][] leading = Array.ConvertAll(points, point => point[..groups]);
        var labels = new byte[leading.Length];
        double Spread(int group)
        {
            double[][] members = [.. leading.Where((_, node) => labels[node] == group)];
            var total = new double[groups];
            Array.ForEach(members, member => Spans.AddScaled(total, 1, member));
            return members.Sum(member => Spans.Dot(member, member)) - (Spans.Dot(total, total) / Math.Max(1, members.Length));
        }

        bool[] Bisect(int[] members) => Bisection.Sides(Array.ConvertAll(members, node => leading[node]), random);
        for (int filled = 1; filled < groups; filled++)
        {
            labels = Split(labels, Enumerable.Range(0, filled).MaxBy(Spread), filled, Bisect);
        }

        return labels;
    }
}
