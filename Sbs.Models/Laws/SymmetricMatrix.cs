namespace Sbs.Models;

/// <summary>Correlation and covariance matrices as users hold them: whole, and row by row.</summary>
internal static class SymmetricMatrix
{
    /// <summary>How far rounding may have taken two mirrored entries apart, on the scale of a correlation.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>As <see cref="Cholesky.Factor"/>, and false also for a matrix that is not symmetric.</summary>
    public static bool Factor(Span<double> matrix, int size)
    {
        for (int row = 1; row < size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                double gap = matrix[(row * size) + column] - matrix[(column * size) + row];
                if (gap != 0 && !(gap * gap <= Tolerance * Tolerance * matrix[row * (size + 1)] * matrix[column * (size + 1)]))
                {
                    return false;
                }
            }
        }

        return Cholesky.Factor(matrix, size);
    }

    /// <summary>Writes the factor, and returns half the log determinant; NaN if there is no factor.</summary>
    public static double LogVolume(ReadOnlySpan<double> matrix, Span<double> factor, int size)
    {
        matrix.CopyTo(factor);
        return Factor(factor, size) ? Cholesky.LogDeterminant(factor, size) : double.NaN;
    }

    /// <summary>Adds the slopes in a matrix's lower triangle, from those in its factor, which it overwrites.</summary>
    public static void PullBackFactor(ReadOnlySpan<double> factor, Span<double> ofFactor, Span<double> ofMatrix, int size)
    {
        for (int row = size - 1; row >= 0; row--)
        {
            for (int column = row; column >= 0; column--)
            {
                int cell = (row * size) + column, pivot = column * (size + 1);
                double slope = ofFactor[cell] / factor[pivot] / (row == column ? 2 : 1);
                ofMatrix[cell] += slope;
                ofFactor[pivot] -= slope * factor[cell];
                for (int earlier = 0; earlier < column; earlier++)
                {
                    ofFactor[(row * size) + earlier] -= slope * factor[(column * size) + earlier];
                    ofFactor[(column * size) + earlier] -= slope * factor[(row * size) + earlier];
                }
            }
        }
    }

    /// <summary>Replaces a lower factor L by L·Lᵀ.</summary>
    public static void Unfactor(Span<double> matrix, int size)
    {
        // An entry needs only those of its own and earlier rows that lie no further right, so it goes from the last to the first.
        for (int row = size - 1; row >= 0; row--)
        {
            for (int column = row; column >= 0; column--)
            {
                matrix[(row * size) + column] = matrix[(column * size) + row] =
                    Spans.Dot(matrix.Slice(row * size, column + 1), matrix[(column * size)..]);
            }
        }
    }
}
