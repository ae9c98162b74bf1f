using static Sbs.Models.Expr;

namespace Sbs.Properties;

/// <summary>The calls that made the fixtures of format 2 which hold no command. None may change.</summary>
internal static class FormatTwoModels
{
    private static readonly ScalarParameter X = Parameter.Real("x"), Spread = Parameter.Positive("spread");
    private static readonly double[] Heights = [2.1, 3.4, 0.6, 4.8, 3.0, 1.7], Rain = [3, 5, 1, 9, 4, 2];
    private static readonly string[] Pests = ["pests", .. "3142530213421534023132641230321423152203".Select(count => $"{count}")];

    /// <summary>A curved ridge and its mirror image, so that the stored start has a warp and a symmetry.</summary>
    private static DensityModel Mirrored => new([X, Spread], point =>
        LogPdf.Normal(Math.Abs(point[X]), 4, 0.7) + LogPdf.Normal(Math.Log(point[Spread]), Math.Pow(Math.Abs(point[X]) - 4, 2), 0.3)
        - Math.Log(2 * point[Spread]));

    private static ProgramModel Line =>
        from slope in Prior.Normal("slope", 0, 2)
        from seen in Observe.From("height", Heights, Law.StudentT(4, 1 + (slope * Log(Rain)), 0.8))
        select Report.Value("doubling", slope * Log(2));

    /// <summary>Its effects take it by the route of large models.</summary>
    private static ProgramModel Means =>
        from tau in Prior.HalfNormal("tau", 1)
        from theta in Prior.Normal("theta", 3, tau, length: Heights.Length)
        from seen in Observe.Normal("height", Heights, theta, 1)
        select seen;

    private static RegressionModel FirstRows => new(TableLines.Part(Pests, ..38), "pests ~ 1") { Family = RegressionFamily.Poisson };

    /// <summary>Runs or opens a fixture in the folder of the options.</summary>
    /// <param name="name">The fixture.</param>
    /// <param name="options">Its folder, and how to run it.</param>
    /// <param name="earlier">The folder that holds <c>before-update</c>, which <c>update</c> sets out from.</param>
    public static Fit Fit(string name, FitOptions options, Func<string> earlier)
    {
        var few = options with { Seed = 1, Particles = 50, Replicates = 2 };
        var usual = options with { Seed = 1, Particles = 100 };
        return name switch
        {
            "density" or "half-searched" => Toys.Fit(Mirrored, few),
            "program" => Toys.Fit(Line, few with { Sensitivity = true, Loo = true }),
            "program-effects" => Toys.Fit(Means, few),
            "before-update" => Toys.Fit(FirstRows, usual),
            "update" =>
                Sampler.Update(Toys.Fit(FirstRows, usual with { Folder = earlier() }), TableLines.Part(Pests, 38..), usual).OrThrow(),
            _ => throw new ArgumentException($"No call is known for {name}.", nameof(name)),
        };
    }

    /// <summary>A program with every function and law of release 1.1.0. Only its fingerprint is stored.</summary>
    public static ProgramModel Vocabulary()
    {
        static Expr[] Functions(Expr x, Expr v, Expr m) =>
        [
            Abs(x), Cos(x), Exp(x), Log(x), Log1p(x), LogGamma(x), Logistic(x), Logit(x), NormalCdf(x), Sin(x), Softplus(x), Sqrt(x),
            Square(x), Tanh(x), Max(x, v), Min(x, v), Pow(x, v), Pow(x, 2), -x, x + v, x - v, x * v, x / v,
            CumulativeSum(v), LogSumExp(v), Softmax(v), Sum(v), Dot(v, v), Dot(m, v), Dot(m, m), Join(x, v), Stack(v, v),
            Cholesky(m), Covariance(v, m), Diagonal(v), Transpose(m), Scan(x, 3, (last, _) => last * x),
            v[0], v[^1], v[1..], v[[1, 1, 0]], m[0], m[0, 1], m[.., 1],
            Law.Normal(x, 1).LogDensity(v), Law.Normal(x, 1).LogProbability(0, 1),
        ];
        static (Expr Data, Law Law)[] Laws(Expr x, Expr v, Expr m) =>
        [
            (1, Law.Bernoulli(x)), (0.5, Law.Beta(x, 2)), (1, Law.BetaBinomial(3, x, 2)), (1, Law.Binomial(3, x)), (1, Law.Categorical(v)),
            (1, Law.Cauchy(x, 2)), ((double[])[0.25, 0.75], Law.Dirichlet(v)), (1, Law.Exponential(x)), (1, Law.Gamma(x, 2)),
            (1, Law.HalfCauchy(x)), (1, Law.HalfNormal(x)), (1, Law.InverseGamma(x, 2)), (1, Law.Laplace(x, 2)), (1, Law.LogNormal(x, 2)),
            (1, Law.Logistic(x, 2)), (1, Law.Mixture((x, Law.Normal(0, 1)), (1 - x, Law.Normal(2, 1)))),
            ((double[])[1, 2], Law.Multinomial(3, v)), ((double[])[1, 2], Law.MultivariateNormal(v, m)), (1, Law.NegativeBinomial(x, 2)),
            (1, Law.Normal(x, 2)), (1, Law.OrderedLogistic(x, CumulativeSum(v))), (1, Law.Poisson(x)), (1, Law.StudentT(3, x, 2)),
            (1, Law.Uniform(x, 2)), (1, Law.Weibull(x, 2)), (1, Law.Normal(x, 2).Truncated(0, 3)), (1, Law.Normal(x, 2).Censored(0, 3)),
            (1, Law.Bernoulli(Logistic(x))), (1, Law.Poisson(Exp(x))), (1, Law.Categorical(Softmax(v))),
        ];
        static ProgramModel<int> All(Expr x, Expr v, Expr m) => Laws(x, v, m).Aggregate(
            Observe.LogLikelihood("functions", Join(Functions(x, v, m).Select(Sum))).Select(_ => 0),
            (program, seen) => program.SelectMany(count => Observe.From($"y{count}", seen.Data, seen.Law), (count, _) => count + 1));
        return from x in Prior.From("x", Law.Beta(2, 2))
               from v in Prior.From("v", Law.Dirichlet((double[])[2, 3]))
               from m in Prior.From("m", Law.Lkj(2, 2))
               from wishart in Prior.From("wishart", Law.Wishart(4, m))
               from inverse in Prior.From("inverse", Law.InverseWishart(4, m))
               from flat in Prior.Flat("flat", 0)
               from ordered in Prior.Ordered("ordered", Law.Normal(flat, 1), 2)
               from seen in All(x, v, m)
               select Report.Value("gap", ordered[1] - ordered[0]);
    }
}
