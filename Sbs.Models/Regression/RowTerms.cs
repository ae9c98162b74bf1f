using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The log likelihood of one occurrence of each of a run of a regression's rows, a vector at a time.</summary>
internal sealed class RowTerms
{
    /// <summary>So many draws tell an sd to an eighth.</summary>
    public const int SightDraws = 32;

    /// <summary>
    /// A count response bounds its predictor within about 1. If the predictor's sd is this large, few draws come that near the bound.
    /// </summary>
    private const double FarSd = 50;

    /// <summary>A predictor that is this many sds from 0 is held there by other rows.</summary>
    private const double Held = 5;

    private readonly Family family;
    private readonly double[] responses, trials, exposures, constants;

    /// <param name="family">The law of a row.</param>
    /// <param name="rows">How many there are.</param>
    /// <param name="rowAt">The response and the trials of each.</param>
    public RowTerms(Family family, int rows, Func<int, (double Response, double Trials)> rowAt)
    {
        int padded = Simd.Padded(rows, PanelMatrix.PanelRows);
        double[] Each(Func<double, double, double> value) =>
            Spans.Tabulate(padded, row => row < rows ? value(rowAt(row).Response, rowAt(row).Trials) : 0);
        (this.family, responses, trials) = (family, Each((y, _) => y), Each((_, size) => size));
        (exposures, constants) = family is CountFamily counts
            ? (Each(counts.Exposure), Each((y, size) => counts.LogConstant(y, size, 1)))
            : ([], []);
    }

    /// <summary>Whether a row may be all that bounds its predictor under a vast prior, from the predictors under a few draws.</summary>
    public static Func<int, bool> OutOfSight(int rows, IEnumerable<double[]> predictors)
    {
        double[] means = new double[rows], squares = new double[rows];
        foreach (double[] etas in predictors)
        {
            Spans.AddScaled(means, 1.0 / SightDraws, etas);
            Spans.Multiply(etas, etas, etas);
            Spans.AddScaled(squares, 1.0 / SightDraws, etas);
        }

        return row => Math.Sqrt(squares[row] - (means[row] * means[row])) is > FarSd and var sd && Math.Abs(means[row]) < Held * sd;
    }

    /// <summary>Replaces each linear predictor by its row's log likelihood.</summary>
    public void Apply(Span<double> predictors, double scale)
    {
        if (family is not CountFamily counts)
        {
            double logPeak = LogPdf.Normal(0, 0, scale);
            for (int row = 0; row < predictors.Length; row++)
            {
                double distance = (responses[row] - predictors[row]) / scale;
                predictors[row] = logPeak - (distance * distance / 2);
            }

            return;
        }

        Simd.Run(new Kernel(this, counts, predictors, scale));
        if (counts.ScaleName is null)
        {
            Spans.AddScaled(predictors, 1, constants);
            return;
        }

        for (int row = 0; row < predictors.Length; row++)
        {
            predictors[row] += counts.LogConstant(responses[row], trials[row], scale);
        }
    }

    private readonly ref struct Kernel(RowTerms rows, CountFamily family, Span<double> predictors, double scale) : IVectorised
    {
        private readonly Span<double> predictors = predictors;

        public double Run<T>()
            where T : unmanaged, ILanes<T> => family.IsLogistic ? Run<T, LogisticCumulant>() : Run<T, ExponentialCumulant>();

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Run<T, TCumulant>()
            where T : unmanaged, ILanes<T>
            where TCumulant : struct, ICumulant
        {
            var values = Simd.As<T>(predictors);
            ReadOnlySpan<T> events = Simd.Read<T>(rows.responses), exposures = Simd.Read<T>(rows.exposures);
            T shape = T.Of(family.Shape(scale)), shift = T.Of(family.Shift(scale));
            for (int index = 0; index < values.Length; index++)
            {
                var z = values[index] + shift;
                values[index] = (events[index] * z) - ((exposures[index] + shape) * TCumulant.Value(z));
            }

            return 0;
        }
    }
}
