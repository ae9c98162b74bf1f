// Densities of hundreds of parameters, each with a gradient written by hand, as a user would.
#load "known-answers.csx"
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Sbs.Core;
using Sbs.Models;
using static Sbs.Models.LogPdf;

static class LargeDensities
{
    /// <summary>Calls of any of these densities and of their gradients, so far.</summary>
    public static long Evaluations;

    public static T[] Many<T>(int count, Func<int, T> valueAt) => [.. Enumerable.Range(0, count).Select(valueAt)];

    /// <summary>Radon's design, simulated with groups of five.</summary>
    public static (double[] Y, double[] X, int[] Group) Simulate(int groups, double sd = 0.32)
    {
        var random = new Key(groups).Open();
        double[] effects = Many(groups, _ => sd * random.Normal()), x = Many(5 * groups, _ => random.Uniform() < 0.17 ? 1.0 : 0);
        int[] group = Many(5 * groups, row => row / 5);
        return (Many(x.Length, row => 1.5 - (0.66 * x[row]) + effects[group[row]] + (0.73 * random.Normal())), x, group);
    }

    /// <summary>
    /// A normal response with an intercept for each group. Given the two sds all else is normal, so a grid gives the answers.
    /// </summary>
    public static KnownAnswer Groups((double[] Y, double[] X, int[] Group) data, bool isCentred)
    {
        var (y, x, group) = data;
        var (a, b, sd, sigma) = (Parameter.Real("a"), Parameter.Real("b"), Parameter.Positive("sd"), Parameter.Positive("sigma"));
        var u = Parameter.Real("u", group.Max() + 1);
        var model = Counted([a, b, sd, sigma, u], (p, gradient) =>
        {
            ReadOnlySpan<double> effects = p[u];
            Span<double> slopes = gradient is null ? [] : gradient[u];
            var (shift, factor, centre, spread) = isCentred ? (0, 1, p[a], p[sd]) : (p[a], p[sd], 0.0, 1.0);
            double slope = p[b], noise = p[sigma], sum = Normal([p[a], slope], 0, 10) + HalfNormal(p[sd], 1) + HalfNormal(noise, 1);
            for (int row = 0; row < y.Length && gradient is null; row++)
            {
                sum += Normal(y[row], shift + (factor * effects[group[row]]) + (slope * x[row]), noise);
            }

            if (gradient is not null)
            {
                double ofA = -p[a] / 100, ofB = -slope / 100, ofSd = -p[sd], ofSigma = -noise;
                for (int row = 0; row < y.Length; row++)
                {
                    double z = (y[row] - shift - (factor * effects[group[row]]) - (slope * x[row])) / noise, pull = z / noise;
                    (ofB, ofSigma) = (ofB + (pull * x[row]), ofSigma + (((z * z) - 1) / noise));
                    (ofA, ofSd) = isCentred ? (ofA, ofSd) : (ofA + pull, ofSd + (pull * effects[group[row]]));
                    slopes[group[row]] += factor * pull;
                }

                for (int index = 0; index < effects.Length; index++)
                {
                    double z = (effects[index] - centre) / spread;
                    slopes[index] -= z / spread;
                    (ofA, ofSd) = isCentred ? (ofA + (z / spread), ofSd + (((z * z) - 1) / spread)) : (ofA, ofSd);
                }

                (gradient[a], gradient[b], gradient[sd], gradient[sigma]) = (ofA, ofB, ofSd, ofSigma);
            }

            return sum + Normal(effects, centre, spread);
        });

        // The cross products of 1, x and y: over the rows, and over the sums of the groups of each size.
        var rows = Many(y.Length, row => Vector<double>.Build.Dense([1, x[row], y[row]]));
        Matrix<double> Products(IEnumerable<Vector<double>> vectors) =>
            vectors.Select(one => one.OuterProduct(one)).Aggregate((s, t) => s + t);
        var whole = Products(rows);
        var sizes = rows.Index().GroupBy(row => group[row.Index], row => row.Item).Select(members => members.Aggregate((s, t) => s + t))
            .GroupBy(sums => sums[0]).Select(alike => (Size: alike.Key, Count: alike.Count(), Products: Products(alike))).ToArray();
        double LogMarginal((double Sd, double Sigma) at)
        {
            double between = at.Sd * at.Sd, within = at.Sigma * at.Sigma;
            var form = sizes.Aggregate(whole, (rest, one) => rest - (between / (within + (one.Size * between)) * one.Products)) / within;
            var precision = form.SubMatrix(0, 2, 0, 2) + (Matrix<double>.Build.DenseIdentity(2) / 100);
            var pulls = form.Column(2, 0, 2);
            return HalfNormal(at.Sd, 1) + HalfNormal(at.Sigma, 1) + (y.Length * Normal(0, 0, at.Sigma))
                - ((sizes.Sum(one => one.Count * Math.Log(1 + (one.Size * between / within)))
                    + Math.Log(1e4 * precision.Determinant())) / 2)
                - ((form[2, 2] - (pulls * precision.Solve(pulls))) / 2);
        }

        var grid = from one in KnownAnswer.Steps(0, 0.8, 0.008) from other in KnownAnswer.Steps(0.55, 0.95, 0.004) select (one, other);
        var (evidence, values) = KnownAnswer.OnGrid(grid, 0.008 * 0.004, LogMarginal, ("sd", at => at.one), ("sigma", at => at.other));
        return KnownAnswer.Of(model, evidence, values);
    }

    /// <summary>
    /// Regression on correlated predictors with the conjugate prior: β ~ N(0, variance) and variance ~ InverseGamma(2, 2).
    /// </summary>
    public static KnownAnswer Conjugate(int size, int count)
    {
        var (design, y) = Regression(size, count, 1);
        double[][] rows = design.ToRowArrays();
        var (beta, variance) = (Parameter.Real("beta", size), Parameter.Positive("variance"));
        var model = Counted([beta, variance], (p, gradient) =>
        {
            ReadOnlySpan<double> coefficients = p[beta];
            Span<double> slopes = gradient is null ? [] : gradient[beta];
            double squares = 0, v = p[variance];
            for (int row = 0; row < count; row++)
            {
                double[] predictors = rows[row];
                double residual = y[row];
                for (int column = 0; column < predictors.Length; column++)
                {
                    residual -= predictors[column] * coefficients[column];
                }

                squares += residual * residual;
                for (int column = 0; column < slopes.Length; column++)
                {
                    slopes[column] += predictors[column] * residual;
                }
            }

            for (int column = 0; column < size; column++)
            {
                squares += coefficients[column] * coefficients[column];
            }

            for (int column = 0; column < slopes.Length; column++)
            {
                slopes[column] = (slopes[column] - coefficients[column]) / v;
                gradient[variance] = ((((squares / 2) + 2) / v) - ((size + count) / 2.0) - 3) / v;
            }

            return InverseGamma(v, 2, 2) - (squares / v / 2) - ((size + count) * Math.Log(2 * Math.PI * v) / 2);
        });
        var factor = (design.TransposeThisAndMultiply(design) + Matrix<double>.Build.DenseIdentity(size)).Cholesky();
        var (mean, spread) = (factor.Solve(y * design), factor.Solve(Matrix<double>.Build.DenseIdentity(size)).Diagonal());
        double shape = 2 + (count / 2.0), scale = 2 + (((y * y) - (y * design * mean)) / 2), expected = scale / (shape - 1);
        double evidence = SpecialFunctions.GammaLn(shape) + (2 * Math.Log(2)) - (shape * Math.Log(scale)) - (factor.DeterminantLn / 2)
            - (count * Constants.LogSqrt2Pi);
        return KnownAnswer.Of(
            model,
            new(evidence, 0),
            Many(size, j => ($"beta[{j + 1}]", mean[j], Math.Sqrt(expected * spread[j])))
                .Append(("variance", expected, expected / Math.Sqrt(shape - 2))));
    }

    /// <summary>Neighbouring predictors have the correlation 0.6, and the noise has the sd 1.</summary>
    public static (Matrix<double> Design, Vector<double> Y) Regression(int size, int count, double coefficientSd)
    {
        var (random, last) = (new Key(size).Open(), 0.0);
        var design =
            Matrix<double>.Build.DenseOfRowMajor(count, size, Many(count * size, _ => last = (0.6 * last) + (0.8 * random.Normal())));
        Vector<double> Noise(int length) => Vector<double>.Build.Dense(Many(length, _ => random.Normal()));
        return (design, (design * (coefficientSd * Noise(size))) + Noise(count));
    }

    /// <summary>A model from one function, which also writes the gradient if it is given one.</summary>
    public static DensityModel Counted(Parameter[] parameters, Func<Point, Gradient, double> both)
    {
        double Count(Point point, Gradient gradient)
        {
            System.Threading.Interlocked.Increment(ref Evaluations);
            return both(point, gradient);
        }

        return new(parameters, point => Count(point, null)) { Gradient = (point, gradient) => Count(point, gradient) };
    }
}
