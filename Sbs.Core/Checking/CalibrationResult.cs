namespace Sbs.Core;

/// <summary>The calibration of one function: if the method is exact, its ranks U are uniform.</summary>
public sealed class CalibrationResult
{
    internal CalibrationResult(string name, IEnumerable<double> ranks)
    {
        (Name, Ranks) = (name, [.. ranks.Order()]);
        int count = Ranks.Length;
        Distance = Ranks.Select((rank, index) => Math.Max(((index + 1.0) / count) - rank, rank - ((double)index / count))).Max();
    }

    /// <summary>The name of the function.</summary>
    public string Name { get; }

    /// <summary>The ranks U in rising order: the steps of their empirical distribution function.</summary>
    public ImmutableArray<double> Ranks { get; }

    /// <summary>The Kolmogorov–Smirnov distance of that function from the diagonal.</summary>
    public double Distance { get; }

    /// <summary>The p-value of the Kolmogorov–Smirnov test. A small one says that the method is not exact.</summary>
    public double PValue => KolmogorovTail(Distance * Scale);

    /// <summary>The half-width of the band about the diagonal that uniform ranks stay within 95% of the time.</summary>
    public double Band => 1.3581 / Scale;

    /// <summary>√n with Stephens's correction, which makes the limiting law accurate for small n.</summary>
    private double Scale => Math.Sqrt(Ranks.Length) + 0.12 + (0.11 / Math.Sqrt(Ranks.Length));

    /// <summary>The share of central intervals of this level that held the truth, with its binomial error at that level.</summary>
    public Estimate Coverage(double level = 0.95) => level is > 0 and < 1
        ? new(Ranks.Average(rank => Math.Abs(rank - 0.5) <= level / 2 ? 1.0 : 0), Math.Sqrt(level * (1 - level) / Ranks.Length))
        : throw new ArgumentOutOfRangeException(nameof(level), level, "A level lies strictly between 0 and 1.");

    private static double KolmogorovTail(double x)
    {
        double Term(int order) => (order % 2 == 1 ? 1 : -1) * Math.Exp(-2.0 * order * order * x * x);
        return x < 0.2 ? 1 : Math.Clamp(2 * Enumerable.Range(1, 100).Sum(Term), 0, 1);
    }
}
