namespace Sbs.Properties;

/// <summary>The bridges of programs, against closed forms.</summary>
public class ProgramBridgeTests
{
    private static readonly NormalMean Exact = new([15, 2.3, 1.4, 3.2, 2.9, 1.8, 2.1], Sd: 2);

    private static readonly ProgramModel Program =
        from mu in Prior.Normal("mu", 0, Exact.Sd)
        from seen in Observe.Normal("y", Exact.Values, mu, 1)
        select mu;

    [Fact]
    public void EveryScaleAndEveryObservationHasItsClosedForm()
    {
        using var workspace = new Workspace();
        var options = Toys.Seeded with { Sensitivity = true, Loo = true, Folder = workspace["run"] };
        var fit = Toys.Fit(Program, options);
        Assert.Equal([0.2, 0.4, 0.8, 2, 4, 8, 20], fit.Sensitivity.Select(variant => variant.Value));
        Assert.All(fit.Sensitivity, variant =>
        {
            var other = Exact with { Sd = variant.Value };
            Assert.Equal(("scale(mu)", true), (variant.Prior, variant.Reliable));
            Near.Matches(other.LogEvidence, variant.LogEvidence);
            Near.Within(other.Mean, variant["mu"].Mean, 0.1 * Math.Sqrt(other.Variance));
        });

        var rows = ((LeaveOneOut)fit.Loo).Rows;
        Assert.All(rows, row => Near.Matches(Exact.LogEvidence - Exact.Without(row.Row).LogEvidence, row.LogDensity));
        Assert.Equal(Way.Bridged, rows[0].Score.Way);
        Assert.Contains("y[1]", fit.ToText());
        Assert.Equal(fit.Sensitivity.Select(one => one.LogEvidence), Toys.Fit(Program, options).Sensitivity.Select(one => one.LogEvidence));
    }

    [Fact]
    public void AnObservationThatBoundsAParameterIsNotReweighted()
    {
        // With θ ~ Uniform(0, 10) the evidence of n values is ∫ θ⁻ⁿ / 10 from the largest up to 10.
        double[] y = [1, 2.5, 0.5, 4, 2];
        static double LogEvidence(double[] values) =>
            Math.Log((Math.Pow(values.Max(), 1 - values.Length) - Math.Pow(10, 1 - values.Length)) / (values.Length - 1) / 10);
        var program = from theta in Prior.From("theta", Law.Uniform(0, 10))
                      from seen in Observe.From("y", y, Law.Uniform(0, theta))
                      select theta;
        Assert.All(((LeaveOneOut)Toys.Fit(program, Toys.Seeded with { Loo = true }).Loo).Rows, row =>
            Near.Matches(LogEvidence(y) - LogEvidence([.. y.Where((_, other) => other != row.Row)]), row.LogDensity));
        Assert.Contains("cannot take { Sensitivity }", Sampler.Fit(program, new() { Sensitivity = true }).InputProblem());
    }

    [Fact]
    public void AProgramIsComparedWithARegressionOfTheSameValuesUnlessItsPriorIsFlat()
    {
        Fit Regression(double[] values) => Toys.Fit(new RegressionModel(Table.Of(Column.Of("y", values)).OrThrow(), "y ~ 1"), Toys.Quick);
        var flat = from mu in Prior.Flat("mu") from seen in Observe.Normal("y", Exact.Values, mu, 1) select mu;
        (string, Fit) own = ("own", Toys.Fit(Program, Toys.Quick));
        Assert.Empty(ModelComparison.Of(own, ("same", Regression(Exact.Values))).OrThrow().Unchecked);
        Assert.Contains("own has 15 at y[1]", ModelComparison.Of(own, ("other", Regression([8, .. Exact.Values[1..]]))).InputProblem());
        Assert.Contains("flat has a flat prior", ModelComparison.Of(own, ("flat", Toys.Fit(flat, Toys.Quick))).InputProblem());
    }
}
