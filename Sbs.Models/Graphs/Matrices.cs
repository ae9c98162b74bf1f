using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The operations of linear algebra, on matrices that are stored row by row.</summary>
internal static class Matrices
{
    /// <summary>Most of these matrices have a few columns, where a call would cost more than its arithmetic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> values)
    {
        if (target.Length >= Simd.Width)
        {
            Spans.AddScaled(target, factor, values);
            return;
        }

        for (int index = 0; index < target.Length; index++)
        {
            target[index] += factor * values[index];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length >= Simd.Width)
        {
            return Spans.Dot(left, right);
        }

        double sum = 0;
        for (int index = 0; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>A matrix of rows × inner values times one of inner × columns.</summary>
    public sealed class Product(int rows, int inner, int columns) : Operation("Dot")
    {
        public override int Degree(int[] inputs) => inputs.Sum();

        public override (Operation Operation, Expr[] Inputs) Compiled(Expr node) =>
            columns == 1 && node.Inputs[0].Values is { } data && node.Inputs[1].Values is null
                ? (new DataProduct(new(rows, inner, (row, column) => data[(row * inner) + column])), [node.Inputs[1]])
                : base.Compiled(node);

        public override void Forward(in Operands at)
        {
            ReadOnlySpan<double> left = at[0], right = at[1];
            var result = at.Result;
            result.Clear();
            for (int row = 0; row < rows; row++)
            {
                if (columns == 1)
                {
                    result[row] = Dot(right, left[(row * inner)..]);
                    continue;
                }

                for (int middle = 0; middle < inner; middle++)
                {
                    AddScaled(result.Slice(row * columns, columns), left[(row * inner) + middle], right[(middle * columns)..]);
                }
            }
        }

        public override void Reverse(in Operands at)
        {
            ReadOnlySpan<double> left = at[0], right = at[1], incoming = at.ResultSlopes;
            Span<double> ofLeft = at.Slopes(0), ofRight = at.Slopes(1);
            for (int row = 0; row < rows; row++)
            {
                if (columns == 1)
                {
                    AddScaled(ofLeft.IsEmpty ? [] : ofLeft.Slice(row * inner, inner), incoming[row], right);
                    AddScaled(ofRight, incoming[row], left[(row * inner)..]);
                    continue;
                }

                var slopes = incoming.Slice(row * columns, columns);
                for (int middle = 0; middle < inner && !ofLeft.IsEmpty; middle++)
                {
                    ofLeft[(row * inner) + middle] += Dot(slopes, right[(middle * columns)..]);
                }

                for (int middle = 0; middle < inner && !ofRight.IsEmpty; middle++)
                {
                    AddScaled(ofRight.Slice(middle * columns, columns), left[(row * inner) + middle], slopes);
                }
            }
        }
    }

    /// <summary>The lower factor L of L·Lᵀ; NaN if the matrix is not symmetric and positive definite.</summary>
    public sealed class Factoring(int size) : Operation("Cholesky")
    {
        public override void Forward(in Operands at)
        {
            at[0].CopyTo(at.Result);
            if (!SymmetricMatrix.Factor(at.Result, size))
            {
                at.Result.Fill(double.NaN);
            }
        }

        public override void Reverse(in Operands at) => SymmetricMatrix.PullBackFactor(at.Result, at.ResultSlopes, at.Slopes(0), size);
    }

    /// <summary>L⁻¹x for each row x of the second input, where the first is a lower factor L.</summary>
    public sealed class Solving(int size) : Operation("Solve")
    {
        public override int Degree(int[] inputs) => inputs[0] == 0 ? inputs[1] : Nonlinear;

        public override void Forward(in Operands at)
        {
            ReadOnlySpan<double> factor = at[0], given = at[1];
            var result = at.Result;
            for (int column = 0; column < size; column++)
            {
                var weights = factor.Slice(column * size, column);
                double inverse = 1 / factor[column * (size + 1)];
                for (int first = 0; first < result.Length; first += size)
                {
                    result[first + column] = (given[first + column] - Dot(weights, result[first..])) * inverse;
                }
            }
        }

        public override void Reverse(in Operands at)
        {
            ReadOnlySpan<double> factor = at[0], result = at.Result;
            Span<double> slopes = at.ResultSlopes, ofFactor = at.Slopes(0);
            for (int column = size - 1; column >= 0; column--)
            {
                var weights = factor.Slice(column * size, column);
                var ofWeights = ofFactor.IsEmpty ? [] : ofFactor.Slice(column * size, column + 1);
                double inverse = 1 / factor[column * (size + 1)];
                for (int first = 0; first < result.Length; first += size)
                {
                    double slope = slopes[first + column] *= inverse;
                    AddScaled(slopes.Slice(first, column), -slope, weights);
                    AddScaled(ofWeights, -slope, result[first..]);
                }
            }

            Lanewise.Add(at.Slopes(1), 1, slopes);
        }
    }

    /// <summary>A matrix of data times a vector. All threads share the matrix.</summary>
    private sealed class DataProduct(PanelMatrix matrix) : LinearOperation("Dot")
    {
        public override int ScratchLength(Expr node) => matrix.PaddedRows;

        public override void Forward(in Operands at)
        {
            matrix.Multiply(at[0], at.Scratch[..matrix.PaddedRows]);
            at.Scratch[..matrix.Rows].CopyTo(at.Result);
        }

        public override void Reverse(in Operands at)
        {
            at.ResultSlopes.CopyTo(at.Scratch);
            at.Scratch[matrix.Rows..matrix.PaddedRows].Clear();
            matrix.AddTransposed(at.Scratch[..matrix.PaddedRows], 1, at.Slopes(0), 0);
        }
    }
}
