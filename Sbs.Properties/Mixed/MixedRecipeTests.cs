using static Sbs.Properties.Problems;

namespace Sbs.Properties;

public class MixedRecipeTests
{
    private static readonly Settings Small = new() { Particles = 100, Replicates = 4 };

    public static TheoryData<string> Ways => ["exactly", "by quadrature", "by annealing"];

    [Theory]
    [MemberData(nameof(Ways))]
    public void ThreadsAndAStoreChangeNoBitAndAStoredRunComputesNothing(string way)
    {
        static double[] Numbers(MixedPosterior result) =>
        [
            result.Parameters.LogEvidence.Value, .. result.Parameters.Draws.SelectMany(draw => draw), .. result.Laplace.ToNumbers(),
            .. result.Effects(20, new(2), Execution.Sequential).SelectMany(draw => draw.Effects[0]),
        ];
        var (store, stages) = (new MemoryStore(), new List<string>());
        var plain = Solve(Problem(way), Execution.Sequential, Small).OrThrow();
        Assert.EndsWith(way, plain.Start);
        Assert.Equal(Numbers(plain), Numbers(Solve(Problem(way), Sampler.Parallel(3) with { Store = store }, Small).OrThrow()));
        var reopening = new Execution { Store = store, Progress = (stage, _) => stages.Add(stage) };
        Assert.Equal(Numbers(plain), Numbers(Solve(Problem(way), reopening, Small).OrThrow()));
        Assert.Empty(stages.Except(["bridging", "summarising"]));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void MovesKeepThePosteriorAndTheEffectsGoWithTheirDraws(string way)
    {
        var usual = Solve(Problem(way)).OrThrow().Parameters;
        var tempered = Solve(Problem(way), settings: new() { Particles = 200, Replicates = 8, Schedule = [0.3, 1], Tau2 = 1 }).OrThrow();
        Assert.All(tempered.Parameters.Diagnostics.Path, step => Assert.True(step.Moves > 0));
        Near.Matches(usual.LogEvidence.Value, tempered.Parameters.LogEvidence, usual.LogEvidence.Se);
        Near.WithinErrors(usual.Summarise(draw => draw[1]).Mean, tempered.Parameters.Expectation(draw => draw[1]), errors: 5);
        var intercepts = tempered.Parameters.Draws.Select(draw => draw[0]).ToHashSet();
        Assert.All(tempered.Effects(20, new(1), Execution.Sequential), draw => Assert.Contains(draw.Parameters[0], intercepts));
    }

    [Theory]
    [InlineData("finding the mode")]
    [InlineData("maximising the likelihood")]
    [InlineData("tuning the integral")]
    [InlineData("correcting the mode")]
    [InlineData("pilot runs")]
    public void EachStageReportsAndCanBeCancelled(string stage)
    {
        using var source = new CancellationTokenSource();
        List<string> afterwards = [];
        void Hear(string heard, double done)
        {
            afterwards.AddRange(source.IsCancellationRequested ? [heard] : []);
            if (heard == stage)
            {
                source.Cancel();
            }
        }

        Assert.IsType<UnfinishedError>(Solve(Problem("by annealing"), new() { Cancellation = source.Token, Progress = Hear }).Case);
        Assert.InRange(afterwards.Count, 0, 1);
    }

    [Fact]
    public void AnIntegralThatIsTooNoisyIsDoubted()
    {
        var problem = OneWay(Family.Binomial, Spans.Tabulate(1600, row => row / 4 % 2.0), groups: 400, 1, 1);
        var design = new EffectDesign(problem, default);
        var annealing = new AnnealingIntegrator(problem, design, new(design, new(Family.Binomial, problem.Response, null, null), default));
        string? DoubtAt(double logSd) => InnerNoise.Doubt(
            annealing, new([], 0), [.. Enumerable.Repeat<Reals>([logSd], InnerNoise.Points)], new(1), Execution.Sequential);
        Assert.Contains("too far from normal", DoubtAt(2));
        Assert.Null(DoubtAt(-2));
    }

    [Theory]
    [InlineData(1e6, false, false)]
    [InlineData(1e6, true, false)]
    [InlineData(6e11, false, true)]
    [InlineData(1.5e11, true, true)]
    public void CountsSoLargeThatRoundingShowsAreDoubted(double count, bool grouped, bool doubted)
    {
        var problem = OneWay(Family.Poisson, Spans.Tabulate(12, row => Math.Round(count + (row % 3 * Math.Sqrt(count)))), 4, 30, 1);
        var judged = Solve(grouped ? problem : problem with { Terms = [] }, settings: Small).OrThrow().Parameters.Diagnostics;
        Assert.Equal(doubted, judged.Warnings.Any(warning => warning.Contains("not reliable: rounding shows", StringComparison.Ordinal)));
    }

    [Fact]
    public void TwinPredictorsOnAHugeScaleAreDoubted()
    {
        double[] huge = Spans.Tabulate(12, row => 1e9 * (row % 4));
        var problem = new MixedProblem(Family.Poisson, Spans.Tabulate(12, row => row % 3.0), [huge, huge], [0, 0], [10, 10], []);
        var judged = Solve(problem, settings: Small).OrThrow().Parameters.Diagnostics;
        Assert.Contains(judged.Warnings, warning => warning.Contains("predictors repeat each other", StringComparison.Ordinal));
    }

    /// <summary>The variance is normal and 4 sds from 0, as with very many groups, so its log is sharp and skewed.</summary>
    [Fact]
    public void TheFlankOfASharpModeGetsALawOfItsOwn()
    {
        static double Height(Reals point) => point[0] - (8 * Math.Pow(Math.Exp(2 * point[0]) - 1, 2));
        var shoulders = Shoulders.Of(Problem("by quadrature"), AffineMap.FromSds([0], [0.125]), Height);
        Assert.Contains(shoulders, one => one.Shape.Distance([Math.Log(0.7)]) < 1);
    }

    [Fact]
    public void StratifiedDrawsAreUnbiasedAndMoreEven()
    {
        const int Count = 45;
        static double Function(Reals point) => Math.Exp(point[0] / 2) + point[1];
        var populations = Spans.Tabulate(400, index =>
            Stratified.Draw(Toys.Normal(dimension: 2), Count, perCell: 8, new Key(index).Open()));
        double[] means = Array.ConvertAll(populations, draws => draws.Average(draw => Function(draw.Point)));
        Near.WithinErrors(Math.Exp(0.125), Near.MeanOf(means));
        Near.WithinErrors(Math.Exp(0.125), Near.MeanOf(populations.Select(draws => Function(draws[0].Point))));
        Assert.InRange(Near.SdOf(means) * Math.Sqrt(Count), 0, 0.6 * Math.Sqrt(1 + Math.Exp(0.5) - Math.Exp(0.25)));
    }

    private static MixedProblem Problem(string way)
    {
        var (family, random) = (way == "exactly" ? Family.Gaussian : Family.Poisson, new Key(7).Open());
        var problem = OneWay(family, Spans.Tabulate(24, row => family.Draw(1, row / 4 % 3, 1, random)), groups: 6, 2, 1);
        var crossed = new GroupTerm(4, Spans.Tabulate(24, row => row % 4), problem.Design, [1], false);
        return way == "by annealing" ? problem with { Terms = [.. problem.Terms, crossed] } : problem;
    }
}
