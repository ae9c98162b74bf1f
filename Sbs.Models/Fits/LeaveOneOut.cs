namespace Sbs.Models;

/// <summary>How well a model predicts each of its rows from all the others.</summary>
public sealed class LeaveOneOut
{
    private readonly Lazy<ImmutableArray<LeftOutRow>> rows;

    internal LeaveOneOut(Observed observed, RowSet set, RowScore[] scores, double mcse, bool fitIsReliable)
    {
        int[] entries = [.. Enumerable.Range(0, observed.Length).Where(entry => observed.At(entry).Count > 0)];
        (Scores, Elpd) = (scores, PredictiveScore.SumOf(Array.ConvertAll(scores, score => score.LogDensity.Value), set.Counts, mcse));
        EffectiveParameters = Spans.Dot(Array.ConvertAll(scores, score => score.LogFitted), set.Counts) - Elpd.Value;
        Bridged = entries.Count(entry => scores[set.RowOf(entry)].Way != Way.Reweighted);
        Reliable = fitIsReliable && Array.TrueForAll(scores, score => score.Reliable);
        rows = new(() => [.. entries.Select(entry => new LeftOutRow(observed, entry, scores[set.RowOf(entry)]))]);
    }

    /// <summary>The sum of the rows' log predictive densities. Higher is better.</summary>
    public PredictiveScore Elpd { get; }

    /// <summary>
    /// How much better the rows score when the fit has seen them. It is about the number of parameters if the model is right.
    /// </summary>
    public double EffectiveParameters { get; }

    /// <summary>The number of rows for which reweighting the fit's draws could not be trusted, and was not used.</summary>
    public int Bridged { get; }

    /// <summary>False if the fit or any row may be wrong by more than its error.</summary>
    public bool Reliable { get; }

    /// <summary>The rows of the likelihood, in the order of the data.</summary>
    public IReadOnlyList<LeftOutRow> Rows => rows.Value;

    internal RowScore[] Scores { get; }

    /// <summary>The score and its two errors.</summary>
    public override string ToString() => $"elpd {Elpd}";
}
