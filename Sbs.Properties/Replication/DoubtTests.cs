namespace Sbs.Properties;

/// <summary>Each reason for doubt, just beyond its threshold and just short of it.</summary>
public class DoubtTests
{
    private static readonly Plan<Reals> Plain = new("model", (_, _) => throw new InvalidOperationException());
    private static readonly Plan<Reals> Watching = Plain with { Watched = new(["x"], point => point) };
    private static readonly StepRecord Moved = Replicates.Step, Stuck = Moved with { Stuck = true };

    [Theory]
    [InlineData(16, 1.3, null)]
    [InlineData(16, 2.2, "rests on about")]
    [InlineData(1000, 5.6, null)]
    public void AnEvidenceThatRestsOnFewPopulationsIsDoubted(int count, double outlier, string? doubt) =>
        AssertDoubt(doubt, Replicates.WithEvidences([outlier, .. new double[count - 1]]));

    [Theory]
    [InlineData(1, 1.0, "lighter tails")]
    [InlineData(2, 1.0, null)]
    [InlineData(1, 0.3, null)]
    public void HeavyWeightsAreDoubtedUnlessMovesFollowed(int steps, double shape, string? doubt) =>
        AssertDoubt(doubt, WithTail(steps, shape, 1));

    [Fact]
    public void AHeavyTailThatHoldsLittleEvidenceIsNot() => AssertDoubt(null, WithTail(steps: 1, shape: 1, scale: 0.001));

    [Fact]
    public void ParticlesStuckInMostGenerationsAreDoubted()
    {
        AssertDoubt("in most generations", WithPath(Stuck, Stuck, Moved));
        AssertDoubt(null, WithPath(Stuck, Stuck, Moved, Moved));
    }

    [Fact]
    public void OneDecisiveStepThatIsStuckIsEnough()
    {
        AssertDoubt("decisive step", WithPath(Moved, Stuck with { Acceptance = 0.01 }, Moved, Moved));
        AssertDoubt("decisive step", WithPath(Moved, Stuck with { Ess = 5 }, Moved, Moved));
        AssertDoubt("decisive step", WithPath(Moved, Moved, Stuck, new() { Rho = 1 }));
        AssertDoubt(null, WithPath(Moved, Stuck, Moved, Moved));
        AssertDoubt(null, WithPath(Moved, Moved, Stuck with { Resampled = false }));
        AssertDoubt(null, WithPath(Moved, Moved with { Acceptance = 0.01, Ess = 5 }, Moved));
    }

    [Theory]
    [InlineData(49, "too few")]
    [InlineData(50, null)]
    public void TooFewParticlesAreDoubted(int size, string? doubt) =>
        AssertDoubt(doubt, Spans.Tabulate(16, index => Replicates.Of(index, size: size)));

    [Fact]
    public void AnSdThatOneDrawInflatesIsDoubtedAndAsksForMore()
    {
        var sound = Spans.Tabulate(16, index => Replicates.Of(index, size: 1000));
        Replicate<Reals>[] inflated = [sound[0] with { Points = sound[0].Points.SetItem(0, [70]) }, .. sound[1..]];
        var rule = new StoppingRule<Reals>(Watching, new(), HasClock: false);
        AssertDoubt(null, sound, Watching);
        AssertDoubt("mean or sd of 'x' is not precise", inflated, Watching);
        Assert.IsType<Decision.Finish>(rule.Next([sound]));
        Assert.Equal(new Decision.Run("model-replicate", 16, 24), rule.Next([inflated]));
        Assert.IsType<Decision.Finish>((rule with { Settings = new() { Replicates = 16 } }).Next([inflated]));
    }

    [Fact]
    public void AMeanThatDiffersBetweenPopulationsIsDoubted() => AssertDoubt(
        "mean or sd of 'x'",
        Spans.Tabulate(16, index => Replicates.Of(index, law: random => random.Normal() + (index % 2 * 0.6), size: 1000)),
        Watching);

    [Fact]
    public void ASmallRunOfAFixedSizeIsAllowedItsNoise()
    {
        var few = Spans.Tabulate(2, index => Replicates.Of(index, size: 50));
        Assert.True(Doubts.Of(Pooling.Pool(few), few, Watching, new() { Replicates = 2 }).Reliable);
        AssertDoubt("mean or sd of 'x'", few, Watching);
    }

    [Fact]
    public void AVarianceThatDoesNotExistGetsANoteAndNoMoreWork()
    {
        var cauchy = Spans.Tabulate(16, index => Replicates.Of(index, law: random => random.Normal() / random.Normal(), size: 1000));
        var judged = Doubts.Of(Pooling.Pool(cauchy), cauchy, Watching, new());
        Assert.True(judged.Reliable);
        Assert.Contains("may not exist", Assert.Single(judged.Warnings));
        Assert.IsType<Decision.Finish>(new StoppingRule<Reals>(Watching, new(), HasClock: false).Next([cauchy]));
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.95, true)]
    public void AMildFunnelHasALongTail(double spread, bool isLong)
    {
        var (random, weights) = (new Key(1).Open(), Weights.Equal(100_000).Values);
        double[] values = Spans.Tabulate(weights.Length, _ => Math.Exp(spread * random.Normal()) * random.Normal());
        Assert.Equal((isLong, isLong ? Tail.Long : Tail.Light), (Tails.MayBeLong(values, weights), Tails.Of(values, weights)));
    }

    /// <summary>A coordinate of Neal's funnel has a variance, much of which lies beyond the last of these draws.</summary>
    [Fact]
    public void AVarianceThatLiesBeyondTheDrawsIsDoubted() => AssertDoubt(
        "further out in the tails than the draws reach",
        Spans.Tabulate(16, index => Replicates.Of(index, law: random => Math.Exp(1.5 * random.Normal()) * random.Normal(), size: 6000)),
        Watching);

    [Theory]
    [InlineData(new[] { 0, 0.6, -0.6, -3 }, null)]
    [InlineData(new[] { 0, 0, -1, -1.0 }, null)]
    [InlineData(new[] { 0, -0.8, -0.8, -0.8 }, "only 1 of 4 independent searches")]
    [InlineData(new[] { 0, 0.8, 0.8, 0.8 }, "has lost mass")]
    [InlineData(new[] { 0, 0, 0.8, 3.5 }, null)]
    [InlineData(new[] { 0, 0, 0, 4.5 }, "has lost mass")]
    public void ScoutsFarFromTheFinalEvidenceOnEitherSideAreASign(double[] scouts, string? doubt)
    {
        var judged = SearchReview.Of(Pooling.Pool(Replicates.WithEvidences(0, 0)), [Replicates.WithEvidences(scouts)]);
        AssertDoubt(doubt, judged);
        Assert.Equal(doubt is not null, judged.SearchUnsettled);
    }

    [Theory]
    [InlineData(-2, 0.3, 0, null)]
    [InlineData(-2, 0.3, -1, "only 0 of 2 independent searches")]
    [InlineData(-2, 0.3, 1, "has lost mass")]
    [InlineData(-2, 0.05, 0, "only 0 of 2 independent searches")]
    [InlineData(1, 0.3, 0, "has lost mass")]
    public void ScoutsAreWeighedAgainOnlyIfNoiseMayHaveLeftThemShort(double first, double variance, double second, string? doubt)
    {
        var scouts = Array.ConvertAll(Replicates.WithEvidences(first, first), scout => scout with { RelativeVariance = variance });
        var posterior = Pooling.Pool(Replicates.WithEvidences(0, 0));
        AssertDoubt(doubt, SearchReview.Of(posterior, [scouts], () => Replicates.WithEvidences(second, second)));
    }

    [Theory]
    [InlineData(-3, false, false)]
    [InlineData(-3, true, true)]
    [InlineData(-0.9, false, true)]
    [InlineData(0, false, true)]
    public void ARoughEvidenceThatCanOnlyBeALowerBoundGetsNoMoreWorkUnlessAsked(double ofScouts, bool asked, bool goesOn)
    {
        var rough = Replicates.WithEvidences(Spans.Tabulate(16, index => index % 2 == 0 ? 0.4 : -0.4));
        var rule = new StoppingRule<Reals>(Plain, asked ? new() { Precision = 0.03 } : new(), HasClock: false)
        {
            IsBoundToDoubt = evidence => SearchReview.IsBoundToDoubt(evidence, [Replicates.WithEvidences(0, ofScouts, ofScouts)]),
        };
        Assert.Equal(goesOn, rule.Next([rough]) is Decision.Run);
    }

    private static Replicate<Reals>[] WithPath(params StepRecord[] path) =>
        [.. Replicates.WithEvidences(new double[16]).Select(replicate => replicate with { Path = path })];

    /// <summary>Weights whose quantiles are exactly Pareto.</summary>
    private static Replicate<Reals>[] WithTail(int steps, double shape, double scale) =>
    [
        .. WithPath([.. Enumerable.Repeat(Moved, steps)]).Select((replicate, index) => replicate with
        {
            StartTail = Spans.Tabulate(64, rank => Math.Log(scale * 1600) - (shape * Math.Log(1 + index + (16 * rank)))),
        }),
    ];

    private static void AssertDoubt(string? doubt, Replicate<Reals>[] replicates, Plan<Reals>? plan = null) =>
        AssertDoubt(doubt, Doubts.Of(Pooling.Pool(replicates), replicates, plan ?? Plain, new()));

    private static void AssertDoubt(string? doubt, Diagnostics judged)
    {
        Assert.Equal(doubt is null ? 0 : 1, judged.Warnings.Count);
        Assert.Equal(doubt is null, judged.Reliable);
        Assert.All(judged.Warnings, warning => Assert.Contains(doubt!, warning));
    }
}
