namespace Sbs.Models;

/// <summary>
/// The pilots of the block model. Independent scouts search for basins and weigh them by a short bridge; the start is then fitted to
/// what they found together. The search and the pilots grow and shrink with the particles asked for.
/// </summary>
internal sealed class BlockPilots
{
    /// <summary>A scout whose evidence is this many nats below the best has found nothing that matters.</summary>
    private const double Hopeless = 6;

    /// <summary>Scouts whose evidences are within this many nats have found the same.</summary>
    private const double Alike = 0.6;

    /// <summary>A scout that is weighed again has this many times the draws for its start, and the particles.</summary>
    private const int SecondWeighing = 4;

    private static readonly Settings Thresholds = new() { Tau1 = 0.5, Tau2 = 0.51 };

    private readonly LabelledBlocks model;
    private readonly RunContext run;
    private readonly BlockEffort effort;

    /// <summary>The particles asked for, over the usual number.</summary>
    private readonly double width;

    public BlockPilots(LabelledBlocks model, RunContext run)
    {
        (this.model, this.run, effort) = (model, run, BlockEffort.Of(model.Sampler.Design, model.Groups));
        width = Math.Clamp((double)run.Settings.Particles.IfNone(effort.Particles) / effort.Particles, 0.25, 16);
    }

    public Settings Defaults => Thresholds with { Particles = effort.Particles };

    public Pilot<BlockState> Pilot => new(
        width < 0.5 ? Math.Min(4, effort.Scouts) : effort.Scouts,
        Thresholds with { Particles = Math.Max(24, (int)(width * effort.PilotParticles)) },
        Refit)
    {
        Prepare = () => Seeds(0),
        NeedsRound = NeedsRound,
        Review = (posterior, rounds, _, key) => SearchReview.Of(posterior, rounds, () => WeighAgain(key)),
    };

    public Bridge<BlockState> Scout(int scout, Key key) => Scout(scout, key, 1);

    private static BlockState[] Thinned(BlockState[] states, int most) =>
        states.Length <= most ? states : Spans.Tabulate(most, index => states[index * states.Length / most]);

    private Bridge<BlockState> Scout(int scout, Key key, int times)
    {
        int draws = times * Draws(effort.ScoutComponents) / (effort.IsThorough ? 1 : 2);
        return FittedTo(Thinned(Seeds(scout), draws / 3), effort.ScoutComponents, draws, key, effort.ScoutThinning).Rough();
    }

    private Replicate<BlockState>[] WeighAgain(Key key) => run.Execution.Map(Pilot.Scouts, scout => Replicate<BlockState>.Run(
        Scout(scout, key.Split(scout).Split("start"), SecondWeighing),
        Pilot.Settings with { Particles = SecondWeighing * Pilot.Settings.ParticleCount, MaxGenerations = run.Settings.MaxGenerations },
        key.Split(scout),
        run.Execution,
        extensions: 0));

    private BlockState[] Seeds(int scout) => model.Search(scout, width, run.Key, run.Execution.Cancellation);

    private int Draws(int components) => (int)(components * Math.Clamp(Math.Sqrt(width), 0.5, 2) * effort.DrawsPerComponent);

    /// <summary>Whether every scout found the same simple posterior, where looking for small basins would be dear.</summary>
    private bool IsPlain(Replicate<BlockState>[] scouts) => !effort.IsCheap && !effort.IsThorough
        && Array.TrueForAll(scouts, scout => scout.Path.Length <= 2 && scout.LogEvidence > scouts.Max(other => other.LogEvidence) - Alike);

    private bool NeedsRound(Replicate<BlockState>[][] rounds) =>
        rounds is [var scouts] && width >= 0.5 && effort.AffordsSecondRound && !IsPlain(scouts);

    private BlockMoves FittedTo(BlockState[] seeds, int components, int draws, Key key, int usualThinning)
    {
        int thinning = (int)Math.Ceiling(Math.Sqrt(width) * usualThinning);
        return new(model, new PartitionFitting(model, key, run.Execution).Fit(seeds, components, draws, thinning));
    }

    private Bridge<BlockState> Refit(Replicate<BlockState>[][] rounds, Key key)
    {
        var (scouts, isLast) = (rounds[0], !NeedsRound(rounds));
        int components = IsPlain(scouts) ? effort.ScoutComponents : effort.Components, draws = Draws(components);
        int chains = Math.Max(1, draws / effort.DrawsPerChain);

        // A small basin may have lost all its particles by chance, so what the good scouts found is explored again.
        var good = scouts.Index().Where(scout => scout.Item.LogEvidence > scouts.Max(other => other.LogEvidence) - Hopeless);
        var found =
            isLast && rounds.Length == 1 ? [] : Thinned([.. good.SelectMany(scout => Seeds(scout.Index))], chains / (isLast ? 4 : 2));
        var weighed = LabelledPlans.Pool([.. rounds.SelectMany(round => round)], chains - found.Length, key);
        var moves = FittedTo([.. weighed, .. found, .. WithEmptyGroup(rounds, chains / 6, key)], components, draws, key, effort.Thinning);
        return isLast
            ? moves.Rehearsed(run.Settings.Or(Defaults), effort.Extensions, key.Split("rehearsal"), run.Execution)
            : moves.Rough();
    }

    /// <summary>
    /// Seeds from the search with one group fewer, if the pilots have met an empty group. Such states are rare and varied, so the
    /// pilots' own are too few to cover them, and <see cref="EmptyGroups"/> rests on their share.
    /// </summary>
    private BlockState[] WithEmptyGroup(Replicate<BlockState>[][] rounds, int count, Key key)
    {
        var met = rounds.SelectMany(round => round).SelectMany(pilot => pilot.Points);
        var seeds = effort.IsThorough && met.Any(state => state.Sizes(model.Groups).Contains(0)) ? model.SearchBelow(width) : [];
        var random = key.Split("empty").Open();
        return Array.ConvertAll(Thinned(seeds, count), seed => model.Sampler.Complete(seed.Labels.AsSpan(), seed.Beta.AsSpan(), random));
    }
}
