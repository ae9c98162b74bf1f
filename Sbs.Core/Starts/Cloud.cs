namespace Sbs.Core;

/// <summary>Weighted real vectors, and how many independent ones they are worth.</summary>
internal sealed record Cloud(Reals[] Points, ImmutableArray<double> Weights, double Effective)
{
    public int Dimension => Points[0].Length;

    /// <summary>The draws of several populations, each in proportion to its evidence.</summary>
    public static Cloud Of(Replicate<Reals>[] replicates)
    {
        var pooled = Pooling.Pool(replicates);
        return Of(pooled.Draws, pooled.Weights);
    }

    /// <summary>Copies, which stand side by side, become one point, so that they do not pass for information.</summary>
    public static Cloud Of(IReadOnlyList<Reals> points, IReadOnlyList<double> weights)
    {
        List<Reals> distinct = [];
        List<double> merged = [];
        for (int index = 0; index < points.Count; index++)
        {
            if (distinct.Count > 0 && distinct[^1].AsSpan().SequenceEqual(points[index].AsSpan()))
            {
                merged[^1] += weights[index];
            }
            else if (weights[index] > 0)
            {
                distinct.Add(points[index]);
                merged.Add(weights[index]);
            }
        }

        return new([.. distinct], [.. merged], 1 / merged.Sum(weight => weight * weight));
    }
}
