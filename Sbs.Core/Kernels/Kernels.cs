namespace Sbs.Core;

/// <summary>
/// Kernel families. Where <c>moves</c> is left out, each generation chooses it by how well the particles mix; the
/// evidence is exactly unbiased only with a fixed number and a fixed schedule.
/// </summary>
public static class Kernels
{
    /// <summary>
    /// The default for real vectors. It fits Student t laws to the population and proposes from them, independently
    /// when they fit well and in smaller autoregressive steps when they do not.
    /// </summary>
    public static KernelFamily<ImmutableArray<double>> Adaptive() => AdaptiveKernel.Family(null);

    /// <summary>The paper's random walk: normal steps with 1, 0.1 or 10 times the covariance of <paramref name="shape"/>.</summary>
    public static KernelFamily<ImmutableArray<double>> ThreeScaleRandomWalk(Gaussian shape, int moves = 5)
    {
        double[] scales = [1, Math.Sqrt(0.1), Math.Sqrt(10)];
        return Metropolis<Reals>((point, random) => shape.Affine.Jitter(point.AsSpan(), scales[random.Index(3)], random), moves);
    }

    /// <summary>Metropolis moves from a symmetric proposal.</summary>
    public static KernelFamily<T> Metropolis<T>(Func<T, RandomSource, T> propose, Option<int> moves = default) =>
        Repeated<T>((bridge, rho) => Transitions.Symmetric(bridge, rho, propose), moves);

    /// <summary>
    /// Moves from an update that is reversible for the posterior, such as one Gibbs step or a two-block sweep with one
    /// block summed out. A Metropolis correction makes it serve at every ρ.
    /// </summary>
    public static KernelFamily<T> PosteriorReversible<T>(Func<T, RandomSource, T> update, Option<int> moves = default) =>
        Repeated<T>((bridge, rho) => Transitions.PosteriorReversible(bridge, rho, update), moves);

    /// <summary>Moves from an update of a point at ρ that itself leaves q^(1−ρ)·(ℓπ)^ρ invariant.</summary>
    public static KernelFamily<T> Exact<T>(Func<T, double, RandomSource, T> update, Option<int> moves = default) =>
        Repeated<T>((bridge, rho) => (particle, random, _) => bridge.Evaluate(update(particle.Value, rho, random)), moves);

    /// <summary>A family chosen anew at each ρ from the population. Each half is moved by the choice made on the other.</summary>
    public static KernelFamily<T> Tuned<T>(Func<Population<T>, double, KernelFamily<T>> choose) =>
        new(tuning => tuning.AcrossHalves(half => choose(half.Population, half.Rho).At(half)));

    private static KernelFamily<T> Repeated<T>(Func<Bridge<T>, double, Transition<T>> transitionAt, Option<int> moves) => new(tuning =>
    {
        Failures.All(Failures.Require(moves.IfNone(0) >= 0, "The number of moves cannot be negative.")).OrThrow();
        var transition = transitionAt(tuning.Bridge, tuning.Rho);
        return moves.IsSome
            ? new(transition, moves.IfNone(0))
            : new Mixing<T>(100, point => point is IEnumerable<double> values ? [.. values] : []).Repeat(transition, tuning);
    });
}
