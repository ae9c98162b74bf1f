namespace Sbs.Models;

// The families. Arguments have the order and the meaning that they have in LogPdf.
public abstract partial class Law
{
    /// <summary>A constant density on the whole line. It is improper, so the evidence of a model that uses it means nothing.</summary>
    public static Law Flat { get; } = PlainLaw.Of(NumberLaws.Flat);

    /// <summary>Normal, with a standard deviation.</summary>
    public static Law Normal(Expr mean, Expr sd) => PlainLaw.Of(NumberLaws.Normal, mean, sd);

    /// <summary>A normal law of mean 0, folded onto x ≥ 0.</summary>
    public static Law HalfNormal(Expr sd) => PlainLaw.Of(NumberLaws.HalfNormal, sd);

    /// <summary>A value whose logarithm is normal with this mean and sd.</summary>
    public static Law LogNormal(Expr logMean, Expr logSd) => PlainLaw.Of(NumberLaws.LogNormal, logMean, logSd);

    /// <summary>Cauchy.</summary>
    public static Law Cauchy(Expr location, Expr scale) => PlainLaw.Of(NumberLaws.Cauchy, location, scale);

    /// <summary>A Cauchy law at 0, folded onto x ≥ 0.</summary>
    public static Law HalfCauchy(Expr scale) => PlainLaw.Of(NumberLaws.HalfCauchy, scale);

    /// <summary>Student t.</summary>
    public static Law StudentT(Expr degreesOfFreedom, Expr location, Expr scale) =>
        PlainLaw.Of(NumberLaws.StudentT, degreesOfFreedom, location, scale);

    /// <summary>Laplace, or double exponential.</summary>
    public static Law Laplace(Expr location, Expr scale) => PlainLaw.Of(NumberLaws.Laplace, location, scale);

    /// <summary>Logistic.</summary>
    public static Law Logistic(Expr location, Expr scale) => PlainLaw.Of(NumberLaws.Logistic, location, scale);

    /// <summary>Uniform between two bounds.</summary>
    public static Law Uniform(Expr lower, Expr upper) => Ranged(PlainLaw.Of(NumberLaws.Uniform, lower, upper));

    /// <summary>Exponential, with a rate.</summary>
    public static Law Exponential(Expr rate) => PlainLaw.Of(NumberLaws.Exponential, rate);

    /// <summary>Gamma, with a shape and a rate.</summary>
    public static Law Gamma(Expr shape, Expr rate) => PlainLaw.Of(NumberLaws.Gamma, shape, rate);

    /// <summary>Inverse gamma, with a shape and a scale.</summary>
    public static Law InverseGamma(Expr shape, Expr scale) => PlainLaw.Of(NumberLaws.InverseGamma, shape, scale);

    /// <summary>Weibull: P(X > x) = exp(−(x / scale)^shape).</summary>
    public static Law Weibull(Expr shape, Expr scale) => PlainLaw.Of(NumberLaws.Weibull, shape, scale);

    /// <summary>Beta.</summary>
    public static Law Beta(Expr a, Expr b) => PlainLaw.Of(NumberLaws.Beta, a, b);

    /// <summary>1 with this probability, and else 0. For log odds, give <see cref="Expr.Logistic"/> of them.</summary>
    public static Law Bernoulli(Expr probability) => Binomial(1, probability);

    /// <summary>Binomial. The trials are data.</summary>
    public static Law Binomial(Expr trials, Expr probability) => PlainLaw.Of(CountLaws.Binomial, Known(trials), probability);

    /// <summary>Binomial, with a probability that has a beta law. The trials are data.</summary>
    public static Law BetaBinomial(Expr trials, Expr a, Expr b) => PlainLaw.Of(CountLaws.BetaBinomial, Known(trials), a, b);

    /// <summary>Poisson. For a log mean, give <see cref="Expr.Exp"/> of it.</summary>
    public static Law Poisson(Expr mean) => PlainLaw.Of(CountLaws.Poisson, mean);

    /// <summary>Negative binomial, with the variance mean + mean² / shape.</summary>
    public static Law NegativeBinomial(Expr mean, Expr shape) => PlainLaw.Of(CountLaws.NegativeBinomial, mean, shape);

    /// <summary>A category from 0 up, in proportion to a vector of weights, or to a row of a matrix for each value.</summary>
    public static Law Categorical(Expr probabilities) => PlainLaw.Of(CountLaws.Categorical, probabilities);

    /// <summary>A grade from 0 up: the number of rising cut points that lie below the predictor plus logistic noise.</summary>
    public static Law OrderedLogistic(Expr predictor, Expr cutPoints) => PlainLaw.Of(CountLaws.OrderedLogistic, predictor, cutPoints);

    /// <summary>A vector of counts that add up to the trials, which are data.</summary>
    public static Law Multinomial(Expr trials, Expr probabilities) => PlainLaw.Of(CountLaws.Multinomial, Known(trials), probabilities);

    /// <summary>A vector of shares that sum to 1.</summary>
    public static Law Dirichlet(Expr shapes) => PlainLaw.Of(VectorLaws.Dirichlet, shapes);

    /// <summary>A normal vector. The mean may be a number, a vector, or a matrix with a row for each of several vectors.</summary>
    public static Law MultivariateNormal(Expr mean, Expr covariance) => PlainLaw.Of(VectorLaws.Normal, mean, covariance);

    /// <summary>A correlation matrix of some size, with a density in proportion to its determinant to the power shape − 1.</summary>
    public static Law Lkj(int size, Expr shape) => PlainLaw.Of(VectorLaws.Lkj, size, shape);

    /// <summary>A covariance matrix whose mean is the degrees of freedom times the scale matrix.</summary>
    public static Law Wishart(Expr degreesOfFreedom, Expr scale) => PlainLaw.Of(VectorLaws.Wishart, degreesOfFreedom, scale);

    /// <summary>A covariance matrix whose inverse is Wishart, with the inverse of this scale matrix.</summary>
    public static Law InverseWishart(Expr degreesOfFreedom, Expr scale) => PlainLaw.Of(VectorLaws.InverseWishart, degreesOfFreedom, scale);

    /// <summary>
    /// A finite mixture, whose labels are summed out. The weights are scaled to a sum of 1, and may differ from value to value.
    /// </summary>
    public static Law Mixture(params IEnumerable<(Expr Weight, Law Law)> components) => MixtureLaw.Of([.. components]);

    /// <summary>The law, unless its bounds are data that leave it no room.</summary>
    private protected static Law Ranged(Law law) =>
        (law.Support.IsDiscrete
            ? Expr.IsBelow(law.Support.Lower - 1, law.Support.Upper)
            : Expr.IsBelow(law.Support.Lower, law.Support.Upper))
            .Values?.Contains(0) == true
            ? throw Mistake.Of($"{law} has no room: its lower bound {law.Support.Lower} must be below its upper bound {law.Support.Upper}.")
            : law;

    private protected static Expr Known(Expr data) =>
        data.Values is null
            ? throw Mistake.Of($"Trials and the bounds of censoring must be data, and {data} depends on a parameter.")
            : data;
}
