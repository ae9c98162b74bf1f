using MathNet.Numerics.Distributions;

namespace Sbs.Properties;

public class SamplerHardCases
{
    private static readonly Gaussian Standard = Toys.Normal();

    [Theory]
    [InlineData(0, -0.6931)]
    [InlineData(1.2816, -2.3026)]
    public void ACutNormalHasTheEvidenceOfItsTail(double cut, double logEvidence)
    {
        var posterior = Toys.Sample(Toys.Bridge(Standard, point => point[0] > cut ? Standard.LogDensity(point) : double.NegativeInfinity));
        Near.WithinErrors(logEvidence, posterior.LogEvidence);
        Near.WithinErrors(Normal.PDF(0, 1, cut) / Math.Exp(logEvidence), posterior.Expectation(point => point[0]));
        Assert.True(posterior.Diagnostics.PathLogEvidence.IsNone);
    }

    [Theory]
    [InlineData(double.NegativeInfinity, -100, "-Infinity at all 1000 points")]
    [InlineData(double.NaN, 1, "is NaN at (")]
    [InlineData(double.PositiveInfinity, 1, "is +Infinity at (")]
    public void ADensityThatIsNoNumberIsAnErrorThatShowsAPoint(double value, double above, string cause)
    {
        string message = Sampler.Sample(Toys.Bridge(Standard, point => point[0] > above ? value : 0), Toys.Seeded).SamplerProblem();
        Assert.Contains(cause, message);
        Assert.Matches(@"at \(-?\d\.\d+\)", message);
    }

    [Fact]
    public void AVeryDiffuseStartTakesATinyFirstStep()
    {
        var posterior = Toys.Sample(Toys.Bridge(Toys.Normal(sd: 1e7), Standard.LogDensity));
        Assert.InRange(posterior.Diagnostics.Path[0].Rho, 1e-15, 1e-13);
        Near.WithinErrors(0, posterior.LogEvidence);
    }

    [Fact]
    public void FromACauchyStartEachStepButTheLastKeepsTauOne()
    {
        var bridge = Toys.Bridge(MultivariateT.Create([0], new double[,] { { 1 } }, 1).OrThrow(), Toys.Normal(0.5, 0.01).LogDensity);
        var steps = bridge.Generations(new(), new(1)).Select(generation => generation.OrThrow().Step).ToArray();
        Assert.True(steps.Length > 5);
        Assert.All(steps[..^1], step => Assert.Equal(900, step.ConditionalEss, 1e-3));
        Assert.True(steps[^1].ConditionalEss >= 900);
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(-1e6)]
    public void AShiftOfTheLogJointShiftsOnlyTheEvidence(double shift)
    {
        var target = Toys.Normal(2, 0.3, dimension: 2);
        Generation<Reals> Run(double by) =>
            Toys.Bridge(Toys.Normal(dimension: 2), point => target.LogDensity(point) + by).Generations(new(), new(1)).Last().OrThrow();
        var (plain, shifted) = (Run(0), Run(shift));
        Assert.Equal(plain.LogEvidence + shift, shifted.LogEvidence, 1e-5);
        Assert.All(Enumerable.Range(0, 1000), index =>
            Assert.Equal(plain.Population.Particles[index].Value[0], shifted.Population.Particles[index].Value[0], 1e-5));
    }

    [Fact]
    public void TheLimitOnGenerationsIsAnError() => Assert.Contains(
        "limit of 3 generations",
        Sampler.Sample(Toys.Bridge(Standard, Toys.Normal(9, 0.1).LogDensity), Toys.Seeded with { MaxGenerations = 3 }).SamplerProblem());

    [Fact]
    public void FewerParticlesThanDimensionsGiveAWarning()
    {
        var bridge = Toys.Bridge(Toys.Normal(dimension: 30), Toys.Normal(0.3, 0.7, 30).LogDensity);
        var posterior = Sampler.Sample(bridge, Toys.Seeded with { Particles = 20, Replicates = 8 }).OrThrow();
        Assert.True(double.IsFinite(posterior.LogEvidence.Value));
        Assert.False(posterior.Diagnostics.Reliable);
        Assert.Contains(posterior.Diagnostics.Warnings, warning => warning.Contains("20 particles are too few", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AParameterThatTheLikelihoodIgnoresLeavesTheEvidence(int dimension)
    {
        var prior = Toys.Normal(dimension: dimension);
        var bridge = Toys.Bridge(prior, point => prior.LogDensity(point) + Normal.PDFLn(point[0], 0.2, 2));
        Near.WithinErrors(Normal.PDFLn(0, Math.Sqrt(1.04), 2), Toys.Sample(bridge).LogEvidence);
    }

    [Fact]
    public void AnExceptionOnAWorkerThreadReachesTheCaller()
    {
        var bridge = Toys.Bridge(Standard, point => point[0] > 3 ? throw new InvalidOperationException("the user's own words") : 0);
        Assert.Contains("the user's own words", Sampler.Sample(bridge, Toys.Seeded with { Threads = 8 }).SamplerProblem());
    }

    [Fact]
    public void ParticlesThatCannotFitInMemoryAreRefusedAtOnce()
    {
        var bridge = Toys.Bridge(Standard, _ => throw new InvalidOperationException());
        Assert.Contains("GB", Sampler.Sample(bridge, Toys.Seeded with { Particles = 2_000_000_000 }).InputProblem());
    }
}
