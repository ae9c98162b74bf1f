namespace Sbs.Models;

/// <summary>The covariance of one group's effects, held as its sds followed by the correlations of some pairs.</summary>
internal static class Covariances
{
    /// <summary>In place, those of the effects after a linear map. Without pairs, the map must only scale them.</summary>
    public static void Transform(CoefficientMap map, (int First, int Second)[] pairs, Span<double> spread)
    {
        int size = map.Size;
        if (pairs.Length == 0)
        {
            map.Apply(spread).CopyTo(spread);
            return;
        }

        double[] matrix = Matrix(size, pairs, spread);
        double[][] half = Spans.Tabulate(size, row => map.Apply(matrix.AsSpan(row * size, size)));
        double[][] mapped = Spans.Tabulate(size, column => map.Apply(Array.ConvertAll(half, row => row[column])));
        for (int index = 0; index < size; index++)
        {
            spread[index] = Math.Sqrt(Math.Max(0, mapped[index][index]));
        }

        foreach (var (index, (first, second)) in pairs.Index())
        {
            double product = spread[first] * spread[second];
            spread[size + index] = product > 0 ? Math.Clamp(mapped[first][second] / product, -1, 1) : 0;
        }
    }

    /// <summary>The effects of a new group.</summary>
    public static double[] Draw(int size, (int First, int Second)[] pairs, ReadOnlySpan<double> spread, RandomSource random)
    {
        double[] factor = Cholesky.FactorWithRidge(Matrix(size, pairs, [.. Enumerable.Repeat(1.0, size), .. spread[size..]]), size);
        double[] normals = Spans.Tabulate(size, _ => random.Normal());
        double[] effects = Spans.Tabulate(size, row => Spans.Dot(factor.AsSpan(row * size, row + 1), normals));
        Spans.Multiply(effects, spread[..size], effects);
        return effects;
    }

    private static double[] Matrix(int size, (int First, int Second)[] pairs, ReadOnlySpan<double> spread)
    {
        var matrix = new double[size * size];
        for (int index = 0; index < size; index++)
        {
            matrix[index * (size + 1)] = spread[index] * spread[index];
        }

        foreach (var (index, (first, second)) in pairs.Index())
        {
            matrix[(first * size) + second] = matrix[(second * size) + first] = spread[size + index] * spread[first] * spread[second];
        }

        return matrix;
    }
}
