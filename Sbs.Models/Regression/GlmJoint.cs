using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The likelihood and the prior of a binomial or Poisson regression, with independent N(0, sd²) coefficients.</summary>
/// <param name="design">The rows x.</param>
/// <param name="likelihood">Their responses.</param>
/// <param name="priorSd">The sd of each coefficient.</param>
/// <param name="offset">Padded as the rows are; null for none.</param>
internal sealed class GlmJoint(PanelMatrix design, CountLikelihood likelihood, double priorSd, double[]? offset = null) : ISmoothJoint
{
    private readonly int tileRows = RowSums.TileRows(design);

    private readonly double logPriorConstant = -design.Columns * Math.Log(priorSd * Math.Sqrt(2 * Math.PI));

    public PanelMatrix Design => design;

    public CountLikelihood Likelihood => likelihood;

    public double PriorSd => priorSd;

    public int Dimension => design.Columns;

    public Gaussian Prior => new(AffineMap.FromSds(new double[Dimension], Spans.Tabulate(Dimension, _ => priorSd)));

    /// <summary>A logistic regression. A success at x is as likely as a failure at −x, so its rows are all failures.</summary>
    /// <param name="signed">The rows x, negated where y = 1.</param>
    /// <param name="priorSd">The sd of each coefficient.</param>
    /// <param name="counts">How many times each row occurred; null for once each.</param>
    public static GlmJoint OfSigned(PanelMatrix signed, double priorSd, double[]? counts = null) =>
        new(signed, new(Family.Binomial, new double[signed.Rows], trials: null, counts), priorSd);

    /// <summary>The same design, with other responses or counts and another prior.</summary>
    public GlmJoint With(CountLikelihood rows, double sd) => new(design, rows, sd, offset);

    /// <summary>The same model of the rows from one on.</summary>
    public GlmJoint From(int first)
    {
        var later = new PanelMatrix(design.Rows - first, Dimension, (row, column) => design[first + row, column]);
        var (responses, trials) = Responses(first);
        double[]? shifts = offset is null ? null : [.. offset[first..design.Rows], .. new double[later.PaddedRows - later.Rows]];
        return new(later, new(likelihood.Family, responses, trials, likelihood.Counts[first..design.Rows]), priorSd, shifts);
    }

    /// <summary>The response and the trials of one occurrence of each row from one on.</summary>
    public (double[] Values, double[] Trials) Responses(int first)
    {
        double[] Each(double[] totals) =>
            Spans.Tabulate(design.Rows - first, row => Math.Round(totals[first + row] / CountOf(first + row)));
        return (Each(likelihood.Events), Each(likelihood.Exposures));
    }

    /// <summary>How many times a row occurred.</summary>
    public double CountOf(int row) => likelihood.Counts[row];

    public double LogPrior(Reals theta) => logPriorConstant - (Spans.Dot(theta.AsSpan(), theta.AsSpan()) / (2 * priorSd * priorSd));

    public double LogJoint(Reals point) => LogPrior(point) + LogLikelihood(point);

    public double LogLikelihood(Reals theta)
    {
        double sum = 0;
        AddLogLikelihoods([theta], new(ref sum));
        return sum;
    }

    public double[] LogJoints(Reals[] points)
    {
        var sums = new double[points.Length];
        AddLogLikelihoods(points, sums);
        return Spans.Tabulate(sums.Length, index => LogPrior(points[index]) + sums[index]);
    }

    public void AddGradient(Reals point, double factor, Span<double> gradient)
    {
        Spans.AddScaled(gradient, -factor / (priorSd * priorSd), point.AsSpan());
        Span<double> buffer = stackalloc double[tileRows];
        for (int first = 0; first < design.Rows; first += tileRows)
        {
            var slopes = buffer[..Math.Min(tileRows, design.PaddedRows - first)];
            Predict(point, slopes, first);
            likelihood.Derivatives(slopes, first, slopes, curvatures: []);
            design.AddTransposed(slopes, factor, gradient, first);
        }
    }

    /// <summary>The linear predictors of whole panels from a row on.</summary>
    public void Predict(Reals theta, Span<double> predictors, int first)
    {
        design.Multiply(theta.AsSpan(), predictors, first);
        if (offset is not null)
        {
            Spans.AddScaled(predictors, 1, offset.AsSpan(first));
        }
    }

    /// <summary>
    /// <see cref="RowSums.Of"/> for the weight and the factor of one failure in each row. They are taken once for each of its trials,
    /// and its events are added to the factor. The sum is left as it is.
    /// </summary>
    public (double[] Matrix, double[] Vector, double Sum) Accumulate(Func<int, double[], double[], double> rowTerms, Execution execution) =>
        RowSums.Of(design, (first, weights, factors) =>
        {
            double sum = rowTerms(first, weights, factors);
            Spans.Multiply(weights, likelihood.Exposures.AsSpan(first), weights);
            Spans.Multiply(factors, likelihood.Exposures.AsSpan(first), factors);
            Spans.AddScaled(factors, 1, likelihood.Events.AsSpan(first));
            return sum;
        }, execution);

    [SkipLocalsInit]
    private void AddLogLikelihoods(ReadOnlySpan<Reals> thetas, Span<double> sums)
    {
        sums.Fill(likelihood.Constant(1));
        Span<double> buffer = stackalloc double[tileRows];
        for (int first = 0; first < design.Rows; first += tileRows)
        {
            var predictors = buffer[..Math.Min(tileRows, design.PaddedRows - first)];
            for (int index = 0; index < thetas.Length; index++)
            {
                Predict(thetas[index], predictors, first);
                sums[index] += likelihood.Sum(predictors, first);
            }
        }
    }
}
