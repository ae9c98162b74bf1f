using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Properties;

/// <summary>Each way to integrate the effects out, at one point, against a route that shares no code with it.</summary>
public class IntegratorTests
{
    private const double Sd = 1.5, SlopeSd = 0.6, Correlation = -0.4, Scale = 0.8;

    [Fact]
    public void AGaussianResponseHasTheDensityAndTheEffectsOfOneLargeNormalLaw()
    {
        const int Rows = 40;
        var random = new Key(1).Open();
        double[] ones = Spans.Tabulate(Rows, _ => 1.0), x = Spans.Tabulate(Rows, _ => random.Normal());
        double[] y = Spans.Tabulate(Rows, _ => 100 + (3 * random.Normal())), offset = Spans.Tabulate(Rows, _ => random.Normal());
        GroupTerm[] terms =
        [
            new(5, Spans.Tabulate(Rows, row => row % 5), [ones, x], [1, 2], true),
            new(4, Spans.Tabulate(Rows, row => row / 10), [ones], [3], false),
        ];
        var problem = new MixedProblem(Family.Gaussian, y, [ones, x], [90, 1], [10, 2], terms) { Offset = offset };
        const double OtherSd = 2;
        static double Shared(double first, double second) =>
            (Sd * Sd) + (Correlation * Sd * SlopeSd * (first + second)) + (SlopeSd * SlopeSd * first * second);
        var covariance = Matrix<double>.Build.Dense(Rows, Rows, (row, other) =>
            100 + (4 * x[row] * x[other]) + (row == other ? Scale * Scale : 0) + (row / 10 == other / 10 ? OtherSd * OtherSd : 0)
            + (row % 5 == other % 5 ? Shared(x[row], x[other]) : 0));
        var residuals = Vector<double>.Build.Dense(Rows, row => y[row] - offset[row] - 90 - x[row]);
        var solved = covariance.Cholesky().Solve(residuals);
        double expected = -(covariance.Cholesky().DeterminantLn + (residuals * solved) + (Rows * Math.Log(Math.Tau))) / 2;

        Reals point = [Math.Log(Sd), Math.Log(SlopeSd), Math.Atanh(Correlation), Math.Log(OtherSd), Math.Log(Scale)];
        var integrator = new MixedParts(problem, default).Integrator;
        var draws = Spans.Tabulate(4000, index => integrator.At(point, new([], 0), new(index), random)!);
        Assert.Equal(expected, draws[0].LogJoint - Variances.At(problem, point.AsSpan())!.LogPrior, 1e-9);
        Near.WithinErrors(90 + (100 * solved.Sum()), Near.MeanOf(draws.Select(draw => draw.Parameters[0])));

        var tie = Vector<double>.Build.Dense(Rows, row => row / 10 == 2 ? OtherSd * OtherSd : 0);
        double mean = tie * solved, variance = (OtherSd * OtherSd) - (tie * covariance.Cholesky().Solve(tie));
        Near.WithinErrors(mean, Near.MeanOf(draws.Select(draw => draw.Effects![1][2])));
        Near.WithinErrors(variance, Near.MeanOf(draws.Select(draw => Math.Pow(draw.Effects![1][2] - mean, 2))));
    }

    [Theory]
    [InlineData("binomial", 1, false)]
    [InlineData("binomial", 7, false)]
    [InlineData("poisson", 1, false)]
    [InlineData("negative binomial", 1, false)]
    [InlineData("binomial", 1, true)]
    [InlineData("poisson", 1, true)]
    public void QuadratureAndAnnealingGiveTheSumOverAGrid(string name, double trials, bool slopes)
    {
        var (problem, point) = Grouped((CountFamily)FamilyTests.Named(name), trials, slopes);
        var (expected, firstEffect) = OverGrid(problem);
        expected += Variances.At(problem, point.AsSpan())!.LogPrior;
        var (design, random) = (new EffectDesign(problem, default), new Key(3).Open());
        var likelihood = new CountLikelihood((CountFamily)problem.Family, problem.Response, problem.Trials, problem.Counts);
        var setup = new IntegralSetup(new double[design.Unknowns], 6);
        foreach (int lanes in (int[])[2, 4, 8])
        {
            Assert.Equal(expected, new QuadratureIntegrator(problem, design, likelihood, lanes).At(point, setup, new(1))!.LogJoint, 1e-3);
        }

        // Even the least efforts are unbiased, and so are the effects that go with their weights.
        var annealing = new AnnealingIntegrator(problem, design, new(design, likelihood, default));
        (Integrator, IntegralSetup)[] rough =
        [
            (new QuadratureIntegrator(problem, design, likelihood), setup with { Effort = slopes ? 0 : 1 }),
            (annealing, annealing.Fitted(setup with { Effort = 4 }, point, new(4))),
        ];
        foreach (var (integrator, roughAim) in rough)
        {
            var draws = Spans.Tabulate(1500, index => integrator.At(point, roughAim, new(index), random)!);
            double Weight(Integral draw) => Math.Exp(draw.LogJoint - expected);
            var mean = Near.MeanOf(draws.Select(Weight));
            Near.Within(1, mean.Value, (4 * mean.Se) + 1e-4);
            Assert.InRange(mean.Se, 0, 0.03);
            Near.WithinErrors(firstEffect, Near.MeanOf(draws.Select(draw => Weight(draw) * draw.Effects![0][0])));
        }
    }

    /// <summary>A precision matrix that rounding has left indefinite would make far nodes huge.</summary>
    [Fact]
    public void NoLikelihoodExceedsOneAsACorrelationNearsOne()
    {
        var (problem, _) = Grouped(Family.Binomial, trials: 1, slopes: true);
        var (design, likelihood) = (new EffectDesign(problem, default), new CountLikelihood(Family.Binomial, problem.Response, null, null));
        Integrator[] integrators =
        [
            new QuadratureIntegrator(problem, design, likelihood),
            new AnnealingIntegrator(problem, design, new(design, likelihood, default)),
        ];
        Assert.All(Problems.Grid(8, 40, 400), coordinate => Assert.All(integrators, integrator =>
        {
            Reals point = [2.5, 0.3, coordinate];
            var integral = integrator.At(point, new(new double[design.Unknowns], 2), new(1));
            Assert.True(integral is null || integral.LogJoint < Variances.At(problem, point.AsSpan())!.LogPrior);
        }));
    }

    [Fact]
    public void GroupsOfTheSameRowsAreIntegratedOnce()
    {
        var random = new Key(1).Open();
        var problem = Problems.OneWay(Family.Binomial, Spans.Tabulate(4000, _ => (double)random.Index(2)), groups: 1000, 1, 1);
        var groups = DistinctGroups.Of(problem, new(Family.Binomial, problem.Response, null, null), collapse: true);
        Assert.Equal([0.0, 1, 2, 3, 4], groups.Select(group => Assert.Single(group.Rows).Events).Order());
        Assert.Equal(1000, groups.Sum(group => group.Levels.Length));
    }

    /// <summary>The 3 by 3 correlation matrices fill a volume of π²/2, and each correlation then has a variance of ¼.</summary>
    [Fact]
    public void CorrelationMatricesAreUniform()
    {
        double[][] columns = [[1], [1], [1]];
        var problem = new MixedProblem(Family.Poisson, [1], [], [], [], [new(1, [0], columns, [1, 1, 1], true)]);
        double[] grid = Problems.Grid(-7, 7, 28);
        double ofSds = 3 * LogPdf.HalfNormal(1, 1);
        var cells = (from a in grid from b in grid from c in grid select Variances.At(problem, [0, 0, 0, a, b, c])!).ToArray();
        double Integral(Func<double[], double> value) => cells.Sum(cell => value(cell.Values) * Math.Exp(cell.LogPrior - ofSds)) / 8;
        Assert.Equal(1, Integral(_ => 1), 1e-4);
        Assert.All((int[])[3, 4, 5], index => Assert.Equal(0.25, Integral(values => values[index] * values[index]), 1e-4));
    }

    /// <summary>Eleven groups of 1 to 4 rows, some of them alike, with an offset and no coefficient.</summary>
    private static (MixedProblem Problem, Reals Point) Grouped(CountFamily family, double trials, bool slopes)
    {
        var random = new Key(5).Open();
        int[] levels = [.. Enumerable.Range(0, 11).SelectMany(level => Enumerable.Repeat(level, 1 + (level % 4)))];
        double[] Each(Func<double> value) => Array.ConvertAll(levels, _ => value());
        double[] x = Each(() => random.Index(3) - 1);
        var term = new GroupTerm(11, levels, slopes ? [Each(() => 1), x] : [Each(() => 1)], slopes ? [1, 1] : [1], slopes);
        var problem = new MixedProblem(family, Each(() => family.Draw(trials, random.Normal(), Scale, random)), [], [], [], [term])
        {
            Trials = Each(() => trials),
            Offset = [.. x.Select(value => value / 2)],
            Counts = trials > 1 ? Each(() => 1 + random.Index(2)) : null,
        };
        Reals point = slopes ? [Math.Log(Sd), Math.Log(SlopeSd), Math.Atanh(Correlation)] : [Math.Log(Sd)];
        return (problem, family.ScaleName is null ? point : point.Add(Math.Log(Scale)));
    }

    private static (double LogLikelihood, double FirstEffect) OverGrid(MixedProblem problem)
    {
        const double Spacing = 0.125;
        var term = problem.Terms[0];
        double[] grid = Problems.Grid(-7, 7, 112);
        var nodes = (
            from first in grid
            from second in term.Width == 2 ? grid : [0]
            select (
                Intercept: Sd * first,
                Slope: term.Width == 2 ? SlopeSd * ((Correlation * first) + (Math.Sqrt(1 - (Correlation * Correlation)) * second)) : 0,
                LogMass: (term.Width * Math.Log(Spacing / Math.Sqrt(Math.Tau))) - (((first * first) + (second * second)) / 2))).ToArray();
        double[][] logs = Spans.Tabulate(term.Levels, _ => Array.ConvertAll(nodes, node => node.LogMass));
        foreach (var (row, level) in term.LevelOf.Index())
        {
            foreach (var (index, node) in nodes.Index())
            {
                double eta = problem.Offset![row] + node.Intercept + (node.Slope * term.Columns[^1][row]);
                logs[level][index] += (problem.Counts?[row] ?? 1)
                    * problem.Family.LogDensity(problem.Response[row], problem.Trials![row], eta, Scale);
            }
        }

        return (logs.Sum(level => Spans.Softmax(level)), Spans.Dot(logs[0], Array.ConvertAll(nodes, node => node.Intercept)));
    }
}
