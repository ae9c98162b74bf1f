using static Sbs.Models.Expr;

namespace Sbs.Properties;

/// <summary>Densities with a gradient and many parameters, and programs with effects. The benchmark has larger and harder ones.</summary>
public class LargeRouteTests
{
    private static readonly Settings Short = new() { Replicates = 8, Particles = 300 };

    /// <summary>Forty means that hardly differ, so that the posterior of their sd reaches 0.</summary>
    private static readonly double[] Y = Spans.Tabulate(40, index => 3 + (1.05 * new Key(index).Open().Normal()));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFunnelIsRightInEitherForm(bool isCentred)
    {
        var program = Means(isCentred);
        var fit = Unknown(program).Fit(Short, new Key(1)).OrThrow();
        double Weight(double tau) => Math.Exp(LogPdf.HalfNormal(tau, 1) + LogPdf.Normal(Y, 3, double.Hypot(1, tau)));
        double[] grid = Spans.Tabulate(3000, step => (step + 0.5) / 1000);
        Near.Matches(Math.Log(grid.Sum(Weight) / 1000), fit.LogEvidence);
        Near.Within(grid.Sum(tau => tau * Weight(tau)) / grid.Sum(Weight), fit["tau"].Mean, 0.02);
        Assert.True(fit.Reliable && fit.Start.Contains("40 effects", StringComparison.Ordinal));
        Assert.True(program.Compiled.Density.Effects is { IsGaussian: true, Split.Hubs: [0] });
    }

    [Fact]
    public void EffectsThatAreNotGaussianAreCorrected()
    {
        double[] counts = Spans.Tabulate<double>(30, index => index % 3 * (index % 4));
        var program =
            from tau in Prior.From("tau", Law.LogNormal(0, 0.3))
            from u in Prior.Normal("u", 0, tau, length: counts.Length)
            from seen in Observe.From("y", counts, Law.Poisson(Exp(u)))
            select seen;
        double Integral(Func<double, double> of, double reach) => Enumerable.Range(-40, 81).Sum(step => of(step * reach / 40)) * reach / 40;
        double Alone(double count, double tau) =>
            Integral(u => Math.Exp(LogPdf.Normal(u, 0, tau) + LogPdf.Poisson((int)count, Math.Exp(u))), 9);
        double evidence =
            Integral(log => Math.Exp(LogPdf.Normal(log, 0, 0.3) + counts.Sum(count => Math.Log(Alone(count, Math.Exp(log))))), 1);
        Assert.True(program.Compiled.Density.Effects is { IsConcave: true, IsGaussian: false });
        var fit = program.Fit(Short, new Key(1)).OrThrow();
        Near.Matches(Math.Log(evidence), fit.LogEvidence);
        Assert.True(fit.Reliable);
    }

    /// <summary>Pairs on a banana, which no one normal law fits, so that the bridge needs steps and moves.</summary>
    [Fact]
    public void ABridgeOfSeveralStepsIsRightOnAnyThreadsAndAfterAnInterruption()
    {
        var model = Unknown(
            from x in Prior.Normal("x", 0, 1, length: 16) from y in Prior.Normal("y", 0.25 * Square(x), 1) select y);
        var (settings, store) = (new Settings { Replicates = 8 }, new MemoryStore());
        var fit = model.Fit(settings, new Key(1)).OrThrow();
        Near.Matches(0, fit.LogEvidence);
        Near.Within(0.25, fit.Best.Parameters.Skip(16).Average(parameter => parameter.Mean), 0.04);
        Assert.True(fit.Reliable && fit.Best.Diagnostics.Path.Count > 1);

        using var interruption = new CancellationTokenSource();
        store.Saved = name => (name.Contains("replicate-3", StringComparison.Ordinal) ? interruption : null)?.Cancel();
        Assert.True(model.Fit(settings, new Key(1), new() { Store = store, Cancellation = interruption.Token }).IsFail);
        var resumed = model.Fit(settings, new Key(1), Sampler.Parallel(2) with { Store = store }).OrThrow();
        Assert.Equal((fit.LogEvidence, fit["y[3]"].Mean), (resumed.LogEvidence, resumed["y[3]"].Mean));
        var opened =
            (model with { LogDensity = _ => throw new InvalidOperationException() }).Fit(settings, new Key(1), new() { Store = store });
        Assert.Equal(fit.LogEvidence, opened.OrThrow().LogEvidence);
    }

    [Theory]
    [InlineData(1, -4, 0.3, "another mode, where 'x[1]' differs")]
    [InlineData(101, 2, 0.5, "another mode")]
    [InlineData(101, 1, 5, "mass far out")]
    public void MassThatIsNotSampledIsDoubted(int count, double mean, double sd, string reason)
    {
        var program =
            from x in Prior.Normal("x", 1, 100, length: 101)
            let both = Join(Sum(Law.Normal(1, 0.3).LogDensity(x[..count])), Sum(Law.Normal(mean, sd).LogDensity(x[..count])))
            from seen in Observe.LogLikelihood("seen", LogSumExp(both))
            select seen;
        var fit = program.Fit(new() { Replicates = 2, Particles = 100 }, new Key(1)).OrThrow();
        Assert.False(fit.Reliable);
        Assert.Contains(fit.Warnings, warning => warning.Contains(reason, StringComparison.Ordinal));
    }

    [Fact]
    public void ModesAmongFewerParametersGoToTheUsualSearch()
    {
        var program =
            from x in Prior.Normal("x", 0, 1, length: 31) from seen in Observe.Normal("y", 2, Abs(x[0]), 0.2) select seen;
        var fit = program.Fit(Short, new Key(1)).OrThrow();
        Near.Matches(Math.Log(2) + LogPdf.Normal(2, 0, double.Hypot(1, 0.2)), fit.LogEvidence);
        Assert.True(fit.Reliable);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        var x = Parameter.Real("x", 50);
        DensityModel Model(int length, double slip) => new([x], p => LogPdf.Normal(p[x][..length], 0, 1))
        {
            Gradient = (p, gradient) => Spans.AddScaled(gradient[x][..length], -1, [.. p.Values.Select((v, i) => i == 17 ? slip * v : v)]),
        };
        Assert.Contains("The gradient is wrong for 'x[18]'", Model(50, 1.1).Fit(Short, new Key(1)).InputProblem());
        Assert.Contains("does not fall off in 'x[50]'", Model(49, 1).Fit(Short, new Key(1)).SamplerProblem());
        Assert.Contains(
            "not finite at any point", (Model(50, 1) with { LogDensity = _ => double.NaN }).Fit(Short, new Key(1)).SamplerProblem());
        Assert.Contains(
            "up to 10,000", (Model(50, 1) with { Parameters = [Parameter.Real("x", 10_001)] }).Fit(Short, new Key(1)).InputProblem());
        using var deadline = new CancellationTokenSource();
        deadline.Cancel();
        Assert.True(
            Model(50, 1).Fit(Short, new Key(1), new() { Deadline = deadline.Token }).Failure<DensityFit, UnfinishedError>().AtDeadline);
    }

    [Fact]
    public void ARunThatBeganOnTheUsualRouteStaysOnIt()
    {
        var store = new MemoryStore();
        var model = Unknown(Prior.Normal("x", 0, 1, length: 31));
        var run = new RunContext(new() { Replicates = 2 }, new Key(1), new() { Store = store });
        var before = new DensityRecipe(model, model.Space().OrThrow(), null, run).Follow(run.Execution).OrThrow();
        Assert.Equal(before.LogEvidence, model.Fit(run.Settings, run.Key, run.Execution).OrThrow().LogEvidence);
    }

    [Fact]
    public void OnlyALongFitWithoutAGradientIsForetold()
    {
        var model = Unknown(Prior.Normal("x", 0, 1, length: 200));
        var forecast = (model with { Gradient = null }).Forecast()!;
        Assert.Equal(
            "Without a gradient, a density of 200 parameters takes about 1,000,000 to 30,000,000 evaluations, or 70 seconds to 20 minutes "
            + "here. Give it a Gradient, or write it as a program, and it will take some 200,000.",
            Forewarning.Words(forecast, threads: 2, () => 1e-4));
        Assert.Null(Forewarning.Words(forecast, threads: 2, () => 1e-6));
        Assert.Null(model.Forecast());
    }

    /// <summary>The program as a density and a gradient of which nothing more is known.</summary>
    private static DensityModel Unknown(ProgramModel program) => program.Compiled.Density with { Effects = null, Presentation = null };

    private static ProgramModel<Expr> Means(bool isCentred) =>
        from tau in Prior.HalfNormal("tau", 1)
        from u in Prior.Normal("u", isCentred ? 3 : 0, isCentred ? tau : 1, length: Y.Length)
        from seen in Observe.Normal("y", Y, isCentred ? u : 3 + (tau * u), 1)
        select seen;
}
