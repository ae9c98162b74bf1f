namespace Sbs.Core;

/// <summary>
/// Cholesky factors of small row-major matrices, in place. Kernels call these for every move, where Math.NET's
/// matrix objects cost more than the arithmetic and a matrix that is not positive definite is an exception.
/// </summary>
internal static class Cholesky
{
    /// <summary>Reads the lower triangle and leaves L there, with zeros above; false if not positive definite.</summary>
    public static bool Factor(Span<double> matrix, int size)
    {
        for (int row = 0; row < size; row++)
        {
            var current = matrix.Slice(row * size, size);
            for (int column = 0; column < row; column++)
            {
                double explained = Spans.Dot(current[..column], matrix[(column * size)..]);
                current[column] = (current[column] - explained) / matrix[(column * size) + column];
            }

            double pivot = current[row] - Spans.Dot(current[..row], current);
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }

            current[row] = Math.Sqrt(pivot);
            current[(row + 1)..].Clear();
        }

        return true;
    }

    /// <summary>The factor of a matrix that is positive definite but for rounding, with the least ridge that serves.</summary>
    public static double[] FactorWithRidge(ReadOnlySpan<double> matrix, int size)
    {
        for (double ridge = 0; ridge < 1e4; ridge = Math.Max(1e-15, ridge * 10))
        {
            double[] factor = matrix.ToArray();
            for (int index = 0; index < size; index++)
            {
                factor[(index * size) + index] *= 1 + ridge;
            }

            if (Factor(factor, size))
            {
                return factor;
            }
        }

        throw new SbsException(new SamplerError("A covariance matrix overflowed. Rescale the data or narrow the prior."));
    }

    /// <summary>vector ← L⁻¹ vector.</summary>
    public static void SolveLower(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int row = 0, size = vector.Length; row < size; row++)
        {
            vector[row] = (vector[row] - Spans.Dot(vector[..row], factor[(row * size)..])) / factor[(row * size) + row];
        }
    }

    /// <summary>vector ← L⁻ᵀ vector.</summary>
    public static void SolveUpper(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int size = vector.Length, row = size - 1; row >= 0; row--)
        {
            vector[row] /= factor[(row * size) + row];
            Spans.AddScaled(vector[..row], -vector[row], factor[(row * size)..]);
        }
    }

    /// <summary>vector ← (LLᵀ)⁻¹ vector.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> vector)
    {
        SolveLower(factor, vector);
        SolveUpper(factor, vector);
    }

    /// <summary>(LLᵀ)⁻¹.</summary>
    public static double[] Inverse(ReadOnlySpan<double> factor, int size)
    {
        var inverse = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            inverse[(row * size) + row] = 1;
            Solve(factor, inverse.AsSpan(row * size, size));
        }

        return inverse;
    }

    /// <summary>log det L, which is half the log determinant of the matrix.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> factor, int size)
    {
        double sum = 0;
        for (int index = 0; index < size; index++)
        {
            sum += Math.Log(factor[(index * size) + index]);
        }

        return sum;
    }
}
