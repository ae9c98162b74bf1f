namespace Sbs.Models;

/// <summary>Runs the units of a fit's bridges through the store, and deals them out to the shards in turn.</summary>
internal sealed class BridgeUnits(Fit fit, RunContext run)
{
    private readonly List<int> missingShards = [];
    private int dealt;

    public IReadOnlyList<int> MissingShards => missingShards;

    /// <summary>Whether the deadline came before some unit was done.</summary>
    public bool CutShort { get; private set; }

    public RunContext Run => run;

    /// <summary>The results of all the units of one kind for one model; null if any is missing.</summary>
    /// <param name="model">The posterior that they set out from.</param>
    /// <param name="kind">Part of their names. A new layout of their records needs a new one.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="how">Their records, and their stage in words.</param>
    /// <param name="effort">The error that each may have, unless the user asked for a precision, and the draws that it needs.</param>
    /// <param name="prepare">Called once, if any must be computed.</param>
    public T[]? Gather<T>(
        ModelFit model,
        string kind,
        int count,
        (Codec<T> Codec, string Caption) how,
        (double Precision, double Effective) effort,
        Func<Func<int, Journey, Action<double>, T>> prepare)
        where T : class
    {
        // A run that is extended has other draws, so its bridges have other names.
        string stem = Invariant.Say($"g{model.Groups}-{kind}");
        string stage = Invariant.Say($"{stem}-{run.Settings.Goal}-from{model.Diagnostics.Replicates}");
        var alone = run.Execution with { Workload = Workload.All, Progress = null };
        Journey JourneyOf(int index) => new(Invariant.Say($"{stage}-{index}"), run.Settings, run.Key.Split(stem).Split(index), alone)
        {
            Precision = effort.Precision,
            Effective = effort.Effective,
        };

        int first = dealt;
        dealt += count;
        string caption = fit.Models.Count > 1 ? $"g = {model.Groups}: {how.Caption}" : how.Caption;
        var gathered = new Units<T>(run.Execution, how.Codec, caption).Gather(
            new(stage, 0, count),
            index => 1 + ((first + index) % run.Execution.Workload.Count),
            () =>
            {
                var compute = prepare();
                return (index, report) => compute(index, JourneyOf(index), report);
            });
        missingShards.AddRange(gathered.MissingShards);
        CutShort |= gathered.CutShort;
        return gathered.IsComplete ? gathered.Results : null;
    }
}
