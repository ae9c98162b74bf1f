namespace Sbs.Models;

/// <summary>The mode of a binomial or Poisson regression. The climb reaches it from anywhere, because the function is concave.</summary>
internal sealed class GlmMode(GlmJoint joint, double priorPrecision, Execution execution) : INewtonProblem
{
    /// <summary>A step of 0.0003 sd.</summary>
    private const double LeastGain = 1e-7;

    /// <summary>On separated data a step adds only about 1 to the log odds, and a wide prior may put the mode far out.</summary>
    private const int MostSteps = 301;

    /// <summary>A smaller change in the log volume moves the Laplace evidence by less than its own error.</summary>
    private const double SettledVolume = 0.05;

    /// <summary>Keeps the curvature of a flat likelihood positive.</summary>
    private const double LeastPrecision = 1e-200;

    private Reals theta = new double[joint.Dimension].AsImmutable();
    private double[] step = [], curvature = [];
    private double logVolume = double.NaN;

    public bool IsSettled { get; private set; }

    /// <summary>The Gaussian with the function's mode and curvature. A precision of 0 gives maximum likelihood.</summary>
    public static Gaussian Find(GlmJoint joint, double priorPrecision, Execution execution, Action<double>? progress = null)
    {
        var mode = new GlmMode(joint, priorPrecision, execution);
        if (!joint.Likelihood.Family.IsLogistic)
        {
            mode.FitResponses();
        }

        new Newton(LeastGain, MostSteps) { Cancellation = execution.Cancellation, Progress = progress }.Climb(ref mode);
        return new(AffineMap.FromPrecision(mode.theta.AsSpan(), mode.curvature));
    }

    public double Solve()
    {
        (curvature, step, _) = RowSums.Of(joint.Design, Tile, execution);
        Spans.AddToDiagonal(curvature, joint.Dimension, Math.Max(priorPrecision, LeastPrecision));
        Spans.AddScaled(step, -priorPrecision, theta.AsSpan());
        var (gain, factor) = Newton.SolveDense(curvature, step);

        // On separated data the gain vanishes long before the curvature has fallen to the prior's.
        double before = logVolume;
        logVolume = Cholesky.LogDeterminant(factor, joint.Dimension);
        IsSettled = priorPrecision == 0 || Math.Abs(before - logVolume) < SettledVolume;
        return gain;
    }

    public double HeightAt(double share)
    {
        var point = Along(share);
        return joint.LogLikelihood(point) - (priorPrecision * Spans.Dot(point.AsSpan(), point.AsSpan()) / 2);
    }

    public void Move(double share) => theta = Along(share);

    private Reals Along(double share)
    {
        if (share == 0)
        {
            return theta;
        }

        double[] point = [.. theta];
        Spans.AddScaled(point, share, step);
        return point.AsImmutable();
    }

    private double Tile(int first, double[] weights, double[] factors)
    {
        joint.Predict(theta, factors, first);
        joint.Likelihood.Derivatives(factors, first, factors, weights);
        return 0;
    }

    /// <summary>A Poisson mean may lie anywhere, and from 0 a Newton step towards a large one would overshoot beyond recovery.</summary>
    private void FitResponses()
    {
        (curvature, step, _) = RowSums.Of(joint.Design, (first, weights, factors) =>
        {
            joint.Predict(theta, factors, first);
            joint.Likelihood.WorkingDerivatives(factors, first, factors, weights);
            return 0;
        }, execution);
        Spans.AddToDiagonal(curvature, joint.Dimension, Math.Max(priorPrecision, LeastPrecision));
        Newton.SolveDense(curvature, step);
        Move(1);
    }
}
