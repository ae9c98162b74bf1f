using FsCheck.Xunit;

namespace Sbs.Properties;

/// <summary>Programs that are put together by lot, against the same model written out with <see cref="LogPdf"/>.</summary>
public class GeneratedProgramProperties
{
    private const int Rows = 11;

    [Property(MaxTest = 150, Replay = "(1,3)")]
    public void AProgramHasTheDensityAndTheGradientOfItsTwin(int seed)
    {
        var random = new Key(seed).Open();
        var (program, twin) = Generate(random);
        var space = ParameterSpace.Of(twin.Parameters).OrThrow();
        Reals free = [.. Spans.Tabulate(space.Dimension, _ => random.Normal() / 2)];
        double expected = twin.ObjectiveOn(space).At(free);
        Near.Within(expected, program.Compiled.Density.ObjectiveOn(program.Compiled.Space).At(free), 1e-10 * (1 + Math.Abs(expected)));
        Assert.Null((twin with { Gradient = program.Compiled.Density.Gradient }).ObjectiveOn(space).FindWrongSlope(free));

        var draw = program.Compiled.Show(free);
        var (logPrior, logLikelihood) = program.Walker.Parts(draw);
        double[] each = [.. program.LogLikelihoods(draw).OrThrow().Values];
        double tolerance = 1e-9 * (1 + Math.Abs(expected));
        Near.Within(twin.LogDensity(draw), logPrior + logLikelihood, tolerance);
        Near.Within(twin.LogDensity(draw), program.LogDensity(draw), tolerance);
        Near.Within(logLikelihood, each.Sum(), tolerance);
        Near.Within(logLikelihood - each[3], program.Without(3).Walker.Parts(draw).LogLikelihood, tolerance);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AProgramHasTheFitOfItsTwin(int seed)
    {
        var (program, twin) = Generate(new Key(seed).Open(), parameters: 2);
        Fit own = program.Fit(new(), new Key(1)).OrThrow(), other = twin.Fit(new(), new Key(2)).OrThrow();
        Near.Matches(other.LogEvidence.Value, own.LogEvidence, other.LogEvidence.Se);
        Assert.All(other.Best.Parameters, value => Near.Within(value.Median, own[value.Name].Median, 0.05 * (value.Q975 - value.Q025)));
    }

    private static (ProgramModel Program, DensityModel Twin) Generate(RandomSource random, int parameters = 5)
    {
        // Each statement adds one value to those that later ones may use.
        var program = Prior.Normal("p0", 0, 1).Select(first => ImmutableList.Create(first));
        List<Parameter> declared = [Parameter.Real("p0")];
        List<Func<Point, double>> terms = [p => LogPdf.Normal(p["p0"], 0, 1)];
        for (int index = 1; index < parameters; index++)
        {
            var (name, a, b) = ($"p{index}", Pick(index, random), Pick(index, random));
            var (parameter, law, density) = Priors(name)[random.Index(Priors(name).Length)];
            program = program.SelectMany(known => Prior.From(name, law(a.Graph(known), b.Graph(known))), (known, next) => known.Add(next));
            declared.Add(parameter);
            terms.Add(p => density(p[name], a.Plain(p), b.Plain(p)));
        }

        var (slope, scale) = (Pick(parameters, random), Pick(parameters, random));
        double[] x = Spans.Tabulate(Rows, _ => random.Normal()), y = Spans.Tabulate(Rows, _ => 1.0 + random.Index(5));
        var (likelihood, row) = Likelihoods[random.Index(Likelihoods.Length)];
        terms.Add(p => Enumerable.Range(0, Rows).Sum(index => row(y[index], p["p0"] + (slope.Plain(p) * x[index]), scale.Plain(p))));
        return (
            from known in program
            from seen in Observe.From("y", y, likelihood(known[0] + (slope.Graph(known) * x), scale.Graph(known)))
            select seen,
            new(declared, p => terms.Sum(term => term(p))));
    }

    private static (Func<Expr, Expr, Law> Law, Func<double, double, double, double> Plain)[] Likelihoods =>
    [
        (Law.Normal, LogPdf.Normal), (Law.LogNormal, LogPdf.LogNormal),
        ((eta, s) => Law.StudentT(s, eta, 2), (y, eta, s) => LogPdf.StudentT(y, s, eta, 2)),
        ((eta, _) => Law.Poisson(Expr.Exp(eta)), (y, eta, _) => LogPdf.Poisson((int)y, Math.Exp(eta))),
        ((eta, _) => Law.Binomial(6, Expr.Logistic(eta)), (y, eta, _) => LogPdf.Binomial((int)y, 6, Spans.Logistic(eta))),
        ((eta, s) => Law.Gamma(s, Expr.Exp(-eta)), (y, eta, s) => LogPdf.Gamma(y, s, Math.Exp(-eta))),
        ((eta, s) => Law.Mixture((0.3, Law.Normal(eta, s)), (0.7, Law.Exponential(s))),
            (y, eta, s) => LogPdf.Mix(0.3, LogPdf.Normal(y, eta, s), LogPdf.Exponential(y, s))),
    ];

    private static (Parameter Parameter, Func<Expr, Expr, Law> Law, Func<double, double, double, double> Plain)[] Priors(string name) =>
    [
        (Parameter.Real(name), Law.Normal, LogPdf.Normal), (Parameter.Real(name), Law.Cauchy, LogPdf.Cauchy),
        (Parameter.Positive(name), Law.Gamma, LogPdf.Gamma), (Parameter.Positive(name), Law.InverseGamma, LogPdf.InverseGamma),
        (Parameter.Bounded(name, 0, 1), Law.Beta, LogPdf.Beta),
        (Parameter.Positive(name), (a, _) => Law.HalfCauchy(a), (x, a, _) => LogPdf.HalfCauchy(x, a)),
        (Parameter.Above(name, 1), (a, _) => Law.Exponential(a).Truncated(lower: 1), (x, a, _) => LogPdf.Exponential(x - 1, a)),
        (Parameter.Below(name, 0), (a, _) => Law.Normal(0, a).Truncated(upper: 0), (x, a, _) => LogPdf.HalfNormal(-x, a)),
    ];

    /// <summary>A positive function of two of the first parameters.</summary>
    private static (Func<ImmutableList<Expr>, Expr> Graph, Func<Point, double> Plain) Pick(int count, RandomSource random)
    {
        var (i, j) = (random.Index(count), random.Index(count));
        return random.Index(4) switch
        {
            0 => (_ => 1.5, _ => 1.5),
            1 => (known => Expr.Exp(Expr.Tanh(known[i])), p => Math.Exp(Math.Tanh(p.Values[i]))),
            2 => (known => Expr.Sqrt(1 + Expr.Square(known[i] - known[j])), p => double.Hypot(1, p.Values[i] - p.Values[j])),
            _ => (known => 1 + Expr.Logistic(known[i] * known[j]), p => 1 + Spans.Logistic(p.Values[i] * p.Values[j])),
        };
    }
}
