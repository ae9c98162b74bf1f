using static Sbs.Properties.TableLines;

namespace Sbs.Properties;

/// <summary>The bridges of regressions, against fits from nothing.</summary>
public class RegressionBridgeTests
{
    private static readonly FitOptions Both = Toys.Seeded with { Sensitivity = true, Loo = true }, Other = new() { Seed = 2 };

    /// <summary>Eight groups of three rows, of which the first is far out, and in a column of counts.</summary>
    private static readonly string[] Lines = Made.Rows("y,yes,x,g,n", 24, (random, row) =>
        $"{(row == 0 ? 25 : random.Index(3 + (row % 8)))},{Made.Flip(random, 0.5)},{random.Normal():F2},{row % 8},{1 + (row % 2)}");

    public static TheoryData<string, RegressionFamily> Models => new()
    {
        { "y ~ x", RegressionFamily.Poisson },
        { "y ~ x + (1 | g)", RegressionFamily.Poisson },
        { "y ~ x + (x | g)", RegressionFamily.Gaussian },
        { "y ~ x", RegressionFamily.NegativeBinomial },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void TheEndsOfEachCurveAndTheHardestRowsAgreeWithRefits(string formula, RegressionFamily family)
    {
        var model = new RegressionModel(Toys.Csv(Lines), formula) { Family = family, PriorSd = 2, PriorScale = 1.5 };
        var fit = Toys.Fit(model, Both);
        Assert.Equal([0.2, 0.4, 0.8, 2, 4, 8, 20], fit.Sensitivity.Where(one => one.Prior == "prior-sd").Select(one => one.Value));
        Assert.All(fit.Sensitivity.Where(one => one.Multiplier is 0.1 or 10), variant =>
        {
            var refit = Toys.Fit(
                variant.Prior == "prior-sd" ? model with { PriorSd = variant.Value } : model with { PriorScale = variant.Value }, Other);
            Assert.True(variant.Reliable);
            Agree(refit.LogEvidence, variant.LogEvidence);
            Assert.All(variant.Parameters, one => Near.Within(refit[one.Name].Median, one.Median, 0.15 * refit[one.Name].Sd));
        });

        var loo = (LeaveOneOut)fit.Loo;
        Assert.Equal((true, 2), (loo.Reliable && loo.Bridged > 0, loo.Rows.MaxBy(row => row.Influence)!.Line));
        Assert.All(loo.Rows.OrderByDescending(row => row.Influence).Take(2), row => Agree(
            ModelChoice.LogBayesFactor(fit.LogEvidence, Toys.Fit(model with { Data = Without(Lines, row.Row) }, Other).LogEvidence),
            row.LogDensity));
    }

    [Fact]
    public void ARowThatOccursTwiceIsLeftOutOnce()
    {
        var counted = new RegressionModel(Toys.Csv(Lines), "y ~ x + (1 | g)") { Family = RegressionFamily.Poisson, Count = "n" };
        var repeated = counted with { Data = Toys.Csv(Made.Expanded(Lines)), Count = default };
        LeaveOneOut Score(RegressionModel model, int seed) => (LeaveOneOut)Toys.Fit(model, new() { Seed = seed, Loo = true }).Loo;
        var (one, other) = (Score(counted, 1), Score(repeated, 2));
        Agree(one.Elpd.OverSeeds, other.Elpd.OverSeeds);
        Near.Within(one.Elpd.SamplingSe, other.Elpd.SamplingSe, 0.02 * one.Elpd.SamplingSe);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(10_000)]
    public void TheOnlyRowOfALevelHasAnEvenChanceUnderAnyPrior(double priorSd)
    {
        var model = new LogisticModel(Toys.Csv("y,a,b", "1,1,0", "0,0,1", "1,0,1", "0,0,1"), "y") { PriorSd = priorSd, Intercept = false };
        var loo = (LeaveOneOut)Toys.Fit(model, Toys.Seeded with { Loo = true }).Loo;
        Near.Matches(Math.Log(0.5), loo.Rows[0].LogDensity);
    }

    [Fact]
    public void AWiderPriorFindsTheModeThatTheNarrowOneHid()
    {
        // Under a prior sd of 10 the mean of 200 cannot be reached, so sigma takes it up.
        var table = Toys.Csv(Made.Rows("y", 12, (random, _) => $"{200 + random.Normal():F2}"));
        var model = new RegressionModel(table, "y ~ 1") { PriorSd = 10, PriorScale = 200 };
        var fit = Toys.Fit(model, Toys.Seeded with { Sensitivity = true });
        Assert.All(fit.Sensitivity.Where(one => one is { Prior: "prior-sd", Multiplier: > 1 }), variant =>
            Agree(Toys.Fit(model with { PriorSd = variant.Value }, Other).LogEvidence, variant.LogEvidence));
        Assert.Contains("the 95% interval no longer covers 0 for 'intercept'", fit.ToText().ReplaceLineEndings(" "));
    }

    [Fact]
    public void AFitFindsTheModeInWhichTheCoefficientsOverruleTheirPrior()
    {
        // With the mean integrated out, the evidence is an integral over log sigma.
        double[] y = Spans.Tabulate(300, row => 200 + Math.Sin(row));
        var (mean, squares, priorSd) = (y.Average(), y.Sum(value => Math.Pow(value - y.Average(), 2)), 3.5);
        double Height(double sigma) => Math.Log(sigma) + LogPdf.HalfNormal(sigma, 200) - (squares / 2 / sigma / sigma) - (Math.Log(300) / 2)
            + (299 * LogPdf.Normal(0, 0, sigma)) + LogPdf.Normal(mean, 0, double.Hypot(priorSd, sigma / Math.Sqrt(300)));
        double exact = Spans.LogSumExp(Spans.Tabulate(1000, node => Height(Math.Exp((node / 100.0) - 2)))) - Math.Log(100);
        var model = new RegressionModel(Table.Of(Column.Of("y", y)).OrThrow(), "y ~ 1") { PriorSd = priorSd, PriorScale = 200 };
        Near.Matches(exact, Toys.Fit(model).LogEvidence);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void BatchesInAnyOrderGiveTheFitOfAllRows(string formula, RegressionFamily family)
    {
        var model = new RegressionModel(Toys.Csv(Lines), formula) { Family = family, PriorSd = 2, PriorScale = 1.5 };
        var whole = Toys.Fit(model, Other);
        foreach (Range[] batches in (Range[][])[[0..10, 10..22, 22..], [4.., 1..4, 0..1]])
        {
            var first = Toys.Fit(model with { Data = Part(Lines, batches[0]) });
            var (last, predicted) = batches.Skip(1).Aggregate((Fit: first, Sum: 0.0), (before, batch) =>
            {
                var after = Sampler.Update(before.Fit, Part(Lines, batch), Toys.Seeded).OrThrow();
                return (after, before.Sum + ((Estimate)after.LogPredictiveDensity).Value);
            });
            Assert.Equal((true, 24), (last.Reliable, (long)last.Observations));
            Agree(whole.LogEvidence, last.LogEvidence);
            Near.Within(last.LogEvidence.Value, first.LogEvidence.Value + predicted, 1e-9);
            Assert.All(whole.Best.Parameters, one => Near.Within(one.Median, last[one.Name].Median, 0.12 * one.Sd));
            Assert.Equal(whole.GroupEffects.Count, last.GroupEffects.Count);
        }
    }

    [Fact]
    public void AnUpdateKeepsTheDefaultPriorOfTheFirstRows()
    {
        // The new row is far out, so it would change a prior that follows the data. Its density is then a mean over the first fit.
        var (first, row) = (Part(Lines, ..), Toys.Csv("yes,x", "1,9"));
        void Check<TFit>(TFit fit, string slope, double value)
            where TFit : Fit
        {
            var updated = Sampler.Update(fit, row, Toys.Seeded).OrThrow();
            var chance = fit.Posterior.Expectation(point => Spans.Logistic(point["intercept"] + (value * point[slope])));
            Agree(new(Math.Log(chance.Value), chance.Se / chance.Value), (Estimate)updated.LogPredictiveDensity);
        }

        double[] x = Toys.Numbers(first.Find("x").OrThrow());
        var binomial = new RegressionModel(first, "yes ~ x") { Family = RegressionFamily.Binomial };
        Check(Toys.Fit(new LogisticModel(first, "yes") { Predictors = ["x"] }), "x", 9);
        Check(Toys.Fit(binomial), "x", 9);
        Check(Toys.Fit(binomial with { Formula = "yes ~ scale(x)", PriorSd = 0.2 }), "scale(x)", (9 - x.Average()) / Near.SdOf(x));
    }

    [Theory]
    [InlineData("has no column 'site'", "y", "1")]
    [InlineData("line 3, column 'site': the fit never saw 'd'", "y,site", "1,b", "0,d")]
    [InlineData("has no rows to add", "y,site")]
    public void RowsThatTheFitCannotTakeAreRefused(string expected, params string[] lines)
    {
        var table = Toys.Csv(Made.RareLevel(20));
        Fit[] fits = [Toys.Fit(new LogisticModel(table, "y"), Toys.Quick), Toys.Fit(new RegressionModel(table, "y ~ site"), Toys.Quick)];
        Assert.All(fits, fit => Assert.Contains(expected, Sampler.Update(fit, Toys.Csv(lines)).InputProblem()));
    }

    [Fact]
    public void AReportSaysWhatTheModelDoesNotReproduce()
    {
        var table = Toys.Csv(Made.Rows("y", 150, (random, _) => $"{Made.Flip(random, 0.6) * (3 + random.Index(6))}"));
        var fit = Toys.Fit(new RegressionModel(table, "y ~ 1") { Family = RegressionFamily.Poisson }, Toys.Quick);
        Assert.Contains("does not reproduce the data in &#39;share of zeros&#39;", fit.ToHtml());
        Assert.DoesNotContain("Predictive check", fit.ToText());
    }

    [Theory]
    [InlineData(RegressionFamily.Gaussian)]
    [InlineData(RegressionFamily.Binomial)]
    [InlineData(RegressionFamily.Poisson)]
    [InlineData(RegressionFamily.NegativeBinomial)]
    public void DataFromTheModelPassItsCheck(RegressionFamily family)
    {
        var simulator = new RegressionSimulator { Family = family };
        var model = new RegressionModel(simulator.Draw(new(3)).OrThrow().Data, simulator.Formula) { Family = family };
        var check = RegressionBridges.Check(Toys.Fit(model, Toys.Quick));
        Assert.All(check.Names, (_, statistic) => Assert.InRange(check.ShareAbove(statistic), 0.01, 0.99));
    }
}
