namespace Sbs.Models;

/// <summary>The moves along a bridge from a mixture of partitions, and the choice among them at each ρ.</summary>
/// <param name="model">The model.</param>
/// <param name="start">The mixture.</param>
internal sealed class BlockMoves(LabelledBlocks model, SymmetricMixture<BlockState> start)
{
    /// <summary>A kind of move that is accepted more rarely than this is not worth its cost.</summary>
    private const double Useful = 0.1;

    /// <summary>Where this share of fresh draws is accepted, guided ones add little.</summary>
    private const double Ample = 0.3;

    private readonly BlockSampler sampler = model.Sampler;
    private readonly BlockEffort effort = BlockEffort.Of(model.Sampler.Design, model.Groups);

    private delegate Transition<BlockState> Move(Bridge<BlockState> bridge, double rho);

    /// <summary>The bridge whose populations each choose their own steps and moves.</summary>
    public Bridge<BlockState> Adaptive() => BridgeWith(tuning => Measured(tuning, Kinds(tuning)));

    /// <summary>The same for a pilot. Where moves are cheap, two cost less than finding out how many are needed.</summary>
    public Bridge<BlockState> Rough() => effort.IsCheap ? BridgeWith(tuning => new(Kinds(tuning), 2, Stuck: false)) : Adaptive();

    /// <summary>
    /// The bridge that repeats the steps and moves of one more population. With those fixed the evidence is unbiased however few
    /// the particles are, and no replicate spends time on trials.
    /// </summary>
    public Bridge<BlockState> Rehearsed(Settings settings, int extensions, Key key, Execution execution)
    {
        Dictionary<double, Choice> choices = [];
        Choice Tune(Tuning<BlockState> tuning) => Measured(tuning, Kinds(tuning)) is var choice && effort.IsCheap
            ? choice with { Moves = effort.CheapMoves(choice.Moves) }
            : choice;
        var rehearsal = BridgeWith(tuning => choices[tuning.Rho] = Tune(tuning));
        var path = Replicate<BlockState>.Run(rehearsal, settings, key, execution, Math.Min(extensions, 1)).Path;
        Choice Nearest(Tuning<BlockState> tuning) =>
            choices.Count == 0 ? Tune(tuning) : choices.MinBy(choice => Math.Abs(choice.Key - tuning.Rho)).Value;
        static double[] Even(int steps) => Spans.Tabulate(steps, step => (step + 1.0) / steps);

        // Among many basins each resampling loses some by chance, so the same moves do more when each has a small step of its own.
        // Elsewhere a few steps at least spread out the rare draws of great weight, which a rehearsal seldom meets.
        int moves = Math.Max(effort.FewestSteps, path.Sum(step => step.Moves));
        return effort.IsThorough
            ? BridgeWith(tuning => Nearest(tuning) with { Moves = 1 }) with { Rehearsed = Even(moves) }
            : BridgeWith(Nearest) with
            {
                Rehearsed = path.Length < effort.FewestSteps ? Even(effort.FewestSteps) : [.. path.Select(step => step.Rho)],
            };
    }

    /// <summary>
    /// Redraws the labels within one component, from the component to the power 1 − ρ times the posterior at the component's own
    /// parameters to the power ρ. In a large network neighbours make the labels depend on each other, and the parameters hardly vary, so
    /// this is nearly a Gibbs step where the other moves are never accepted.
    /// </summary>
    public Transition<BlockState> Guided(Bridge<BlockState> bridge, double rho) => (current, random, tally) =>
    {
        var (index, target) = start.Explain(current.Value, random);
        if (start.Components[index].Law is not IndependentLabels { Alpha: { } alpha } component)
        {
            return current;
        }

        var aligned = sampler.Permute(current.Value, Relabelling.Inverse(target));
        var pass = new ScanTally();
        BlockState moved;
        using (var lease = sampler.Rent())
        {
            lease.Chain.Load(aligned.Labels.AsSpan(), component.SampleCoefficients(random).AsSpan());
            lease.Chain.UpdateLabels(new(alpha, component.Beta, sampler.LogUrn)
            {
                Heat = rho,
                Guide = component.Guide,
                Backwards = random.Index(2) == 0,
                Random = random,
                Tally = pass,
            });
            lease.Chain.DrawEffects(random);
            moved = lease.Chain.Freeze();
        }

        // The bridge's law times the chance of the component is the component's law times α^ρ.
        var proposed = bridge.Evaluate(sampler.Permute(moved, target));
        double rise = (rho * (proposed.LogAlpha - current.LogAlpha)) + component.Rise(aligned.Labels.AsSpan(), moved.Labels.AsSpan());
        return tally.Decide(rise - pass.Rise, random) ? proposed : current;
    };

    /// <summary>Below ρ = 1 the Metropolis correction needs reversible sweeps, which a fair coin between the two orders gives.</summary>
    private Transition<BlockState> Sweeps(Bridge<BlockState> bridge, double rho) =>
        Transitions.PosteriorReversible<BlockState>(bridge, rho, (point, random) => rho < 1
            ? sampler.Sweep(point, 1, backwards: random.Index(2) == 0, random, effort.SweepsInMove)
            : sampler.Sweep(point, 1, backwards: false, random, effort.SweepsInLastMove));

    private Bridge<BlockState> BridgeWith(Func<Tuning<BlockState>, Choice> choose) => new(start, model.LogJoint, new(tuning =>
        !Mixing<BlockState>.IsFinished(tuning) && choose(tuning) is var (move, moves, stuck)
            ? new(move(tuning.Bridge, tuning.Rho), moves, stuck)
            : Kernel<BlockState>.Identity));

    private Choice Measured(Tuning<BlockState> tuning, Move move)
    {
        var kernel = new Mixing<BlockState>(effort.MostMoves, model.Invariants).Repeat(move(tuning.Bridge, tuning.Rho), tuning);
        return new(move, kernel.Moves, kernel.Stuck);
    }

    /// <summary>One move of each kind that trial particles find useful.</summary>
    private Move Kinds(Tuning<BlockState> tuning)
    {
        var trials = tuning.TrialParticles(effort.Scaled(32, 8));
        double Acceptance(Move kind, string name) =>
            Tally.Rate(tuning.Execution.MapChunks(trials.Length, (first, end) =>
            {
                var (tally, random) = (new Tally(), tuning.Key.Split(name).Split(first).Open());
                Array.ForEach(trials[first..end], particle => kind(tuning.Bridge, tuning.Rho)(particle, random, tally));
                return tally;
            }, size: 4)).IfNone(0);

        // Only a fresh draw can jump between basins, so a small problem always makes one.
        double fresh = effort.IsCheap ? 1 : Acceptance(Transitions.FromStart, "fresh");
        double guided = fresh < Ample && tuning.Rho < 1 ? Acceptance(Guided, "guided") : 0;
        bool usesFresh = fresh >= Useful, usesGuided = guided >= Math.Max(Ample, 2 * fresh);
        bool usesSweeps = !usesGuided || Acceptance(Sweeps, "sweeps") >= Useful;
        Move?[] kinds = [usesFresh ? Transitions.FromStart : null, usesGuided ? Guided : null, usesSweeps ? Sweeps : null];
        return (bridge, rho) => kinds.OfType<Move>().Select(kind => kind(bridge, rho)).Aggregate(Transitions.Then);
    }

    private sealed record Choice(Move Move, int Moves, bool Stuck);
}
