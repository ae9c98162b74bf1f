using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Properties;

/// <summary>Vector kernels against plain scalar code and Math.NET. Every width runs on any processor, in software if need be.</summary>
[Properties(Replay = "(3,7)", MaxTest = 40)]
public class VectorProperties
{
    [Property]
    public void TheLikelihoodKernelsAgreeWithScalarCodeAtEveryWidth(byte panels, byte columns, byte scale, int seed)
    {
        var random = new Key(seed).Open();
        int rows = 32 * (1 + (panels % 50)), width = 1 + (columns % 9);
        double[] cells = Spans.Tabulate(rows * width, _ => random.Normal());
        double[] beta = Spans.Tabulate(width, _ => Math.Pow(10, (scale % 7) - 2) * random.Normal());
        double expected = Enumerable.Range(0, rows).Sum(row =>
        {
            double z = Enumerable.Range(0, width).Sum(column => beta[column] * cells[(row / 32 * 32 * width) + (column * 32) + (row % 32)]);
            return z > 40 ? z : Math.Log(1 + Math.Exp(z));
        });

        double At<T>()
            where T : unmanaged, ILanes<T>
        {
            var product = new double[rows];
            new PanelMatrix.Product(cells, beta, product).Run<T>();
            return new Softplus.Unweighted(product, 0).Run<T>();
        }

        Assert.All([At<Lanes128>(), At<Lanes256>(), At<Lanes512>()], actual => Assert.Equal(expected, actual, 1e-12 * (1 + expected)));
    }

    [Fact]
    public void TheExponentialIsAccurateOverItsWholeRange()
    {
        double[] arguments = Spans.Tabulate(14_000, index => (index - 7000) * 0.1001), values = [.. arguments];
        Simd.Exp(values);
        Assert.All(Enumerable.Range(0, values.Length), index => Assert.Equal(1, values[index] / Math.Exp(arguments[index]), 2e-14));
        double[] impossible = [.. Enumerable.Repeat(double.NegativeInfinity, 9)];
        Simd.Exp(impossible);
        Assert.Equal(new double[9], impossible);
    }

    [Fact]
    public void TheLogarithmIsAccurateOverItsWholeRangeAtEveryWidth()
    {
        static double At<T>(double x)
            where T : unmanaged, ILanes<T> => T.Sum(Simd.Log(T.Of(x))) / T.Count;

        double[] sweep = Spans.Tabulate(14_000, index => Math.Exp((index - 7000) * 0.1001));
        double[] arguments = [1, 1 + 1e-15, 1 - 1e-15, Math.Sqrt(2), Math.Sqrt(0.5), .. sweep];
        Assert.All(arguments, x => Assert.All(
            [At<Lanes128>(x), At<Lanes256>(x), At<Lanes512>(x)],
            actual => Assert.Equal(Math.Log(x), actual, 1e-15 * Math.Abs(Math.Log(x)))));
    }

    [Fact]
    public void FunctionsOfASpanTouchEachValueOnceAtAnyLength() => Assert.All(Enumerable.Range(0, 20), length =>
    {
        double[] values = Spans.Tabulate(length + 1, index => index + 2.0);
        Simd.Log(values.AsSpan(0, length));
        double[] expected = Spans.Tabulate(length + 1, index => index < length ? Math.Log(index + 2) : index + 2);
        Assert.Equal(expected, values, (x, y) => Math.Abs(x - y) < 1e-14);
    });

    [Property]
    public void AGaussianAgreesWithMathNet(byte dimension, int seed)
    {
        var random = new Key(seed).Open();
        int size = 1 + (dimension % 40);
        var root = Matrix<double>.Build.Dense(size, size + 2, (_, _) => random.Normal());
        var covariance = root.TransposeAndMultiply(root);
        double[] mean = Spans.Tabulate(size, _ => random.Normal());
        var law = Gaussian.Create(mean, covariance.ToArray()).OrThrow();
        var (point, drawn) = law.Draw(random);
        var offset = Vector<double>.Build.Dense(size, index => point[index] - mean[index]);
        double expected = -((size * Math.Log(2 * Math.PI)) + covariance.Cholesky().DeterminantLn + (offset * covariance.Solve(offset))) / 2;
        var fromPrecision = new Gaussian(AffineMap.FromPrecision(mean, covariance.Inverse().ToRowMajorArray()));
        Assert.All([drawn, law.LogDensity(point), fromPrecision.LogDensity(point)], actual => Assert.Equal(expected, actual, 1e-7));
    }

    [Fact]
    public void AMatrixThatIsNoCovarianceIsRefused() =>
        Assert.Contains("positive definite", Gaussian.Create([0, 0], new double[,] { { 1, 2 }, { 2, 1 } }).InputProblem());

    [Property]
    public void WeightedQuantilesAgreeWithSorting(ushort count, byte level, int seed)
    {
        var random = new Key(seed).Open();
        double[] values = Spans.Tabulate(1 + (37 * count % 3000), _ => Math.Round(Math.Exp(3 * random.Normal()), 2));
        double[] weights = Spans.Tabulate(values.Length, index => index > 0 && random.Index(5) == 0 ? 0 : random.Uniform());
        double wanted = (level + 0.5) / 256 * Spans.Sum(weights), reached = 0;
        int expected = Enumerable.Range(0, values.Length).OrderBy(index => values[index]).First(index =>
        {
            reached += weights[index];
            return reached >= wanted;
        });
        Assert.Equal(values[expected], Quantiles.Weighted(values, weights, (level + 0.5) / 256)[0]);
    }
}
