namespace Sbs.Models;

/// <summary>Finds the levels that a <see cref="LevelWarp"/> straightens, in a design whose first column is the intercept.</summary>
internal static class SkewedLevels
{
    /// <summary>Under a narrower prior on its log odds a level is nearly Gaussian, and under a wider one the grid is too coarse.</summary>
    private const double LeastPriorSd = 2, MostPriorSd = 1e4;

    /// <summary>The grid is finest where the data's bound lies, and reaches this many prior sds to each side.</summary>
    private const double GridReach = 8;

    private const int GridPoints = 1001;

    /// <summary>The warp for a regression.</summary>
    /// <param name="joint">The regression.</param>
    /// <param name="law">An approximation of its posterior, which stands in for the other coefficients.</param>
    /// <param name="execution">Runs the levels.</param>
    public static LevelWarp Find(GlmJoint joint, Gaussian law, Execution execution)
    {
        Candidate[] found = [.. Enumerable.Range(1, joint.Dimension - 1).Select(column => Examine(joint, column)).OfType<Candidate>()];
        if (found.Length == 0)
        {
            return LevelWarp.None;
        }

        var margins = new double[joint.Design.PaddedRows];
        joint.Design.Multiply(law.Mean.AsSpan(), margins);
        return new(execution.Map(found.Length, index => Measure(joint, law, margins, found[index], found)));
    }

    /// <summary>The intercept's column is 1 in a row without the event and −1 in one with it, as the whole row is signed.</summary>
    private static double Unsigned(PanelMatrix signed, int row, int column) => signed[row, 0] * signed[row, column];

    private static Candidate? Examine(GlmJoint joint, int column)
    {
        var signed = joint.Design;
        var rowsOf = new Dictionary<double, List<int>>();
        for (int row = 0; row < signed.Rows && rowsOf.Count <= 2; row++)
        {
            double value = Unsigned(signed, row, column);
            (rowsOf.GetValueOrDefault(value) ?? (rowsOf[value] = [])).Add(row);
        }

        if (rowsOf.OrderBy(value => value.Value.Sum(joint.CountOf)).ThenBy(value => value.Key).ToArray() is not [var level, var usual])
        {
            return null;
        }

        double Outcomes(int sign) => level.Value.Where(row => signed[row, 0] == sign).Sum(joint.CountOf);
        double step = level.Key - usual.Key;
        bool isLopsided = Math.Min(Outcomes(1), Outcomes(-1)) < Separation.FewestRows && Outcomes(1) + Outcomes(-1) > 0;
        return isLopsided && joint.PriorSd * Math.Abs(step) is > LeastPriorSd and < MostPriorSd
            ? new(column, usual.Key, step, [.. level.Value])
            : null;
    }

    /// <summary>The law of a level's log odds: its prior times the likelihood of its own rows, which keep their distances.</summary>
    private static SkewedLevel Measure(GlmJoint joint, Gaussian law, double[] margins, Candidate level, Candidate[] all)
    {
        var signed = joint.Design;
        double size = level.Rows.Sum(joint.CountOf);
        double[] rest = Spans.Tabulate(
            joint.Dimension, column => level.Rows.Sum(row => joint.CountOf(row) * Unsigned(signed, row, column)) / size);
        Array.ForEach(all, other => rest[other.Column] = 0);

        // On the design's own scale the rest includes what the skewed columns add to the intercept.
        double[] inTheta = new double[law.Affine.BufferLength], restAxes = new double[joint.Dimension];
        rest.CopyTo(inTheta, 0);
        Array.ForEach(all, other => inTheta[other.Column] = other.Usual);
        law.Affine.AddStandardDual(restAxes, 1, inTheta);
        double priorMean = Spans.Dot(law.Mean.AsSpan(), inTheta), centre = priorMean + (level.Step * law.Mean[level.Column]);
        double priorSd = Math.Sqrt(Math.Pow(joint.PriorSd * level.Step, 2) + Spans.Dot(restAxes, restAxes));

        Func<double, double> LogLikelihood(int sign)
        {
            int[] rows = Array.FindAll(level.Rows, row => signed[row, 0] == sign);
            double[] own = Spans.Tabulate(Simd.Padded(rows.Length), index => index < rows.Length ? margins[rows[index]] : Softplus.Nothing);
            double[] counts = Spans.Tabulate(own.Length, index => index < rows.Length ? joint.CountOf(rows[index]) : 0);
            return logOdds => -Softplus.Sum(own, sign * (logOdds - centre), counts);
        }

        var (ofEvents, ofOthers) = (LogLikelihood(-1), LogLikelihood(1));
        double reach = Math.Asinh((GridReach * priorSd) + Math.Abs(centre - priorMean));
        double[] grid = Spans.Tabulate(GridPoints, point => centre + Math.Sinh(reach * ((2.0 * point / (GridPoints - 1)) - 1)));
        double[] logs = Array.ConvertAll(
            grid, logOdds => ofEvents(logOdds) + ofOthers(logOdds) - (Math.Pow((logOdds - priorMean) / priorSd, 2) / 2));
        return new(level.Column, level.Usual, level.Step, rest, QuantileMap.Of(grid, logs));
    }

    private sealed record Candidate(int Column, double Usual, double Step, int[] Rows);
}
