namespace Sbs.Core;

/// <summary>
/// The paper's checking procedure (Property 1; simulation-based calibration). If parameters are drawn from the prior
/// and data from the model, the rank of the truth in an exact posterior is uniform.
/// </summary>
public static class Calibration
{
    /// <summary>Checks any method, deterministic or sampled, on any model.</summary>
    /// <param name="trial">
    /// Simulates from the prior with its key, fits under the execution that it is lent, and ranks the true value of each function.
    /// </param>
    /// <param name="datasets">The number of trials, S.</param>
    /// <param name="key">Split for each trial.</param>
    /// <param name="execution">Runs trials side by side.</param>
    /// <returns>One result for each name, in the order in which they first appear.</returns>
    public static Fin<ImmutableArray<CalibrationResult>> Check(
        Func<Key, Execution, Fin<IReadOnlyList<Rank>>> trial, int datasets, Key key, Execution? execution = null) =>
        CheckUntilDeadline(trial, datasets, key, execution ?? Execution.Sequential).Map(study => study.Results);

    /// <summary>Tests ranks that were gathered elsewhere. The key breaks ties.</summary>
    public static Fin<ImmutableArray<CalibrationResult>> Test(IEnumerable<Rank> ranks, Key key)
    {
        var random = key.Open();
        Rank[] all = [.. ranks];
        var problems = all
            .Where(rank => !(rank.Below >= 0 && rank.Tied >= 0 && rank.Below + rank.Tied <= 1 + 1e-9))
            .DistinctBy(rank => rank.Name)
            .Select(rank => Invariant.Say($"A rank of '{rank.Name}' is not a probability: {rank.Below} below and {rank.Tied} tied."));
        return Failures.All(problems.Select(problem => Failures.Require(false, problem))).Map(_ => all
            .GroupBy(rank => rank.Name, rank => Math.Min(1, rank.Below + (random.Uniform() * rank.Tied)))
            .Select(group => new CalibrationResult(group.Key, group))
            .ToImmutableArray());
    }

    /// <summary>The results, and the number of data sets that they rest on.</summary>
    internal static Fin<(ImmutableArray<CalibrationResult> Results, int Datasets)> CheckUntilDeadline(
        Func<Key, Execution, Fin<IReadOnlyList<Rank>>> trial, int datasets, Key key, Execution execution) =>
        Failures.All(Failures.Require(datasets is >= 1 and <= 1_000_000, "The number of data sets must be between 1 and 1,000,000."))
            .Bind(_ => Failures.Guard(() => RunTrials(trial, datasets, key, execution)));

    private static Fin<(ImmutableArray<CalibrationResult>, int)> RunTrials(
        Func<Key, Execution, Fin<IReadOnlyList<Rank>>> trial, int datasets, Key key, Execution execution)
    {
        // A trial is stored and shared out whole, so the fits within it are neither, and a deadline cancels it.
        var bounded = execution.UntilDeadline();
        var lent = bounded with { Store = null, Workload = Workload.All, Progress = null, Deadline = default };
        IReadOnlyList<Rank> Trial(int index, Action<double> _)
        {
            var ranks = trial(key.Split(index), lent);
            lent.Cancellation.ThrowIfCancellationRequested();
            return ranks.OrThrow();
        }

        var trials = new Units<IReadOnlyList<Rank>>(bounded, new(Encode, Decode), "data sets")
            .Gather(new("dataset", 0, datasets), index => execution.Workload.OwnerOf(index, datasets), () => Trial);
        if (trials.MissingShards.Length > 0)
        {
            return execution.Workload.Missing(trials.MissingShards);
        }

        return from finished in execution.UnlessCancelled(trials.CutShort && execution.Workload != Workload.All ? [] : trials.Results)
               from results in Test(finished.SelectMany(ranks => ranks), key.Split("ties"))
               select (results, finished.Length);
    }

    private static UnitRecord Encode(IReadOnlyList<Rank> ranks) =>
        new([.. ranks.SelectMany(rank => new[] { rank.Below, rank.Tied })], [.. ranks.Select(rank => rank.Name)]);

    private static Rank[] Decode(UnitRecord record) =>
        [.. record.Texts.Select((name, index) => new Rank(name, record.Numbers[2 * index], record.Numbers[(2 * index) + 1]))];
}
