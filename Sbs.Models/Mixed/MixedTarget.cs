namespace Sbs.Models;

/// <summary>
/// The posterior of the coordinates, with an unbiased estimate in the place of each integral. The bridge then stays exact, as in
/// pseudo-marginal sampling. An estimate's key is made from its point's bits: every new point gets fresh noise, and a stored point
/// gets its own again, and with it its effects.
/// </summary>
internal sealed class MixedTarget(MixedParts parts, IntegralSetup setup, CancellationToken cancellation)
{
    /// <summary>An integral of this many nanoseconds is worth choosing its point from among several.</summary>
    private const double DearCost = 80_000;

    private const int DrawsPerCell = 8;

    private readonly bool isDear = MixedParts.Cost(parts.Problem) > DearCost;
    private readonly Reals nowhere = new double[parts.Problem.ParameterCount].AsImmutable();

    public Bridge<MixedPoint> BridgeFrom(RealStart start, KernelFamily<Reals> kernels)
    {
        var plain = new Bridge<Reals>(start, coordinates => At(coordinates).LogJoint, kernels);
        return new(new CompletedStart(start, this), point => point.LogJoint, new(tuning => Moves(plain, tuning)))
        {
            Describe = point => plain.Describe(point.Coordinates),
        };
    }

    public MixedPoint At(Reals coordinates)
    {
        cancellation.ThrowIfCancellationRequested();
        var integral = parts.Integrator.At(coordinates, setup, KeyOf(coordinates));
        return new(coordinates, integral?.Parameters ?? nowhere, integral?.LogJoint ?? double.NegativeInfinity);
    }

    public EffectDraw WithEffects(MixedPoint point, RandomSource random) =>
        parts.Integrator.At(point.Coordinates, setup, KeyOf(point.Coordinates), random) is { Effects: { } effects } integral
            ? new(integral.Parameters, effects)
            : throw new SbsException(new SamplerError("The effects of a stored draw are lost to rounding. Fit the model again."));

    private static Key KeyOf(Reals coordinates)
    {
        var key = new Key(0);
        foreach (double coordinate in coordinates)
        {
            key = new Key(key.Seed ^ BitConverter.DoubleToInt64Bits(coordinate)).Split(0);
        }

        return key;
    }

    private static Particle<Reals> Plain(Particle<MixedPoint> particle) =>
        new(particle.Value.Coordinates, particle.LogStart, particle.LogJoint);

    /// <summary>All the moves of the coordinates count as one, after which the parameters are worked out once.</summary>
    private Kernel<MixedPoint> Moves(Bridge<Reals> plain, Tuning<MixedPoint> tuning)
    {
        var population = tuning.Population;
        var projected = new Population<Reals>(
            [.. population.Particles.Select(Plain)], population.Weighting, population.Origins, population.JustResampled);
        var kernel = plain.Kernels.At(plain, projected, tuning.Rho, tuning.Key, tuning.Execution);
        Kernel<MixedPoint> Half(bool isSecond) => new(
            (particle, random, tally) =>
            {
                var moved = kernel.Apply(Plain(particle), isSecond, random, tally);
                return moved.Value == particle.Value.Coordinates ? particle : new(At(moved.Value), moved.LogStart, moved.LogJoint);
            },
            moves: 1,
            kernel.Stuck);
        return kernel.Moves == 0 ? Kernel<MixedPoint>.Identity : new(Half(isSecond: false), Half(isSecond: true));
    }

    private sealed class CompletedStart(RealStart start, MixedTarget target) : Start<MixedPoint>
    {
        internal override bool MayDecline => start.MayDecline;

        public override MixedPoint Sample(RandomSource random) => Draw(random).Point;

        public override double LogDensity(MixedPoint point) => start.LogDensity(point.Coordinates);

        internal override (MixedPoint Point, double LogDensity) Draw(RandomSource random)
        {
            var (coordinates, logDensity) = start.Draw(random);
            return (target.At(coordinates), logDensity);
        }

        internal override Func<int, (MixedPoint Point, double LogDensity)> Draws(int count, Key key)
        {
            if (!target.isDear)
            {
                return base.Draws(count, key);
            }

            var draws = Stratified.Draw(start, count, DrawsPerCell, key.Open());
            return index => (target.At(draws[index].Point), draws[index].LogDensity);
        }
    }
}
