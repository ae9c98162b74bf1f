namespace Sbs.Models;

/// <summary>The plans of the block model under one prior, for each number of groups in a range.</summary>
internal sealed class BlockPlans
{
    private readonly RunContext run;

    /// <summary>Nothing is fitted until a plan is run.</summary>
    public BlockPlans(PairDesign design, BlockPrior prior, GroupRange range, RunContext run)
    {
        // A hop passes through one group more than the top of the ladder.
        int most = range.Last + Ladder.Overshoot + 1;
        var samplers = Spans.Tabulate(most, index => new Lazy<BlockSampler>(() => new(design, prior, index + 1)));
        BlockSampler SamplerFor(int groups) => samplers[groups - 1].Value;
        var variational = new VariationalSearch(SamplerFor, range.Last, run.Key.Split("variational"), run.Execution);
        var search = new PartitionSearch(SamplerFor, variational.Best, range, run.Key.Split("basins"), run.Execution);
        this.run = run;
        Models = Array.ConvertAll(range.ToArray(), groups => new LabelledBlocks(SamplerFor(groups), variational.Best, search));
    }

    /// <summary>The model for each number of groups.</summary>
    public LabelledBlocks[] Models { get; }

    public Plan<BlockState> For(LabelledBlocks model, StartFrom start) => start switch
    {
        StartFrom.Refined => Refined(model),
        StartFrom.Variational => Direct(model, new(() => FromVariational(model))),
        _ => Direct(model, new(() => FromPrior(model))),
    };

    private Plan<BlockState> Refined(LabelledBlocks model)
    {
        var pilots = new BlockPilots(model, run);
        return Plan(model, pilots.Scout) with { Defaults = pilots.Defaults, Pilot = pilots.Pilot };
    }

    private static Plan<BlockState> Direct(LabelledBlocks model, Lazy<Bridge<BlockState>> bridge) => Plan(model, (_, _) => bridge.Value);

    private static Plan<BlockState> Plan(LabelledBlocks model, Func<int, Key, Bridge<BlockState>> bridgeFor)
    {
        var effort = BlockEffort.Of(model.Sampler.Design, model.Groups);
        return LabelledPlans.Plan(model, bridgeFor) with
        {
            Defaults = new() { Particles = effort.Particles },
            Extensions = effort.Extensions,
            Precision = effort.Precision,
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
}
