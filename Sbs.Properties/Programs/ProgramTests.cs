using static Sbs.Models.Expr;

namespace Sbs.Properties;

public sealed class ProgramTests : IDisposable
{
    private static readonly double[] Y = [1.2, 0.3, 2.5, 1.9];

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void AConjugateProgramHasItsClosedFormAndItsPredictiveLaw()
    {
        var program = Mean(2, Y);
        var fit = program.Fit(new(), new Key(1)).OrThrow();
        double precision = 4.25, mean = Y.Sum() / precision;
        Near.Matches(
            LogPdf.Normal(mean, 0, 2) + LogPdf.Normal(Y, mean, 1) - LogPdf.Normal(0, 0, Math.Pow(precision, -0.5)), fit.LogEvidence);
        Near.Within(2 * mean, fit["twice"].Mean, 0.03);
        Assert.True(fit is { Reliable: true, HasEvidence: true, Warnings: [] });
        double[] fresh =
            [.. fit.Posterior.Resample(4000, new Key(2)).Select((draw, index) => program.Predict(draw, new(index)).OrThrow()["y[2]"])];
        Near.WithinErrors(mean, Near.MeanOf(fresh));
        Near.Within(Math.Sqrt(1 + (1 / precision)), Near.SdOf(fresh), 0.05);
    }

    [Theory]
    [InlineData("ordered")]
    [InlineData("positive ordered")]
    [InlineData("ordered shares")]
    [InlineData("bounds that follow")]
    [InlineData("rows of shares")]
    public void APriorAloneHasTheEvidenceOneAndTheLawOfItsSampler(string kind)
    {
        ProgramModel program = kind switch
        {
            "ordered" => Prior.Ordered("x", Law.Normal(1, 2), 3),
            "positive ordered" => Prior.Ordered("x", Law.Gamma(3, 2), 2),
            "ordered shares" => Prior.Ordered("x", Law.Beta(3, 2), 2),
            "rows of shares" => Prior.From("x", Law.Dirichlet(Join(4, 5)), length: 2),
            _ => from a in Prior.From("a", Law.Beta(3, 3))
                 from b in Prior.From("b", Law.Normal(0, 1).Truncated(a, 1 + (2 * a)))
                 from c in Prior.From("c", Law.Normal(-3, 1).Truncated(upper: b))
                 select c,
        };
        var fit = program.Fit(new(), new Key(1)).OrThrow();
        Near.Matches(0, fit.LogEvidence);
        Point[] draws = Spans.Tabulate(1000, index => program.Simulate(new Key(index)).OrThrow());
        Assert.All(fit.Best.Parameters, one => Near.Within(one.Mean, draws.Average(draw => draw[one.Name]), 0.15 * one.Sd));
        Assert.Equal(draws[0].Values, program.Compiled.Show(program.Walker.Free(draws[0])).Values, (x, y) => Math.Abs(x - y) < 1e-12);
    }

    [Fact]
    public void AFlatPriorGivesDrawsAndDisownsItsEvidence()
    {
        var fit = (from mu in Prior.Flat("mu") from seen in Observe.Normal("y", Y, mu, 1) select mu).Fit(new(), new Key(1)).OrThrow();
        Near.Within(Y.Average(), fit["mu"].Mean, 0.02);
        Assert.True(fit is { Reliable: true, HasEvidence: false });
        Assert.Contains("'mu' is flat, so the evidence means nothing", Assert.Single(fit.Warnings));
        Assert.Contains("evidence means nothing", fit.ToOutline().Findings[0]);
    }

    [Fact]
    public void AnObservationBeyondABoundThatIsAParameterIsImpossible()
    {
        // With the prior 3 / θ⁴ above 1 and four values up to 2.5, the posterior is Pareto with the shape 7.
        var program =
            from log in Prior.From("log", Law.Exponential(3)) from seen in Observe.From("y", Y, Law.Uniform(0, Exp(log))) select log;
        Near.Matches(Math.Log(3 / 7.0) - (7 * Math.Log(2.5)), program.Fit(new(), new Key(1)).OrThrow().LogEvidence);
    }

    [Fact]
    public void SimulatedDataFeedTheStatementsAfterThem()
    {
        var program =
            from mu in Prior.Normal("mu", 0, 1)
            from x in Observe.Normal("x", 1000, mu, 1)
            from y in Observe.Normal("y", 0, x, 1e-6)
            select y;
        var draw = program.Simulate(new Key(1)).OrThrow();
        Near.Within(draw["x"], draw["y"], 1e-5);
        Near.Within(LogPdf.Normal(0, 1000, 1e-6), program.LogLikelihoods(draw).OrThrow()["y"], 1e4);
    }

    [Fact]
    public void TheCalibrationOfCensoredTimesIsOneCall()
    {
        var program =
            from rate in Prior.From("rate", Law.Gamma(4, 4))
            from seen in Observe.From("time", Join(1, 1, 1, 1, 1, 1), Law.Exponential(rate).Censored(upper: 1))
            select rate;
        var study = Sampler.Calibrate("times", program.Trial, 40, new() { Seed = 1, Replicates = 1, Particles = 200 }).OrThrow();
        Assert.True(Assert.Single(study.Results).PValue > 0.01);
    }

    [Fact]
    public void AStoredRunKnowsItsProgramExactly()
    {
        var options = new FitOptions { Seed = 1, Replicates = 2, Folder = workspace["run"] };
        Assert.Equal(Sampler.Fit(Mean(2, Y), options).OrThrow().LogEvidence, Sampler.Fit(Mean(2, [.. Y]), options).OrThrow().LogEvidence);
        Assert.Contains("priors", Sampler.Fit(Mean(Math.BitIncrement(2), Y), options).InputProblem());
        Assert.Contains("observations", Sampler.Fit(Mean(2, [.. Y.Reverse()]), options).InputProblem());
    }

    [Fact]
    public void OnlyScalesThatWereChosenAreWidened()
    {
        var program =
            from beta in Prior.Normal("beta", 0, 1, length: 4)
            from tau in Prior.From("tau", Law.Exponential(2))
            from z in Prior.Normal("z", 0, 1, length: 2)
            from u in Prior.Normal("u", 0, tau)
            from seen in Observe.Normal("y", Y, (beta * Y) + (tau * z[[0, 0, 1, 1]]), tau)
            select u;
        Assert.Equal(["beta", "tau"], program.Compiled.Scaled.Select(site => site.Name));
        Assert.Contains("tau ~ Exponential(0.5)", program.WithPriorScale(4, "tau").ToString());
    }

    private static ProgramModel<Report> Mean(double priorSd, double[] y) =>
        from mu in Prior.Normal("mu", 0, priorSd)
        from seen in Observe.Normal("y", y, mu, 1)
        select Report.Value("twice", 2 * mu);
}
