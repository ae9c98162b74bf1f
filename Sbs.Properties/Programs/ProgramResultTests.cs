using static Sbs.Models.Expr;

namespace Sbs.Properties;

public sealed class ProgramResultTests
{
    [Fact]
    public void WhatAPartReportsIsKeptAndCountsOnce()
    {
        static ProgramModel<Report> Part(string name) => Prior.Normal(name, 0, 1).Select(x => Report.Value($"twice {name}", 2 * x));
        var whole = from a in Part("a") from b in Part("b") let one = 1 select b.And("one", one);
        var draw = whole.Simulate(new Key(1)).OrThrow();
        Assert.Equal<string>(["a", "b", "twice a", "twice b", "one"], draw.Names);
        Assert.Equal(2 * draw["a"], draw["twice a"]);
    }

    [Fact]
    public void AnIndexFromTheEndOfAMatrixIsARow()
    {
        Expr matrix = new double[,] { { 1, 2 }, { 3, 4 }, { 5, 6 } };
        Assert.Equal([5, 6], matrix[^1].Values!);
        Assert.Equal([4], matrix[^2][^1].Values!);
    }

    [Fact]
    public void AReportedValueThatIsNoNumberIsNamedAsSuch()
    {
        var program = from x in Prior.Normal("x", 0, 1) select Report.Value("log", Log(x));
        Assert.Contains("'log' is not a number at some draws", Assert.Throws<SbsException>(() => Toys.Fit(program, Toys.Quick)).Message);
    }

    [Fact]
    public void ObservationsAreCountedWhereTheyAreSeen()
    {
        double[] y = [0.5, 1, 2];
        var seen = Toys.Fit(from mu in Prior.Normal("mu", 0, 1) from data in Observe.Normal("y", y, mu, 1) select mu, Toys.Quick);
        var summed = Toys.Fit(
            from mu in Prior.Normal("mu", 0, 1) from all in Observe.LogLikelihood("y", Sum(Law.Normal(mu, 1).LogDensity(y))) select mu,
            Toys.Quick);
        Assert.Equal((3, true), ((long)seen.Observations, summed.Observations.IsNone));

        (string, ProgramFit)[] fits = [("seen", seen), ("summed", summed)];
        Near.Within(0.5, ModelComparison.Of(fits).OrThrow()["seen"].Probability.Value, 0.03);
    }

    [Fact]
    public void TheDiagonalOfACorrelationMatrixIsPrintedAsFixed() => Assert.Matches(
        @"cor\[1,1\] +1\.000 +0\.000 +1\.000 +1\.000 +0\.000 ", Toys.Fit(Prior.From("cor", Law.Lkj(2, 2)), Toys.Quick).ToText());
}
