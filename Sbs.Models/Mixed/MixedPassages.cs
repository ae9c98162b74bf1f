namespace Sbs.Models;

/// <summary>The ways from a fitted regression with variances to one with another prior or other rows.</summary>
internal sealed class MixedPassages(MixedDraws fitted)
{
    /// <summary>A mode that Laplace's method puts this far below the best could still matter, given that method's error.</summary>
    private const double Rival = 12;

    /// <summary>The draws lie at a mode if this share of them is within a few sds of it.</summary>
    private const double AtMode = 0.2;

    private readonly MixedProblem problem = fitted.Problem;

    /// <summary>The coefficients' prior, if there are any, and that of the sds and the family's scale.</summary>
    public IEnumerable<ScaledPrior> Priors(
        double priorSd, double priorScale, Posterior<Point> points, Func<Reals, Point> toPoint, RunContext run)
    {
        // Each value that the prior is on: its place among the parameters, and its mean and scale.
        ScaledPrior Of(string name, double value, (int At, double Mean, double Scale)[] values, Func<double, MixedProblem> scaled)
        {
            double Squares(MixedPoint point)
            {
                double sum = 0;
                foreach (var (at, mean, scale) in values)
                {
                    sum += (point.Parameters[at] - mean) * (point.Parameters[at] - mean) / (scale * scale);
                }

                return sum;
            }

            var ends = new System.Collections.Concurrent.ConcurrentDictionary<double, End>();
            End EndAt(double factor) => ends.GetOrAdd(factor, _ => EndOf(scaled(factor), run.Key.Split(name), run.Execution));
            return ScaledPrior.Of(name, value, fitted.Sampled, points, point => toPoint(point.Parameters), (from, to) =>
                Between(() => from == 1 ? fitted.Approximation : EndAt(from).Approximation.Value, EndAt(to)) with
                {
                    LogRatio = point => ScaledPrior.NormalLogRatio(values.Length, Squares(point), from, to),
                });
        }

        if (problem.Coefficients > 0)
        {
            yield return Of(
                "prior-sd",
                priorSd,
                Spans.Tabulate(problem.Coefficients, at => (at, problem.PriorMeans[at], problem.PriorSds[at])),
                factor => problem with { PriorSds = Array.ConvertAll(problem.PriorSds, sd => factor * sd) });
        }

        yield return Of(
            "prior-scale",
            priorScale,
            [
                .. problem.Terms.SelectMany(
                    (term, index) => term.Scales.Select((scale, column) => (problem.FirstSd(index) + column, 0.0, scale))),
                .. Enumerable.Repeat((problem.ParameterCount - 1, 0.0, problem.ScalePrior), problem.Family.ScaleName is null ? 0 : 1),
            ],
            factor => problem with
            {
                Terms = Array.ConvertAll(
                    problem.Terms, term => term with { Scales = Array.ConvertAll(term.Scales, scale => factor * scale) }),
                ScalePrior = factor * problem.ScalePrior,
            });
    }

    /// <summary>To another problem on the same coordinates.</summary>
    public Passage<MixedPoint> To(End end) => Between(() => fitted.Approximation, end);

    /// <summary>
    /// Nothing of it is worked out until it is needed. The maximum of the likelihood is for reports, so it is not sought again.
    /// </summary>
    public End EndOf(MixedProblem other, Key key, Execution execution)
    {
        var (quiet, parts) = (execution with { Progress = null }, new Lazy<MixedParts>(() => new(other, execution.Cancellation)));
        return new(other, parts, new(() => MixedApproximation.Of(parts.Value, key, quiet, fitted.Approximation.Laplace)), quiet);
    }

    /// <summary>A particle holds its own log joint, so moving it costs one integral.</summary>
    public static Transport<MixedPoint> Reintegrate(MixedTarget target, AffineTransport? transport) =>
        draws => Array.ConvertAll(draws, draw =>
        {
            var moved = target.At(transport?.Apply(draw.Coordinates) ?? draw.Coordinates);
            return (moved, moved.LogJoint + (transport?.LogJacobian ?? 0) - draw.LogJoint);
        });

    private static Passage<MixedPoint> Between(Func<MixedApproximation> from, End to)
    {
        static AffineMap Mode(MixedApproximation fit) =>
            ((Elliptical)fit.Start.Components[Spans.IndexOfMax(fit.Start.Weights.Values.AsSpan())]).Affine;
        Transport<MixedPoint>? Transported()
        {
            // Quadrature keeps the coefficients among the coordinates, and new rows may change whether it serves.
            var transport = new AffineTransport(Mode(from()), Mode(to.Approximation.Value));
            var target = new MixedTarget(to.Parts.Value, to.Approximation.Value.Setup, to.Execution.Cancellation);
            return transport.From.Dimension == transport.To.Dimension ? Reintegrate(target, transport) : null;
        }

        return new((journey, _) => to.Refit(journey))
        {
            Transports = [_ => Transported()],
            MayMissModes = posterior => MayMissModes(posterior, to),
        };
    }

    /// <summary>Where a prior and the data disagree, a variance may take up the difference, in a mode far from any draw.</summary>
    private static bool MayMissModes(Posterior<MixedPoint> posterior, End end)
    {
        var peaks = PeakSearch.Run(end.Parts.Value, end.Execution with { ForEach = Execution.Sequential.ForEach });
        int size = end.Problem.VarianceCount;
        double ShareNear(Peak peak) => posterior.Resample(100, default).Average(point =>
            peak.Shape.Distance(point.Coordinates.AsSpan()[..size]) < (3 * size) + 6 ? 1.0 : 0);
        return peaks.Any(peak => peak.LogMass > peaks[0].LogMass - Rival && ShareNear(peak) < AtMode);
    }

    /// <summary>The problem that a passage leads to.</summary>
    internal sealed record End(MixedProblem Problem, Lazy<MixedParts> Parts, Lazy<MixedApproximation> Approximation, Execution Execution)
    {
        public Posterior<MixedPoint> Refit(Journey journey) => journey.Run(MixedPlan.Of(Problem, Parts, Approximation, journey.Execution));
    }
}
