namespace Sbs.Properties;

/// <summary>Densities and gradients that break somewhere.</summary>
public sealed class DensityFailureTests : IDisposable
{
    private static readonly ScalarParameter X = Parameter.Real("x");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("NaN")]
    [InlineData("infinity")]
    [InlineData("exception")]
    public void AFailureFarAwayIsCountedAndOneAmidTheMassEndsTheRun(string kind)
    {
        var fit = Toys.Fit(FailsBeyond(8, kind));
        Near.WithinErrors(0, fit.LogEvidence);
        Assert.True(fit.Best.Diagnostics.Reliable);
        Assert.Matches(@"NaN or overflowed at [\d,]+ points", Assert.Single(fit.Warnings));

        string problem = Sampler.Fit(FailsBeyond(2, kind), Toys.Seeded).SamplerProblem();
        Assert.Matches((kind == "NaN" ? "is NaN" : @"overflows to \+Infinity") + " at x = -?2.*where the posterior has mass", problem);
    }

    [Fact]
    public void AFailureAmidTheMassIsFoundFromAStartThatNeverMeetsIt()
    {
        var model = new DensityModel([X], point => point[X] > 11 ? double.NaN : LogPdf.Normal(point[X], 10, 1))
        {
            GivenStart = DensityStart.Around([X.At(0)], [X.At(1)]),
            Refine = false,
        };
        Assert.Contains("is NaN at x = 11", Sampler.Fit(model, Toys.Quick).SamplerProblem());
    }

    [Fact]
    public void AFarUndeclaredEdgeIsFoundBesideManyBoundedParameters()
    {
        const double Edge = 1e7, Scale = 1e5;
        var shares = Parameter.Bounded("share", 0, 1, 12);
        var model = new DensityModel([X, shares], point => point[X] < Edge
            ? double.NegativeInfinity
            : LogPdf.HalfNormal(point[X] - Edge, Scale) + point[shares].ToArray().Sum(share => LogPdf.Beta(share, 5, 5)));
        Near.WithinErrors(0, Toys.Fit(model).LogEvidence);
    }

    /// <summary>The funnel's highest point has a width of e⁻⁴⁰, which a double cannot hold beside the offset.</summary>
    [Fact]
    public void ANeckNarrowerThanADoubleIsNoMode()
    {
        var z = Parameter.Real("z", 10);
        var model = new DensityModel([X, z], point => LogPdf.Normal(point[X], 0, 2) + LogPdf.Normal(point[z], 40, Math.Exp(point[X])));
        var objective = model.ObjectiveOn(ParameterSpace.Of([X, z]).OrThrow());
        Assert.True(ModeFit.At(objective, [-40, .. Enumerable.Repeat(40.0, 10)], null, new(1), Execution.Sequential).Rough);
    }

    [Fact]
    public void APosteriorNarrowerThanADoubleIsDoubted() => Assert.Contains(
        Toys.Fit(new DensityModel([X], point => LogPdf.Normal(point[X], 1, 1e-15))).Warnings,
        warning => warning.Contains("not reliable: the draws of 'x' differ only in their last digits", StringComparison.Ordinal));

    [Fact]
    public void TheCountOfFailuresIsTheSameOnAnyThreadsAndAfterAnInterruption()
    {
        var model = FailsBeyond(8, "NaN");
        long calls = 0, stopAt = long.MaxValue;
        using var stop = new CancellationTokenSource();
        var watched = model with
        {
            LogDensity = point =>
            {
                if (++calls == stopAt)
                {
                    stop.Cancel();
                }

                return model.LogDensity(point);
            },
        };
        var options = Toys.Quick with { Threads = 1 };
        var whole = Toys.Fit(watched, options with { Folder = workspace["whole"] });
        Assert.Equal(whole.Warnings, Toys.Fit(model, options with { Threads = 3 }).Warnings);

        // The search for modes takes the first 8,000 calls or so, and is not repeated.
        long all = calls;
        (calls, stopAt, options) = (0, 10_000, options with { Folder = workspace["run"] });
        Sampler.Fit(watched, options with { Cancellation = stop.Token }).Failure<DensityFit, UnfinishedError>();
        (calls, stopAt) = (0, long.MaxValue);
        var resumed = Toys.Fit(watched, options);
        Assert.Equal(whole.Warnings, resumed.Warnings);
        Assert.Equal(whole["x"], resumed["x"]);
        Assert.InRange(calls, 1, all - 3000);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1.1, false)]
    public void AGradientIsJudgedRightlyFarFromTheMass(double slip, bool right)
    {
        var y = Parameter.Real("y");
        var model = new DensityModel([X, y], point => LogPdf.Normal(point[X], 0, 1) + LogPdf.Normal(point[y], 3, 0.01))
        {
            Gradient = (point, gradient) => (gradient[X], gradient[y]) = (-slip * point[X], (3 - point[y]) * 1e4),
            GivenStart = DensityStart.Around([X.At(0), y.At(0)], [X.At(1e11), y.At(1e3)]),
        };
        if (right)
        {
            Near.WithinErrors(0, Toys.Fit(model).LogEvidence);
            return;
        }

        Assert.Contains("gradient is wrong for 'x'", Sampler.Fit(model, Toys.Seeded).InputProblem());
    }

    [Theory]
    [InlineData(-1e200)]
    [InlineData(double.MinValue)]
    public void AHessianThatOverflowsAtAWallStillGivesAFit(double wall)
    {
        var y = Parameter.Real("y");
        var fit = Toys.Fit(new DensityModel([X, y], point =>
            point[X] < 0 ? wall : LogPdf.Exponential(point[X], 1) + LogPdf.Normal(point[y], point[X], 1)));
        Near.WithinErrors(0, fit.LogEvidence);
        Near.WithinErrors(1, new(fit["y"].Mean, fit["y"].Mcse));
    }

    [Fact]
    public void MassThatRoundsOntoABoundIsAReasonForDoubt()
    {
        var share = Parameter.Bounded("share", 0, 1);
        var fit = Toys.Fit(new DensityModel([share], point => LogPdf.Beta(point[share], 0.05, 0.05)));
        Assert.False(fit.Best.Diagnostics.Reliable);
        Assert.Contains(fit.Warnings, warning => warning.Contains("'share' goes on nearer to a bound", StringComparison.Ordinal));
    }

    private static DensityModel FailsBeyond(double reach, string kind) => new([X], point => (Math.Abs(point[X]) < reach, kind) switch
    {
        (true, _) => LogPdf.Normal(point[X], 0, 1),
        (_, "NaN") => double.NaN,
        (_, "infinity") => double.PositiveInfinity,
        _ => throw new OverflowException(),
    });
}
