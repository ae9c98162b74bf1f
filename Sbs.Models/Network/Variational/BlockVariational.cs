namespace Sbs.Models;

/// <summary>
/// A variational fit of the block model: independent labels, a Gaussian for β, one for each block effect, and a Dirichlet for π.
/// </summary>
/// <param name="Groups">g.</param>
/// <param name="Tau">Each node's probability of each group, group by group.</param>
/// <param name="Beta">The mean of β.</param>
/// <param name="BetaCovariance">Its covariance.</param>
/// <param name="Alpha">The means of the block effects.</param>
/// <param name="AlphaVariance">Their variances.</param>
/// <param name="Bound">The lower bound on the log evidence, for one labelling.</param>
internal sealed record BlockVariational(
    int Groups,
    double[] Tau,
    double[] Beta,
    double[] BetaCovariance,
    double[] Alpha,
    double[] AlphaVariance,
    double Bound)
{
    public static Codec<BlockVariational> Codec { get; } = new(
        fit => UnitRecord.Of([[fit.Groups, fit.Bound], fit.Tau, fit.Beta, fit.BetaCovariance, fit.Alpha, fit.AlphaVariance]),
        record =>
        {
            double[][] parts = record.Arrays();
            return new((int)parts[0][0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[0][1]);
        });

    public int Size => Tau.Length / Groups;

    /// <summary>The τ that is certain of these labels.</summary>
    public static double[] Indicators(ReadOnlySpan<byte> labels, int groups)
    {
        var indicators = new double[groups * labels.Length];
        for (int node = 0; node < labels.Length; node++)
        {
            indicators[(labels[node] * labels.Length) + node] = 1;
        }

        return indicators;
    }

    /// <summary>The transpose of a matrix with this many rows: it turns τ group by group into τ node by node, and back.</summary>
    public static double[] Transposed(double[] matrix, int rows)
    {
        var (transposed, columns) = (new double[matrix.Length], matrix.Length / rows);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                transposed[(column * rows) + row] = matrix[(row * columns) + column];
            }
        }

        return transposed;
    }

    public ReadOnlySpan<double> TauOf(int group) => Tau.AsSpan(group * Size, Size);

    /// <summary>The shapes of q(π).</summary>
    public double[] WeightShapes(BlockPrior prior) => Spans.Tabulate(Groups, group => prior.Weights + Spans.Sum(TauOf(group)));

    /// <summary>Each node's likeliest group.</summary>
    public byte[] Labels()
    {
        double[] byNode = Transposed(Tau, Groups);
        return Spans.Tabulate(Size, node => (byte)Spans.IndexOfMax(byNode.AsSpan(node * Groups, Groups)));
    }
}
