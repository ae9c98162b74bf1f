namespace Sbs.Properties;

/// <summary>Many modes, their symmetries, and the doubts that are raised when mass may be missing.</summary>
public class ModeTests
{
    [Fact]
    public void AMillionMirrorImagesAreCountedWithoutBeingListed()
    {
        var x = Parameter.Real("x", 20);
        var fit = Toys.Fit(new DensityModel([x], point => point.Values.Sum(value => TwoBumps(value, 0.5, -3))));
        Near.WithinErrors(0, fit.LogEvidence);
        Near.WithinErrors(0.25, fit.Posterior.Expectation(point => point[x][0] > 0 && point[x][19] < 0 ? 1 : 0));
    }

    /// <summary>The coordinates can be exchanged, but that leaves the heaviest mode where it is.</summary>
    [Fact]
    public void UnequalModesAreAllFound()
    {
        var x = Parameter.Real("x", 6);
        var fit = Toys.Fit(new DensityModel([x], point => point.Values.Sum(value => TwoBumps(value, 0.7, -2))));
        Near.WithinErrors(0, fit.LogEvidence);
        Near.WithinErrors(0.09, fit.Posterior.Expectation(point => point[x][0] < 0 && point[x][5] < 0 ? 1 : 0));
    }

    [Fact]
    public void ASymmetryOfScalarsIsReadFromTheModes()
    {
        ScalarParameter[] places = [.. "abcde".Select(name => Parameter.Real($"{name}"))];
        var model = new DensityModel(places, point =>
            point.Values.Order().Select((value, rank) => LogPdf.Normal(value, 1 + (7 * rank), 0.5)).Sum());
        var space = ParameterSpace.Of(places).OrThrow();
        var found = new StartSearch(model, space, new(1), Execution.Sequential).FromNothing(refine: false, fold: true);
        Assert.Equal(Math.Log(120), found.Symmetry.LogCells, 1e-9);
        Assert.Equal(Math.Log(120), found.LaplaceEvidence.IfNone(0), 1e-3);
    }

    [Fact]
    public void AModeThatBreaksASymmetryIsNotFoldedAway()
    {
        var x = Parameter.Real("x");
        var fit = Toys.Fit(new DensityModel([x], point => LogPdf.Mix(0.8, TwoBumps(point[x], 0.5, -3), LogPdf.Normal(point[x], -40, 0.5))));
        Near.WithinErrors(0, fit.LogEvidence);
        Near.WithinErrors(0.2, fit.Posterior.Expectation(point => point[x] < -20 ? 1 : 0));
    }

    [Fact]
    public void ASearchThatNeverRunsOutOfModesSaysSo()
    {
        var x = Parameter.Real("x");
        var model = new DensityModel([x], point => (20 * Math.Cos(point[x])) + LogPdf.Normal(point[x], 1234.5, 1e4));
        var space = ParameterSpace.Of([x]).OrThrow();
        var found = new StartSearch(model, space, new(1), Execution.Sequential).FromNothing(refine: false, fold: true);
        Assert.Contains("the evidence is a lower bound", Assert.Single(found.Doubts));
    }

    /// <summary>Each time the lookouts set out there is a further, heavier bump, as if those were too many for any search.</summary>
    [Theory]
    [InlineData(2, 0)]
    [InlineData(100, 1)]
    public void LookoutsThatKeepFindingMassSaySo(int mostBumps, int doubts)
    {
        var (x, bumps) = (Parameter.Real("x"), 1);
        double Bump(double value, int index) => (4 * index) + LogPdf.StudentT(value, 10, 60 * index, 1);
        var model = new DensityModel([x], point => Spans.LogSumExp(Spans.Tabulate(bumps, index => Bump(point[x], index))));
        var growing = new Execution
        {
            Progress = (stage, _) => bumps += stage.StartsWith("looking", StringComparison.Ordinal) && bumps < mostBumps ? 1 : 0,
        };
        var found = new StartSearch(model, ParameterSpace.Of([x]).OrThrow(), new(1), growing).FromNothing(refine: true, fold: false);
        Assert.Equal(doubts, found.Doubts.Count(doubt => doubt.Contains("kept finding mass", StringComparison.Ordinal)));
        Assert.True(bumps > 1);
    }

    [Theory]
    [InlineData(0, 0, 0, false, null)]
    [InlineData(0.5, 0, 0, false, "differs by -0.50")]
    [InlineData(-0.5, 0, 0, false, "differs by 0.50")]
    [InlineData(0, 2, 0, false, "where the sampler does not reach")]
    [InlineData(0, 0, 10, false, "some sds may be too small")]
    [InlineData(0, 0, 0, true, "sampled as symmetric")]
    public void TheReviewDoubtsARunThatDisagreesWithWhatWasSeenBeforeIt(
        double surveyed, int unseen, int inTails, bool mirrored, string? expected)
    {
        var x = Parameter.Real("x");
        var (model, space) = (new DensityModel([x], point => LogPdf.Normal(point[x], 5, 1)), ParameterSpace.Of([x]).OrThrow());
        var law = Toys.Normal(5);
        double[] boosts = Spans.Tabulate(100, index => index < inTails ? 1e4 : 1);
        var symmetry = mirrored ? Symmetry.Of(space, [new([0], [true])], [5], [1])! : Symmetry.None(space);
        var found = new DensityApproximation(new((1, law)), null, default, symmetry)
        {
            Witness = new(surveyed, 1, Spans.Tabulate(100, index => index < unseen ? 20.0 : 0), boosts),
        };
        var reviewed = new DensityReview(model, space, found, Execution.Sequential)
            .Of(Toys.Sample(Toys.Bridge(law, law.LogDensity)), new(1));
        Assert.Equal(expected is null, reviewed.Reliable);
        Assert.Contains(expected ?? "", string.Concat(reviewed.Warnings));
    }

    private static double TwoBumps(double value, double weight, double second) =>
        LogPdf.Mix(weight, LogPdf.Normal(value, 3, 0.5), LogPdf.Normal(value, second, 0.5));
}
