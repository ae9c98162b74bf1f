namespace Sbs.Models;

// The functions of whole vectors and matrices.
public sealed partial class Expr
{
    /// <summary>The sum of all the values.</summary>
    public static Expr Sum(Expr values) => values.Shape.Rank == 0 ? values : Of(Indexing.RowSums, Shape.Scalar, values);

    /// <summary>The running sums of a vector.</summary>
    public static Expr CumulativeSum(Expr vector) =>
        vector.Shape.Rank == 1
            ? Of(Indexing.CumulativeSum, vector.Shape, vector)
            : throw Mistake.InShape("CumulativeSum", "a vector", vector);

    /// <summary>log Σ eˣ of a vector, or of each row of a matrix, without overflow.</summary>
    public static Expr LogSumExp(Expr values) => Of(Indexing.RowLogSums, values.Shape.PerRow, values);

    /// <summary>Shares in proportion to eˣ, for a vector or for each row of a matrix.</summary>
    public static Expr Softmax(Expr values) => Exp(values - LogSumExp(values).AlongRows(values.Shape));

    /// <summary>The product of two vectors, of a matrix and a vector in either order, or of two matrices.</summary>
    public static Expr Dot(Expr left, Expr right)
    {
        if (left.Shape.Rank == 0 || right.Shape.Rank == 0 || left.Shape.Width != right.Shape.Rows)
        {
            throw Mistake.InShapes("'Dot'", left, right);
        }

        int rows = left.Shape.PerRow.Length, columns = right.Shape.Columns;
        var product = new Matrices.Product(rows, left.Shape.Width, columns);
        return (left.Shape.Rank, right.Shape.Rank) switch
        {
            (1, 1) => Of(Arithmetic.Inner, Shape.Scalar, left, right),
            (2, 2) => Of(product, Shape.Matrix(rows, columns), left, right),
            _ => Of(product, Shape.Vector(rows * columns), left, right),
        };
    }

    /// <summary>A matrix with its rows as columns.</summary>
    public static Expr Transpose(Expr matrix) => matrix.Shape is (2, var rows, var columns)
        ? matrix.Pick(Spans.Tabulate(matrix.Length, cell => (cell % rows * columns) + (cell / rows)), Shape.Matrix(columns, rows))
        : throw Mistake.InShape("Transpose", "a matrix", matrix);

    /// <summary>The lower triangular L whose L·Lᵀ is a symmetric, positive definite matrix.</summary>
    public static Expr Cholesky(Expr matrix)
    {
        var factor = Of(new Matrices.Factoring(SizeOfSquare(matrix, "Cholesky")), matrix.Shape, matrix);
        return factor.Values is [double.NaN, ..]
            ? throw Mistake.Of($"The matrix {matrix} is not symmetric and positive definite.")
            : factor;
    }

    /// <summary>The diagonal of a square matrix, or the diagonal matrix of a vector.</summary>
    public static Expr Diagonal(Expr values)
    {
        int size = values.Shape.Rank == 1 ? values.Length : SizeOfSquare(values, "Diagonal");
        var square = Shape.Matrix(size, size);
        return values.Shape.Rank == 1
            ? Join(values, 0).Pick(Spans.Tabulate(square.Length, cell => cell % (size + 1) == 0 ? cell / size : size), square)
            : values.Pick(Spans.Tabulate(size, index => index * (size + 1)), Shape.Vector(size));
    }

    /// <summary>The covariance matrix of some standard deviations and a correlation matrix.</summary>
    public static Expr Covariance(Expr sds, Expr correlation) => sds.Shape == Shape.Vector(SizeOfSquare(correlation, "Covariance"))
        ? sds.AlongRows(correlation.Shape) * sds * correlation
        : throw Mistake.InShapes("'Covariance'", sds, correlation);

    /// <summary>One vector of all the values of some numbers and vectors.</summary>
    public static Expr Join(params IEnumerable<Expr> parts)
    {
        Expr[] all = [.. parts];
        return Array.Find(all, part => part.Shape.Rank == 2) is { } matrix
            ? throw Mistake.InShape("Join", "numbers and vectors", matrix)
            : Of(Indexing.Join, Shape.Vector(all.Sum(part => part.Length)), all);
    }

    /// <summary>The matrix that has these vectors as its rows.</summary>
    public static Expr Stack(params IEnumerable<Expr> rows)
    {
        Expr[] all = [.. rows];
        return Array.Find(all, row => row.Shape != all[0].Shape) is { } other
            ? throw Mistake.InShapes("'Stack'", all[0], other)
            : Join(all).Run(0, Shape.Matrix(all.Length, all[0].Length));
    }

    /// <summary>A recursion, such as an autoregression or the forward pass of a hidden Markov model.</summary>
    /// <param name="first">State 0: a number or a vector.</param>
    /// <param name="length">The number of states.</param>
    /// <param name="next">State t from the one before it and from t. It is called now, for each t from 1 on.</param>
    /// <returns>All the states: a vector of numbers, or a matrix with a row for each vector.</returns>
    public static Expr Scan(Expr first, int length, Func<Expr, int, Expr> next)
    {
        var states = new Expr[Shape.Vector(length).Length];
        states[0] = first;
        for (int step = 1; step < length; step++)
        {
            var state = next(states[step - 1], step);
            states[step] = state.Shape == first.Shape ? state : throw Mistake.InShapes("the states of 'Scan'", first, state);
        }

        return first.Shape.Rank == 0 ? Join(states) : Stack(states);
    }

    internal static int SizeOfSquare(Expr matrix, string action) =>
        matrix.Shape is (2, var rows, var columns) && rows == columns ? rows : throw Mistake.InShape(action, "a square matrix", matrix);

    /// <summary>One sum for a vector, and one for each row of a matrix.</summary>
    internal static Expr RowSums(Expr values) => Of(Indexing.RowSums, values.Shape.PerRow, values);

    /// <summary>L⁻¹x for a vector x, or for each row of a matrix.</summary>
    internal static Expr SolveRows(Expr factor, Expr rows) => Of(new Matrices.Solving(factor.Shape.Rows), rows.Shape, factor, rows);

    /// <summary>
    /// The sum of all the values, rearranged so that what they share is worked out once. The log density of n normal values
    /// becomes one difference, one dot product and a few operations on single numbers.
    /// </summary>
    internal static Expr Total(Expr values, int depth = 8)
    {
        Expr Part(int input) =>
            values.Inputs[input].Shape.Rank == 0 ? values.Length * values.Inputs[input] : Total(values.Inputs[input], depth - 1);
        var operation = values.Shape.Rank == 0 || values.Values is not null || depth == 0 ? null : values.Operation;
        return operation == Arithmetic.Add ? Part(0) + Part(1)
            : operation == Arithmetic.Subtract ? Part(0) - Part(1)
            : operation == Indexing.RowSums ? Total(values.Inputs[0], depth - 1)
            : operation == Arithmetic.Square ? SumOfSquares(values.Inputs[0])
            : operation != Arithmetic.Multiply ? Sum(values)
            : Scaled(values) is var (factor, rest) ? factor * Total(rest, depth - 1)
            : Of(Arithmetic.Inner, Shape.Scalar, values.Inputs);
    }

    private static Expr SumOfSquares(Expr values) => values.Operation == Arithmetic.Multiply && Scaled(values) is var (factor, rest)
        ? Square(factor) * Of(Arithmetic.Inner, Shape.Scalar, rest, rest)
        : Of(Arithmetic.Inner, Shape.Scalar, values, values);

    /// <summary>The two sides of a product, if one is a single number.</summary>
    private static (Expr Factor, Expr Values)? Scaled(Expr product) => product.Inputs switch
    {
        [{ Shape.Rank: 0 } factor, var rest] => (factor, rest),
        [var rest, { Shape.Rank: 0 } factor] => (factor, rest),
        _ => null,
    };
}
