using MathNet.Numerics.Distributions;

namespace Sbs.Properties;

public class PosteriorTests
{
    private static readonly Bridge<Reals> Shifted = Toys.Bridge(Toys.Normal(0, 2), Toys.Normal(3, 0.5).LogDensity);

    [Fact]
    public void SummariesMatchTheClosedForm()
    {
        var posterior = Toys.Sample(Shifted);
        var summary = posterior.Summarise(point => point[0]);
        Near.WithinErrors(3, new(summary.Mean, summary.Mcse));
        Near.Within(0.5, summary.Sd, 0.015);
        Near.Within(Normal.InvCDF(3, 0.5, 0.025), summary.Q025, 0.05);
        Near.Within(Normal.InvCDF(3, 0.5, 0.975), summary.Q975, 0.05);
        Near.WithinErrors(Math.Exp(3.125), posterior.Expectation(point => Math.Exp(point[0])));
        Near.Within(3, posterior.Resample(4000, new(1)).Average(point => point[0]), 0.04);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(16)]
    public void StatedErrorsMatchTheSpreadAcrossSeeds(int replicates)
    {
        var runs = Enumerable.Range(0, 60)
            .Select(seed => Shifted.Sample(new() { Replicates = replicates, Particles = 1600 / replicates }, new(seed)).OrThrow())
            .ToArray();
        Assert.All(
            [Array.ConvertAll(runs, run => run.LogEvidence), Array.ConvertAll(runs, run => run.Expectation(point => point[0]))],
            estimates => Assert.InRange(
                estimates.Average(estimate => estimate.Se) / Near.SdOf(estimates.Select(estimate => estimate.Value)), 1 / 1.5, 1.5));
    }

    [Fact]
    public void APrecisionIsReachedOrTheTimeLimitIsNamed()
    {
        Assert.InRange(Sampler.Sample(Shifted, Toys.Seeded with { Precision = 0.005 }).OrThrow().LogEvidence.Se, 0.003, 0.005);
        var hurried = Sampler.Sample(Shifted, Toys.Seeded with { Precision = 1e-6, TimeLimit = TimeSpan.FromTicks(1) }).OrThrow();
        Assert.Contains("time limit came first", Assert.Single(hurried.Diagnostics.Warnings));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.9)]
    public void ParetoKFindsTheShapeOfAKnownTail(double shape)
    {
        var random = new Key(1).Open();
        Near.Within(shape, ParetoTail.Shape(Spans.Tabulate(200_000, _ => -shape * Math.Log(random.Uniform())), 200_000).IfNone(-1), 0.15);
    }

    [Fact]
    public void ModelProbabilitiesSurviveEvidenceThatUnderflows()
    {
        var probabilities = ModelChoice.Probabilities([new(-2000, 0.1), new(-1000, 0.1), new(-1000 + Math.Log(3), 0.1)]).OrThrow();
        Assert.Equal(-1000 - Math.Log(4), probabilities[0].LogProbability.Value, 1e-9);
        Assert.Equal(0.75, probabilities[2].Probability.Value, 1e-9);
        Assert.Equal(0.75 * 0.25 * Math.Sqrt(0.02), probabilities[2].Probability.Se, 1e-9);
    }

    [Fact]
    public void AveragingSplitsTheVarianceIntoWithinAndBetween()
    {
        Posterior<Reals> Exact(Gaussian law, double logEvidence) =>
            Toys.Sample(Toys.Bridge(law, point => law.LogDensity(point) + logEvidence));
        var average = ModelChoice.Average([Exact(Toys.Normal(0, 1), 0), Exact(Toys.Normal(8, 2), Math.Log(3))], point => point[0])
            .OrThrow();
        Near.WithinErrors(6, new(average.Mean, average.Mcse));
        Near.Within(3.25, average.WithinVariance, 0.15);
        Near.Within(12, average.BetweenVariance, 0.15);
        Near.Within(Normal.InvCDF(0, 1, 0.1), average.Q025, 0.06);
    }

    [Fact]
    public void ADrawnSeedRepeatsTheSampleAndAnyQuantileCanBeRead()
    {
        var bridge = Toys.Bridge(Toys.Normal(sd: 1.2), Toys.Normal().LogDensity);
        var drawn = Sampler.Sample(bridge).OrThrow();
        Assert.Equal(drawn.LogEvidence, Sampler.Sample(bridge, new() { Seed = drawn.Diagnostics.Seed }).OrThrow().LogEvidence);
        Near.Within(1.2816, Toys.Sample(bridge).Quantile(point => point[0], 0.9), 0.04);
    }

    [Fact]
    public void ReplicatesOfDifferentSizesArePooledByTheirEvidence()
    {
        static Replicate<double> Constant(double value, int size, double evidence) =>
            new(size, [.. Enumerable.Repeat(value, size)], Weights.Equal(size).Values, Math.Log(evidence), 0, 0, [], []);
        var pooled = Pooling.Pool([Constant(10, 3, 1), Constant(20, 50, 3)]);
        Assert.Equal(53, pooled.Draws.Length);
        Assert.Equal(17.5, pooled.Expectation(value => value).Value, 1e-12);
        Assert.Equal(Math.Log(2), pooled.LogEvidence.Value, 1e-12);
    }

    [Fact]
    public void WhatAScriptPrintsSaysWhatItIs()
    {
        var bridge = Toys.Bridge(Toys.Normal(), point => Toys.Normal().LogDensity(point) + 2);
        var settings = new Settings { Particles = 50, Replicates = 2 };
        Assert.Equal("Generation 1: rho 1, ESS 50 of 50, log evidence 2.000", $"{bridge.Generations(settings, new(1)).Single().OrThrow()}");
        Assert.StartsWith("100 weighted draws: log evidence 2.0", $"{bridge.Sample(settings, new(1)).OrThrow()}");
        Assert.Equal("test.csv: 1 row of 'x', 'y'", $"{Toys.Csv("x,y", "1,2")}");
    }
}
