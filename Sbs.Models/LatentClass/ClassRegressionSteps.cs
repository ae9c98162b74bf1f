namespace Sbs.Models;

/// <summary>Moves π and β of a <see cref="ClassRegression"/> given the classes: uphill for EM, or at random for a sweep.</summary>
internal sealed class ClassRegressionSteps(ClassRegression regression, Patterns patterns, int groups, double priorWeights, double priorSd)
{
    /// <summary>The covariance of the covariates over all respondents.</summary>
    private readonly double[] covariance =
        Array.ConvertAll(regression.Scatter(regression.Counts).Scatter, sum => sum * (1 / Math.Max(1, patterns.Total)));

    private int Terms => regression.Terms;

    private int Length => regression.Length;

    private int Stride => regression.Counts.Length;

    /// <summary>
    /// A step of π and β towards their mode given those respondents, by a Poisson regression for each class. Its curvature bounds
    /// the true one, so the classes can step at once. The weights are left unnormalised.
    /// </summary>
    /// <param name="point">Where the step begins.</param>
    /// <param name="members">The respondents of each class and pattern.</param>
    /// <param name="prior">1 for the posterior mode, and nearly 0 for maximum likelihood.</param>
    /// <param name="next">Receives the step's end.</param>
    public void Climb(ReadOnlySpan<double> point, ReadOnlySpan<double> members, double prior, Span<double> next)
    {
        double[] expected = regression.Expected(point), sums = regression.Sums(members);
        double precision = prior / (priorSd * priorSd), shape = prior * priorWeights;
        for (int group = 0; group < groups; group++)
        {
            var (total, mean, scatter) = regression.Scatter(expected.AsSpan(group * Stride, Stride));
            double size = Spans.Sum(members.Slice(group * patterns.Counts.Length, patterns.Count));
            double logWeight = point[group * patterns.Width];
            double gain = (size + shape) / (total + (groups * shape * Math.Exp(logWeight)));
            var beta = point[^Length..].Slice(group * Terms, Terms);
            double[] step = sums[(group * Terms)..((group + 1) * Terms)];
            Spans.AddScaled(step, -gain * total, mean);
            Spans.AddScaled(step, -precision, beta);
            Spans.Scale(scatter, gain);
            Spans.AddToDiagonal(scatter, Terms, precision);
            Cholesky.Solve(Cholesky.FactorWithRidge(scatter, Terms), step);

            // The quadratic holds only while the log odds change by about 1.
            double reach = Math.Sqrt(Enumerable.Range(0, Terms).Sum(term => step[term] * Spans.Dot(step, covariance.AsSpan(term * Terms))));
            Spans.Scale(step, 1 / Math.Max(1, reach));
            next[group * patterns.Width] = logWeight + Math.Log(gain) - Spans.Dot(step, mean);
            Spans.AddScaled(step, 1, beta);
            step.CopyTo(next[^Length..][(group * Terms)..]);
        }

        Recentre(next[^Length..], _ => 0);
    }

    /// <summary>
    /// A reversible update of π and β given the respondents of each class. A gamma variable for each stratum makes the classes
    /// independent Poisson regressions, in which each weight can be integrated out. The weights are left unnormalised.
    /// </summary>
    public void Update(ReadOnlySpan<double> point, ReadOnlySpan<double> members, Span<double> next, RandomSource random)
    {
        double Common(int term) => priorSd / Math.Sqrt(groups) * random.Normal();
        double[] moved = point.ToArray(), sums = regression.Sums(members), table = new double[(groups + 1) * Stride];
        Recentre(moved.AsSpan()[^Length..], Common);
        regression.LogChances(moved, table);
        double logTotal = random.LogGamma(groups * priorWeights);
        double[] exposures = Spans.Tabulate(regression.Design.Rows, stratum => regression.Counts[stratum] > 0
            ? random.LogGamma(regression.Counts[stratum]) - table[(groups * Stride) + stratum] - logTotal
            : double.NegativeInfinity);
        for (int group = 0; group < groups; group++)
        {
            double shape = priorWeights + Spans.Sum(members.Slice(group * patterns.Counts.Length, patterns.Count));
            var own = (group * Terms)..((group + 1) * Terms);
            var (beta, logRate) = Wander(moved[^Length..][own], shape, sums[own], exposures, random);
            beta.CopyTo(next[^Length..][own]);
            next[group * patterns.Width] = random.LogGamma(shape) - logRate;
        }

        Recentre(next[^Length..], Common);
    }

    /// <summary>Random-walk steps on one class's β, and the log of the rate of its weight's gamma law.</summary>
    private (double[] Beta, double LogRate) Wander(double[] beta, double shape, double[] sums, double[] exposures, RandomSource random)
    {
        double[] buffer = new double[Stride], precision = Array.ConvertAll(covariance, value => shape * value);
        Spans.AddToDiagonal(precision, Terms, 1 / (priorSd * priorSd));
        double[] factor = Cholesky.FactorWithRidge(precision, Terms);
        (double Height, double LogRate) At(double[] coefficients)
        {
            regression.Design.Multiply(coefficients, buffer);
            Spans.AddScaled(buffer.AsSpan(0, regression.Design.Rows), 1, exposures);
            double logRate = Spans.Softplus(Spans.Softmax(buffer.AsSpan(0, regression.Design.Rows)));
            double logPrior = -Spans.Dot(coefficients, coefficients) / (2 * priorSd * priorSd);
            return (Spans.Dot(coefficients, sums) - (shape * logRate) + logPrior, logRate);
        }

        // A random walk of the best scale, 2.4 / √p, forgets its start in about 3p steps.
        var current = At(beta);
        for (int step = 0; step < 3 * Terms; step++)
        {
            double[] proposed = Spans.Tabulate(Terms, _ => 2.4 / Math.Sqrt(Terms) * random.Normal());
            Cholesky.SolveUpper(factor, proposed);
            Spans.AddScaled(proposed, 1, beta);
            var reached = At(proposed);
            (beta, current) = random.Accepts(reached.Height - current.Height) ? (proposed, reached) : (beta, current);
        }

        return (beta, current.LogRate);
    }

    /// <summary>The likelihood does not see a term's mean over the classes, so that has its prior whatever the data.</summary>
    private void Recentre(Span<double> coefficients, Func<int, double> meanOf)
    {
        for (int term = 0; term < Terms; term++)
        {
            double shift = meanOf(term);
            for (int cell = term; cell < Length; cell += Terms)
            {
                shift -= coefficients[cell] / groups;
            }

            for (int cell = term; cell < Length; cell += Terms)
            {
                coefficients[cell] += shift;
            }
        }
    }
}
