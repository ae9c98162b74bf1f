namespace Sbs.Properties;

public class WarpTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWarpIsOneToOneWithTheJacobianThatItStatesAndSurvivesStorage(bool turned)
    {
        var cloud = Draws();
        var turn = turned ? TurnedAxes.Fit(cloud, StudentFit.Robust(cloud, null), null, Execution.Sequential) : null;
        var fitted = new WarpedLaw(
            Warp.Fit(cloud, turn, ParentOrder.Fitted, Execution.Sequential).Widened(), new((1, Toys.Normal(0, 1, 3))));
        var warp = ((WarpedLaw)StartCodec.FromNumbers(StartCodec.ToNumbers(fitted))).Warp;
        var random = new Key(2).Open();
        for (int trial = 0; trial < 200; trial++)
        {
            Reals z = [.. Spans.Tabulate(3, _ => 5 * (random.Uniform() - 0.5))];
            var (x, logJacobian) = fitted.Warp.Back(z);
            Assert.Equal(z, warp.Forward(x).Point, (left, right) => Math.Abs(left - right) < 1e-6);
            Assert.Equal(logJacobian, warp.Forward(x).LogJacobian, 1e-6);
            var slopes = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(3, 3, (row, column) =>
                (warp.Back(Objective.Along(z, column, 1e-6)).Point[row] - warp.Back(Objective.Along(z, column, -1e-6)).Point[row]) / 2e-6);
            Assert.Equal(-logJacobian, Math.Log(Math.Abs(slopes.Determinant())), 1e-2);
        }
    }

    [Fact]
    public void AFunnelAndABananaAreStraightenedWhateverTheOrderOfTheCoordinates()
    {
        var cloud = Draws();
        double[] heights = Array.ConvertAll(cloud.Points, LogDensity);
        Assert.InRange(ShapeFit.Misfit(StudentFit.Robust(cloud, null), cloud, heights), 1, double.MaxValue);
        Assert.InRange(ShapeFit.Misfit(ShapeFit.Fit(cloud, heights, null, false, Execution.Sequential), cloud, heights), 0, 0.2);
    }

    [Fact]
    public void AMoveInWarpedCoordinatesKeepsItsTarget()
    {
        var cloud = Draws();
        var warp = Warp.Fit(cloud, null, ParentOrder.Declared, Execution.Sequential);
        var bridge = Toys.Bridge(Toys.Normal(0, 1, 3), LogDensity);
        var move = AdaptiveKernel.Autoregressive(bridge, 1, new((1, Toys.Normal(0.3, 1.2, 3))), 0.7, warp);
        var exact = new Population<Reals>(Array.ConvertAll(cloud.Points, bridge.Evaluate), Weights.Equal(cloud.Points.Length));
        var moved = exact.Move(new Kernel<Reals>(move, 20), new(3));
        Assert.InRange(moved.Acceptance.IfNone(0), 0.1, 1);
        Assert.Equal(0, moved.Mean(point => point[2]), 0.07);
        Assert.Equal(1, moved.Mean(point => point[2] * point[2]), 0.1);
    }

    private static double LogDensity(Reals x) =>
        LogPdf.Normal(x[2], 0, 1) + LogPdf.Normal(x[0], 0, Math.Exp(x[2])) + LogPdf.Normal(x[1], 2 * x[2] * x[2], 1);

    /// <summary>The last coordinate sets the scale of the first and the centre of the second.</summary>
    private static Cloud Draws()
    {
        var random = new Key(1).Open();
        Reals Draw(double v) => [Math.Exp(v) * random.Normal(), (2 * v * v) + random.Normal(), v];
        return Cloud.Of(Spans.Tabulate(3000, _ => Draw(random.Normal())), Weights.Equal(3000).Values);
    }
}
