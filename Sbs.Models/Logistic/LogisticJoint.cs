using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The likelihood and the prior of a logistic regression, with independent N(0, sd²) coefficients.</summary>
internal sealed class LogisticJoint(PanelMatrix signed, double priorSd)
{
    /// <summary>Rows at a time: few enough to stay in the first cache while several particles pass over them.</summary>
    private readonly int tileRows = Math.Clamp(3000 / signed.Columns / PanelMatrix.PanelRows, 1, 24) * PanelMatrix.PanelRows;

    private readonly double logPriorConstant = -signed.Columns * Math.Log(priorSd * Math.Sqrt(2 * Math.PI));

    public PanelMatrix Signed => signed;

    public double PriorSd => priorSd;

    public int Dimension => signed.Columns;

    public Gaussian Prior => new(Ellipse.FromSds(new double[Dimension], Spans.Tabulate(Dimension, _ => priorSd)));

    public double LogPrior(Reals theta) => logPriorConstant - (Spans.Dot(theta.AsSpan(), theta.AsSpan()) / (2 * priorSd * priorSd));

    public double LogJoint(Reals theta) => LogPrior(theta) + LogLikelihood(theta);

    public double LogLikelihood(Reals theta)
    {
        double sum = 0;
        AddLogLikelihoods([theta], new(ref sum));
        return sum;
    }

    /// <summary>The same bits as <see cref="LogJoint"/> for each point, in one pass over the data.</summary>
    public double[] LogJoints(Reals[] thetas)
    {
        var sums = new double[thetas.Length];
        AddLogLikelihoods(thetas, sums);
        return Spans.Tabulate(sums.Length, index => LogPrior(thetas[index]) + sums[index]);
    }

    public void AddGradient(Reals theta, double factor, Span<double> gradient)
    {
        Spans.AddScaled(gradient, -factor / (priorSd * priorSd), theta.AsSpan());
        Span<double> buffer = stackalloc double[tileRows];
        for (int first = 0; first < signed.Rows; first += tileRows)
        {
            var slopes = buffer[..Math.Min(tileRows, signed.PaddedRows - first)];
            signed.Multiply(theta.AsSpan(), slopes, first);
            Softplus.Slopes(slopes);
            signed.AddTransposed(slopes, -factor, gradient, first);
        }
    }

    /// <summary>Σ weight·x·xᵀ and Σ factor·x over the rows, in chunks that are added in a fixed order.</summary>
    /// <param name="rowTerms">Given a tile's first row, fills its weights and factors, and returns a number to be summed.</param>
    /// <param name="execution">Runs the chunks.</param>
    public (double[] Matrix, double[] Vector, double Sum) Accumulate(Func<int, double[], double[], double> rowTerms, Execution execution)
    {
        int size = Dimension;
        var parts = execution.MapChunks(signed.PaddedRows, (start, end) =>
        {
            double[] matrix = new double[size * size], vector = new double[size];
            double sum = 0;
            for (int first = start; first < end; first += tileRows)
            {
                int rows = Math.Min(tileRows, end - first);
                double[] weights = new double[rows], factors = new double[rows], weighted = new double[rows];
                sum += rowTerms(first, weights, factors);
                signed.AddTransposed(factors, 1, vector, first);
                for (int column = 0; column < size; column++)
                {
                    for (int panel = 0; panel < rows; panel += PanelMatrix.PanelRows)
                    {
                        var values = signed.PanelColumn(first + panel, column);
                        Spans.Multiply(weights.AsSpan(panel), values, weighted.AsSpan(panel, PanelMatrix.PanelRows));
                    }

                    signed.AddTransposed(weighted, 1, matrix.AsSpan(column * size, column + 1), first);
                }
            }

            return (Matrix: matrix, Vector: vector, Sum: sum);
        }, Simd.Padded(Math.Max(4096, signed.PaddedRows / 16), tileRows));

        var (total, totalVector, _) = parts[0];
        foreach (var part in parts.Skip(1))
        {
            Spans.AddScaled(total, 1, part.Matrix);
            Spans.AddScaled(totalVector, 1, part.Vector);
        }

        // Only the lower triangle was summed.
        double[] symmetric = Spans.Tabulate(total.Length, cell => total[Math.Max(cell, (cell % size * size) + (cell / size))]);
        return (symmetric, totalVector, parts.Sum(part => part.Sum));
    }

    [SkipLocalsInit]
    private void AddLogLikelihoods(ReadOnlySpan<Reals> thetas, Span<double> sums)
    {
        Span<double> buffer = stackalloc double[tileRows];
        for (int first = 0; first < signed.Rows; first += tileRows)
        {
            int rows = Math.Min(tileRows, signed.Rows - first);
            for (int index = 0; index < thetas.Length; index++)
            {
                signed.Multiply(thetas[index].AsSpan(), buffer[..Simd.Padded(rows, PanelMatrix.PanelRows)], first);
                buffer[rows..Simd.Padded(rows)].Fill(Softplus.Nothing);
                sums[index] -= Softplus.Sum(buffer[..Simd.Padded(rows)]);
            }
        }
    }
}
