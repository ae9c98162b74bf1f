using FsCheck.Xunit;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Sbs.Models.Expr;

namespace Sbs.Properties;

/// <summary>Each operation's values against plain arithmetic and its gradient against differences, at lengths around a vector's.</summary>
public class OperationProperties
{
    private static readonly (Func<Expr, Expr, Expr> Graph, Func<double, double, double> Plain)[] ByValue =
    [
        ((x, y) => x + y, (x, y) => x + y), ((x, y) => x - y, (x, y) => x - y), ((x, y) => x * y, (x, y) => x * y),
        ((x, y) => x / y, (x, y) => x / y), ((x, y) => -x * x / (y * y), (x, y) => -x * x / (y * y)),
        (Pow, Math.Pow), (Min, Math.Min), (Max, Math.Max), ((x, y) => Square(x - y), (x, y) => (x - y) * (x - y)),
        ((x, y) => Exp(x - y), (x, y) => Math.Exp(x - y)), ((x, y) => Log(x * y), (x, y) => Math.Log(x * y)),
        ((x, y) => Log1p(x * y), (x, y) => Math.Log(1 + (x * y))), ((x, y) => Sqrt(x + y), (x, y) => Math.Sqrt(x + y)),
        ((x, y) => Abs(x - y), (x, y) => Math.Abs(x - y)), ((x, y) => Sin(x) * Cos(y), (x, y) => Math.Sin(x) * Math.Cos(y)),
        ((x, y) => Tanh(x - y), (x, y) => Math.Tanh(x - y)), ((x, y) => Logistic(x - y), (x, y) => SpecialFunctions.Logistic(x - y)),
        ((x, y) => Logit(x / (x + y)), (x, y) => Math.Log(x / y)), ((x, y) => Logit(Logistic(x - y)), (x, y) => x - y),
        ((x, y) => Softplus(x - y), (x, y) => Math.Log(1 + Math.Exp(x - y))),
        ((x, y) => LogGamma(x * y), (x, y) => SpecialFunctions.GammaLn(x * y)),
        ((x, y) => NormalCdf(x - y), (x, y) => MathNet.Numerics.Distributions.Normal.CDF(y, 1, x)),
        ((x, y) => Map(Arithmetic.LogAddExp, x, y), (x, y) => Math.Log(Math.Exp(x) + Math.Exp(y))),
        ((x, y) => Choose(IsBelow(x, y), x * y, x + y), (x, y) => x < y ? x * y : x + y),
    ];

    [Property(MaxTest = 40, Replay = "(1,3)")]
    public void AnOperationByValueIsRight(int seed)
    {
        var random = new Key(seed).Open();
        foreach (var (graph, plain) in ByValue)
        {
            var (rows, columns) = (1 + random.Index(19), 1 + random.Index(3));
            Shape[][] pairs =
            [
                [Shape.Scalar, Shape.Scalar], [Shape.Vector(rows), Shape.Vector(rows)], [Shape.Scalar, Shape.Vector(rows)],
                [Shape.Matrix(rows, columns), Shape.Scalar], [Shape.Matrix(rows, columns), Shape.Vector(columns)],
            ];
            var shapes = pairs[random.Index(pairs.Length)];
            double[][] sides = Array.ConvertAll(shapes, shape => Spans.Tabulate(shape.Length, _ => 0.2 + (3 * random.Uniform())));
            var function = new Differences(x => graph(x[0], x[1]), shapes);
            double[] point = [.. sides[0], .. sides[1]], values = function.Values(point);
            Assert.All(values.Index(), one =>
                Near.Within(plain(sides[0][one.Index % sides[0].Length], sides[1][one.Index % sides[1].Length]), one.Item, 1e-11));
            Assert.Equal(values, graph(Data(sides[0], shapes[0]), Data(sides[1], shapes[1])).Values!, (a, b) => Math.Abs(a - b) < 1e-11);
            function.AssertAgreeAt(point);
        }
    }

    [Property(MaxTest = 12, Replay = "(1,3)")]
    public void AnOperationOnWholeArraysIsRight(int seed)
    {
        var random = new Key(seed).Open();
        var (rows, size) = (2 + random.Index(11), 2 + random.Index(9));
        double[] point = Spans.Tabulate((rows + 1) * size, _ => random.Normal());
        var (m, v) = (Matrix<double>.Build.DenseOfRowMajor(rows, size, point[..^size]), Vector<double>.Build.Dense(point[^size..]));
        var definite = m.TransposeThisAndMultiply(m) + Matrix<double>.Build.DenseIdentity(size);
        Expr Definite(Expr matrix) => Dot(Transpose(matrix), matrix) + Diagonal(Spans.Tabulate(size, _ => 1.0));
        int[] groups = Spans.Tabulate(13, _ => random.Index(size));
        (Func<Expr, Expr, Expr> Graph, IEnumerable<double> Plain)[] cases =
        [
            (Dot, m * v), ((_, x) => Dot(m.ToArray(), x), m * v), ((a, x) => Dot(x, Transpose(a)), m * v), ((_, x) => Dot(x, x), [v * v]),
            ((a, x) => Dot(a[0], x), [m.Row(0) * v]), ((a, _) => Definite(a), definite.ToRowMajorArray()),
            ((a, _) => Expr.Cholesky(Definite(a)), definite.Cholesky().Factor.ToRowMajorArray()),
            ((a, _) => SolveRows(Expr.Cholesky(Definite(a)), a), definite.Cholesky().Factor.Solve(m.Transpose()).ToColumnMajorArray()),
            ((a, _) => Diagonal(Definite(a)), definite.Diagonal()),
            ((a, x) => Covariance(x, Definite(a)), definite.PointwiseMultiply(v.OuterProduct(v)).ToRowMajorArray()),
            ((a, _) => Sum(a), [m.RowSums().Sum()]), ((a, _) => RowSums(a), m.RowSums()),
            ((_, x) => CumulativeSum(x), v.Select((_, index) => v.Take(index + 1).Sum())),
            ((a, _) => LogSumExp(a), m.PointwiseExp().RowSums().PointwiseLog()),
            ((a, _) => Softmax(a), m.PointwiseExp().NormalizeRows(1).ToRowMajorArray()),
            ((_, x) => x[groups], groups.Select(group => v[group])), ((a, _) => a[[1, 1, 0]], [.. m.Row(1), .. m.Row(1), .. m.Row(0)]),
            ((a, x) => Join(a[1, 0], x[1..], a[.., 1], 7), [m[1, 0], .. v.Skip(1), .. m.Column(1), 7]),
            ((a, x) => Stack(x, a[^1..][0]), [.. v, .. m.Row(rows - 1)]),
            ((a, x) => Scan(x[0], rows, (last, t) => (last * x[1]) + a[t, 0]),
                Enumerable.Range(0, rows).Select(t => m.Column(0).Skip(1).Take(t).Aggregate(v[0], (last, next) => (last * v[1]) + next))),
        ];
        foreach (var (graph, plain) in cases)
        {
            var function = new Differences(x => graph(x[0], x[1]), Shape.Matrix(rows, size), Shape.Vector(size));
            Assert.Equal(plain, function.Values(point), (a, b) => Math.Abs(a - b) < 1e-9 * (1 + Math.Abs(a)));
            function.AssertAgreeAt(point);
        }
    }

    [Fact]
    public void VectorsTreatExtremesAsSingleNumbersDo()
    {
        double[] edges = [double.NaN, double.NegativeInfinity, -1e305, -800, -1, 0, 1e-310, 1e-20, 720, 1e305, double.PositiveInfinity];
        Func<Expr, Expr>[] functions =
        [
            Exp, Log, Log1p, Sqrt, Softplus, Logistic, x => Map(Arithmetic.LogAddExp, x, 1), x => Map(Arithmetic.LogAddExp, x, x),
        ];
        Assert.All(from function in functions from edge in edges select (function, edge), one =>
        {
            double alone = one.function(one.edge).Values![0];
            double among = one.function(Spans.Tabulate(19, index => index == 9 ? one.edge : 0.5)).Values![9];
            Assert.True(alone.Equals(among) || Math.Abs(alone - among) <= 1e-13 * Math.Abs(alone), $"{one.edge}: {among}, not {alone}");
        });
        Assert.Equal([double.NegativeInfinity, double.NaN, 0],
            LogSumExp(new[,] { { edges[1], edges[1] }, { edges[0], 0 }, { edges[1], 0 } }).Values!);
    }

    [Fact]
    public void NeitherPassAllocates()
    {
        var function = new Differences(
            x => Law.Mixture((x[0][0], Law.StudentT(x[0][1], x[1][0], 2)), (1, Law.Gamma(x[0][1], 1).Truncated(upper: 9))).LogDensity(x[0])
                + Sum(Law.MultivariateNormal(x[1][0], Dot(Transpose(x[1]), x[1])).LogDensity(x[1])) + LogSumExp(Dot(x[1], x[0])),
            Shape.Vector(9),
            Shape.Matrix(12, 9));
        var random = new Key(1).Open();
        double[] point = Spans.Tabulate(13 * 9, _ => 0.1 + random.Uniform()), gradient = new double[point.Length];
        function.Gradient(point, gradient);
        long before = GC.GetAllocatedBytesForCurrentThread();
        function.Gradient(point, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void ALongScanNeedsNoDeepStack()
    {
        var function = new Differences(x => Scan(x[0], 50_000, (last, _) => last + x[0])[^1..], Shape.Scalar);
        Assert.Equal([50_000], function.Values([1]));
    }
}
