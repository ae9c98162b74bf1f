using System.Collections.Concurrent;

namespace Sbs.Models;

/// <summary>
/// The ways from a fitted binomial or Poisson regression to one with another prior or other rows. All such posteriors are log-concave,
/// so none has a mode to miss.
/// </summary>
/// <param name="fitted">The fit.</param>
/// <param name="refit">Samples the coefficients of another joint, from a Gaussian that approximates them.</param>
internal sealed class GlmPassages(GlmDraws fitted, Func<GlmJoint, Gaussian, Journey, Posterior<Reals>> refit)
{
    /// <summary>Bridging a row costs a tenth of a fit and leaves hardly any error, so it is done sooner than in other models.</summary>
    private const double RowPrecision = 0.015;

    private readonly GlmJoint joint = fitted.Joint;

    /// <summary>Of the fit's own rows, by draw. Every passage from one posterior moves the same draws.</summary>
    private readonly ConcurrentDictionary<Reals, double> logLikelihoods = [];

    /// <summary>The approximation of the fit's own rows, by the prior's sd.</summary>
    private readonly ConcurrentDictionary<double, Gaussian> approximations = [];

    /// <summary>For a recipe whose plan is the usual one.</summary>
    public static Posterior<Reals> Refit(GlmJoint joint, Gaussian start, Journey journey) =>
        journey.Run(GlmPlan.Refined(joint.Design, () => joint, () => start, journey.Execution));

    /// <summary>To the same model of more rows, which stand after the earlier ones. One reweighting needs only those.</summary>
    public static Continuation<Reals> Continue(GlmDraws earlier, GlmJoint whole) => new(earlier.Coefficients, () =>
        new GlmPassages(earlier, Refit).Between(whole.PriorSd, whole) with
        {
            LogRatio = whole.Design.Rows > earlier.Joint.Design.Rows ? whole.From(earlier.Joint.Design.Rows).LogLikelihood : _ => 0,
        });

    public ScaledPrior Prior(double value, Posterior<Point> points, Func<Reals, Point> toPoint) =>
        ScaledPrior.Of("prior-sd", value, fitted.Coefficients, points, toPoint, (from, to) =>
            Between(from * joint.PriorSd, joint.With(joint.Likelihood, to * joint.PriorSd)) with
            {
                LogRatio = theta => ScaledPrior.NormalLogRatio(
                    theta.Length, Spans.Dot(theta.AsSpan(), theta.AsSpan()), from * joint.PriorSd, to * joint.PriorSd),
            });

    public RowSet Rows()
    {
        var (likelihood, rows) = (joint.Likelihood, joint.Design.Rows);
        double[] counts = likelihood.Counts[..rows];
        var (responses, trials) = joint.Responses(0);
        RowLikelihoods<Reals> Block(int first, int end)
        {
            var terms = new RowTerms(likelihood.Family, end - first, row => (responses[first + row], trials[first + row]));
            return (theta, logs) =>
            {
                joint.Predict(theta, logs, first);
                terms.Apply(logs, scale: 1);
            };
        }

        Passage<Reals> Without(int row) => Between(joint.PriorSd, joint.With(
            new(likelihood.Family, responses, trials, Spans.Tabulate(rows, other => counts[other] - (other == row ? 1 : 0))),
            joint.PriorSd));
        return new(
            counts, _ => new RowScorer<Reals>(new Departure<Reals>(fitted.Coefficients).Thinned(RowSet.EnoughDraws), counts, Block, Without)
            {
                IsOutOfSight = RowTerms.OutOfSight(rows, fitted.Coefficients.Resample(RowTerms.SightDraws, default).Select(Predictors)),
            })
        {
            Precision = RowPrecision,
        };
    }

    /// <summary>From the fit's rows under a prior with some sd to any joint on the same coefficients.</summary>
    public Passage<Reals> Between(double priorSd, GlmJoint to)
    {
        var from = joint.With(joint.Likelihood, priorSd);
        var approximation = new Lazy<Gaussian>(() => Approximate(to));
        Transport<Reals> Transported()
        {
            var transport =
                new AffineTransport(approximations.GetOrAdd(priorSd, _ => Approximate(from)).Affine, approximation.Value.Affine);
            return draws =>
            {
                var moved = Array.ConvertAll(draws, transport.Apply);
                double[] before = LogLikelihoods(draws), after = to.LogJoints(moved);
                return Spans.Tabulate(draws.Length, draw =>
                    (moved[draw], after[draw] + transport.LogJacobian - before[draw] - from.LogPrior(draws[draw])));
            };
        }

        return new((journey, _) => refit(to, approximation.Value, journey)) { Transports = [_ => Transported()], HasOneMode = true };
    }

    private static Gaussian Approximate(GlmJoint joint)
    {
        var mode = GlmApproximations.Laplace(joint, Execution.Sequential).Law;
        return joint.Likelihood.Family.IsLogistic ? GlmApproximations.Recentred(joint, mode, Execution.Sequential) : mode;
    }

    private double[] Predictors(Reals theta)
    {
        var etas = new double[joint.Design.PaddedRows];
        joint.Predict(theta, etas, 0);
        return etas;
    }

    private double[] LogLikelihoods(Reals[] draws)
    {
        var unknown = Array.FindAll(draws, draw => !logLikelihoods.ContainsKey(draw));
        foreach (var (draw, logJoint) in unknown.Zip(unknown.Length > 0 ? joint.LogJoints(unknown) : []))
        {
            logLikelihoods[draw] = logJoint - joint.LogPrior(draw);
        }

        return Array.ConvertAll(draws, draw => logLikelihoods[draw]);
    }
}
