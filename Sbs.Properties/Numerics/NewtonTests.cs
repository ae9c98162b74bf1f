namespace Sbs.Properties;

/// <summary>The optimiser, and each problem that it serves, against closed forms.</summary>
public class NewtonTests
{
    private static readonly Newton Strict = new(LeastGain: 1e-14, MostSteps: 100);

    [Fact]
    public void ADenseSolveGivesTheStepItsGainAndTheFactor()
    {
        double[] step = [8, 16];
        var (gain, factor) = Newton.SolveDense([4, 2, 2, 5], step);
        Assert.Equal([0.5, 3], step);
        Assert.Equal([2, 0, 1, 2], factor);
        Assert.Equal(52, gain);
    }

    [Fact]
    public void AParabolaTakesOneStep()
    {
        var curve = new Curve(40, x => (-(x - 3) * (x - 3), -2 * (x - 3), 2));
        Assert.Equal(NewtonEnd.Converged, (Strict with { SkipsLastStep = true }).Climb(ref curve));
        Assert.Equal([40, 3], curve.Path);
    }

    /// <summary>Whole steps on −√(1 + x²) go from x to −x³.</summary>
    [Fact]
    public void HalvingTamesStepsThatWouldDiverge()
    {
        List<double> heard = [];
        var curve = new Curve(30, Hyperbola);
        Assert.Equal(NewtonEnd.Converged, (Strict with { Progress = heard.Add }).Climb(ref curve));
        Near.Within(0, curve.Path[^1], 1e-12);
        Near.NeverFalls(curve.Path.Select(x => Hyperbola(x).Height));
        Near.NeverFalls([0, .. heard, 1]);
        Assert.Equal(1, heard[^1]);
    }

    /// <summary>The first whole step on 2 log x − x leads to a negative x, where the function is NaN.</summary>
    [Fact]
    public void StepsStayWhereTheFunctionIsDefined()
    {
        var curve = new Curve(50, x => ((2 * Math.Log(x)) - x, (2 / x) - 1, 2 / (x * x)));
        Strict.Climb(ref curve);
        Near.Within(2, curve.Path[^1], 1e-7);
    }

    /// <summary>On −e⁻ˣ each step is 1, and its gain is e⁻ˣ.</summary>
    [Theory]
    [InlineData(100, false, 0, 6)]
    [InlineData(100, true, 0, 5)]
    [InlineData(100, true, 9, 9)]
    [InlineData(3, false, 0, 3)]
    public void EachThresholdEndsTheClimbWhereItShould(int mostSteps, bool skipsLast, double settledFrom, double end)
    {
        var curve = new Curve(0, x => (-Math.Exp(-x), Math.Exp(-x), Math.Exp(-x))) { SettledFrom = settledFrom };
        var newton = new Newton(LeastGain: 0.01, mostSteps) { SkipsLastStep = skipsLast };
        Assert.Equal(end == mostSteps ? NewtonEnd.OutOfSteps : NewtonEnd.Converged, newton.Climb(ref curve));
        Assert.Equal(end, curve.Path[^1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(double.NaN)]
    public void AWrongSlopeLeavesThePointWhereItWas(double slope)
    {
        var curve = new Curve(7, x => (-x, slope, 1));
        Assert.Equal(double.IsNaN(slope) ? NewtonEnd.NoStep : NewtonEnd.Stalled, Strict.Climb(ref curve));
        Assert.Equal(7, curve.Path[^1]);
    }

    [Fact]
    public void CancellationEndsTheClimbWithinAStep()
    {
        using var source = new CancellationTokenSource();
        var curve = new Curve(30, Hyperbola);
        var newton = Strict with { Cancellation = source.Token, Progress = _ => source.Cancel() };
        Assert.Throws<OperationCanceledException>(() => newton.Climb(ref curve));
        Assert.Equal(2, curve.Path.Count);
    }

    /// <summary>The estimates are the logits of the two shares, and the variance of each is the sum of its reciprocal counts.</summary>
    [Fact]
    public void MaximumLikelihoodOfATwoByTwoTableIsItsLogOdds()
    {
        var law = GlmApproximations.MaximumLikelihood(TwoByTwo(priorSd: 1), Execution.Sequential).OrThrow().Law;
        Assert.Equal([Math.Log(30.0 / 10), Math.Log(5.0 / 55)], law.Mean, (x, y) => Math.Abs(x - y) < 1e-7);
        Assert.Equal([Math.Sqrt((1.0 / 30) + (1.0 / 10)), Math.Sqrt((1.0 / 5) + (1.0 / 55))], law.Sd, (x, y) => Math.Abs(x - y) < 1e-4);
    }

    [Theory]
    [InlineData("finding the mode")]
    [InlineData("maximising the likelihood")]
    [InlineData("raising the variational bound")]
    [InlineData("centring the start")]
    public void EachLogisticApproximationReportsProgressAndCanBeCancelled(string stage)
    {
        using var source = new CancellationTokenSource();
        int heard = 0;
        void Hear(string name, double done)
        {
            heard += name == stage ? 1 : 0;
            if (heard > 0)
            {
                source.Cancel();
            }
        }

        var (joint, execution) = (TwoByTwo(priorSd: 10), new Execution { Cancellation = source.Token, Progress = Hear });
        Assert.Throws<OperationCanceledException>(() =>
        {
            GlmApproximations.MaximumLikelihood(joint, execution).OrThrow();
            LogisticVariational.Fit(joint, execution);
            GlmApproximations.Recentred(joint, new(AffineMap.FromSds([1, -2], [0.4, 0.4])), execution);
        });
        Assert.Equal(1, heard);
    }

    [Theory]
    [InlineData(0.05, 0.3, 2)]
    [InlineData(1, 1, 1)]
    [InlineData(4000, 20, 0.5)]
    public void ADirichletIsFoundFromItsMeanLogs(double first, double second, double third)
    {
        double[] shapes = [first, second, third], fitted = [.. shapes], meanLogs = [.. shapes];
        Dirichlets.Means(fitted);
        Dirichlets.MeanLogs(meanLogs);
        Dirichlets.FitShapes(fitted, meanLogs);
        Assert.Equal(shapes, fitted, (x, y) => Math.Abs((x / y) - 1) < 2e-4);
    }

    /// <summary>Under a flat prior the probability of a tie is Beta(ties, pairs − ties).</summary>
    [Fact]
    public void ABlockEffectIsTheLogitOfABeta()
    {
        var edges = Toys.Csv(["from,to", .. Spans.Tabulate(12, node => $"{node},{node + 1}")]);
        using var lease = MadeNetworks.Sampler(Network.FromEdges(edges).OrThrow(), [], sparse: true, groups: 1, sd: 1e6).Rent();
        lease.Chain.Load(new byte[13], []);
        var laws = lease.Chain.Laws();
        Near.Within(Math.Log(12.0 / 66), laws.Modes[0], 1e-4);
        Assert.All([-2.3, -1.7, -1.1], effect =>
        {
            double share = Spans.Logistic(effect);
            double[] padded = [effect, .. new double[Simd.Width - 1]];
            Near.Within(LogPdf.Beta(share, 12, 66) + Math.Log(share * (1 - share)), laws.LogDensity(padded), 0.01);
        });
    }

    private static (double Height, double Slope, double Curvature) Hyperbola(double x) =>
        (-double.Hypot(1, x), -x / double.Hypot(1, x), Math.Pow(double.Hypot(1, x), -3));

    /// <summary>30 events in 40 rows, and 5 in 60. A row with an event has its sign turned.</summary>
    private static GlmJoint TwoByTwo(double priorSd) =>
        GlmJoint.OfSigned(new(100, 2, (row, column) => (row < 40) != (column == 0) ? 0 : row is < 30 or >= 95 ? -1 : 1), priorSd);

    private sealed class Curve(double start, Func<double, (double Height, double Slope, double Curvature)> at) : INewtonProblem
    {
        private double step;

        public List<double> Path { get; } = [start];

        public double SettledFrom { get; init; } = double.NegativeInfinity;

        public bool IsSettled => Path[^1] >= SettledFrom;

        public double Solve()
        {
            var (_, slope, curvature) = at(Path[^1]);
            step = slope / curvature;
            return step * slope;
        }

        public double HeightAt(double share) => at(Path[^1] + (share * step)).Height;

        public void Move(double share) => Path.Add(Path[^1] + (share * step));
    }
}
