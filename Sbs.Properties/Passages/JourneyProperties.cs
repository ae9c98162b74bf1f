using FsCheck;
using FsCheck.Xunit;

namespace Sbs.Properties;

/// <summary>Each way from one posterior to another, against the closed forms of a conjugate model.</summary>
public class JourneyProperties
{
    private static readonly NormalMean Model = new([1.3, 0.4, 2.2, 1.9, 0.8, 1.1], Sd: 1);
    private static readonly Reals Factors = [2, 4, 10];

    [Theory]
    [InlineData("ratio", 2, (int)Way.Reweighted)]
    [InlineData("ratio", 0.05, (int)Way.Refitted)]
    [InlineData("transport", 0.05, (int)Way.Bridged)]
    [InlineData("path", 0.3, (int)Way.Bridged)]
    [InlineData("path", 0.01, (int)Way.Refitted)]
    public void EachWayGivesTheClosedFormOrYieldsToTheNext(string offered, double sd, int taken)
    {
        var other = Model with { Sd = sd };
        var arrival = JourneyOf(1).Reach(new(Model.Sample(1)), Model.To(other, offered));
        Assert.Equal(((Way)taken, true), (arrival.Way, arrival.Posterior.Diagnostics.Reliable));
        Near.WithinErrors(other.LogEvidence, arrival.Posterior.LogEvidence);
        Near.Within(other.Mean, arrival.Posterior.Expectation(theta => theta[0]).Value, 0.1 * Math.Sqrt(other.Variance));
    }

    [Property(MaxTest = 12, Replay = "1,1")]
    public void GoingToAnotherPriorAndBackReturnsTheEvidence(PositiveInt seed, byte shrinking, byte choice)
    {
        string way = ((string[])["ratio", "transport", "path"])[choice % 3];
        var (fitted, other) = (Model.Sample(seed.Get), Model with { Sd = 0.3 + (shrinking / 64.0) });
        var there = JourneyOf(seed.Get).Reach(new(fitted), Model.To(other, way));
        var back = JourneyOf(-seed.Get).Reach(new(there.Posterior), other.To(Model, way));
        Near.WithinErrors(other.LogEvidence, there.Posterior.LogEvidence);
        Near.WithinErrors(Model.LogEvidence, back.Posterior.LogEvidence);
    }

    [Property(MaxTest = 8, Replay = "2,1")]
    public void EachRowLeftOutHasItsClosedForm(PositiveInt seed, byte choice)
    {
        string way = ((string[])["none", "transport", "path"])[choice % 3];
        var random = new Key(seed.Get).Open();
        var model = new NormalMean([9, .. Spans.Tabulate(5, _ => random.Normal())], Sd: 3);
        var scorer = new RowScorer<Reals>(
            new(model.Sample(seed.Get)),
            Array.ConvertAll(model.Values, _ => 1.0),
            (first, end) => (theta, logs) => Array.ConvertAll(model.Values[first..end], y => LogPdf.Normal(y, theta[0], 1)).CopyTo(logs),
            row => model.To(model.Without(row), way));
        var scored = scorer.Score(0, model.Values.Length, JourneyOf(seed.Get) with { Effective = 0 }, _ => { });
        double[] exact = Spans.Tabulate(model.Values.Length, row => model.LogEvidence - model.Without(row).LogEvidence);
        Assert.NotEqual(Way.Reweighted, scored.Scores[0].Way);
        Assert.All(scored.Scores, (score, row) => Near.Matches(exact[row], score.LogDensity));
        Near.Matches(exact.Sum(), new(scored.Scores.Sum(score => score.LogDensity.Value), scored.Error.Se));
    }

    [Fact]
    public void WeightsWithoutAVarianceAreNotTrusted()
    {
        // Without data the weights to a prior ten times as wide have a Pareto shape of 0.99.
        var prior = new NormalMean([], Sd: 1);
        var (from, wider) = (new Departure<Reals>(Toys.Sample(Toys.Bridge(Toys.Normal(), prior.LogJoint))), prior with { Sd = 10 });
        Assert.False(Journey.Reweigh(from, theta => wider.LogJoint(theta) - prior.LogJoint(theta)).Step.HasLightTail);
    }

    [Fact]
    public void AWalkFindsAModeThatNoDrawOfTheFitIsNear()
    {
        var arrivals = WalkAmongTwoModes((passage, _) => passage with { NeedsSearch = true });
        Assert.All(arrivals, (arrival, index) => Near.Matches(TwoModes(Factors[index]), arrival.Posterior.LogEvidence));
    }

    [Fact]
    public void AModeThatOnePointFindsIsSoughtAtItsNeighbours()
    {
        var arrivals = WalkAmongTwoModes((passage, factor) => passage with { MayMissModes = _ => factor == 10 });
        Assert.All(arrivals, (arrival, index) => Near.Matches(TwoModes(Factors[index]), arrival.Posterior.LogEvidence));
    }

    /// <summary>The likelihood has a second, far higher peak at 12, which a prior sd of 1 all but rules out.</summary>
    private static Arrival<Reals>[] WalkAmongTwoModes(Func<Passage<Reals>, double, Passage<Reals>> adapt)
    {
        static double LogJoint(Reals theta, double sd) => LogPdf.Normal(theta[0], 0, sd)
            + Spans.LogSumExp([LogPdf.Normal(0, theta[0], 0.3), 30 + LogPdf.Normal(12, theta[0], 0.3)]);
        var both = Starts.Mixture((1, Toys.Normal(0, 0.5)), (1, Toys.Normal(12, 0.5))).OrThrow();
        var fitted = Toys.Sample(Toys.Bridge(Toys.Normal(0, 0.5), theta => LogJoint(theta, 1)));
        Passage<Reals> Between(double from, double to) =>
            new((journey, _) => journey.Run(new Plan<Reals>("both", (_, _) => Toys.Bridge(both, theta => LogJoint(theta, to)))))
            {
                LogRatio = theta => LogJoint(theta, to) - LogJoint(theta, from),
            };
        return new ScaleWalk<Reals>(fitted, (from, to) => adapt(Between(from, to), to), [.. Factors], JourneyOf(1)).Run(_ => { });
    }

    private static double TwoModes(double sd) =>
        Spans.LogSumExp([LogPdf.Normal(0, 0, double.Hypot(sd, 0.3)), 30 + LogPdf.Normal(12, 0, double.Hypot(sd, 0.3))]);

    private static Journey JourneyOf(int seed) =>
        new("test", new(), new(seed), Execution.Sequential) { Precision = 0.03, Effective = 1000 };
}
