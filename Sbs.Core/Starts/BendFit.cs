namespace Sbs.Core;

/// <summary>A <see cref="Core.Bend"/> fitted to standardised columns, with the residuals that it leaves and their mean log scale.</summary>
internal sealed record BendFit(Bend Bend, double[] Residuals, double MeanLogScale)
{
    /// <summary>The χ² that a term must explain: chance does so once in 2,000 times. Less will do once a dependence is certain.</summary>
    private const double FirstGain = 12, LaterGain = 7;

    /// <summary>The residuals are fitted as a t law of this freedom, so that a few far points do not steer the fit.</summary>
    private const double Freedom = 6, ScaleInformation = 2 * Freedom / (Freedom + 3);

    /// <summary>For a standard normal z: −E[log |z|] and Var[log |z|].</summary>
    private const double LogSizeBias = 0.635, LogSizeVariance = 1.234;

    /// <summary>The scale is first regressed on log |residual|, which needs no guess, and then polished by Fisher scoring.</summary>
    private const int RoughPasses = 2, Passes = 6;

    /// <summary>Regresses the centre and the log scale in turn on functions of the parents.</summary>
    public static BendFit Of(CloudColumns columns, int child, int[] parents)
    {
        var plain = columns;
        columns = columns.Tilted(parents);
        double[] reaches = Array.ConvertAll(parents, parent => 1 + columns.Values[parent].Max(Math.Abs));
        var terms = Spans.Tabulate(BendTerm.Forms * parents.Length, index =>
            new BendTerm(parents[index % parents.Length], index / parents.Length, reaches[index % parents.Length]));
        double[] y = columns.Values[child], ones = Array.ConvertAll(y, _ => 1.0);
        double[][] values = [ones, .. terms.Select(term => Array.ConvertAll(columns.Values[term.Parent], term.At))];

        // A log scale that grew as a parabola would overflow just beyond the points.
        double[][] gentle = values[..(1 + (parents.Length * BendTerm.Parabola))];
        double[] residuals = [.. y], logScales = new double[y.Length], scales = [.. ones], precisions = new double[y.Length];
        double[] centre = [0], logScale = [0];
        for (int pass = 0; ; pass++)
        {
            for (int point = 0; point < y.Length; point++)
            {
                precisions[point] = columns.Effective * columns.Weights[point] * Trust(residuals[point]) / (scales[point] * scales[point]);
            }

            bool scaleVaries = logScale.AsSpan(1).ContainsAnyExcept(0.0);
            double[][] centreTerms = scaleVaries ? [.. values, .. gentle.Select(column => Times(column, scales))] : values;
            double leastGain = scaleVaries || centre.AsSpan(1).ContainsAnyExcept(0.0) ? LaterGain : FirstGain;
            centre = Stepwise.Fit(centreTerms, y, precisions, leastGain);
            double[] gaps = Stepwise.Fitted(centreTerms, centre);
            for (int point = 0; point < y.Length; point++)
            {
                gaps[point] = y[point] - gaps[point];
                residuals[point] = gaps[point] / scales[point];
            }

            bool isIndependent = pass > 1 && !scaleVaries && !centre.AsSpan(1).ContainsAnyExcept(0.0);
            if (pass == Passes || isIndependent)
            {
                break;
            }

            logScale = LogScale(columns, gentle, residuals, logScales, rough: pass < RoughPasses, leastGain);
            logScales = Stepwise.Fitted(gentle, logScale);
            for (int point = 0; point < y.Length; point++)
            {
                logScales[point] = Math.Clamp(logScales[point], -Bend.LargestLogScale, Bend.LargestLogScale);
                scales[point] = Math.Exp(logScales[point]);
                residuals[point] = gaps[point] / scales[point];
            }
        }

        var fitted = terms.Select((term, index) => term with
        {
            Centre = centre[index + 1],
            LogScale = logScale.ElementAtOrDefault(index + 1),
            Offset = centre.ElementAtOrDefault(values.Length + index + 1),
        }).Where(term => (term.Centre, term.LogScale, term.Offset) != (0, 0, 0));
        var bend = new Bend(child, centre[0], logScale[0], centre.ElementAtOrDefault(values.Length), [.. fitted]);
        return new(bend, residuals, Spans.Dot(logScales, plain.Weights));
    }

    private static double[] LogScale(
        CloudColumns columns, double[][] terms, double[] residuals, double[] logScales, bool rough, double leastGain)
    {
        double[] responses = [.. logScales], precisions = [.. columns.Weights];
        Spans.Scale(precisions, columns.Effective * (rough ? 1 / LogSizeVariance : ScaleInformation));
        for (int point = 0; point < responses.Length; point++)
        {
            double r = residuals[point];
            responses[point] += rough ? Math.Log(Math.Abs(r) + 1e-9) + LogSizeBias : ((Trust(r) * r * r) - 1) / ScaleInformation;
        }

        return Stepwise.Fit(terms, responses, precisions, leastGain);
    }

    private static double Trust(double residual) => (Freedom + 1) / (Freedom + (residual * residual));

    private static double[] Times(double[] left, double[] right)
    {
        var products = new double[left.Length];
        Spans.Multiply(left, right, products);
        return products;
    }
}
