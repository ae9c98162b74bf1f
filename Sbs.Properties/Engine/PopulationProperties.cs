using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Sbs.Properties;

[Properties(Arbitrary = [typeof(PopulationProperties)], Replay = "(1,3)", MaxTest = 300)]
public class PopulationProperties
{
    /// <summary>Log weights and log α of any size, with −∞ and ±10⁶ among them. The first particle keeps both finite.</summary>
    public static Arbitrary<Population<int>> Populations()
    {
        var ordinary = Gen.Choose(-5000, 5000).Select(value => value / 1000.0);
        var finite = Gen.Frequency((12, ordinary), (1, ordinary.Select(value => value + 1e6)), (1, ordinary.Select(value => value - 1e6)));
        var any = Gen.Frequency((6, finite), (1, Gen.Constant(double.NegativeInfinity)));
        return (from count in Gen.Choose(1, 30)
                from wild in Gen.Elements(true, false)
                from first in finite.ArrayOf(2)
                from weights in (wild ? any : ordinary).ArrayOf(count)
                from alphas in (wild ? any : ordinary).ArrayOf(count)
                select Of([wild ? first[0] : 0, .. weights], [wild ? first[1] : 0, .. alphas])).ToArbitrary();
    }

    [Property]
    public void WeightsNormalise(Population<int> population, byte step)
    {
        Assert.Equal(1, Spans.Sum(population.Weights.AsSpan()), 1e-12);
        Assert.Equal(1, Spans.Sum(population.Reweight(step / 255.0).Weights.AsSpan()), 1e-12);
    }

    [Property]
    public void EssLiesBetweenOneAndTheCount(Population<int> population)
    {
        double unclamped = 1 / population.Weights.Sum(weight => weight * weight);
        Assert.InRange(unclamped, 1 - 1e-9, population.Count + 1e-9);
        Assert.Equal(unclamped, population.Ess, 1e-9);
    }

    [Property]
    public void ConditionalEssStartsAtTheCountAndFalls(Population<int> population)
    {
        Assert.Equal(population.Count, population.ConditionalEss(0));
        Near.NeverFalls(Enumerable.Range(0, 20).Select(power => population.ConditionalEss(Math.Pow(0.4, power))).Append(population.Count));
    }

    [Property]
    public void TwoReweightingsEqualOne(Population<int> population, byte first, byte second)
    {
        var (twice, once) = (population.Reweight(first / 512.0).Reweight(second / 512.0), population.Reweight((first + second) / 512.0));
        Assert.All(Enumerable.Range(0, population.Count), index => Assert.Equal(once.Weights[index], twice.Weights[index], 1e-8));
    }

    [Property]
    public void RhoRisesStrictlyAndNeverPastOne(Population<int> population, byte start) =>
        Assert.InRange(population.AdaptRho(start / 256.0, 0.9), Math.BitIncrement(start / 256.0), 1);

    [Property(MaxTest = 40)]
    public void EachResamplerHasTheRightExpectedCounts(Population<int> population, Resampling scheme)
    {
        const int Repeats = 1000;
        var counts = Enumerable.Range(0, Repeats)
            .SelectMany(seed => population.Resample(scheme, new(seed)).Particles)
            .CountBy(particle => particle.Value)
            .ToDictionary();
        Assert.All(Enumerable.Range(0, population.Count), index =>
        {
            // No scheme is noisier than the multinomial, whose count is nearly Poisson.
            double expected = Repeats * population.Count * population.Weights[index];
            Near.Within(expected, counts.GetValueOrDefault(index), expected == 0 ? 0 : 3 + (5 * Math.Sqrt(expected)));
        });
    }

    [Property]
    public void NoStepChangesItsInput(Population<int> population, Resampling scheme, int seed)
    {
        Particle<int>[] particles = [.. population.Particles];
        double[] weights = [.. population.Weights, .. population.LogWeights];
        var bridge = new Bridge<int>(Starts.From(_ => 0, (int _) => 0), _ => 0, Kernels.Exact<int>((value, _, _) => value + 1, 2));
        population.AdaptRho(0, 0.5);
        population.Reweight(0.3);
        population.Resample(scheme, new(seed));
        var moved = population.Move(bridge.Kernels.At(bridge, population, 0.5, new(seed)), new(seed));
        Assert.Equal(2, moved.Particles[0].Value);
        Assert.Equal(particles, population.Particles);
        Assert.Equal(weights, (double[])[.. population.Weights, .. population.LogWeights]);
    }

    [Property]
    public void ALastParticleOfWeightZeroIsNeverResampled(Population<int> population, Resampling scheme, int seed)
    {
        var extended = Of([.. population.LogWeights, double.NegativeInfinity], new double[population.Count + 1]);
        Assert.All(extended.Resample(scheme, new(seed)).Particles, particle => Assert.True(extended.Weights[particle.Value] > 0));
    }

    private static Population<int> Of(double[] logWeights, double[] logAlphas) =>
        new([.. logAlphas.Select((logAlpha, index) => new Particle<int>(index, 0, logAlpha))], Weights.FromLogs(logWeights));
}
