using MathNet.Numerics.Distributions;

namespace Sbs.Properties;

public class DensityModelTests
{
    private static readonly ScalarParameter Rate = Parameter.Positive("rate");

    /// <summary>A Poisson count of 7 under an Exponential(1) prior: the evidence is 2⁻⁸ and the posterior Gamma(8, 2).</summary>
    private static readonly DensityModel Counts = new([Rate], point => LogPdf.Exponential(point[Rate], 1) + LogPdf.Poisson(7, point[Rate]));

    [Theory]
    [InlineData("point", true)]
    [InlineData("point", false)]
    [InlineData("student", false)]
    [InlineData("prior", false)]
    [InlineData("prior", true)]
    [InlineData("draws", false)]
    [InlineData("mixture", true)]
    [InlineData("unconstrained", false)]
    public void EveryKindOfStartReachesThePosterior(string kind, bool refine)
    {
        var prior = DensityStart.From(random => [Rate.At(-Math.Log(random.Uniform()))], point => LogPdf.Exponential(point[Rate], 1));
        var start = kind switch
        {
            "point" => DensityStart.Around([Rate.At(7)], [Rate.At(2.6)]),
            "student" => DensityStart.Around([Rate.At(7)], [Rate.At(1)], degreesOfFreedom: 4),
            "prior" => prior,
            "draws" => DensityStart.FromDraws(Table.Of(Column.Of("rate", Spans.Tabulate(50, index => 2 + (0.1 * index)))).OrThrow()),
            "mixture" => DensityStart.Mixture((1, prior), (3, DensityStart.Around([Rate.At(4)], [Rate.At(1)]))),
            _ => DensityStart.Unconstrained(Toys.Normal(1)),
        };
        var fit = Toys.Fit(Counts with { GivenStart = start, Refine = refine });
        Near.WithinErrors(-8 * Math.Log(2), fit.LogEvidence);
        Near.WithinErrors(4, new(fit["rate"].Mean, fit["rate"].Mcse));
    }

    [Fact]
    public void AGradientIsCheckedThroughEveryConstraintAndThenUsed()
    {
        var (simplex, ordered, bounded) = (Parameter.Simplex("s", 3), Parameter.Ordered("o", 2), Parameter.Bounded("b", 0, 1));
        int calls = 0;
        DensityModel With(double slip) => new([simplex, ordered, bounded, Rate], point => Counts.LogDensity(point)
            + LogPdf.Dirichlet(point[simplex], [2, 2, 2])
            + LogPdf.Normal(point[ordered], 0, 1) + Math.Log(2)
            + LogPdf.Beta(point[bounded], 3, 1))
        {
            Gradient = (point, gradient) =>
            {
                Interlocked.Increment(ref calls);
                (gradient[Rate], gradient[bounded]) = ((7 / point[Rate]) - 2, slip / point[bounded]);
                (gradient[ordered][0], gradient[ordered][1]) = (-point[ordered][0], -point[ordered][1]);
                for (int index = 0; index < 3; index++)
                {
                    gradient[simplex][index] = 1 / point[simplex][index];
                }
            },
        };
        Assert.Contains("gradient is wrong for 'b'", Sampler.Fit(With(3), Toys.Seeded).InputProblem());
        Near.WithinErrors(-8 * Math.Log(2), Toys.Fit(With(2)).LogEvidence);
        calls = 0;
        var poor = DensityStart.Unconstrained(Toys.Normal(0, 3, dimension: 6));
        var fit = Toys.Fit(With(2) with { GivenStart = poor, Refine = false }, Toys.Seeded with { Particles = 100 });
        Near.WithinErrors(-8 * Math.Log(2), fit.LogEvidence);
        Assert.True(calls > 1000);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        var twice = Counts with { Parameters = [Rate, Parameter.Real("rate")] };
        var outside = Counts with { GivenStart = DensityStart.Around([Rate.At(-1)], [Rate.At(1)]) };
        var partlyNaN = Counts with { LogDensity = point => point[Rate] > 6 ? double.NaN : Counts.LogDensity(point) };
        var improper = Counts with { Parameters = [Rate, Parameter.Real("unused")] };
        Assert.Contains("Two parameters are named 'rate'", Sampler.Fit(twice).InputProblem());
        Assert.Contains("breaks the constraint on 'rate'", Sampler.Fit(outside).InputProblem());
        Assert.Contains("it is NaN at rate = 1", Sampler.Fit(Counts with { LogDensity = _ => double.NaN }).SamplerProblem());
        Assert.Contains("NaN at rate = ", Sampler.Fit(partlyNaN, Toys.Seeded).SamplerProblem());
        Assert.Contains("Did you mean 'rate'?", Sampler.Fit(Counts with { LogDensity = point => point["rte"] }).SamplerProblem());
        Assert.Contains("'unused', so the posterior is improper", Sampler.Fit(improper, Toys.Seeded).SamplerProblem());
    }

    [Fact]
    public void LogDensitiesAgreeWithMathNetAndAllocateNothing()
    {
        static double Ours(int which) => which switch
        {
            0 => LogPdf.Normal(0.3, 1, 2),
            1 => LogPdf.HalfNormal(0.3, 2),
            2 => LogPdf.LogNormal(0.3, 1, 2),
            3 => LogPdf.HalfCauchy(0.3, 2),
            4 => LogPdf.StudentT(0.3, 5, 1, 2),
            5 => LogPdf.Gamma(0.3, 3, 2),
            6 => LogPdf.InverseGamma(0.3, 3, 2),
            7 => LogPdf.Beta(0.3, 3, 2),
            8 => LogPdf.Binomial(3, 10, 0.2),
            9 => LogPdf.Poisson(3, 2),
            10 => LogPdf.BernoulliLogit(false, 2),
            _ => LogPdf.Mix(0.3, -1, -2),
        };
        double[] expected =
        [
            Normal.PDF(1, 2, 0.3),
            2 * Normal.PDF(0, 2, 0.3),
            LogNormal.PDF(1, 2, 0.3),
            2 * Cauchy.PDF(0, 2, 0.3),
            MathNet.Numerics.Distributions.StudentT.PDF(1, 2, 5, 0.3),
            Gamma.PDF(3, 2, 0.3),
            InverseGamma.PDF(3, 2, 0.3),
            Beta.PDF(3, 2, 0.3),
            Binomial.PMF(0.2, 10, 3),
            Poisson.PMF(2, 3),
            1 / (1 + Math.Exp(2)),
            (0.3 * Math.Exp(-1)) + (0.7 * Math.Exp(-2)),
        ];
        Assert.All(Enumerable.Range(0, expected.Length), which =>
        {
            Assert.Equal(Math.Log(expected[which]), Ours(which), 1e-10);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Ours(which);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        });
        Assert.Equal(double.NegativeInfinity, LogPdf.Dirichlet([0.5, 0.7], [1, 1]));
    }
}
