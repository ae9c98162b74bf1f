// Large models on which Hamiltonian samplers go wrong in silence. A fit must be right, or else not be called reliable.
#load "large-densities.csx"
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;
using static LargeDensities;
using static Sbs.Models.Expr;

static class HardPrograms
{
    public static readonly (string Name, Func<KnownAnswer> Make)[] All =
    [
        ("groups that hardly differ, centred", () => Groups(Simulate(200, sd: 0.05), isCentred: true)),
        ("groups that hardly differ, not centred", () => Groups(Simulate(200, sd: 0.05), isCentred: false)),
        ("counts in groups", () => Counts(RegressionFamily.Poisson)), ("events in groups", () => Counts(RegressionFamily.Binomial)),
        ("rates in groups", Rates), ("funnel", Funnel), ("random walk", RandomWalk),
        ("ridge regression, centred", () => Ridge(isCentred: true)),
        ("ridge regression, not centred", () => Ridge(isCentred: false)), ("horseshoe", Horseshoe),
        ("skewed", () => Independent(Law.Gamma(2, 1), 2, Math.Sqrt(2))), ("kinked", () => Independent(Law.Laplace(1, 2), 1, Math.Sqrt(8))),
        ("t tails", () => Independent(Law.StudentT(7, 0, 1), 0, Math.Sqrt(1.4))), ("Cauchy tails", () => Independent(Law.Cauchy(0, 1))),
        ("one value with two modes", () => Rival(1, -4, 0.3)), ("all values with two modes", () => Rival(150, 2, 0.5)),
        ("spike in a slab", () => Rival(150, 1, 20)),
    ];

    private static KnownAnswer Independent(Law law, double mean = double.NaN, double sd = 0) => KnownAnswer.Of(
        Prior.From("x", law, length: 150), new(0, 0), Many(double.IsNaN(mean) ? 0 : 5, j => ($"x[{j + 1}]", mean, sd)));

    /// <summary>150 values. The first so many are together N(1, 0.3²) or, with the same chance, of another mean and sd.</summary>
    private static KnownAnswer Rival(int count, double mean, double sd) => KnownAnswer.Of(
        from x in Prior.Flat("x", length: 150)
        let first = Sum(Law.Normal(1, 0.3).LogDensity(x[..count]))
        let rest = count < 150 ? Sum(Law.Normal(0, 1).LogDensity(x[count..])) : 0
        from all in Observe.LogLikelihood("all", LogSumExp(Join(first, Sum(Law.Normal(mean, sd).LogDensity(x[..count])))) + rest)
        select all,
        new(Math.Log(2), 0));

    /// <summary>Neal's funnel in one vector, so that no declaration tells which value is the scale.</summary>
    private static KnownAnswer Funnel()
    {
        var x = Parameter.Real("x", 200);
        var model = Counted([x], (p, gradient) =>
        {
            double log = p[x][7], precision = Math.Exp(-log),
            squares = p.Values.Where((_, index) => index != 7).Sum(value => value * value);
            for (int index = 0; index < 200 && gradient is not null; index++)
            {
                gradient[x][index] = index == 7 ? (-log / 9) + (((squares * precision) - 199) / 2) : -p[x][index] * precision;
            }

            return LogPdf.Normal(log, 0, 3) - (squares * precision / 2) - (199 * ((log / 2) + Constants.LogSqrt2Pi));
        });
        return KnownAnswer.Of(model, new(0, 0), ("x[8]", 0, 3));
    }

    /// <summary>The answers are those of the built-in regression, which integrates each group out by quadrature.</summary>
    private static KnownAnswer Counts(RegressionFamily family)
    {
        var (latent, x, groups) = Simulate(300, sd: 1.2);
        var random = new Key(2).Open();
        bool isPoisson = family == RegressionFamily.Poisson;
        double[] y = Array.ConvertAll(latent, value => isPoisson
            ? MathNet.Numerics.Distributions.Poisson.Sample(random.AsRandom(), Math.Exp(value - 1.5))
            : random.Uniform() < SpecialFunctions.Logistic(1.5 * (value - 2)) ? 1.0 : 0);
        var table = Table.Of(Column.Of("y", y), Column.Of("x", x), Column.Of("g", groups.Select(id => $"g{id}"))).OrThrow();
        var known =
            Sampler.Fit(new RegressionModel(table, "y ~ x + (1 | g)") { Family = family, PriorSd = 3, PriorScale = 2 }, new() { Seed = 1 })
            .OrThrow();
        return KnownAnswer.Of(
            from a in Prior.Normal("intercept", 0, 3)
            from b in Prior.Normal("x", 0, 3)
            from sd in Prior.HalfNormal("sd(intercept|g)", 2)
            from u in Prior.Normal("u", a, sd, length: 300)
            let eta = u[groups] + (b * x)
            from seen in Observe.From("y", y, isPoisson ? Law.Poisson(Exp(eta)) : Law.Bernoulli(Logistic(eta)))
            select seen,
            known.LogEvidence,
            known.Best.Parameters.Select(one => (one.Name, one.Mean, one.Sd)));
    }

    /// <summary>
    /// Two hundred rates that do not differ, from a beta law. The answers are those of the beta-binomial form, with two parameters.
    /// </summary>
    private static KnownAnswer Rates()
    {
        var random = new Key(5).Open();
        int[] y = Many(200, _ => Many(20, _ => random.Uniform()).Count(value => value < 0.2));
        var hubs =
            from mean in Prior.From("mean", Law.Beta(1, 1))
            from log in Prior.Normal("log", 3, 1.5)
            select (A: mean * Exp(log), B: (1 - mean) * Exp(log));
        var summed = from shapes in hubs from seen in Observe.From("y", y, Law.BetaBinomial(20, shapes.A, shapes.B)) select seen;
        var known = Sampler.Fit(summed, new() { Seed = 1 }).OrThrow();
        return KnownAnswer.Of(
            from shapes in hubs
            from rate in Prior.From("rate", Law.Beta(shapes.A, shapes.B), length: 200)
            from seen in Observe.From("y", y, Law.Binomial(20, rate))
            select seen,
            known.LogEvidence,
            known.Best.Parameters.Select(one => (one.Name, one.Mean, one.Sd)));
    }

    /// <summary>A level that wanders, seen with noise of sd 1. Kalman's filter gives the likelihood of the step's sd.</summary>
    private static KnownAnswer RandomWalk()
    {
        var (random, level) = (new Key(3).Open(), 0.0);
        double[] y = Many(500, _ => (level += 0.1 * random.Normal()) + random.Normal());
        double LogMarginal(double sd) => y.Aggregate((Sum: LogPdf.HalfNormal(sd, 1), Mean: 0.0, Variance: 1.0), (state, value) => (
            state.Sum + LogPdf.Normal(value, state.Mean, Math.Sqrt(state.Variance + 1)),
            state.Mean + (state.Variance / (state.Variance + 1) * (value - state.Mean)),
            (state.Variance / (state.Variance + 1)) + (sd * sd))).Sum;
        var (evidence, values) = KnownAnswer.OnGrid(KnownAnswer.Steps(0, 1, 0.002), 0.002, LogMarginal, ("sd", sd => sd));
        return KnownAnswer.Of(
            from sd in Prior.HalfNormal("sd", 1)
            from x in Prior.Flat("level", length: 500)
            from steps in Observe.LogLikelihood(
                "steps", Join(Law.Normal(0, 1).LogDensity(x[0]), Law.Normal(x[..^1], sd).LogDensity(x[1..])))
            from seen in Observe.Normal("y", y, x, 1)
            select seen,
            evidence,
            values);
    }

    /// <summary>More coefficients than rows, with an unknown sd that may be near 0. Every coefficient is tied to every other.</summary>
    private static KnownAnswer Ridge(bool isCentred)
    {
        var (design, y) = Regression(150, 100, 0.03);
        var decomposition = design.TransposeAndMultiply(design).Evd(Symmetricity.Symmetric);
        double LogMarginal(double sd) => LogPdf.HalfNormal(sd, 1) + (y * decomposition.EigenVectors)
            .Zip(decomposition.EigenValues, (value, size) => LogPdf.Normal(value, 0, Math.Sqrt(1 + (sd * sd * size.Real)))).Sum();
        var (evidence, values) = KnownAnswer.OnGrid(KnownAnswer.Steps(0, 0.3, 0.001), 0.001, LogMarginal, ("sd", sd => sd));
        return KnownAnswer.Of(
            from sd in Prior.HalfNormal("sd", 1)
            from beta in Prior.Normal("beta", 0, isCentred ? sd : 1, length: 150)
            from seen in Observe.Normal("y", y.ToArray(), Dot(design.ToArray(), isCentred ? beta : sd * beta), 1)
            select seen,
            evidence,
            values);
    }

    /// <summary>Sixty means of which a few are large. Given the global scale, each is an integral over its own.</summary>
    private static KnownAnswer Horseshoe()
    {
        var random = new Key(4).Open();
        double[] y = Many(60, index => (index < 5 ? 4 : 0) + random.Normal());
        double Alone(double value, double tau) => KnownAnswer.OnGrid(KnownAnswer.Steps(-12, 12, 0.2), 0.2, log =>
            log + LogPdf.HalfCauchy(Math.Exp(log), 1) + LogPdf.Normal(value, 0, double.Hypot(1, tau * Math.Exp(log)))).LogEvidence.Value;
        var (evidence, values) = KnownAnswer.OnGrid(
            KnownAnswer.Steps(0, 1.5, 0.01), 0.01, tau =>
                LogPdf.HalfNormal(tau, 0.5) + y.Sum(value => Alone(value, tau)), ("tau", tau => tau));
        return KnownAnswer.Of(
            from tau in Prior.HalfNormal("tau", 0.5)
            from lambda in Prior.HalfCauchy("lambda", 1, length: 60)
            from z in Prior.Normal("z", 0, 1, length: 60)
            from seen in Observe.Normal("y", y, tau * lambda * z, 1)
            select seen,
            evidence,
            values);
    }
}
