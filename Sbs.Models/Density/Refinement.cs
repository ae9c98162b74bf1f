namespace Sbs.Models;

/// <summary>A start, and the survey that was made of it after it had been fitted.</summary>
internal sealed record Surveyed(RealMixture Regions, Survey Survey);

/// <summary>Surveys a start and fits it again, until it covers the posterior or stops improving.</summary>
internal sealed class Refinement(Objective objective, int dimension, Execution execution)
{
    private const int Chains = 32, MostRounds = 14;

    /// <summary>
    /// Refitting ends after this many rounds in a row without progress: a fall of the loss by <see cref="Progress"/>, or by that share of a
    /// loss above 1.
    /// </summary>
    private const int Patience = 3;
    private const double Progress = 0.1;

    /// <summary>A rise in the log evidence from one round to the next that is more than noise.</summary>
    private const double Climbing = 2;

    /// <summary>Below this loss more draws are cheaper than more rounds, and patience is shorter.</summary>
    private const double Tolerable = 3;

    /// <summary>The cost of a start that needs no refit, and of one that will do once it has been refitted twice.</summary>
    private const double Excellent = 1.4, Good = 3;

    /// <summary>The share of the posterior that a finished start may cover badly.</summary>
    private const double MostBadlyCovered = 2e-4;

    /// <summary>
    /// The largest <see cref="Survey.HeavyTails"/> of a finished start. Short chains miss a tail by luck, so the round before may have
    /// shown only twice as much.
    /// </summary>
    private const double MostHeavyTails = 0.05;

    /// <summary>
    /// A ridge or a funnel goes on beyond the draws that showed it, and no survey sees a thousandth of the mass. So such a start is fitted
    /// this often at least, to this many more draws, and each fit sends them further along.
    /// </summary>
    private const int RoundsIfBent = 3, DrawsIfBent = 6000;

    /// <summary>In more dimensions those rounds would cost more than all the rest, and the usual ones already have many draws.</summary>
    private const int MostDimensionsIfBent = 20;

    /// <summary>With a smaller share of effective draws the start is far off, and chains must do the exploring.</summary>
    private const double FarOff = 0.02;

    /// <summary>
    /// What the pool keeps of earlier rounds. Chains that a far start seeded were not yet in equilibrium, and count less.
    /// </summary>
    private const double Kept = 0.4, KeptIfFar = 0.15;

    /// <summary>
    /// The sweeps of a round, for a good start and for a poor one. A sweep updates every coordinate, so there are more below
    /// <see cref="FewDimensions"/>, and fewer where they would exceed <see cref="MostUpdates"/>.
    /// </summary>
    private const int CheckingSweeps = 256, ExploringSweeps = 1024, FewDimensions = 6, MostUpdates = 128_000;

    /// <summary>Draws for each of many regions, the most in all, and how many times as many are added if few are effective.</summary>
    private const int DrawsEachRegion = 60, MostDraws = 20_000, MoreDraws = 4;

    private int Draws => 2000 + (40 * dimension);

    /// <summary>Chains from some points, long enough to fit a first law to, of which so many share the effort.</summary>
    public EvaluatedPoints Explore(Reals[] seeds, int sharers, Key key)
    {
        int sweeps = Math.Max(Sweeps(ExploringSweeps) / sharers, 30 + (4 * dimension)) / seeds.Length;
        return EvaluatedPoints.Recall(objective, "chains", key, execution, own => EvaluatedPoints.Join(execution.Map(seeds.Length, chain =>
            SliceChains.Free(own, seeds[chain], Math.Max(sweeps, 8), key.Split(chain).Open(), execution.Cancellation))));
    }

    /// <param name="regions">The first start.</param>
    /// <param name="known">States of chains or particles that are known to lie in the posterior's bulk.</param>
    /// <param name="key">For the draws and the chains.</param>
    public Surveyed Run(RealMixture regions, EvaluatedPoints known, Key key)
    {
        RealMixture best = regions;
        PooledSample? pool = null;
        double record = double.PositiveInfinity, kept = 0, tails = 0, evidence = 0;
        for (int round = 0, idle = 0; ; round++)
        {
            execution.Report("refitting the start", (double)round / MostRounds);
            var boost = pool is null ? TailBoost.None : TailBoost.Of(pool);
            var (survey, far) = Examine(regions, known, boost, effort: 1, key.Split(round));

            // While chains still climb towards the mass, the losses of earlier rounds were measured on the wrong ground.
            record = round > 0 && survey.LogEvidence > evidence + Climbing ? double.PositiveInfinity : record;
            idle = survey.Loss < record - (Progress * Math.Max(1, survey.Loss)) ? 0 : idle + 1;
            (record, evidence) = (Math.Min(record, survey.Loss), survey.LogEvidence);

            // An earlier survey may look better only because its chains missed a tail, so a later start wins a near tie.
            best = survey.Loss > record + (3 * Progress) ? best : regions;
            bool covers = survey.BadlyCovered < MostBadlyCovered && survey.Cost < (round < 2 ? Excellent : Good)
                && Math.Max(tails, survey.HeavyTails) < MostHeavyTails
                && (round >= RoundsIfBent || !IsBent(regions));
            if (covers || idle >= (record < Tolerable ? 2 : Patience) || round == MostRounds)
            {
                // The best of several surveys is a lucky one, so the start that had it is surveyed afresh, and for longer.
                return covers
                    ? new(regions, survey)
                    : new(best, Examine(best, survey.Chains, boost, effort: 2, key.Split("last")).Survey);
            }

            pool = (pool is null ? PooledSample.Of(survey) : PooledSample.Of(survey).With(kept, pool))
                .Thinned(Math.Max(3 * Draws / 2, 100 * regions.Components.Length), key.Split("pool").Split(round).Open());

            // Trying every kind of warp takes most of a round's time, so it is done early, and then when the last kind has stalled.
            regions = Regions.Refit(regions, pool, keepKinds: round > 1 && idle == 0, execution);
            (known, kept, tails) = (survey.Chains, far ? KeptIfFar : Kept, round == 0 ? 0 : survey.HeavyTails / 2);
        }
    }

    private bool IsBent(RealMixture regions) => dimension <= MostDimensionsIfBent && regions.Components.Any(law =>
        law is WarpedLaw warped && warped.Warp.Bends.SelectMany(bend => bend.Terms).Any(term => term.Form > 0 || term.LogScale != 0));

    private static double EffectiveShare(double[] logAlphas) =>
        double.IsFinite(Spans.Max(logAlphas)) ? Weights.FromLogs([.. logAlphas]).Ess / logAlphas.Length : 0;

    private int Sweeps(int usual) => Math.Max(Math.Min(usual, MostUpdates / dimension), usual * FewDimensions / dimension);

    /// <summary>
    /// Names a stage of work on a start. A stored stage is thus not taken for one on the start that another version would fit.
    /// </summary>
    private static Key Stamp(RealMixture regions, Key key) =>
        new(key.Seed ^ BitConverter.DoubleToInt64Bits(regions.LogDensity(regions.Sample(key.Open()))));

    private (EvaluatedPoints Draws, double[] LogAlphas) Draw(RealMixture regions, int count, Key key)
    {
        T[] Each<T>(Func<int, T> valueAt) =>
            [.. execution.MapChunks(count, (first, end) => Spans.Tabulate(end - first, index => valueAt(first + index)))
                .SelectMany(chunk => chunk)];
        var drawn = Each(index => regions.Draw(key.Split(index).Open()));
        double[] heights = objective.Recall(
            "draws", Stamp(regions, key).Split(count), execution, own => [Each(index => own.At(drawn[index].Point))])[0];
        double LogAlpha(int index) =>
            double.IsFinite(drawn[index].LogDensity) ? heights[index] - drawn[index].LogDensity : double.NegativeInfinity;
        return (new(Array.ConvertAll(drawn, draw => draw.Point), heights), Spans.Tabulate(count, LogAlpha));
    }

    private (Survey Survey, bool Far) Examine(RealMixture regions, EvaluatedPoints known, TailBoost boost, int effort, Key key)
    {
        int count = Math.Max(Draws, Math.Min(DrawsEachRegion * regions.Components.Length, MostDraws))
            + (IsBent(regions) ? DrawsIfBent : 0);
        var (draws, logAlphas) = Draw(regions, count, key.Split("draws"));
        double share = EffectiveShare(logAlphas);
        if (share is > FarOff / 4 and < 1 / Good)
        {
            // A draw costs one evaluation and a sweep costs many, so a fair start is better seen by more draws.
            var (more, moreLogAlphas) = Draw(regions, (int)(Draws * Math.Min(MoreDraws, 1 / share / 2)), key.Split("more"));
            (draws, logAlphas) = (EvaluatedPoints.Join(draws, more), [.. logAlphas, .. moreLogAlphas]);
        }

        var before = new Survey(regions, draws, logAlphas, known, boost);
        double[] boosted = [.. before.Weights.Select((weight, index) => weight * before.Boosts[index])];
        Spans.Scale(boosted, 1 / Spans.Sum(boosted));
        int[] seeds = Resampler.Ancestors(boosted, Chains, Resampling.Systematic, key.Split("seeds").Open());
        int sweeps = effort * Math.Max(4, Sweeps(share > 1 / Good ? CheckingSweeps : ExploringSweeps) / Chains);
        bool far = share < FarOff;
        EvaluatedPoints Chain(Objective own, int chain)
        {
            var (seed, random) = (before.All.Points[seeds[chain]], key.Split(chain).Open());

            // A start that is far off may mislead a chain, so some take no guidance from it.
            return far && chain % 4 == 0
                ? SliceChains.Free(own, seed, sweeps, random, execution.Cancellation)
                : SliceChains.Guided(own, Regions.FrameAt(regions, seed), seed, sweeps, far, random, execution.Cancellation);
        }

        var chains = EvaluatedPoints.Recall(objective, "chains", Stamp(regions, key), execution, own =>
            EvaluatedPoints.Join(execution.Map(Chains, chain => boost.Chain(own, target => Chain(target, chain)))));
        return (new(regions, draws, logAlphas, chains, boost), far);
    }
}
