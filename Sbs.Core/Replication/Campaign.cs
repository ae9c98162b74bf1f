namespace Sbs.Core;

/// <summary>
/// Carries out the decisions for one plan: batches of replicates, and before any of those is computed, rounds of pilots.
/// It decides nothing: <see cref="StoppingRule{T}"/> and <see cref="Pilot{T}"/> do, and the <see cref="Journal"/> remembers.
/// </summary>
/// <param name="Plan">The model.</param>
/// <param name="Settings">What the user asked for, with the plan's defaults.</param>
/// <param name="Key">The run's key.</param>
/// <param name="Execution">Threads, the store and this process's workload.</param>
/// <param name="Place">This is model <c>Index</c> of <c>Count</c> in the whole fit.</param>
internal sealed record Campaign<T>(Plan<T> Plan, Settings Settings, Key Key, Execution Execution, (int Index, int Count) Place)
{
    /// <summary>Shards cannot agree on how many more replicates are needed, so they do only the first, and need no clock.</summary>
    private bool Alone => Execution.Workload == Workload.All;

    private StoppingRule<T> Rule => new(Plan, Settings, HasClock: Alone && Execution.OutOfTime is not null);

    private Key OwnKey => Key.Split(Plan.Name);

    private bool TimeIsUp => Settings.Precision.IsSome && Rule.HasClock && Execution.OutOfTime!((Place.Index + 1.0) / Place.Count);

    /// <summary>The draws that are kept, and two populations at work.</summary>
    public double DrawsInMemory => (double)Settings.ParticleCount * Math.Max(1, Plan.Extensions)
        * (Math.Min(Settings.Replicates.IfNone(Plan.MostReplicates), Rule.KeptCount) + 2);

    /// <summary>The posterior; none while other shards owe units, or if the deadline came before any replicate.</summary>
    public Gathered<Posterior<T>> Run()
    {
        var inherited = Execution.Store?.Inherited(Plan.Name) ?? ([], []);
        var rounds = new Lazy<Replicate<T>[][]>(() => PilotRounds(inherited.Pilots));
        var bridge = new Lazy<Bridge<T>>(() => FinalBridge(rounds.Value));
        var rule = Rule with { IsBoundToDoubt = evidence => Plan.Pilot?.IsBoundToDoubt?.Invoke(evidence, rounds.Value) ?? false };
        var (batches, last) = new Journal($"{Plan.Name}-{Settings.Goal}", Execution.Store, inherited.Replicates)
            .Unfold<Replicate<T>>(rule.Next, (run, _) => Replicates(run, bridge))
            .Last();
        Replicate<T>[] replicates = [.. batches.SelectMany(batch => batch), .. last.CutShort ? last.Results : []];
        if (!Array.Exists(replicates, replicate => !replicate.Points.IsEmpty))
        {
            return new([], last.MissingShards, last.CutShort);
        }

        var pooled = Pooling.Pool(replicates);
        var posterior = pooled.With(pooled.Diagnostics with { Seed = Key.Seed });
        if (BeforeDeadline(Plan.Prepare) is null)
        {
            return new([], [], CutShort: true);
        }

        string name = Shelf.Decision(Invariant.Say($"{Plan.Name}-{Settings.Goal}-verdict{replicates.Length}"));
        Diagnostics Judge() =>
            Execution.Recall(name, Verdict.On(posterior.Diagnostics), () => Review(posterior, replicates, rounds, bridge));
        return (last.CutShort ? null : BeforeDeadline(Judge)) is { } judged
            ? new([posterior.With(!last.IsComplete && TimeIsUp ? StoppingRule<T>.BlameClock(judged) : judged)], [])
            : new([posterior.With(Doubts.OfPartial(posterior.Diagnostics))], [], CutShort: true);
    }

    private Diagnostics Review(Posterior<T> posterior, Replicate<T>[] replicates, Lazy<Replicate<T>[][]> rounds, Lazy<Bridge<T>> bridge)
    {
        Execution.Report(Plan.Caption("checking"), 0);
        var doubted = posterior.With(Doubts.Of(posterior, replicates, Plan, Settings));
        doubted = doubted.With(Plan.Review(doubted, OwnKey.Split("review")));
        var reviewed = Plan.Pilot?.Review(doubted, rounds.Value, () => bridge.Value, OwnKey.Split("review")) ?? doubted.Diagnostics;
        return Rule.NoteShortfall(reviewed, posterior.LogEvidence.Se);
    }

    /// <summary>Null if the deadline came first.</summary>
    private TResult? BeforeDeadline<TResult>(Func<TResult> work)
        where TResult : class
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (Execution.Deadline.IsCancellationRequested)
        {
            return null;
        }
    }

    private Gathered<Replicate<T>> Replicates(Decision.Run run, Lazy<Bridge<T>> bridge)
    {
        const int Nobody = -1;
        bool goesOn = run.First > 0 && Alone && !TimeIsUp;
        int OwnerOf(int index) => run.First == 0
            ? Execution.Workload.OwnerOf(((long)Place.Index * run.End) + index, (long)Place.Count * run.End)
            : goesOn ? Execution.Workload.Index : Nobody;
        return UnitsFor("bridging").Gather(run, OwnerOf, () =>
        {
            var (final, settings) = (bridge.Value, Settings.Or(Plan.Thresholds()));
            return (index, report) =>
            {
                var replicate = Replicate<T>.Run(final, settings, OwnKey.Split(index), Execution, Plan.Extensions, report);
                return index < Rule.KeptCount
                    ? replicate.WithoutLightest(Plan.NegligibleMass)
                    : replicate with { Points = [], Weights = [] };
            };
        });
    }

    private Bridge<T> FinalBridge(Replicate<T>[][] rounds) =>
        Plan.Pilot is { } pilot ? Refit(pilot, rounds, OwnKey.Split("start")) : Plan.BridgeFor(0, OwnKey.Split("start"));

    private Bridge<T> Refit(Pilot<T> pilot, Replicate<T>[][] rounds, Key key)
    {
        Execution.Report(Plan.Caption("refitting the start"), 0);
        return pilot.Refit(rounds, key);
    }

    /// <summary>Any shard that needs the pilots and does not find them stored computes them.</summary>
    private Replicate<T>[][] PilotRounds(Decision[] inherited)
    {
        Plan.Prepare();
        if (Plan.Pilot is not { } pilot)
        {
            return [];
        }

        var (rounds, last) = new Journal($"{Plan.Name}-pilots", Execution.Store, inherited)
            .Unfold<Replicate<T>>(rounds => pilot.Next(Plan.Name, rounds), (run, earlier) => PilotRound(pilot, run, earlier))
            .Last();
        return last.IsComplete ? rounds : throw new OperationCanceledException(Execution.Deadline);
    }

    private Gathered<Replicate<T>> PilotRound(Pilot<T> pilot, Decision.Run run, Replicate<T>[][] earlier) =>
        UnitsFor("pilot runs").Gather(run, _ => Execution.Workload.Index, () =>
        {
            pilot.Prepare();
            var key = OwnKey.Split(run.Stage);
            var shared = earlier.Length == 0 ? null : Refit(pilot, earlier, key.Split("start"));
            var settings = pilot.Settings with { MaxGenerations = Settings.MaxGenerations };
            Bridge<T> BridgeFor(int scout) => shared ?? Plan.BridgeFor(scout, key.Split(scout).Split("start"));
            return (scout, report) => Replicate<T>.Run(BridgeFor(scout), settings, key.Split(scout), Execution, pilot.Extensions, report);
        });

    private Units<Replicate<T>> UnitsFor(string stage) =>
        new(Execution, new(replicate => Plan.Codec!.Encode(replicate), record => Plan.Codec!.Decode(record)), Plan.Caption(stage));
}
