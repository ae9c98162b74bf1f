namespace Sbs.Models;

/// <summary>A Gaussian approximation with its own estimate of the log evidence.</summary>
internal sealed record GaussianFit(string Name, Gaussian Law, Option<double> LogEvidence);

/// <summary>The fast approximations of a binomial or Poisson regression.</summary>
internal static class GlmApproximations
{
    public static GaussianFit Laplace(GlmJoint joint, Execution execution)
    {
        var law = GlmMode.Find(joint, 1 / (joint.PriorSd * joint.PriorSd), execution, Meter(execution, "finding the mode"));
        return new("Laplace", law, joint.LogJoint(law.Mean) - law.LogDensity(law.Mean));
    }

    public static Fin<GaussianFit> MaximumLikelihood(GlmJoint joint, Execution execution)
    {
        if (Aliased(joint, execution).Length == 0)
        {
            var law = GlmMode.Find(joint, priorPrecision: 0, execution, Meter(execution, "maximising the likelihood"));
            if (!IsUnbounded(joint.Design, law) && law.Sd.All(sd => sd < 1e99))
            {
                return new GaussianFit("maximum likelihood", law, default);
            }
        }

        return new InputError(
            "The maximum likelihood estimate does not exist: the predictors separate the responses, or repeat each other. "
            + "Use another start.");
    }

    /// <summary>
    /// Moves a Gaussian towards the one nearest the posterior in Kullback–Leibler divergence, by damped natural gradient
    /// steps with each row's expectations taken by quadrature. With many predictors the mode lies far from the mean, and
    /// this mends most of that for less than a pilot run would cost. It is for the binomial family, whose curvature is bounded.
    /// </summary>
    public static Gaussian Recentred(GlmJoint joint, Gaussian laplace, Execution execution)
    {
        var problem = new Recentring(joint, laplace, execution);
        var newton = new Newton(Recentring.LeastGain, Recentring.MostSteps)
        {
            SkipsLastStep = true,
            Cancellation = execution.Cancellation,
            Progress = Meter(execution, "centring the start"),
        };
        newton.Climb(ref problem);
        return problem.Law;
    }

    public static Action<double> Meter(Execution execution, string stage) => done => execution.Progress?.Invoke(stage, done);

    /// <summary>The expected curvature and slope of a row's term, by five-point Gauss–Hermite quadrature.</summary>
    private static (double Weight, double Factor, double Sum) ExpectedRow(double mean, double variance)
    {
        ReadOnlySpan<double> nodes = [-2.856970014, -1.355626180, 0, 1.355626180, 2.856970014];
        ReadOnlySpan<double> shares = [0.011257411, 0.222075922, 0.533333333, 0.222075922, 0.011257411];
        double weight = 0, factor = 0, sd = Math.Sqrt(variance);
        for (int node = 0; node < nodes.Length; node++)
        {
            double slope = Spans.Logistic(mean + (sd * nodes[node]));
            weight += shares[node] * slope * (1 - slope);
            factor -= shares[node] * slope;
        }

        return (weight, factor, 0);
    }

    /// <summary>Accumulates terms that depend on the mean and variance of each row's linear predictor under a Gaussian.</summary>
    public static (double[] Matrix, double[] Vector, double Sum) AccumulateUnder(
        GlmJoint joint, AffineMap shape, Func<double, double, (double Weight, double Factor, double Sum)> rowTerms, Execution execution)
    {
        double[][] axes = Spans.Tabulate(joint.Dimension, shape.Axis);
        return joint.Accumulate((first, weights, factors) =>
        {
            foreach (double[] axis in axes)
            {
                joint.Design.Multiply(axis, factors, first);
                Spans.Multiply(factors, factors, factors);
                Spans.AddScaled(weights, 1, factors);
            }

            joint.Predict(shape.Centre, factors, first);
            double sum = 0;
            for (int row = 0; row < Math.Min(factors.Length, joint.Design.Rows - first); row++)
            {
                (weights[row], factors[row], double term) = rowTerms(factors[row], weights[row]);
                sum += joint.CountOf(first + row) * term;
            }

            return sum;
        }, execution);
    }

    /// <summary>Whether some row's linear predictor is all but unknown: the mark of separated responses.</summary>
    private static bool IsUnbounded(PanelMatrix design, Gaussian law)
    {
        var product = new double[design.PaddedRows];
        return Enumerable.Range(0, design.Columns).Any(axis =>
        {
            design.Multiply(law.Affine.Axis(axis), product);
            return Array.Exists(product, value => Math.Abs(value) > 300);
        });
    }

    /// <summary>
    /// Whether a combination of coefficients is pinned by the data 10⁷ times more tightly than each is known, beyond what doubles
    /// resolve.
    /// </summary>
    public static bool IsIllConditioned(Gaussian law)
    {
        var shape = law.Affine;
        Reals OneSdAlong(int axis) => law.Mean.SetItem(axis, law.Mean[axis] + shape.Sd(axis));
        return Enumerable.Range(0, shape.Dimension).Any(axis => shape.Distance(OneSdAlong(axis).AsSpan()) > 5e13);
    }

    /// <summary>The columns that are, up to rounding, combinations of those before them.</summary>
    public static int[] Aliased(GlmJoint joint, Execution execution)
    {
        int size = joint.Dimension;
        var (gram, _, _) = joint.Accumulate((_, weights, _) => { Array.Fill(weights, 1); return 0; }, execution);
        double[] squares = Spans.Tabulate(size, column => gram[column * (size + 1)]);
        for (int column = 0; column < size; column++)
        {
            gram[column * (size + 1)] = squares[column] > 0 ? squares[column] * (1 + 1e-13) : 1;
        }

        double[] factor = Cholesky.FactorWithRidge(gram, size);
        return [.. Enumerable.Range(0, size).Where(column => Math.Pow(factor[column * (size + 1)], 2) < 1e-10 * squares[column])];
    }

    /// <summary>The divergence is too dear to evaluate, so the steps are damped, and end when their gain no longer falls.</summary>
    private sealed class Recentring(GlmJoint joint, Gaussian start, Execution execution) : INewtonProblem
    {
        /// <summary>A step of 0.1 sd, which the weights hardly feel.</summary>
        public const double LeastGain = 0.01;

        public const int MostSteps = 12;

        /// <summary>The curvature changes with each step too, so whole steps would overshoot.</summary>
        private const double Damping = 0.8;

        private double[] step = [], precision = [];
        private double gain = double.PositiveInfinity;

        public Gaussian Law { get; private set; } = start;

        public bool IsSettled => true;

        public double Solve()
        {
            double priorPrecision = 1 / (joint.PriorSd * joint.PriorSd), before = gain;
            (precision, step, _) = AccumulateUnder(joint, Law.Affine, ExpectedRow, execution);
            Spans.AddToDiagonal(precision, joint.Dimension, priorPrecision);
            Spans.AddScaled(step, -priorPrecision, Law.Mean.AsSpan());
            gain = Newton.SolveDense(precision, step).Gain;
            return gain < before ? gain : double.NaN;
        }

        public double HeightAt(double share) => 0;

        public void Move(double share)
        {
            double[] mean = [.. Law.Mean];
            Spans.AddScaled(mean, Damping * share, step);
            Law = new(AffineMap.FromPrecision(mean, precision));
        }
    }
}
