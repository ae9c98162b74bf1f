namespace Sbs.Core;

/// <summary>Carries out one plan: pilot rounds, then replicates until the evidence is precise enough.</summary>
internal sealed class Campaign<T>
{
    /// <summary>Replicates beyond this many draws give only their evidence, so memory is bounded at any precision.</summary>
    private const int MostDraws = 250_000;

    private readonly Plan<T> plan;
    private readonly Settings settings;
    private readonly long seed;
    private readonly Key key;
    private readonly Execution execution;
    private readonly Units<Replicate<T>> units;
    private readonly List<Replicate<T>[]> pilotRounds = [];
    private Bridge<T>? bridge;

    public Campaign(Plan<T> plan, Settings settings, Key key, Execution execution)
    {
        this.plan = plan;
        this.settings = settings.Or(plan.Defaults);
        seed = key.Seed;
        this.key = key.Split(plan.Name);
        this.execution = execution;
        units = new(execution, replicate => plan.Codec!.Encode(replicate), record => plan.Codec!.Decode(record));
    }

    private int DrawsPerParticle => Math.Max(1, plan.Extensions);

    private int KeptReplicates => Math.Max(StoppingRule.FewestReplicates, MostDraws / settings.ParticleCount / DrawsPerParticle);

    /// <summary>Those that are kept, and two populations at work.</summary>
    private int ReplicatesInMemory => Math.Min(settings.Replicates.IfNone(plan.MostReplicates), KeptReplicates) + 2;

    private double DrawsInMemory => (double)settings.ParticleCount * DrawsPerParticle * ReplicatesInMemory;

    /// <summary>Refuses, before anything is allocated, a run that cannot fit in memory.</summary>
    public static Fin<Unit> Check(IReadOnlyList<Campaign<T>> campaigns)
    {
        double needed = campaigns.Sum(campaign => campaign.DrawsInMemory * campaign.plan.BytesPerParticle);
        double available = campaigns[0].execution.MemoryBytes;
        return campaigns[0].settings.Check().Bind(_ => Failures.All(
            Failures.Require(
                needed <= available && campaigns.All(campaign => campaign.DrawsInMemory < Array.MaxLength),
                Invariant.Say($"The particles need about {needed / 1e9:N1} GB and the machine has {available / 1e9:N1} GB. ")
                + "Use fewer particles or replicates.")));
    }

    /// <summary>Runs this model, number <paramref name="position"/> of <paramref name="models"/> in the whole fit.</summary>
    public Gathered<Posterior<T>> Run(int position, int models)
    {
        // Shards cannot agree on how many more replicates are needed, so they do only the first ones, and have no use for a clock.
        bool alone = execution.Share == Share.All;
        Func<bool>? clock = alone && execution.OutOfTime is { } outOfTime ? () => outOfTime((position + 1.0) / models) : null;
        var rule = new StoppingRule(settings, plan.Precision, plan.MostReplicates, clock);
        int count = rule.FirstCount;
        var first = Replicates(0, count, index => execution.Share.OwnerOf(((long)position * count) + index, (long)models * count));
        if (!first.IsComplete)
        {
            return new([], first.MissingShards);
        }

        List<Replicate<T>> replicates = [.. first.Results];
        while (true)
        {
            int next = rule.NextCount(replicates.Count, Pooling.LogEvidence(replicates).Se);
            if (next <= replicates.Count)
            {
                break;
            }

            var more = Replicates(replicates.Count, next, _ => alone ? 1 : -1);
            if (!more.IsComplete)
            {
                break;
            }

            replicates.AddRange(more.Results);
        }

        var posterior = Review(Pooling.Pool(replicates));
        return new([posterior.With(rule.NoteShortfall(posterior.Diagnostics, posterior.LogEvidence.Se) with { Seed = seed })], []);
    }

    /// <summary>Adds the reasons for doubt that only the plan knows of.</summary>
    private Posterior<T> Review(Posterior<T> posterior)
    {
        int particles = posterior.Diagnostics.Particles;
        int fewest = plan.FewestParticles(posterior.Draws[0]);
        if (particles < fewest)
        {
            posterior = posterior.Doubting(
                $"{particles} particles are too few to tune the moves and to judge the error. Use at least {fewest}.");
        }

        return plan.Pilot is { } pilot
            ? posterior.With(pilot.Review(posterior, RunPilot(pilot), FinalBridge, key.Split("review")))
            : posterior;
    }

    private Gathered<Replicate<T>> Replicates(int first, int end, Func<int, int> ownerOf) =>
        units.Gather($"{plan.Name}-replicate", first, end, ownerOf, () =>
        {
            var final = FinalBridge();
            return index =>
            {
                var replicate = Replicate<T>.Run(final, settings, key.Split(index), execution, plan.Extensions);
                return index < KeptReplicates ? replicate : replicate with { Points = [], Weights = [] };
            };
        });

    private Bridge<T> FinalBridge() =>
        bridge ??= plan.Pilot is { } pilot ? pilot.Refit(RunPilot(pilot), key.Split("start")) : plan.BridgeFor(0, key.Split("start"));

    /// <summary>The rounds. Any shard that needs a pilot and does not find it stored computes it.</summary>
    private Replicate<T>[][] RunPilot(Pilot<T> pilot)
    {
        while (pilotRounds.Count == 0 || pilot.NeedsRound([.. pilotRounds]))
        {
            string stage = $"{plan.Name}-pilot{pilotRounds.Count + 1}";
            var roundKey = key.Split(stage);
            pilotRounds.Add(units.Gather(stage, 0, pilot.Scouts, _ => execution.Share.Index, () =>
            {
                var shared = pilotRounds.Count == 0 ? null : pilot.Refit([.. pilotRounds], roundKey.Split("start"));
                return scout => Replicate<T>.Run(
                    shared ?? plan.BridgeFor(scout, roundKey.Split(scout).Split("start")),
                    pilot.Settings with { MaxGenerations = settings.MaxGenerations },
                    roundKey.Split(scout),
                    execution,
                    pilot.Extensions);
            }).Results);
        }

        return [.. pilotRounds];
    }
}
