using MathNet.Numerics.Distributions;

namespace Sbs.Properties;

public class KernelProperties
{
    /// <summary>Between a normal start and a normal joint every target is normal, so exact draws of it can be moved and tested.</summary>
    [Theory]
    [InlineData("adaptive", 0.3)]
    [InlineData("adaptive", 1)]
    [InlineData("local", 0.6)]
    [InlineData("hamiltonian", 0.4)]
    [InlineData("three scales", 0.5)]
    [InlineData("posterior reversible", 0.4)]
    [InlineData("from start", 0.2)]
    [InlineData("tuned", 0.7)]
    public void AMoveKeepsItsTarget(string kernel, double rho)
    {
        Gaussian start = Toys.Normal(0, 1.5, dimension: 2), joint = Toys.Normal(1, 0.7, dimension: 2);
        double precision = ((1 - rho) / 2.25) + (rho / 0.49);
        var target = Toys.Normal(rho / 0.49 / precision, Math.Sqrt(1 / precision), dimension: 2);
        var askew = new Mixture<Reals>((1, new MultivariateT(Toys.Normal(-1, 1, 2).Affine, 4)), (2, Toys.Normal(2, 0.5, 2)));
        static KernelFamily<Reals> Fixed(Func<Bridge<Reals>, Transition<Reals>> transition) =>
            new(tuning => new(transition(tuning.Bridge), 5));
        var bridge = new Bridge<Reals>(start, joint.LogDensity, kernel switch
        {
            "adaptive" => Kernels.Adaptive(),
            "local" => Fixed(self => AdaptiveKernel.Autoregressive(self, rho, askew, 0.5)),
            "hamiltonian" => Fixed(self => new Hamiltonian(
                self,
                rho,
                new((1, start)),
                (point, factor, sum) => Spans.AddScaled(sum, factor / 0.49, [1 - point[0], 1 - point[1]]),
                start.Affine).Transition(0.7)),
            "three scales" => Kernels.ThreeScaleRandomWalk(joint),
            "posterior reversible" => Kernels.PosteriorReversible<Reals>((_, random) => joint.Sample(random)),
            "from start" => Fixed(self => Transitions.FromStart(self, rho)),
            _ => Kernels.Tuned<Reals>((population, _) =>
                Kernels.ThreeScaleRandomWalk(Toys.Normal(0, population.Mean(point => Math.Abs(point[0])), 2))),
        });

        const int Count = 20_000;
        var exact = new Population<Reals>(
            [.. Enumerable.Range(0, Count).Select(index => bridge.Evaluate(target.Sample(new Key(index).Open())))],
            Weights.Equal(Count),
            [.. Enumerable.Range(0, Count)],
            justResampled: true);
        var moved = exact.Move(bridge.Kernels.At(bridge, exact, rho, new(-1)), new(-2));
        Assert.InRange(moved.Acceptance.IfNone(0), 0.1, 1);
        var ranks = moved.Particles.Select(particle => new Rank("x", Normal.CDF(target.Mean[0], target.Sd[0], particle.Value[0])));
        Assert.InRange(Calibration.Test(ranks, new(0)).OrThrow()[0].PValue, 1e-3, 1);
    }

    [Fact]
    public void MoreMovesAreMadeWhenEachAchievesLess()
    {
        int Moves(double step) => new Bridge<double>(
                Starts.From(random => random.Normal(), (double x) => LogPdf.Normal(x, 0, 1)),
                x => LogPdf.Normal(x, 2, 1),
                Kernels.Metropolis<double>((x, random) => x + (step * random.Normal())))
            .Generations(new(), new(1)).Sum(generation => generation.OrThrow().Step.Moves);
        Assert.True(Moves(0.2) > 4 * Moves(2));
    }

    [Fact]
    public void ParticlesThatCannotMoveAreReported()
    {
        var stuck = Kernels.Metropolis<Reals>((point, _) => point);
        var bridge = Toys.Bridge(Toys.Normal(), Toys.Normal(1, 0.2).LogDensity) with { Kernels = stuck };
        var warnings = Sampler.Sample(bridge, Toys.Quick).OrThrow().Diagnostics.Warnings;
        Assert.Contains(warnings, warning => warning.Contains("hardly moved", StringComparison.Ordinal));
    }
}
