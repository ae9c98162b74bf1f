namespace Sbs.Models;

/// <summary>
/// As an sd falls to 0 the likelihood levels off. If the data do not rule that out, the posterior of its log has a long shoulder
/// below the mode, however sharp the mode is, and a law that is fitted at the mode all but misses it.
/// </summary>
internal static class Shoulders
{
    /// <summary>The log of the least mass, beside the mode's, that is worth a law of its own.</summary>
    private const double LeastLogShare = -6;

    /// <summary>How far below the mode of the log sd a law is centred, and its sd there: the near part and the long tail.</summary>
    private static readonly ImmutableArray<(double Drop, double Width)> Parts = [(1.3, 0.7), (3.5, 1.5)];

    /// <summary>The same for the flank between a sharp mode and those. The variance is about normal there, so its log is skewed.</summary>
    private static readonly (double Drop, double Width) Flank = (0.4, 0.2);

    /// <summary>Laws for each shoulder of a mode, with the log of its mass beside the mode's.</summary>
    /// <param name="problem">The model.</param>
    /// <param name="mode">The place and curvature of the mode.</param>
    /// <param name="height">The log density of the coordinates.</param>
    public static IEnumerable<(AffineMap Shape, double LogShare)> Of(MixedProblem problem, AffineMap mode, Func<Reals, double> height)
    {
        double top = height(mode.Centre) + mode.LogVolume;
        var sds = problem.Terms
            .SelectMany((term, index) => Enumerable.Range(problem.FirstSd(index) - problem.Coefficients, term.Width))
            .Concat(problem.Family.ScaleName is null ? [] : [problem.VarianceCount - 1]);
        return from sd in sds
               from part in mode.Sd(sd) < Flank.Width ? Parts.Add(Flank) : Parts
               let shape = Below(mode, sd, part.Drop, part.Width)
               let logShare = height(shape.Centre) + shape.LogVolume - top
               where logShare > LeastLogShare
               select (shape, Math.Min(logShare, 0));
    }

    /// <summary>
    /// The other coordinates follow the variance, and not its log, so they move at most as far as a fall of ½ would take them.
    /// </summary>
    private static AffineMap Below(AffineMap mode, int sd, double drop, double width)
    {
        int size = mode.Dimension;
        double[] slopes = Spans.Tabulate(size, other => mode.Covariance(other, sd) / mode.Covariance(sd, sd));
        double fall = (1 - Math.Exp(-2 * drop)) / 2;
        double Covariance(int row, int column) =>
            row == sd || column == sd ? (row == column ? width * width : 0) : mode.Covariance(row, column);
        return AffineMap.FromCovariance(
            Spans.Tabulate(size, other => mode.Centre[other] - (other == sd ? drop : slopes[other] * fall)),
            Spans.Tabulate(size * size, cell => Covariance(cell / size, cell % size)));
    }
}
