using FsCheck.Xunit;
using MathNet.Numerics.Integration;
using static Sbs.Models.Expr;

namespace Sbs.Properties;

/// <summary>Each law's density against its integral, its sampler, its tails and its differences, for arguments from 1 to 3.</summary>
public class LawProperties
{
    private const int Draws = 2000;

    private static readonly Func<Expr, Expr, Law>[] OfNumbers =
    [
        Law.Normal, Law.Cauchy, Law.Laplace, Law.Logistic, Law.LogNormal, Law.Gamma, Law.InverseGamma, Law.Weibull, Law.Beta,
        (a, b) => Law.StudentT(a, b, a), (a, _) => Law.HalfNormal(a), (a, _) => Law.HalfCauchy(a), (a, _) => Law.Exponential(a),
        (a, b) => Law.Uniform(-a, b), (a, b) => Law.Normal(a, b).Truncated(lower: 25), (a, b) => Law.Normal(a, b).Truncated(-a, b),
        (a, b) => Law.StudentT(a, b, 1).Truncated(lower: 0), (a, b) => Law.Gamma(a, b).Truncated(0.5, 4),
        (a, b) => Law.Beta(a, b).Truncated(upper: 0.3), (a, b) => Law.Cauchy(a, b).Truncated(-9, 0),
        (a, b) => Law.Laplace(a, b).Truncated(upper: 2), (a, b) => Law.InverseGamma(a, b).Truncated(1),
        (a, b) => Law.Mixture((a, Law.Normal(-b, 1)), (1, Law.Logistic(a, b)), (b, Law.Normal(0, 3))),
        (a, b) => Law.Mixture((a, Law.Weibull(a, b)), (1, Law.LogNormal(0, b))).Truncated(upper: 5),
    ];

    private static readonly Func<Expr, Expr, Law>[] OfCounts =
    [
        (a, b) => Law.Poisson(a * b), (a, _) => Law.Poisson(Exp(a)), Law.NegativeBinomial, (a, b) => Law.NegativeBinomial(Exp(a), b),
        (a, b) => Law.Bernoulli(a / (a + b)), (a, b) => Law.Bernoulli(Logistic(a - b)), (a, b) => Law.Bernoulli(NormalCdf(a - b)),
        (a, b) => Law.Binomial(9, a / (a + b)), (a, b) => Law.Binomial(30, Logistic(a - b)), (a, b) => Law.BetaBinomial(12, a, b),
        (a, b) => Law.Categorical(Join(a, 0, b, 1)), (a, b) => Law.Categorical(Softmax(Join(a, b, 0))),
        (a, b) => Law.OrderedLogistic(a, Join(0, b, b + a)), (a, _) => Law.Poisson(a).Truncated(lower: 1),
        (a, _) => Law.Poisson(a).Truncated(15, 30), (a, b) => Law.NegativeBinomial(a, b).Truncated(2, 7),
        (a, b) => Law.Binomial(9, a / (a + b)).Truncated(2, 5), (a, _) => Law.Poisson(a).Censored(1, 4),
        (a, b) => Law.Mixture((1, Law.Poisson(0)), (a, Law.NegativeBinomial(b, a))),
    ];

    private static readonly Func<Expr, Expr, Law>[] OfArrays =
    [
        (a, b) => Law.MultivariateNormal(Join(a, b), Spread(a, b)), (a, b) => Law.Dirichlet(Join(a, b, 2)), (a, _) => Law.Lkj(4, a),
        (a, b) => Law.Wishart(a + 2, Spread(a, b)), (a, b) => Law.InverseWishart(a + 2, Spread(a, b)),
        (a, b) => Law.Multinomial(7, Join(a, b, 1)),
        (a, b) => Law.Mixture((a, Law.MultivariateNormal(0, Spread(a, b))), (1, Law.MultivariateNormal(b, Spread(2, a)))),
    ];

    [Property(MaxTest = 3, Replay = "(1,3)")]
    public void ALawOfNumbersIsItsIntegralAndItsSampler(int seed) => ForEach(OfNumbers, seed, (make, a, b, random) =>
    {
        var law = make(a, b);
        double[] draws = [.. law.Draw(Shape.Vector(Draws), random).Order()];
        var density = new Differences(x => law.LogDensity(x[0]), Shape.Scalar);

        // The integral is taken over the arctangent, in pieces that end at the draws' quantiles and at any kink.
        double[] ends = [.. new[] { law.Support.Lower.Values![0], law.Support.Upper.Values![0] }.Select(Math.Atan)];
        double[] cuts =
            [.. draws.Where((_, index) => index % 200 == 100).Append(a).Select(Math.Atan).Where(cut => cut > ends[0] && cut < ends[1])];
        cuts = [.. cuts.Concat(ends).Order()];
        double mass = 0;
        foreach (var (low, high) in cuts.Zip(cuts.Skip(1)))
        {
            mass += DoubleExponentialTransformation.Integrate(
                angle => Math.Exp(density.Values([Math.Tan(angle)])[0]) / Math.Pow(Math.Cos(angle), 2), low, high, 1e-8);
            Near.Within(mass, Math.Exp(law.LogProbability(upper: Math.Tan(high)).Values![0]), 1e-5);
            Near.Within(1 - mass, Math.Exp(law.LogProbability(lower: Math.Tan(high)).Values![0]), 1e-5);
            Near.Within(mass, draws.Count(draw => draw <= Math.Tan(high)) / (double)Draws, 2.2 / Math.Sqrt(Draws));
        }

        Near.Within(1, mass, 1e-5);
        double[] some = Spans.Tabulate(9, index => draws[200 * (index + 1)]);
        new Differences(x => make(x[0], x[1]).LogDensity(x[2]), Shape.Scalar, Shape.Scalar, Shape.Vector(9)).AssertAgreeAt([a, b, .. some]);
        new Differences(x => make(x[0], x[1]).Censored(some[2], some[6]).LogDensity(some[2..7]), Shape.Vector(5), Shape.Scalar)
            .AssertAgreeAt([a, a, a, a, a, b]);
    });

    [Property(MaxTest = 3, Replay = "(1,3)")]
    public void ALawOfCountsIsItsSumAndItsSampler(int seed) => ForEach(OfCounts, seed, (make, a, b, random) =>
    {
        double[] draws = make(a, b).Draw(Shape.Vector(Draws), random), counts = Spans.Tabulate(600, count => count - 1.0);
        double[] chances = Exp(make(a, b).LogDensity(counts)).Values!;
        Near.Within(1, chances.Sum(), 1e-8);
        Assert.All(counts.Take(40).Index(), count => Near.Within(
            chances.Take(count.Index + 1).Sum(), draws.Count(draw => draw <= count.Item) / (double)Draws, 2.2 / Math.Sqrt(Draws)));
        new Differences(x => make(x[0], x[1]).LogDensity(draws[..40]), Shape.Scalar, Shape.Scalar).AssertAgreeAt([a, b]);
    });

    /// <summary>Over a law's own draws, the ratio of a neighbouring law's density to its own has the mean 1.</summary>
    [Property(MaxTest = 2, Replay = "(1,3)")]
    public void ALawOfArraysIsItsSampler(int seed) => ForEach(OfArrays, seed, (make, a, b, random) =>
    {
        Law law = make(a, b), near = make(1.1 * a, 1.05 * b);
        Expr[] draws = Spans.Tabulate(Draws / 2, _ => Data(law.Draw(law.Shape, random), law.Shape));
        Near.WithinErrors(1, Near.MeanOf(draws.Select(draw => Exp(near.LogDensity(draw) - law.LogDensity(draw)).Values![0])));
        new Differences(x => make(x[0], x[1]).LogDensity(draws[0]), Shape.Scalar, Shape.Scalar).AssertAgreeAt([a, b]);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(6)]
    public void APriorOfArraysHasTheMassOneAndItsOwnGradient(int index)
    {
        var program = Prior.From("x", OfArrays[index](2.5, 1.5));
        var objective = program.Compiled.Density.ObjectiveOn(program.Compiled.Space);
        Reals[] draws = Spans.Tabulate(600, draw => program.Walker.Free(program.Simulate(new Key(draw)).OrThrow()));
        Assert.All(draws[..3], draw => Assert.Null(objective.FindWrongSlope(draw)));
        var wide = new MultivariateT(StudentFit.Robust(Cloud.Of(draws, Weights.Equal(draws.Length).Values), null).Affine, 4);
        var ratios =
            Spans.Tabulate(10_000, draw => wide.Draw(new Key(draw).Open())).Select(one => objective.At(one.Point) - one.LogDensity);
        Near.WithinErrors(1, Near.MeanOf(ratios.Select(Math.Exp)));
    }

    [Fact]
    public void TheLawsOfLogPdfAgree()
    {
        double[] cor = [1, 0.3, -0.2, 0.3, 1, 0.5, -0.2, 0.5, 1], x = [0.2, 0.3, 0.5];
        Expr matrix = Data(cor, Shape.Matrix(3, 3));
        (double Plain, Expr Graph)[] pairs =
        [
            (LogPdf.Lkj(cor, 2.5), Law.Lkj(3, 2.5).LogDensity(matrix)), (-Math.Log(Math.PI * Math.PI / 2), LogPdf.Lkj(cor, 1)),
            (LogPdf.MultivariateNormal(x, [1, 1, 1], cor), Law.MultivariateNormal(1, matrix).LogDensity(x)),
            (LogPdf.Dirichlet(x, [1, 2, 3]), Law.Dirichlet(Join(1, 2, 3)).LogDensity(x)),
            (LogPdf.Multinomial([1, 0, 4], x), Law.Multinomial(5, x).LogDensity(Join(1, 0, 4))),
        ];
        Assert.All(pairs, pair => Near.Within(pair.Plain, pair.Graph.Values![0], 1e-12));
    }

    /// <summary>A search goes this far, and rounding must not show it a peak.</summary>
    [Theory]
    [InlineData(1e12)]
    [InlineData(1e30)]
    [InlineData(1e250)]
    public void AHugeShapeGivesTheLimit(double shape)
    {
        Near.Within(LogPdf.Normal(1.5, 0, 1), Law.StudentT(shape, 0, 1).LogDensity(1.5).Values![0], 1e-9);
        Near.Within(LogPdf.HalfNormal(1.5, 1), Law.StudentT(shape, 0, 1).Truncated(0).LogDensity(1.5).Values![0], 1e-9);
        Near.Within(LogPdf.Poisson(7, 3), Law.NegativeBinomial(3, shape).LogDensity(7).Values![0], 1e-9);
        Near.Within(LogPdf.Binomial(3, 9, 0.25), Law.BetaBinomial(9, shape, 3 * shape).LogDensity(3).Values![0], 1e-9);
        Near.Within(1, Law.Beta(shape, shape).LogDensity(0.4).Values![0] / LogPdf.Beta(0.4, shape, shape), 1e-9);
        Near.Within(1, Law.Gamma(shape, shape).LogDensity(1.01).Values![0] / LogPdf.Gamma(1.01, shape, shape), 1e-9);
    }

    private static Expr Spread(Expr a, Expr b) => Stack(Join(a + 1, 0.5 * b), Join(0.5 * b, b));

    private static void ForEach(
        Func<Expr, Expr, Law>[] laws, int seed, Action<Func<Expr, Expr, Law>, double, double, RandomSource> check) =>
        Assert.All(Enumerable.Range(0, laws.Length), index =>
        {
            var random = new Key(seed).Split(index).Open();
            check(laws[index], 1 + (2 * random.Uniform()), 1 + (2 * random.Uniform()), random);
        });
}
