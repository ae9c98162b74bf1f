using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Properties;

/// <summary>Users' own models against closed forms.</summary>
public class DensityEvidenceTests
{
    /// <summary>Normal–inverse-gamma regression, under which y is multivariate t.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(20)]
    [InlineData(50)]
    public void ConjugateLinearRegression(int dimension)
    {
        const int Rows = 100;
        var random = new Key(dimension).Open();
        double[][] x = Spans.Tabulate(Rows, _ => Spans.Tabulate(dimension, _ => random.Normal()));
        double[] truth = Spans.Tabulate(dimension, _ => random.Normal());
        double[] y = Array.ConvertAll(x, row => Spans.Dot(row, truth) + random.Normal());
        var (beta, variance) = (Parameter.Real("beta", dimension), Parameter.Positive("variance"));
        var fit = Toys.Fit(new DensityModel([beta, variance], point =>
        {
            Span<double> residuals = stackalloc double[Rows];
            for (int row = 0; row < Rows; row++)
            {
                residuals[row] = y[row] - Spans.Dot(x[row], point[beta]);
            }

            double sd = Math.Sqrt(point[variance]);
            return LogPdf.Normal(residuals, 0, sd) + LogPdf.Normal(point[beta], 0, 2 * sd) + LogPdf.InverseGamma(point[variance], 3, 2);
        }));

        var shape = Matrix<double>.Build
            .Dense(Rows, Rows, (row, column) => (row == column ? 1 : 0) + (4 * Spans.Dot(x[row], x[column])))
            .Cholesky();
        double squares = Vector<double>.Build.Dense(y) * shape.Solve(Vector<double>.Build.Dense(y));
        double exact = SpecialFunctions.GammaLn(53) - SpecialFunctions.GammaLn(3) + (3 * Math.Log(2))
            - (53 * Math.Log(2 + (squares / 2))) - (50 * Math.Log(2 * Math.PI)) - (shape.DeterminantLn / 2);
        AssertEvidence(exact, fit);
    }

    [Fact]
    public void DirichletMultinomial()
    {
        int[] counts = [12, 0, 3, 30, 1];
        var shares = Parameter.Simplex("shares", 5);
        var fit = Toys.Fit(new DensityModel([shares], point =>
            LogPdf.Dirichlet(point[shares], [0.5, 0.5, 0.5, 0.5, 0.5]) + LogPdf.Multinomial(counts, point[shares])));
        AssertEvidence(Toys.LogUrn(counts, 0.5) + SpecialFunctions.FactorialLn(46) - counts.Sum(SpecialFunctions.FactorialLn), fit);
        Near.WithinErrors(0.5 / 48.5, new(fit["shares[2]"].Mean, fit["shares[2]"].Mcse));
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(5, 8)]
    [InlineData(2, 150)]
    public void TwoSeparatedNormalsOfUnequalWeight(int dimension, double distance)
    {
        var x = Parameter.Real("x", dimension);
        var fit = Toys.Fit(new DensityModel([x], point =>
            3 + LogPdf.Mix(0.2, LogPdf.Normal(point[x], distance, 0.5), LogPdf.Normal(point[x], -2, 1))));
        AssertEvidence(3, fit);
        Near.WithinErrors(0.2, fit.Posterior.Expectation(point => point[x][0] > distance / 2 ? 1 : 0));
    }

    [Fact]
    public void NealsFunnelIsRightOrWarnedOf()
    {
        var (v, x) = (Parameter.Real("v"), Parameter.Real("x", 9));
        var fit = Toys.Fit(new DensityModel([v, x], point =>
            LogPdf.Normal(point[v], 0, 3) + LogPdf.Normal(point[x], 0, Math.Exp(point[v] / 2))));
        bool right = Math.Abs(fit.LogEvidence.Value) < 0.02 + (3 * fit.LogEvidence.Se)
            && Math.Abs(fit["v"].Mean) < 0.3
            && Math.Abs(fit["v"].Sd - 3) < 0.3;
        Assert.True(right || !fit.Best.Diagnostics.Reliable, $"log evidence {fit.LogEvidence}, v {fit["v"].Mean} with sd {fit["v"].Sd}");
    }

    [Fact]
    public void WithoutDataEveryConstraintHasEvidenceOne()
    {
        var (simplex, ordered) = (Parameter.Simplex("s", 3), Parameter.Ordered("o", 3));
        var (single, lone) = (Parameter.Positive("p", 1), Parameter.Simplex("one", 1));
        var (between, below) = (Parameter.Bounded("b", -2, 5), Parameter.Bounded("u", double.NegativeInfinity, 1));
        var fit = Toys.Fit(new DensityModel([simplex, ordered, single, lone, between, below], point =>
            LogPdf.Dirichlet(point[simplex], [1, 2, 3])
            + LogPdf.Normal(point[ordered], 0, 1) + Math.Log(6)
            + LogPdf.Gamma(point[single][0], 2, 3)
            + LogPdf.Uniform(point[between], -2, 5)
            + LogPdf.Exponential(1 - point[below], 2)));
        AssertEvidence(0, fit);
        Near.WithinErrors(1.5 / Math.Sqrt(Math.PI), new(fit["o[3]"].Mean, fit["o[3]"].Mcse));
        Assert.Equal(1, fit["one[1]"].Mean, 1e-12);
    }

    [Theory]
    [InlineData("bad scaling")]
    [InlineData("flat top")]
    [InlineData("mode on an undeclared edge")]
    [InlineData("heavy tails")]
    public void AwkwardShapesStillGiveTheEvidence(string kind)
    {
        var (a, b) = (Parameter.Real("a"), Parameter.Real("b"));
        AssertEvidence(0, Toys.Fit(new DensityModel([a, b], point => kind switch
        {
            "bad scaling" => LogPdf.Normal(point[a], 3e7, 1e6) + LogPdf.Normal(point[b], 2e-12 * point[a], 1e-8),
            "flat top" => -Math.Pow(point[a], 4) - Math.Log(2 * SpecialFunctions.Gamma(1.25)) + LogPdf.Uniform(point[b], -3, 4),
            "heavy tails" => LogPdf.StudentT(point[a], 3, 5, 2) + LogPdf.Normal(point[b], 0, 1),
            _ => LogPdf.Exponential(point[a], 4) + LogPdf.HalfNormal(point[b] - 1, 2),
        })));
    }

    private static void AssertEvidence(double exact, DensityFit fit)
    {
        Near.Within(exact, fit.LogEvidence.Value, Math.Min(0.1, 3 * fit.LogEvidence.Se));
        Assert.Empty(fit.Warnings);
    }
}
