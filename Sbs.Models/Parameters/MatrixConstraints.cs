namespace Sbs.Models;

/// <summary>
/// A correlation matrix, whole and row by row. The free numbers are the inverse tanh of its partial correlations, for each entry below
/// the diagonal in turn. A density on it is one on those entries.
/// </summary>
internal sealed record Correlations(int Size) : Constraint
{
    /// <summary>A variable that keeps less of its variance, given those before it, leaves a factor of the matrix without digits.</summary>
    private const double LeastResidual = 1e-13;

    public override int FreeLength(int length) => Size * (Size - 1) / 2;

    public override int PlaceOf(int coordinate)
    {
        int row = 1;
        for (; coordinate >= row; row++)
        {
            coordinate -= row;
        }

        return (row * Size) + coordinate;
    }

    public override double Constrain(ReadOnlySpan<double> free, Span<double> natural)
    {
        double logJacobian = 0;
        for (int row = 0, next = 0; row < Size; row++)
        {
            double rest = 1;
            for (int column = 0; column < row; column++, next++)
            {
                double cosh = Math.Cosh(free[next]);
                natural[(row * Size) + column] = Math.Tanh(free[next]) * rest;
                rest /= cosh;
                logJacobian -= (Size - column) * Math.Log(cosh);
            }

            natural[row * (Size + 1)] = rest;
            logJacobian += rest * rest > LeastResidual ? 0 : double.NegativeInfinity;
        }

        SymmetricMatrix.Unfactor(natural, Size);
        for (int row = 0; row < Size; row++)
        {
            natural[row * (Size + 1)] = 1;
        }

        return logJacobian;
    }

    public override void Free(ReadOnlySpan<double> natural, Span<double> free)
    {
        double[] factor = natural.ToArray();
        bool isValid =
            Enumerable.Range(0, Size).All(row => Math.Abs(factor[row * (Size + 1)] - 1) < 1e-6) && SymmetricMatrix.Factor(factor, Size);
        for (int row = 0, next = 0; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                var later = factor.AsSpan((row * Size) + column + 1, row - column);
                free[next++] = isValid ? Math.Asinh(factor[(row * Size) + column] / Math.Sqrt(Spans.Dot(later, later))) : double.NaN;
            }
        }
    }

    public override void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free)
    {
        using var scratch = new Scratch<double>(natural.Length);
        var factor = scratch.Span;
        natural.CopyTo(factor);
        free.Clear();
        for (int row = Cholesky.Factor(factor, Size) ? 1 : Size; row < Size; row++)
        {
            // From the diagonal leftwards: the squares of the row's later entries, and their products with their slopes.
            double squares = 0, products = 0;
            for (int column = row; column >= 0; column--)
            {
                double entry = factor[(row * Size) + column], slope = 0, whole = Math.Sqrt(squares + (entry * entry));
                for (int other = column; other < Size; other++)
                {
                    slope += other == row
                        ? 0
                        : (gradient[(row * Size) + other] + gradient[(other * Size) + row]) * factor[(other * Size) + column];
                }

                if (column < row)
                {
                    free[(row * (row - 1) / 2) + column] = ((slope * squares) - (entry * (products + Size - column))) / whole;
                }

                (squares, products) = (squares + (entry * entry), products + (entry * slope));
            }
        }
    }

    public override void FreeScales(ReadOnlySpan<double> natural, ReadOnlySpan<double> scales, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            free[index] = scales[PlaceOf(index)] / (1 - Math.Pow(natural[PlaceOf(index)], 2));
        }
    }
}

/// <summary>
/// A covariance matrix, whole and row by row. The free numbers are the logs of its sds, and then those of its correlations.
/// A density on it is one on its lower triangle.
/// </summary>
internal sealed record CovarianceMatrix(int Size) : Constraint
{
    /// <summary>Beyond this log sd, a product of two variances would overflow.</summary>
    private const double FarOut = 170;

    private readonly Correlations correlations = new(Size);

    public override int FreeLength(int length) => Size * (Size + 1) / 2;

    public override int PlaceOf(int coordinate) => coordinate < Size ? coordinate * (Size + 1) : correlations.PlaceOf(coordinate - Size);

    public override double Constrain(ReadOnlySpan<double> free, Span<double> natural)
    {
        double logJacobian = correlations.Constrain(free[Size..], natural);
        for (int row = 0; row < Size; row++)
        {
            logJacobian += Math.Abs(free[row]) < FarOut ? Math.Log(2) + ((Size + 1) * free[row]) : double.NegativeInfinity;
            for (int column = 0; column < Size; column++)
            {
                natural[(row * Size) + column] *= Math.Exp(Math.Clamp(free[row] + free[column], -2 * FarOut, 2 * FarOut));
            }
        }

        return logJacobian;
    }

    public override void Free(ReadOnlySpan<double> natural, Span<double> free)
    {
        for (int row = 0; row < Size; row++)
        {
            free[row] = Math.Log(natural[row * (Size + 1)]) / 2;
        }

        correlations.Free(Rescaled(natural, natural, -1), free[Size..]);
    }

    public override void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free)
    {
        free[..Size].Fill(Size + 1);
        for (int cell = 0; cell < natural.Length; cell++)
        {
            double part = Chain(gradient[cell], natural[cell]);
            free[cell / Size] += part;
            free[cell % Size] += part;
        }

        correlations.PullBack(Rescaled(natural, natural, -1), Rescaled(gradient, natural, 1), free[Size..]);
    }

    public override void FreeScales(ReadOnlySpan<double> natural, ReadOnlySpan<double> scales, Span<double> free)
    {
        for (int row = 0; row < Size; row++)
        {
            free[row] = scales[row * (Size + 1)] / natural[row * (Size + 1)] / 2;
        }

        correlations.FreeScales(Rescaled(natural, natural, -1), Rescaled(scales, natural, -1), free[Size..]);
    }

    /// <summary>Each entry times, or divided by, the sds of its row and its column.</summary>
    private double[] Rescaled(ReadOnlySpan<double> entries, ReadOnlySpan<double> natural, int power)
    {
        var rescaled = new double[entries.Length];
        for (int cell = 0; cell < entries.Length; cell++)
        {
            double sds = Math.Sqrt(natural[cell / Size * (Size + 1)] * natural[cell % Size * (Size + 1)]);
            rescaled[cell] = power > 0 ? entries[cell] * sds : entries[cell] / sds;
        }

        return rescaled;
    }
}
