using MathNet.Numerics;
using static Sbs.Models.Expr;
using static Sbs.Models.LawArgument;
using static Sbs.Models.LawKind;

namespace Sbs.Models;

/// <summary>The families of laws of real vectors and matrices.</summary>
internal static class VectorLaws
{
    public static LawKind Normal { get; } = new(
        "MultivariateNormal",
        [Real("mean"), Real("covariance")],
        _ => new(Variate.Vector),
        (x, a) => Expr.Cholesky(a[1]) is var factor
            ? (-0.5 * RowSums(Square(SolveRows(factor, x - a[0])))) - (LogVolume(factor) + (factor.Shape.Rows * Constants.LogSqrt2Pi))
            : 0,
        (a, shape, random) =>
            (a[0] + Dot(Data(NumberLaws.Normal.Draw([0, 1], shape, random), shape), Transpose(Expr.Cholesky(a[1])))).Values!)
    {
        ShapeOf = a => Shape.Vector(Expr.Cholesky(a[1]).Shape.Rows) is var row && Shape.Common(a[0].Shape, row) is { } shape
            ? shape
            : throw Mistake.InShapes("'MultivariateNormal'", a[0], a[1]),
        Scale = (1, 2),
        ConcaveIn = (0, null),
        IsConcaveInValues = true,
    };

    public static LawKind Dirichlet { get; } = new(
        "Dirichlet",
        [Positive("shape")],
        _ => new(Variate.Shares, 0, 1) { IsOpen = true },
        (x, a) => RowSums(a[0]) is var total
            ? RowSums(NumberLaws.Share(x, a[0], total.AlongRows(a[0].Shape))) - Map(Transcendental.GammaPeak, total)
            : 0,
        EachRow(0, (shapes, _, _, random) =>
        {
            double[] shares = [.. shapes];
            random.LogDirichlet(shares);
            return Array.ConvertAll(shares, Math.Exp);
        }))
    {
        ShapeOf = a => a[0].Shape.Width >= 2 ? a[0].Shape : throw Mistake.InShape("Dirichlet", "a vector of two shapes or more", a[0]),
    };

    /// <summary>
    /// Lewandowski, Kurowicka and Joe (2009). The partial correlations of a column are independent, with symmetric beta laws.
    /// </summary>
    public static LawKind Lkj { get; } = new(
        "Lkj",
        [new("size", "2 or more", size => size >= 2), Positive("shape")],
        _ => new(Variate.CorrelationMatrix),
        (x, a) =>
        {
            double[] later = Spans.Tabulate(x.Shape.Rows - 1, column => x.Shape.Rows - 1.0 - column);
            var logBetas = Special.LogGamma(0.5) - Map(Transcendental.LogRising, a[1] + (((Expr)later - 1) / 2), 0.5);
            return (2 * (a[1] - 1) * LogVolume(Expr.Cholesky(x))) - Dot(later, logBetas);
        },
        (a, shape, random) =>
        {
            double Partial(int column) => a[1].Values![0] + ((shape.Rows - 2 - column) / 2.0) is var each
                ? (random.LogGamma(each) - random.LogGamma(each)) / 2
                : 0;
            double[] free = [.. Enumerable.Range(0, shape.Rows).SelectMany(row => Enumerable.Range(0, row).Select(Partial))];
            var matrix = new double[shape.Length];
            new Correlations(shape.Rows).Constrain(free, matrix);
            return matrix;
        })
    {
        ShapeOf = a => a[1].Shape.Rank == 0 && (int)a[0].Values![0] is var size
            ? Shape.Matrix(size, size)
            : throw Mistake.InShape("The shape of Lkj", "a number", a[1]),
    };

    public static LawKind Wishart { get; } = OfCovariances("Wishart", isInverse: false);

    public static LawKind InverseWishart { get; } = OfCovariances("InverseWishart", isInverse: true);

    private static Expr LogVolume(Expr factor) => Sum(Log(Diagonal(factor)));

    /// <summary>The two Wishart densities differ in which of the matrix and the scale is divided by the other.</summary>
    private static LawKind OfCovariances(string name, bool isInverse) => new(
        name,
        [Positive("degrees of freedom"), Real("scale")],
        _ => new(Variate.CovarianceMatrix),
        (x, a) =>
        {
            int size = x.Shape.Rows;
            Expr own = Expr.Cholesky(x), scale = Expr.Cholesky(a[1]);
            var (above, below) = isInverse ? (scale, own) : (own, scale);
            var logGamma = Sum(LogGamma((a[0] - Spans.Tabulate(size, row => row)) / 2)) + (size * (size - 1) / 4.0 * Constants.LnPi);
            return (a[0] * (LogVolume(above) - LogVolume(below) - (size * Constants.Ln2 / 2))) - ((size + 1) * LogVolume(own))
                - (Total(Square(SolveRows(below, Transpose(above)))) / 2) - logGamma;
        },
        (a, shape, random) =>
        {
            // Bartlett's factor A has A·Aᵀ from the standard Wishart law.
            double Cell(int row, int column) => column > row ? 0
                : column < row ? random.Normal()
                : Math.Sqrt(2 * Math.Exp(random.LogGamma((a[0].Values![0] - row) / 2)));
            Expr bartlett = Data(Spans.Tabulate(shape.Length, cell => Cell(cell / shape.Rows, cell % shape.Rows)), shape);
            var root = isInverse ? SolveRows(bartlett, Expr.Cholesky(a[1])) : Dot(Expr.Cholesky(a[1]), bartlett);
            return Dot(root, Transpose(root)).Values!;
        })
    {
        ShapeOf = a => Expr.Cholesky(a[1]).Shape is var shape && a[0].Shape.Rank == 0 && !(a[0].Values?[0] <= shape.Rows - 1)
            ? shape
            : throw Mistake.Of(Invariant.Say($"The degrees of freedom of {name} must be a number above {shape.Rows - 1}, not {a[0]}.")),
        Scale = (1, 2),
    };
}
