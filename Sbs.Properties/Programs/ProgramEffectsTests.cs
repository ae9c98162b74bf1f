using static Sbs.Models.Expr;

namespace Sbs.Properties;

/// <summary>A claim of concavity spares the search for other modes, so it must never be made in error.</summary>
public class ProgramEffectsTests
{
    private static readonly double[] Y = Spans.Tabulate<double>(40, index => 1 + (index % 2));

    private static readonly (Func<Expr, Expr, Law> Likelihood, bool IsConcave, bool IsGaussian)[] Cases =
    [
        ((u, s) => Law.Normal(CumulativeSum(u) / s, s), true, true), ((u, s) => Law.LogNormal(u * Y, s), true, true),
        ((u, s) => Law.NegativeBinomial(Exp(u), s), true, false), ((u, _) => Law.Binomial(3, Logistic(u)), true, false),
        ((u, s) => Law.Normal(u, s).Censored(upper: 2), true, false), ((u, s) => Law.Normal(Square(u), s), false, false),
        ((u, s) => Law.Normal(u * u[0], s), false, false), ((u, _) => Law.Normal(0, Exp(u)), false, false),
        ((u, s) => Law.StudentT(3, u, s), false, false), ((u, _) => Law.Poisson(Exp(Sin(u))), false, false),
        ((u, s) => Law.Mixture((1, Law.Normal(u, s)), (1, Law.Normal(-u, s))), false, false),
    ];

    [Fact]
    public void TheGraphTellsWhatTheEffectsAreLike() => Assert.All(Cases, one =>
    {
        var program =
            from s in Prior.HalfNormal("s", 1)
            from u in Prior.Normal("u", 0, s, length: Y.Length)
            from seen in Observe.From("y", Y, one.Likelihood(u, s))
            select seen;
        var effects = program.Compiled.Density.Effects!;
        Assert.Equal((one.IsConcave, one.IsGaussian), (effects.IsConcave, effects.IsGaussian));
    });
}
