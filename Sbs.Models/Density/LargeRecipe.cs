namespace Sbs.Models;

/// <summary>
/// The replicates of a <see cref="LargeRoute"/>. Its search has stored all that it found, so this stores no approximation.
/// </summary>
internal sealed class LargeRecipe(SmoothDensity density, Opening opening, Itinerary itinerary, RunContext run)
    : Recipe<Unit, SplitPoint, DensityFit>(run)
{
    /// <summary>
    /// Bounds on memory, in doubles. <see cref="NumbersEach"/> sizes the population of a bridge of one step, between the fewest and the
    /// most particles. <see cref="MostNumbers"/> bounds all the draws of a run.
    /// </summary>
    private const double NumbersEach = 200_000, FewestParticles = 256, MostParticles = 1000, MostNumbers = 1e8;

    /// <summary>
    /// A bridge of several steps has <see cref="ParticlesEachLeg"/> particles for each, between the fewest and the most. At ρ = 1 they get
    /// <see cref="Extensions"/> more rounds of moves.
    /// </summary>
    private const int ParticlesEachLeg = 4, FewestMoved = 128, MostMoved = 1024, Extensions = 2;

    /// <summary>
    /// With moves the evidence is dear, so its usual error is larger, and a default run takes about so many gradients at most.
    /// </summary>
    private const double PrecisionWithMoves = 0.045, MostGradients = 4e6;

    /// <summary>Finding the effects' mode costs about as much as this many of their Hessians.</summary>
    private const double PlacementCost = 5;

    /// <summary>How far the rehearsal's evidence may lie from the run's: in their errors, and in all.</summary>
    private const double DriftErrors = 4, Drift = 0.25;

    private readonly Presentation presentation = density.Model.Presentation ?? Presentation.Plain(density.Space);

    private readonly SplitTarget target =
        new SplitTarget(itinerary.Anchor ?? opening.Anchor, density.Opener(opening.Anchor.Split), null)
            .With(Warmup.Shifted(opening.Hubs?.Start, itinerary.Shift), itinerary.Shape, itinerary.Stretch);

    protected override Codec<Unit> Codec { get; } = new(_ => new([], []), _ => Unit.Default);

    private bool IsOneStep => itinerary.Legs.Length == 1;

    /// <summary>About the gradients that one particle takes in all its moves.</summary>
    private double Work => IsOneStep ? 1 : itinerary.Legs.Concat(Enumerable.Repeat(itinerary.Legs[^1], Extensions)).Sum(leg =>
        leg.Sweeps * (leg.Stride.Steps + 1 + (opening.Hubs is null ? 0 : 2 * PlacementCost * target.Anchor.Curvature.Cost)));

    protected override Unit Approximate(int variant) => Unit.Default;

    protected override Plan<SplitPoint> PlanFor(int variant, Lazy<Unit> approximation)
    {
        int numbers = presentation.Schema.Names.Length + density.Space.Dimension, extensions = IsOneStep ? 0 : Extensions;
        int particles = IsOneStep
            ? (int)Math.Clamp(2 * NumbersEach / numbers, FewestParticles, MostParticles)
            : Math.Clamp(ParticlesEachLeg * itinerary.Legs.Length, FewestMoved, MostMoved);
        var plan = new Plan<SplitPoint>("model", (_, _) => Bridge());
        double affordable = Math.Min(MostGradients / Work, MostNumbers / numbers / Math.Max(1, extensions)) / particles;
        return plan with
        {
            Defaults = new() { Particles = particles },
            Thresholds = () => Run.Settings.Tau1.IsSome ? new() : new() { Tau2 = IsOneStep ? 0 : 1 },
            Precision = IsOneStep ? plan.Precision : PrecisionWithMoves,
            MostReplicates = (int)Math.Clamp(affordable, plan.FewestReplicates, plan.MostReplicates),
            Extensions = extensions,
            AreTooFew = draws =>
                IsOneStep && !(itinerary.Witness.IsReachedBy(draws) && (opening.Hubs?.Witness!.IsReachedBy(draws) ?? true)),
            NegligibleMass = DensityRecipe.Negligible,
            Watched = new(presentation.Schema.Names, point => point.Values),
            Review = Review,
            Codec = SplitPoint.Codec(target.Anchor.Split.Hubs.Length),
            BytesPerParticle = (8 * numbers) + 300,
        };
    }

    protected override DensityFit Summarise((Unit Approximation, Posterior<SplitPoint> Posterior)[] results, Execution execution)
    {
        var draws = results[0].Posterior.Select(point => new Point(presentation.Schema, point.Values));
        new DensityFingerprint(density.Model, density.Space).Leave(
            DensityFingerprint.AtPosterior, count => draws.Resample(count, Run.Key.Split("probes")), execution);
        var shown = opening.Hubs is { } hubs ? target.With(hubs.Laplace, LowRankShape.Identity(target.Size), SinhStretch.None) : target;
        Reals Draw(RandomSource random) => shown.Draw(random, Show, withDensity: false).Point.Values;
        var (means, sds) = Moments(index => Draw(new Key(index).Open()), execution);
        var approximation = new Approximation(
            opening.Hubs is null ? "normal" : "Laplace",
            opening.Hubs?.LaplaceEvidence ?? default,
            random => new(presentation.Schema, Draw(random)))
        {
            Moments = index => (means[index], sds[index]),
        };
        string start = opening.Hubs is null
            ? "a normal law, fitted to Hamiltonian chains"
            : $"Laplace for {Wording.Count(target.Size, "effect")} given the other parameters, refitted to pilot runs";
        return presentation.Summarise(Run.Key.Seed, start, draws, approximation, execution);
    }

    /// <summary>Each draw of the approximation takes a search for a mode, so they are made side by side, and none is kept.</summary>
    private static (double[] Means, double[] Sds) Moments(Func<int, Reals> drawAt, Execution execution)
    {
        const int Draws = 1024, Chunk = 128;
        var origin = drawAt(0);
        var sums = execution.MapChunks(Draws, (first, end) =>
        {
            double[] gaps = new double[origin.Length], total = new double[origin.Length], squares = new double[origin.Length];
            for (int index = first; index < end; index++)
            {
                drawAt(index).CopyTo(gaps);
                Spans.AddScaled(gaps, -1, origin.AsSpan());
                Spans.AddScaled(total, 1.0 / Draws, gaps);
                Spans.Multiply(gaps, gaps, gaps);
                Spans.AddScaled(squares, 1.0 / Draws, gaps);
            }

            return (Total: total, Squares: squares);
        }, Chunk);
        double[] shifts = Spans.Tabulate(origin.Length, index => sums.Sum(part => part.Total[index]));
        double Sd(int index) => Math.Sqrt(Math.Max(0, sums.Sum(part => part.Squares[index]) - (shifts[index] * shifts[index])));
        return (Spans.Tabulate(origin.Length, index => origin[index] + shifts[index]), Spans.Tabulate(origin.Length, Sd));
    }

    private Reals Show(Reals free) => presentation.Show(density.Space.Constrain(free).Point).Values;

    private Bridge<SplitPoint> Bridge() => new(new ShownStart(target, Show), point => point.LogJoint, new(Moves))
    {
        Rehearsed = Run.Settings.Tau1.IsSome ? [] : Array.ConvertAll(itinerary.Legs, leg => leg.Rho),
        Describe = point => new Point(presentation.Schema, point.Values).ToString(),
    };

    /// <summary>All the sweeps of a step count as one move, so that the effects' mode is found once for them.</summary>
    private Kernel<SplitPoint> Moves(Tuning<SplitPoint> tuning)
    {
        var leg = itinerary.Legs.First(one => one.Rho >= tuning.Rho);
        Particle<SplitPoint> Move(Particle<SplitPoint> particle, RandomSource random, Tally tally)
        {
            using var lease = target.Walkers.Rent();
            lease.Item.Enter(target, particle.Value);
            for (int sweep = 0; sweep < leg.Sweeps; sweep++)
            {
                lease.Item.Sweep(tuning.Rho, leg.Stride, random, tally);
            }

            var moved = lease.Item.Current(tuning.Rho == 1 ? Show : null);
            return new(moved, lease.Item.LogStart, moved.LogJoint);
        }

        bool isFinished = Mixing<SplitPoint>.IsFinished(tuning) && tuning.Population.Particles.All(one => !one.Value.Values.IsDefault);
        return isFinished ? Kernel<SplitPoint>.Identity : new(Move, 1, leg.Stuck);
    }

    private Diagnostics Review(Posterior<SplitPoint> posterior, Key key)
    {
        var (evidence, witness) = (posterior.LogEvidence, itinerary.Witness);
        double drift = evidence.Value - witness.LogEvidence;
        double error = Math.Sqrt((evidence.Se * evidence.Se) + (IsOneStep ? 0 : 2.0 * itinerary.Legs.Length / Rehearsal.Particles));
        string?[] reasons =
        [
            .. opening.Hubs?.Doubts ?? [],
            .. itinerary.Doubts,
            Math.Abs(drift) > (DriftErrors * error) + Drift ? DensityReview.Drifting(drift) : null,
            opening.Hubs is { } hubs && density.Marginal(target.Anchor) is var marginal
                ? new DensityReview(marginal, marginal.Space().OrThrow(), hubs, Run.Execution)
                    .Unseen(posterior.Select(point => point.Hubs), key)
                : null,
        ];
        return DensityReview.Judged(posterior.Diagnostics, reasons, itinerary.Failures);
    }

    private sealed class ShownStart(SplitTarget target, Func<Reals, Reals> show) : Start<SplitPoint>
    {
        internal override bool MayDecline => true;

        public override SplitPoint Sample(RandomSource random) => Draw(random).Point;

        public override double LogDensity(SplitPoint point) => target.LogStart(point);

        internal override (SplitPoint Point, double LogDensity) Draw(RandomSource random) => target.Draw(random, show);
    }
}
