using static Sbs.Models.Expr;

namespace Sbs.Properties;

/// <summary>Each mistake is reported where it is made, with the names of what it concerns.</summary>
public class ProgramMistakeTests
{
    private static readonly double[] Three = [1, 2, 3];

    private static readonly (string Expected, Func<Expr, Expr, object> Build)[] Mistakes =
    [
        ("in '+': 'v' is a vector of 4 values, and [1, 2, 3] is a vector of 3 values", (v, _) => v + Three),
        ("'s' * 'v' is a vector of 4 values, and 'v'[…] is a vector of 3 values", (v, s) => (s * v) - v[1..]),
        ("in 'y': its data are a vector of 3 values, and Normal('v', 's') is for a vector of 4 values", (v, s) =>
            Observe.Normal("y", Three, v, s)),
        ("in 'Normal': 'v' is a vector of 4 values, and [1, 2, 3]", (v, _) => Law.Normal(v, Three)),
        ("in 'x': it is a vector of 2 values, and Normal('v', 1)", (v, _) => Prior.Normal("x", v, 1, length: 2)),
        ("in 'Dot': [1, 2, 3, …] is a 2 by 3 matrix, and 'v' is a vector of 4 values", (v, _) => Dot(Stack(Three, Three), v)),
        ("no index 4 in 'v', which is a vector of 4 values", (v, _) => v[[1, 4]]),
        ("no index 0 in 's', which is a number", (_, s) => s[0]),
        ("states of 'Scan': 's' is a number, and 's' * 'v' is a vector", (v, s) => Scan(s, 3, (last, _) => last * v)),
        ("Cholesky needs a square matrix, and 'v' is", (v, _) => Expr.Cholesky(v)),
        ("is not symmetric and positive definite", (_, _) => Law.MultivariateNormal(0, new double[,] { { 1, 0.5 }, { 0, 1 } })),
        ("The sd of Normal must be positive and finite, and it is 0 at index 1", (_, _) => Law.Normal(0, Join(1, 0))),
        ("The value NaN at index 1 of 'y' is not a finite number", (_, s) => Observe.Normal("y", Join(1, double.NaN), s, 1)),
        ("The value 1.5 at index 0 of 'y' is not a whole number", (_, s) => Observe.From("y", 1.5, Law.Poisson(s))),
        ("The value 3 at index 2 of 'y' is impossible", (v, _) => Observe.From("y", Three, Law.Categorical(Softmax(v[1..])))),
        ("The value 0 at index 0 of 'y' is impossible under Gamma", (_, s) => Observe.From("y", 0, Law.Gamma(s, 1))),
        ("must add up to the number of trials", (v, _) => Observe.From("y", Three, Law.Multinomial(5, Softmax(v[1..])))),
        ("must be data, and 's' depends on a parameter", (_, s) => Observe.Normal("y", s, 0, 1)),
        ("Sum it out with Law.Mixture", (_, s) => Prior.From("k", Law.Poisson(s))),
        ("is a law for data", (_, _) => Prior.From("x", Law.Normal(0, 1).Censored(0))),
        ("has no room", (_, _) => Law.Exponential(1).Truncated(upper: -1)),
        ("has no room", (_, _) => Law.Uniform(2, 1)),
        ("cannot be truncated or censored", (_, s) => Law.BetaBinomial(5, s, s).Truncated(1)),
        ("same kind of values", (_, s) => Law.Mixture((1, Law.Poisson(s)), (1, Law.Normal(0, 1)))),
        ("need one law of numbers for all", (v, _) => Prior.Ordered("x", Law.Normal(v, 1), 4)),
        ("cannot hold a vector of 0 values", (_, s) => Observe.Normal("y", Array.Empty<double>(), s, 1)),
    ];

    public static TheoryData<int> Cases => [.. Enumerable.Range(0, Mistakes.Length)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void AMistakeIsThrownWhenTheModelIsBuilt(int index)
    {
        var thrown = Assert.Throws<SbsException>(() =>
            from v in Prior.Normal("v", 0, 1, length: 4)
            from s in Prior.HalfNormal("s", 1)
            select Mistakes[index].Build(v, s));
        Assert.Contains(Mistakes[index].Expected, Assert.IsType<InputError>(thrown.Error).Message);
    }

    [Fact]
    public void AMistakeInTheWholeIsAFailureOfTheFit()
    {
        var first = Prior.Normal("a", 0, 1);
        Expr stray = 0;
        _ = first.Select(value => stray = value);
        string Problem(ProgramModel program) => program.Fit(new(), new Key(1)).InputProblem();
        Assert.Contains("names 'a' twice", Problem(from a in first from b in first select b));
        Assert.Contains("uses 'a', which belongs to another program", Problem(Prior.Normal("b", stray, 1)));
        Assert.Contains("has no parameter", Problem(Observe.Normal("y", 1, 0, 1)));
        Assert.Contains("'a' is flat", Prior.Flat("a").Simulate(new Key(1)).InputProblem());
        var own = from a in first from seen in Observe.LogLikelihood("y", -Square(a)) select a;
        Assert.Contains("'y' is a log likelihood of your own", own.Simulate(new Key(1)).InputProblem());
        Assert.Contains("has no 'a'", own.LogLikelihoods(Prior.Normal("b", 0, 1).Simulate(new Key(1)).OrThrow()).InputProblem());
    }

    [Fact]
    public void AScaleThatCanBeNegativeIsAnError()
    {
        var program = from s in Prior.Normal("s", 0, 1) from x in Prior.From("x", Law.Exponential(s)) select x;
        var fit = program.Fit(new(), new Key(1));
        Assert.Contains("NaN", fit.IsFail ? fit.SamplerProblem() : string.Join(' ', fit.OrThrow().Warnings));
    }
}
