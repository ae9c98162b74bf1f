namespace Sbs.Models;

/// <summary>The figures that papers print for one number of classes. All come from the maximum likelihood fit.</summary>
public sealed record ClassCriteria
{
    /// <summary>A climb takes about this many sweeps' time, and all climbs for one g get about two seconds of them.</summary>
    private const double SweepsInClimb = 100, Budget = 2e9;

    /// <summary>The best summits of a rough search, which may still change places when they are climbed to the top.</summary>
    private const int Polished = 3;

    private ClassCriteria(double[] numbers) =>
        (MaxLogLikelihood, FreeParameters, Respondents, Entropy, SmallestShare) =
            (numbers[0], (int)numbers[1], numbers[2], numbers[3], numbers[4]);

    /// <summary>The highest log likelihood that a search with many restarts, splits and merges found.</summary>
    public double MaxLogLikelihood { get; }

    /// <summary>The number of free parameters.</summary>
    public int FreeParameters { get; }

    /// <summary>−2 log likelihood + parameters × log respondents. Lower is better.</summary>
    public double Bic => (-2 * MaxLogLikelihood) + (FreeParameters * Math.Log(Math.Max(1, Respondents)));

    /// <summary>−2 log likelihood + 2 × parameters. Lower is better.</summary>
    public double Aic => (-2 * MaxLogLikelihood) + (2 * FreeParameters);

    /// <summary>From 0 if the answers say nothing of the class, to 1 if they decide it. Absent for one class.</summary>
    public Option<double> RelativeEntropy => double.IsNaN(Entropy) ? Option<double>.None : Entropy;

    /// <summary>The share of respondents in the smallest class.</summary>
    public double SmallestShare { get; }

    private double Respondents { get; }

    private double Entropy { get; }

    internal static ClassCriteria FromNumbers(double[] numbers) => new(numbers);

    /// <summary>Two searches run side by side, each also from the given points.</summary>
    internal static ClassCriteria Search(ClassLayout layout, double[][] given, Key key, Execution execution)
    {
        var climber = new ClassClimber(layout, ClassClimber.Flat, execution.Cancellation);
        int groups = layout.Groups;
        int climbs = (int)Math.Clamp(
            Budget / SweepsInClimb / new MarginalClasses(layout).Effort.SweepCost, 6, Math.Max(6, 3 * groups * groups));
        var summits = execution.Map(groups == 1 ? 1 : 2, half =>
            new ClassSearch(climber)
                .Run(given.Where((_, index) => index % 2 == half), 1 + (climbs / 6), climbs / 3, key.Split(half).Open()));
        var contenders = summits.SelectMany(found => found).OrderByDescending(mode => mode.Score).Take(Polished).ToArray();
        return At(
            layout, execution.Map(contenders.Length, index => climber.Climb(contenders[index].Point, 1e-6)).MaxBy(mode => mode.Score)!);
    }

    internal double[] ToNumbers() => [MaxLogLikelihood, FreeParameters, Respondents, Entropy, SmallestShare];

    private static ClassCriteria At(ClassLayout layout, ClassMode best)
    {
        var (patterns, table) = (layout.Patterns, new double[layout.TableLength]);
        layout.Classify(best.Point, table);
        double doubt = table.Select((chance, cell) =>
            chance > 0 ? -patterns.Counts[cell % patterns.Counts.Length] * chance * Math.Log(chance) : 0).Sum();
        double entropy = layout.Groups > 1 && patterns.Total > 0 ? 1 - (doubt / patterns.Total / Math.Log(layout.Groups)) : double.NaN;
        return new([best.LogLikelihood, layout.Dimension, patterns.Total, entropy, layout.Shares(best.Point.AsImmutable()).Min()]);
    }
}
