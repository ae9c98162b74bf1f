namespace Sbs.Properties;

public sealed class UnusedPriorTests
{
    [Theory]
    [InlineData("y ~ 1", "{ PriorScale } changes nothing")]
    [InlineData("y ~ 0 + (1 | g)", "{ PriorSd } changes nothing")]
    public void APriorOnNothingGetsAWarning(string formula, string expected)
    {
        var table = Toys.Csv(Made.Rows("y,g", 18, (random, row) => $"{random.Index(4)},{row % 6}"));
        var model = new RegressionModel(table, formula) { Family = RegressionFamily.Poisson, PriorSd = 2, PriorScale = 2 };
        var fit = Toys.Fit(model, Toys.Quick);
        Assert.StartsWith(expected, Assert.Single(fit.Warnings, warning => warning.Contains("changes nothing")));
    }
}
