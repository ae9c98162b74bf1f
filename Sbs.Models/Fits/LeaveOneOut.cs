namespace Sbs.Models;

/// <summary>How well a model predicts each of its rows from all the others.</summary>
public sealed class LeaveOneOut
{
    private readonly Lazy<ImmutableArray<LeftOutRow>> rows;

    internal LeaveOneOut(Observed observed, RowSet set, RowScore[] scores, double mcse, bool fitIsReliable)
    {
        int[] entries = [.. Enumerable.Range(0, observed.Length).Where(entry => observed.At(entry).Count > 0)];
        var sum = SumOf(Array.ConvertAll(scores, score => score.LogDensity.Value), set.Counts);
        (Scores, Elpd, ElpdSe) = (scores, new(sum.Value, mcse), sum.Se);
        EffectiveParameters = Spans.Dot(Array.ConvertAll(scores, score => score.LogFitted), set.Counts) - sum.Value;
        Bridged = entries.Count(entry => scores[set.RowOf(entry)].Way != Way.Reweighted);
        Reliable = fitIsReliable && Array.TrueForAll(scores, score => score.Reliable);
        rows = new(() => [.. entries.Select(entry => new LeftOutRow(observed, entry, scores[set.RowOf(entry)]))]);
    }

    /// <summary>The sum of the rows' log predictive densities, with its Monte Carlo error. Higher is better.</summary>
    public Estimate Elpd { get; }

    /// <summary>How much that sum would vary between data sets of this size.</summary>
    public double ElpdSe { get; }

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
    public override string ToString() => Invariant.Say($"elpd {Elpd.Value:F2} (se {ElpdSe:F2}, Monte Carlo error {Elpd.Se:F2})");

    /// <summary>The sum of some values that each occur a number of times, with the error that it has if they are a random sample.</summary>
    internal static Estimate SumOf(double[] values, double[] counts)
    {
        double size = Spans.Sum(counts), sum = Spans.Dot(values, counts);
        double squares = Spans.Dot(Array.ConvertAll(values, value => Math.Pow(value - (sum / size), 2)), counts);
        return new(sum, size > 1 ? Math.Sqrt(squares * size / (size - 1)) : 0);
    }
}
