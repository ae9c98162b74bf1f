namespace Sbs.Models;

/// <summary>A sum of log predictive densities over the rows (an elpd), or the difference of two such sums. It has two errors.</summary>
public sealed record PredictiveScore
{
    private PredictiveScore(double value, double samplingSe, double mcse) => (Value, SamplingSe, Mcse) = (value, samplingSe, mcse);

    /// <summary>The sum. Higher is better.</summary>
    public double Value { get; }

    /// <summary>How much it would vary between data sets of this size. Judge a difference between models by this error.</summary>
    public double SamplingSe { get; }

    /// <summary>The Monte Carlo error: how much it would vary between seeds.</summary>
    public double Mcse { get; }

    internal Estimate OverSeeds => new(Value, Mcse);

    internal Estimate OverDataSets => new(Value, SamplingSe);

    /// <summary>The sum and its two errors.</summary>
    public override string ToString() => Invariant.Say($"{Value:F2} (se {SamplingSe:F2}, Monte Carlo error {Mcse:F2})");

    /// <summary>The sum of some values that each occur a number of times, taken as a random sample.</summary>
    internal static PredictiveScore SumOf(double[] values, double[] counts, double mcse)
    {
        double size = Spans.Sum(counts), sum = Spans.Dot(values, counts);
        double squares = Spans.Dot(Array.ConvertAll(values, value => Math.Pow(value - (sum / size), 2)), counts);
        return new(sum, size > 1 ? Math.Sqrt(squares * size / (size - 1)) : 0, mcse);
    }
}
