using System.Runtime.CompilerServices;
using FsCheck.Xunit;

namespace Sbs.Properties;

[Properties(Replay = "(2,5)", MaxTest = 25)]
public class GenerationProperties
{
    private static readonly Settings Small = new() { Particles = 200 };
    private static readonly Bridge<Reals> Far = Toys.Bridge(Toys.Normal(), Toys.Normal(4, 0.2).LogDensity);

    [Property]
    public void RhoRisesStrictlyToExactlyOne(sbyte shift, int seed)
    {
        var bridge = Toys.Bridge(Toys.Normal(), Toys.Normal(shift / 32.0, 0.3).LogDensity);
        double[] path = [0, .. bridge.Generations(Small, new(seed)).Select(generation => generation.OrThrow().Rho)];
        Assert.Equal(path.Distinct().Order(), path);
        Assert.Equal(1, path[^1]);
    }

    [Property]
    public void AnExactStartFinishesInOneStepWithTheExactEvidence(short logEvidence, int seed)
    {
        var start = Toys.Normal(3, 2, dimension: 3);
        var bridge = Toys.Bridge(start, point => start.LogDensity(point) + logEvidence);
        var only = Assert.Single(bridge.Generations(Small, new(seed))).OrThrow();
        Assert.Equal(logEvidence, only.LogEvidence, 1e-9);
        Assert.Equal(logEvidence, only.PathLogEvidence.IfNone(double.NaN), 1e-9);
    }

    /// <summary>Four particles make any bias plain. Weighting the ratio as the paper prints it fails here.</summary>
    [Property(MaxTest = 8)]
    public void TheEvidenceIsUnbiasedUnderAFixedScheduleAndKernel(Resampling scheme, byte tau2, int seed)
    {
        var random = new Key(seed).Open();
        double[] mass = [.. Enumerable.Range(0, 5).Select(_ => Math.Exp(1.5 * random.Normal()))];
        var bridge = new Bridge<int>(
            Starts.From(source => source.Index(5), (int _) => -Math.Log(5)),
            state => Math.Log(mass[state]),
            Kernels.Metropolis<int>((_, source) => source.Index(5), 1));
        var settings = new Settings { Particles = 4, Schedule = [0.2, 0.6, 1], Resampling = scheme, Tau2 = tau2 / 255.0 };
        double Evidence(int run) => Math.Exp(bridge.Generations(settings, new Key(seed).Split(run)).Last().OrThrow().LogEvidence);
        Near.WithinErrors(Spans.Sum(mass), Near.MeanOf(Enumerable.Range(0, 5000).Select(Evidence)));
    }

    [Fact]
    public void TakingThreeDoesThreeStepsOfWork()
    {
        int evaluations = 0;
        double Counted(Reals point)
        {
            evaluations++;
            return Far.LogJoint(point);
        }

        var bridge = Far with { LogJoint = Counted, Kernels = Kernels.ThreeScaleRandomWalk(Toys.Normal(), moves: 2) };
        var generations = bridge.Generations(Small, new(1));
        Assert.Equal(0, evaluations);
        Assert.Equal(3, generations.Take(3).Count());
        Assert.Equal(200 * (1 + (3 * 2)), evaluations);
    }

    [Fact]
    public void EnumeratingAgainOrContinuingGivesTheSameValues()
    {
        var generations = Far.Generations(Small, new(1)).Select(generation => generation.OrThrow());
        var continued = Far.GenerationsAfter(generations.ElementAt(2), Small, new(1)).Select(generation => generation.OrThrow());
        Assert.Equal(
            generations.Skip(3).Select(generation => (generation.Step, generation.LogEvidence)),
            continued.Select(generation => (generation.Step, generation.LogEvidence)));
    }

    [Fact]
    public void PastPopulationsAreNotKept()
    {
        using var generations = Far.Generations(Small, new(1)).GetEnumerator();
        WeakReference[] seen = [.. Enumerable.Range(0, 10).Select(_ => Advance(generations))];
        GC.Collect();
        Assert.Equal([.. Enumerable.Repeat(false, 9), true], seen.Select(population => population.IsAlive));
    }

    [Fact]
    public void PathSamplingAgreesWhenStepsAreMany()
    {
        var last = Far.Generations(new() { Tau1 = 0.98 }, new(1)).Last().OrThrow();
        Near.Within(0, last.PathLogEvidence.IfNone(double.NaN), 0.2);
        Near.Within(last.LogEvidence, last.PathLogEvidence.IfNone(double.NaN), 0.1);
    }

    [Fact]
    public void EveryProblemWithTheSettingsIsNamed()
    {
        var settings = new Settings { Particles = 1, Tau1 = 1, Schedule = [0.5, 0.4, 1] };
        string problems = Assert.Single(Far.Generations(settings, new(1))).InputProblem();
        Assert.Equal(3, problems.Split('\n').Length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Advance(IEnumerator<Fin<Generation<Reals>>> generations)
    {
        generations.MoveNext();
        return new(generations.Current.OrThrow().Population);
    }
}
