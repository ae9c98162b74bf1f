using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>
/// The ratio of the models without and with a row, with one number integrated out of both: what the effects of the row's smallest
/// group add to its predictor. That costs only the rows of the group, and removes what makes the weights of a small group uneven.
/// </summary>
internal sealed class OwnEffect(MixedProblem problem, double[] counts)
{
    /// <summary>No row decides the effect of a larger group.</summary>
    private const int LargestGroup = 100;

    private readonly Lazy<ILookup<int, int>[]> members =
        new(() => Array.ConvertAll(problem.Terms, term => Enumerable.Range(0, problem.Rows).ToLookup(row => term.LevelOf[row])));

    /// <summary>Null if the row is in no small group.</summary>
    public Transport<JointDraw>? Without(int row)
    {
        var (term, rows) = problem.Terms.Index()
            .Where(term => Array.Exists(term.Item.Columns, column => column[row] != 0))
            .Select(term => (term.Index, Rows: members.Value[term.Index][term.Item.LevelOf[row]].ToArray()))
            .OrderBy(group => group.Rows.Length)
            .FirstOrDefault();
        return rows is null or { Length: > LargestGroup }
            ? null
            : draws => Array.ConvertAll(draws, draw => (draw, LogRatio(draw, row, term, rows)));
    }

    private double LogRatio(JointDraw draw, int row, int index, int[] rows)
    {
        var (term, whole) = (problem.Terms[index], new EffectDraw(draw.Point.Parameters, draw.Effects));
        double Along(int other, ReadOnlySpan<double> effects)
        {
            double sum = 0;
            for (int column = 0; column < term.Width; column++)
            {
                sum += term.Columns[column][other] * effects[column];
            }

            return sum;
        }

        // The effects are independent of that number once their regression on it is taken out.
        double[] covariances = CovariancesWith(row, term, whole.Parameters.AsSpan()[problem.FirstSd(index)..]);
        double variance = Along(row, covariances), drawn = Along(row, draw.Effects[index].AsSpan(term.LevelOf[row] * term.Width));
        var members = Array.ConvertAll(rows, other =>
        {
            double slope = Along(other, covariances) / variance, eta = 0;
            problem.AddPredictors(whole, other, new(ref eta));
            return new Member(problem.Response[other], problem.Trials?[other] ?? 1, counts[other], eta - (slope * drawn), slope);
        });
        double scale = problem.ScaleIn(whole.Parameters), with = new Line(problem.Family, members, scale, variance, drawn).LogIntegral();
        ref var own = ref members[Array.IndexOf(rows, row)];
        own = own with { Count = own.Count - 1 };
        double constant = problem.Family is CountFamily family
            ? family.LogConstant(own.Response, own.Trials, scale)
            : LogPdf.Normal(0, 0, scale);
        return new Line(problem.Family, members, scale, variance, drawn).LogIntegral() - with - constant;
    }

    /// <summary>The covariance of each of a group's effects with what they add to a row.</summary>
    private static double[] CovariancesWith(int row, GroupTerm term, ReadOnlySpan<double> spread)
    {
        var covariances = new double[term.Width];
        for (int first = 0, pair = term.Width; first < term.Width; first++)
        {
            covariances[first] += spread[first] * spread[first] * term.Columns[first][row];
            for (int second = first + 1; term.Correlated && second < term.Width; second++)
            {
                double covariance = spread[pair++] * spread[first] * spread[second];
                covariances[first] += covariance * term.Columns[second][row];
                covariances[second] += covariance * term.Columns[first][row];
            }
        }

        return covariances;
    }

    /// <summary>A row of the group, whose predictor is <paramref name="Origin"/> + <paramref name="Slope"/> × the number.</summary>
    private readonly record struct Member(double Response, double Trials, double Count, double Origin, double Slope);

    /// <summary>The number's prior times the likelihood of the group, without their constants. Its log is concave.</summary>
    private struct Line(Family family, Member[] members, double scale, double variance, double place) : INewtonProblem
    {
        /// <summary>The trapezoid rule is exact to 10⁻⁵ with nodes this many sds, or this much of a predictor, apart.</summary>
        private const double SpacingInSds = 1, Spacing = 0.8;

        /// <summary>The nodes end where the function has fallen by this much, and are given up beyond this many.</summary>
        private const double Fall = 12, MostNodes = 400;

        private readonly double shape = (family as CountFamily)?.Shape(scale) ?? 0, shift = (family as CountFamily)?.Shift(scale) ?? 0;
        private double step, curvature;

        public readonly bool IsSettled => true;

        /// <summary>NaN if it cannot be had.</summary>
        public double LogIntegral()
        {
            new Newton(LeastGain: 0.1, MostSteps: 60).Climb(ref this);
            double top = Height(place), sum = 1;
            if (family is not CountFamily)
            {
                return top + Constants.LogSqrt2Pi - (Math.Log(curvature) / 2);
            }

            double spacing = Math.Min(SpacingInSds / Math.Sqrt(curvature), Spacing / members.Max(member => Math.Abs(member.Slope)));
            foreach (int side in (ReadOnlySpan<int>)[-1, 1])
            {
                double rise = 0;
                for (int node = 1; rise > -Fall; node++)
                {
                    rise = node < MostNodes ? Height(place + (side * node * spacing)) - top : double.NaN;
                    sum += Math.Exp(rise);
                }
            }

            return top + Math.Log(sum * spacing);
        }

        public double Solve()
        {
            double gradient = -place / variance;
            curvature = 1 / variance;
            foreach (var (response, trials, count, origin, slope) in members)
            {
                var (rise, bend) = family.Derivatives(response, trials, origin + (slope * place), scale);
                (gradient, curvature) = (gradient + (count * slope * rise), curvature + (count * slope * slope * bend));
            }

            step = gradient / curvature;
            return gradient * step;
        }

        public readonly double HeightAt(double share) => Height(place + (share * step));

        public void Move(double share) => place += share * step;

        private readonly double Height(double number)
        {
            double sum = -number * number / (2 * variance);
            foreach (var (response, trials, count, origin, slope) in members)
            {
                double z = origin + (slope * number) + shift;
                sum += count == 0 ? 0 : count * (family is CountFamily law
                    ? (response * z) - ((law.Exposure(response, trials) + shape) * (law.IsLogistic ? Spans.Softplus(z) : Math.Exp(z)))
                    : -(response - z) * (response - z) / (2 * scale * scale));
            }

            return sum;
        }
    }
}
