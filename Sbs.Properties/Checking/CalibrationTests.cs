using MathNet.Numerics.Distributions;

namespace Sbs.Properties;

public class CalibrationTests
{
    /// <summary>
    /// θ ~ N(0, 1) and y ~ N(θ, 1), so the posterior is N(y/2, 1/2).
    /// A sampler and its exact law are checked side by side.
    /// </summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(0.8, true)]
    public void ASamplerWhoseSdIsAFifthTooSmallIsRejected(double factor, bool rejected)
    {
        var results = Calibration.Check(
            (key, _) =>
            {
                var random = key.Open();
                double truth = random.Normal(), mean = (truth + random.Normal()) / 2, sd = factor * Math.Sqrt(0.5);
                double[] draws = Spans.Tabulate(200, _ => mean + (sd * random.Normal()));
                return (Rank[])[Rank.Among("sampled", draws, truth), new("exact", Normal.CDF(mean, sd, truth))];
            },
            2000,
            new(1)).OrThrow();
        Assert.All(results, result =>
        {
            Assert.Equal(rejected, result.PValue < 0.01);
            Assert.Equal(rejected, result.Coverage().Value < 0.95 - (3 * result.Coverage().Se));
        });
    }

    [Fact]
    public void TiesAreBrokenSoThatADiscreteLawPasses()
    {
        static Rank[] Toss(Key key) => [key.Open().Uniform() < 0.3 ? new("coin", 0, 0.3) : new("coin", 0.3, 0.7)];
        var result = Calibration.Check((key, _) => Toss(key), 2000, new(1)).OrThrow()[0];
        Assert.InRange(result.PValue, 0.01, 1);
    }

    /// <summary>0.409 is the tabulated 5% point of the Kolmogorov–Smirnov distance for ten values.</summary>
    [Fact]
    public void ThePValueAndBandAgreeWithTheTables()
    {
        var result = new CalibrationResult("", Spans.Tabulate(10, index => 0.409 + (0.05 * index)));
        Assert.Equal(0.409, result.Distance, 1e-12);
        Assert.Equal(0.05, result.PValue, 0.003);
        Assert.Equal(0.409, result.Band, 0.003);
    }

    [Theory]
    [InlineData("logistic", "100")]
    [InlineData("lca", "20")]
    [InlineData("network", "20")]
    public void TheCommandChecksEachModel(string model, string datasets)
    {
        var transcript = Transcript.Of("calibrate", model, "--datasets", datasets, "--particles", "60", "--seed", "1", "--json");
        var ours = transcript.Json["results"]!.AsArray()
            .Where(result => result!["name"]!.GetValue<string>().StartsWith("SBS", StringComparison.Ordinal))
            .ToArray();
        Assert.NotEmpty(ours);
        Assert.All(ours, result => Assert.InRange(result!["pValue"]!.GetValue<double>(), 1e-3, 1));
    }

    [Fact]
    public void CancellingAStudyStopsTheFitWithinATrial()
    {
        using var stop = new CancellationTokenSource();
        Fin<IReadOnlyList<Rank>> Trial(Settings settings, Key key, Execution execution)
        {
            stop.Cancel();
            return new LogisticSimulator().Trial(settings, key, execution);
        }

        var outcome = Sampler.Calibrate("cancelled", Trial, 1, Toys.Seeded with { Cancellation = stop.Token });
        Assert.Contains("cancelled", outcome.Failure<CalibrationStudy, UnfinishedError>().Message);
    }
}
