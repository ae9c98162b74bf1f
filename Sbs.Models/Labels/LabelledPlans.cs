namespace Sbs.Models;

/// <summary>
/// Plans for models with exchangeable groups. Independent scouts search for rival partitions and weigh them by a short
/// bridge; the start is then refitted to what they found together.
/// </summary>
internal static class LabelledPlans
{
    /// <summary>Bridges from a given start as it is.</summary>
    public static Plan<T> Direct<T>(ILabelledModel<T> model, Lazy<Bridge<T>> bridge) => Plan(model, (_, _) => bridge.Value);

    /// <summary>
    /// The search and the pilots grow and shrink with the particles asked for, so that more particles also mean a wider search.
    /// </summary>
    public static Plan<T> Refined<T>(ILabelledModel<T> model, Settings settings, Execution execution)
    {
        var thresholds = new Settings { Tau1 = 0.5, Tau2 = 0.51 };
        int usual = UsualParticles(model), groups = model.Groups;
        var defaults = thresholds with { Particles = usual };
        double width = Math.Clamp((double)settings.Particles.IfNone(usual) / usual, 0.25, 16);
        int Size(int full, int least) => Math.Max(least, (int)(width * model.Effort.Scaled(full, least)));

        Bridge<T> FittedTo(T[] seeds, int draws, int perCoordinate, int thinning, int components, int mostMoves, Key key)
        {
            int wanted = model.Effort.Correlated == 0 ? draws : Math.Max(draws, perCoordinate * (model.Effort.Correlated + 20));
            var explored = Explore(model, seeds, wanted, wanted > draws ? 1 : thinning, key, execution);
            T[] few = [.. explored.Where((_, index) => index % (wanted / draws) == 0)];
            var fitted = new MixtureFitting<T>(model, few, key.Split("fit"), execution).Fit(components);
            return BridgeFrom(model, model.Sharpen(fitted, explored, key.Split("sharpen"), execution), mostMoves);
        }

        // A fitted mixture gains two wide components, and with those 6, 14 or 22 others fill whole vectors of 8 lanes.
        Bridge<T> Scout(int scout, Key key) => FittedTo(
            model.Search(scout, width, key.Split("search"), execution.Cancellation),
            draws: Size(320, 60),
            perCoordinate: 12,
            thinning: 2,
            components: 6,
            mostMoves: 3,
            key);

        // A correlated start is so close that the bias of adaptive steps would show beside the error.
        Bridge<T> Refit(Replicate<T>[][] rounds, Key key) =>
            model.Effort.Correlated > 0 ? Rehearse(Refitted(rounds, key), settings.Or(defaults), key, execution) : Refitted(rounds, key);

        Bridge<T> Refitted(Replicate<T>[][] rounds, Key key) => FittedTo(
            Pool(rounds[^1], Size(300, 50), key),
            draws: Size(2000, 200),
            perCoordinate: 60,
            thinning: 3,
            components: groups <= 9 ? 22 : 14,
            mostMoves: model.Effort.Scaled(10, 3),
            key);

        int scouts = groups switch
        {
            1 => 2,
            2 => 4,
            _ when width < 0.5 => 4,
            3 => 6,
            _ => 8,
        };
        var plan = Plan(model, Scout);
        return plan with
        {
            // The pilots are paid for by now, so a run of the usual size takes twice the draws from them.
            Extensions = plan.Extensions * (settings.Particles.IsNone ? 2 : 1),
            Defaults = defaults,
            Pilot = new(scouts, thresholds with { Particles = Size(100, 30) }, Refit)
            {
                NeedsRound = rounds => rounds.Length < 2 && groups > 2 && width >= 0.5 && model.Effort.AffordsSecondRound,
                Review = (posterior, rounds, _, _) => SearchReview.Of(posterior, rounds),
                IsBoundToDoubt = SearchReview.IsBoundToDoubt,
            },
        };
    }

    /// <summary>Each move is a fresh draw from the start, which jumps between partitions, and then sweeps, which need no start.</summary>
    public static Bridge<T> BridgeFrom<T>(ILabelledModel<T> model, Start<T> start, int mostMoves = 12)
    {
        Kernel<T> Moves(Tuning<T> tuning)
        {
            // Below ρ = 1 the Metropolis correction needs a reversible sweep. At 1 nothing is corrected, and one way mixes faster.
            T Sweep(T point, RandomSource random) => tuning.Rho < 1
                ? model.Sweep(point, backwards: random.Index(2) == 0, random)
                : Advance(model, point, model.Effort.SweepsInPosteriorMove, random);
            T SweepAndPermute(T point, RandomSource random) => model.Permute(Sweep(point, random), random.Permutation(model.Groups));
            var move = Transitions.FromStart(tuning.Bridge, tuning.Rho)
                .Then(Transitions.PosteriorReversible<T>(tuning.Bridge, tuning.Rho, SweepAndPermute));
            return Mixing<T>.IsFinished(tuning) ? Kernel<T>.Identity : new Mixing<T>(mostMoves, model.Invariants).Repeat(move, tuning);
        }

        return new(start, model.LogJoint, new(Moves));
    }

    public static Plan<T> Plan<T>(ILabelledModel<T> model, Func<int, Key, Bridge<T>> bridgeFor) => new("model", bridgeFor)
    {
        Defaults = new() { Particles = UsualParticles(model) },
        Extensions = model.Groups > 1 ? model.Effort.Extensions : 0,
        Precision = 0.05,
        MostReplicates = model.Effort.MostReplicates,
        Codec = model.Codec,
        FewestParticles = _ => 50,
        BytesPerParticle = model.BytesPerParticle.Kept,
        WorkingBytesPerParticle = model.BytesPerParticle.Working,
    };

    private static Bridge<T> Rehearse<T>(Bridge<T> bridge, Settings settings, Key key, Execution execution) => bridge with
    {
        Rehearsed = [.. Replicate<T>.Run(bridge, settings, key.Split("rehearsal"), execution, extensions: 0).Path.Select(step => step.Rho)],
    };

    private static int UsualParticles<T>(ILabelledModel<T> model) =>
        model.Groups == 1 ? model.Effort.Scaled(1000, 50) : model.Effort.Particles;

    private static T Advance<T>(ILabelledModel<T> model, T point, int sweeps, RandomSource random)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            point = model.Sweep(point, backwards: false, random);
        }

        return point;
    }

    /// <summary>
    /// About <paramref name="count"/> draws from chains of plain sweeps, which spread into whatever lies near their seeds.
    /// </summary>
    private static T[] Explore<T>(ILabelledModel<T> model, T[] seeds, int count, int thinning, Key key, Execution execution) =>
    [
        .. execution.Map(seeds.Length, chain =>
        {
            var (point, random) = (seeds[chain], key.Split(chain).Open());
            var states = new T[2 + (count / seeds.Length)];
            for (int index = 0; index < states.Length; index++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                point = Advance(model, point, thinning, random);
                states[index] = point;
            }

            return states[1..];
        }).SelectMany(chain => chain),
    ];

    /// <summary>
    /// The scouts' particles in proportion to their evidence. Within a factor e of the best, noise decides, so those count alike.
    /// </summary>
    public static T[] Pool<T>(Replicate<T>[] round, int count, Key key)
    {
        double best = round.Max(scout => scout.LogEvidence);
        T[] points = [.. round.SelectMany(scout => scout.Points)];
        double Share(Replicate<T> scout) => Math.Min(1, Math.Exp(scout.LogEvidence - best + 1));
        double[] weights = [.. round.SelectMany(scout => scout.Weights.Select(weight => weight * Share(scout)))];
        var ancestors = Resampler.Ancestors(weights, count, Resampling.Systematic, key.Split("pool").Open());
        return Array.ConvertAll(ancestors, index => points[index]);
    }
}
