using FsCheck.Xunit;
using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Properties;

/// <summary>The parts of the route for many parameters, each on a quadratic whose answers are known.</summary>
public class SmoothTests
{
    [Property(MaxTest = 30, Replay = "(1,3)")]
    public void AFewGradientsGiveASparseHessian(int seed)
    {
        var random = new Key(seed).Open();
        int size = 20 + random.Index(60), width = random.Index(3);

        // A band, two coordinates that are tied to all, and a few ties by chance.
        var lower = Matrix<double>.Build.Dense(size, size, (row, column) =>
            row > column && (row - column <= width || column is 3 or 7 || row is 3 or 7 || random.Index(4 * size) == 0)
                ? random.Normal()
                : 0);
        var precision = lower + lower.Transpose() + (size * Matrix<double>.Build.DenseIdentity(size));
        var near = Foothold.At(new Quadratic(precision), Spans.Tabulate(size, _ => random.Normal()));
        var curvature = new Curvature(HessianTies.Find(() => new Quadratic(precision), near, Execution.Sequential)!, default);
        Assert.Equal(
            precision.ToRowMajorArray(),
            curvature.Dense(curvature.At(new Quadratic(precision), near.Point, near.Scales)!),
            (x, y) => Math.Abs(x - y) < 1e-9);
        Assert.InRange(curvature.Cost, 3, 14);
    }

    [Fact]
    public void AClimbCopesWithScalesFarApart()
    {
        var precision = Matrix<double>.Build.Dense(100, 100, (row, column) =>
            (row == column ? 1 : Math.Abs(row - column) == 1 ? -0.45 : 0) * Math.Pow(10, (row % 11) + (column % 11) - 10));
        var density = new Quadratic(precision);
        var end = LimitedClimb.From(density, Foothold.At(density, Spans.Tabulate(100, _ => 1e3)), default).Last();
        Near.Within(0, end.Height, 0.5);
        Assert.All(end.Scales.Index(), scale => Assert.InRange(scale.Item * Math.Sqrt(precision[scale.Index, scale.Index]), 0.5, 2));
    }

    [Fact]
    public void TwoPrecisionsShareTheirAxes()
    {
        var random = new Key(1).Open();
        var root = Matrix<double>.Build.Dense(12, 9, (_, _) => random.Normal());
        Matrix<double> Precision(double ridge) => root.TransposeThisAndMultiply(root) + (ridge * Matrix<double>.Build.DenseIdentity(9));
        var basis = Eigenbasis.Of(Precision(1).ToRowMajorArray(), Precision(2).ToRowMajorArray(), 9)!;
        var turned = basis.Turn(new Quadratic(Precision(50)));
        Assert.Empty(HessianTies.Find(() => turned, Foothold.At(turned, new double[9]), Execution.Sequential)!.Pairs);
        Near.Within(-Math.Log(Precision(1).Determinant()) / 2, turned.Height(new double[9]), 1e-10);
    }

    [Fact]
    public void ALowRankShapeFindsTheStrongDirections()
    {
        const int Size = 80;
        var random = new Key(1).Open();
        var covariance = Matrix<double>.Build.Dense(Size, Size, (row, column) => (row == column ? 1.05 : 1) * (1 + row) * (1 + column));
        var (factor, precision) = (covariance.Cholesky().Factor, covariance.Inverse());
        var points = Spans.Tabulate(600, _ => factor * Vector<double>.Build.Dense(Size, _ => random.Normal()));
        var shape = LowRankFit.Fit([.. points.Select(x => (x + 5).ToArray())], [.. points.Select(x => (-precision * x).ToArray())], random);
        Assert.InRange(shape.Basis.Length, 1, 4);

        // The mean log ratio of the true density to the fitted one is their divergence. A diagonal shape leaves about 100.
        double LogRatio(Vector<double> x)
        {
            double[] standard = new double[Size];
            shape.Whiten((x + 5).ToArray(), standard);
            return ((Spans.Dot(standard, standard) - (x * precision * x)) / 2) + shape.LogVolume - Math.Log(factor.Determinant());
        }

        Near.Within(0, Spans.Tabulate(600, _ => factor * Vector<double>.Build.Dense(Size, _ => random.Normal())).Average(LogRatio), 0.3);
        double[] whitened = new double[Size], back = new double[Size];
        shape.Whiten(points[0].ToArray(), whitened);
        shape.Colour(whitened, back);
        Assert.Equal(points[0], back, (x, y) => Math.Abs(x - y) < 1e-9);
    }

    [Fact]
    public void OnlyACoordinateThatIsNotNormalIsStretched()
    {
        var random = new Key(1).Open();
        double[][] points = Spans.Tabulate<double[]>(400, _ => [3 * random.Normal(), random.LogGamma(2)]);
        var stretch = SinhStretch.Fit(
            points, Array.ConvertAll<double[], double[]>(points, x => [-x[0] / 9, 2 - Math.Exp(x[1])]), Execution.Sequential);
        Assert.Equal([1], stretch.Axes);
        Array.ForEach(points, point => stretch.Undo(point));
        Near.Within(0, MathNet.Numerics.Statistics.Statistics.Skewness(points.Select(point => point[1])), 0.3);
    }

    private sealed class Quadratic(Matrix<double> precision) : ConditionalDensity
    {
        public override void Hold(ReadOnlySpan<double> hubs) => Assert.Equal(0, hubs.Length);

        public override double Height(ReadOnlySpan<double> effects) => Spans.Dot(effects, Gradient(effects)) / 2;

        public override bool Slopes(ReadOnlySpan<double> effects, Span<double> slopes) => Gradient(effects).AsSpan().TryCopyTo(slopes);

        private double[] Gradient(ReadOnlySpan<double> effects) => (-(precision * Vector<double>.Build.Dense(effects.ToArray()))).ToArray();
    }
}
