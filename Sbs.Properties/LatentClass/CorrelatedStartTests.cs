namespace Sbs.Properties;

public class CorrelatedStartTests
{
    private static readonly LatentClassModel Model =
        new(new LatentClassSimulator { Rows = 40, Items = 3, Levels = 3, Groups = 3, Covariates = 2 }.Draw(new(1)).OrThrow().Data)
        {
            Covariates = ["x1", "x2"],
        };

    private static readonly ClassLayout Layout = new(LatentClassData.From(Model).OrThrow().Patterns, 3, 1, 1);
    private static readonly MarginalClasses Classes = new(Layout);

    [Fact]
    public void ScoreMatchingIsExactForAGaussianWhateverTheDraws()
    {
        // The precision is [[2, 1], [1, 1]], and the draws are of the wrong centre and shape.
        var random = new Key(1).Open();
        double[][] points = Spans.Tabulate<double[]>(4000, _ => [3 * random.Normal(), 3 + (10 * random.Uniform())]);
        var shape = ScoreMatching.Fit(
            points, Array.ConvertAll<double[], double[]>(points, x => [-(2 * (x[0] - 1)) - x[1], -(x[0] - 1) - x[1]]));
        double[] found = [.. shape.Centre, shape.Covariance(0, 0), shape.Covariance(0, 1), shape.Covariance(1, 1)];
        Assert.Equal([1.0, 0, 1, -1, 2], found, (expected, actual) => Math.Abs(expected - actual) < 0.01);
    }

    [Fact]
    public void AChartIsInvertibleAndItsGradientIsThatOfItsDensity()
    {
        var random = new Key(1).Open();
        var draws = Spans.Tabulate(20, _ => Classes.Diffuse.Sample(random));
        var chart = new ClassChart(Layout, [.. draws[0].Take(Layout.Length).Select(Math.Exp)], draws);
        var point = Classes.Diffuse.Sample(random);
        var free = new double[chart.Dimension];
        chart.ToFree(point.AsSpan(), free);
        Assert.Equal(point, chart.ToPoint(free)!, (expected, actual) => Math.Abs(expected - actual) < 1e-9);
        double Height(int axis, double step)
        {
            double[] moved = chart.ToPoint(free.AsImmutable().SetItem(axis, free[axis] + step).AsSpan())!;
            return Classes.LogJoint([.. moved]) - chart.ToFree(moved, new double[chart.Dimension]);
        }

        Assert.All(chart.Gradient(free, Layout.Slopes(point.AsSpan())).Index(), slope =>
            Near.Within((Height(slope.Index, 1e-5) - Height(slope.Index, -1e-5)) / 2e-5, slope.Item, 1e-4));
    }

    /// <summary>On a coordinate that leans left, a Gaussian has too light a tail towards 0, and runs miss that mass.</summary>
    [Theory]
    [InlineData(0.35)]
    [InlineData(0.45)]
    public void AChartFindsThePowerOnWhichARareAnswerIsNormal(double power)
    {
        var random = new Key(1).Open();
        double[] means = Layout.Means(Spans.Tabulate(Layout.Length, cell => cell == 2 ? 0.01 : 1));
        var draws = Spans.Tabulate(20_000, _ =>
        {
            double[] logs = [.. means.Select(mean => Math.Log(mean)), .. new double[Layout.PointLength - Layout.Length]];
            logs[2] += Math.Log(Math.Abs(1 + (0.25 * random.Normal()))) / power;
            return Layout.Normalise(logs).AsImmutable();
        });
        var chart = new ClassChart(Layout, means, draws);
        double Coordinate(Reals point)
        {
            var free = new double[chart.Dimension];
            chart.ToFree(point.AsSpan(), free);
            return free[0];
        }

        Near.Within(0, MathNet.Numerics.Statistics.Statistics.Skewness(draws.Select(Coordinate)), 0.02);
    }

    /// <summary>The classes overlap, so many draws are declined. The prior's density must still average to 1 over the start's.</summary>
    [Fact]
    public void DeclinedDrawsLeaveTheDensityExact()
    {
        var random = new Key(2).Open();
        var centre = Classes.Diffuse.Sample(random);
        var chart = new ClassChart(Layout, Layout.Means([.. Layout.PriorShapes]), []);
        var law = new Gaussian(AffineMap.FromSds(new double[chart.Dimension], Spans.Tabulate(chart.Dimension, _ => 1.4)));
        var prior = new SymmetricMixture<Reals>(Classes, (1, Classes.Diffuse));
        var start = new CorrelatedStart(
            Layout, [new(Layout, ClassProfile.Of(Layout, centre.AsSpan()), chart, law)], prior, Weights.FromLogs([2, 0]));
        var draws = Spans.Tabulate(20_000, _ => start.Draw(random));
        Assert.InRange(draws.Count(draw => double.IsNegativeInfinity(draw.LogDensity)), 5000, 19_000);
        Near.WithinErrors(1, Near.MeanOf(draws.Select(draw =>
            double.IsNegativeInfinity(draw.LogDensity) ? 0 : Math.Exp(Layout.LogPrior(draw.Point.AsSpan()) - draw.LogDensity))));
    }
}
