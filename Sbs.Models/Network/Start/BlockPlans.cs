namespace Sbs.Models;

/// <summary>The plans of the block model under one prior, for each number of groups in a range.</summary>
internal sealed class BlockPlans
{
    /// <summary>A scout whose evidence is this many nats below the best has found nothing that matters.</summary>
    private const double Hopeless = 6;

    /// <summary>Scouts whose evidences are within this many nats have found the same.</summary>
    private const double Alike = 0.6;

    private readonly RunContext run;

    /// <summary>Nothing is fitted until a plan is run.</summary>
    public BlockPlans(PairDesign design, BlockPrior prior, GroupRange range, RunContext run)
    {
        var samplers = Spans.Tabulate(range.Last + 1, index => new Lazy<BlockSampler>(() => new(design, prior, index + 1)));
        BlockSampler SamplerFor(int groups) => samplers[groups - 1].Value;
        var variational = new VariationalSearch(SamplerFor, range.Last, run.Key.Split("variational"), run.Execution);
        var search = new PartitionSearch(SamplerFor, variational.Best, range, run.Key.Split("basins"), run.Execution);
        (this.run, Models) = (run, Array.ConvertAll(range.ToArray(), groups => new LabelledBlocks(SamplerFor(groups), variational.Best, search)));
    }

    /// <summary>The model for each number of groups.</summary>
    public LabelledBlocks[] Models { get; }

    public Plan<BlockState> For(LabelledBlocks model, StartFrom start) => start switch
    {
        StartFrom.Refined => Refined(model),
        StartFrom.Variational => Direct(model, new(() => FromVariational(model))),
        _ => Direct(model, new(() => FromPrior(model))),
    };

    private static Plan<BlockState> Direct(LabelledBlocks model, Lazy<Bridge<BlockState>> bridge) => Plan(model, (_, _) => bridge.Value);

    private static Plan<BlockState> Plan(LabelledBlocks model, Func<int, Key, Bridge<BlockState>> bridgeFor)
    {
        var effort = BlockEffort.Of(model.Sampler.Design, model.Groups);
        return LabelledPlans.Plan(model, bridgeFor) with
        {
            Defaults = new() { Particles = effort.Particles },
            Extensions = effort.Extensions,
            MostReplicates = effort.MostReplicates,
        };
    }

    private static Bridge<BlockState> FromVariational(LabelledBlocks model)
    {
        var fit = model.Variational;
        var component = new IndependentLabels(model.Sampler, fit.Tau, fit.Beta, fit.BetaCovariance) { Alpha = fit.Alpha };
        return new BlockMoves(model, new(model, (1, component))).Adaptive();
    }

    private static Bridge<BlockState> FromPrior(LabelledBlocks model)
    {
        var sampler = model.Sampler;
        Kernel<BlockState> Sweeps(Tuning<BlockState> tuning) => new Mixing<BlockState>(10, model.Invariants).Repeat(
            (particle, random, _) => tuning.Bridge.Evaluate(sampler.Sweep(particle.Value, tuning.Rho, backwards: false, random)),
            tuning);
        return new(Starts.From(sampler.SamplePrior, sampler.LogPrior), sampler.LogJoint, new(Sweeps));
    }

    /// <summary>A small basin may have lost all its particles by chance, so what the good scouts found is explored again.</summary>
    private IEnumerable<BlockState> Found(LabelledBlocks model, Replicate<BlockState>[] scouts, double width) => scouts.Index()
        .Where(scout => scout.Item.LogEvidence > scouts.Max(other => other.LogEvidence) - Hopeless)
        .SelectMany(scout => model.Search(scout.Index, width, run.Key, run.Execution.Cancellation));

    /// <summary>
    /// Independent scouts search for basins and weigh them by a short bridge; the start is then fitted to what they found together. The
    /// search and the pilots grow and shrink with the particles asked for.
    /// </summary>
    private Plan<BlockState> Refined(LabelledBlocks model)
    {
        var (effort, execution) = (BlockEffort.Of(model.Sampler.Design, model.Groups), run.Execution);
        var thresholds = new Settings { Tau1 = 0.5, Tau2 = 0.51 };
        var defaults = thresholds with { Particles = effort.Particles };
        double width = Math.Clamp((double)run.Settings.Particles.IfNone(effort.Particles) / effort.Particles, 0.25, 16);
        var pilots = thresholds with { Particles = Math.Max(24, (int)(width * effort.PilotParticles)) };
        int thinning = (int)Math.Ceiling(Math.Sqrt(width) * effort.Thinning);
        int each = (int)(Math.Clamp(Math.Sqrt(width), 0.5, 2) * effort.DrawsPerComponent);

        // Cheap fits look for the smallest basins anyway. Others are spared that where every scout found the same simple posterior.
        bool IsPlain(Replicate<BlockState>[] scouts) => !effort.IsCheap && Array.TrueForAll(
            scouts, scout => scout.Path.Length == 1 && scout.LogEvidence > scouts.Max(other => other.LogEvidence) - Alike);
        bool NeedsRound(Replicate<BlockState>[][] rounds) =>
            rounds is [var scouts] && width >= 0.5 && effort.AffordsSecondRound && !IsPlain(scouts);

        BlockMoves FittedTo(BlockState[] seeds, int components, int draws, Key key) =>
            new(model, new PartitionFitting(model, key, execution).Fit(seeds, components, draws, thinning));

        Bridge<BlockState> Scout(int scout, Key key) => FittedTo(
            model.Search(scout, width, key, execution.Cancellation), effort.ScoutComponents, effort.ScoutComponents * each / 2, key).Rough();

        Bridge<BlockState> Refit(Replicate<BlockState>[][] rounds, Key key)
        {
            int components = IsPlain(rounds[0]) ? effort.ScoutComponents : effort.Components, draws = components * each;
            BlockState[] seeds =
            [
                .. LabelledPlans.Pool([.. rounds.SelectMany(round => round)], Math.Max(1, draws / effort.DrawsPerChain / (NeedsRound(rounds) ? 2 : 1)), key),
                .. IsPlain(rounds[0]) || !effort.AffordsSecondRound ? [] : Found(model, rounds[0], width).Where((_, index) => index % rounds.Length == 0),
            ];
            var moves = FittedTo(seeds, components, draws, key);
            return NeedsRound(rounds) ? moves.Rough() : moves.Rehearsed(run.Settings.Or(defaults), effort.Extensions, key.Split("rehearsal"), execution);
        }

        return Plan(model, Scout) with
        {
            Defaults = defaults,
            Pilot = new(width < 0.5 ? Math.Min(4, effort.Scouts) : effort.Scouts, pilots, Refit)
            {
                NeedsRound = NeedsRound,
                Review = (posterior, rounds, _, _) =>
                {
                    (AppContext.GetData("rounds") as Action<double[][]>)?.Invoke([.. rounds.Select(round => round.Select(scout => scout.LogEvidence - posterior.LogEvidence.Value).ToArray())]);
                    return SearchReview.Of(posterior, rounds);
                },
            },
        };
    }
}
