namespace Sbs.Models;

/// <summary>The pieces of a logistic regression, all on the coefficients in the data's units.</summary>
public sealed class LogisticParts
{
    private readonly LogisticData data;
    private readonly GlmJoint joint;
    private readonly double logJacobian;

    internal LogisticParts(LogisticData data, GlmJoint joint) =>
        (this.data, this.joint, logJacobian) = (data, joint, data.LogJacobian);

    internal delegate double[] LinearMap(ReadOnlySpan<double> vector);

    /// <summary>The names of the coefficients, in order.</summary>
    public ImmutableArray<string> Names => data.Schema.Names;

    /// <summary>log ℓ(Y | β).</summary>
    public double LogLikelihood(ImmutableArray<double> coefficients) => joint.LogLikelihood(OnSamplersScale(coefficients));

    /// <summary>log ℓ(Y | β)π(β).</summary>
    public double LogJoint(ImmutableArray<double> coefficients) => joint.LogJoint(OnSamplersScale(coefficients)) + logJacobian;

    /// <summary>The prior.</summary>
    public Gaussian Prior() => Transform(joint.Prior, data.ToDataUnits);

    /// <summary>Fits variational Bayes, by the Jaakkola–Jordan bound.</summary>
    public Gaussian Variational() => Transform(LogisticVariational.Fit(joint, Execution.Sequential).Law, data.ToDataUnits);

    /// <summary>Fits the Laplace approximation.</summary>
    public Gaussian Laplace() => Transform(GlmApproximations.Laplace(joint, Execution.Sequential).Law, data.ToDataUnits);

    /// <summary>The maximum likelihood estimate with its asymptotic covariance; a failure where it does not exist.</summary>
    public Fin<Gaussian> MaximumLikelihood() =>
        GlmApproximations.MaximumLikelihood(joint, Execution.Sequential).Map(fit => Transform(fit.Law, data.ToDataUnits));

    /// <summary>The law of a linear function of a Gaussian.</summary>
    internal static Gaussian Transform(Gaussian law, LinearMap map)
    {
        int size = law.Mean.Length;
        double[][] columns = Spans.Tabulate(size, column => map(law.Affine.Axis(column)));
        double[][] rows = Spans.Tabulate(size, row => Array.ConvertAll(columns, column => column[row]));
        double[] covariance = Spans.Tabulate(size * size, cell => Spans.Dot(rows[cell / size], rows[cell % size]));
        return new(AffineMap.FromCovariance(map(law.Mean.AsSpan()), covariance));
    }

    private Reals OnSamplersScale(Reals coefficients)
    {
        if (coefficients.Length != data.Dimension)
        {
            throw new ArgumentException($"The model has {data.Dimension} coefficients, not {coefficients.Length}.", nameof(coefficients));
        }

        return data.IsStandardised ? data.FromDataUnits(coefficients.AsSpan()).AsImmutable() : coefficients;
    }
}
