namespace Sbs.Properties;

/// <summary>Progress, cancellation and the deadline, in each stage of each model.</summary>
public sealed class LongFitTests : IDisposable
{
    private static readonly ScalarParameter X = Parameter.Real("x");
    private static readonly DensityModel Own = new([X], point => LogPdf.Cauchy(point[X], 1, 1) + LogPdf.Normal(point[X], 0, 2));
    private static readonly NetworkModel Club = Demos.KarateClub() with { Groups = new(1, 3) };

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("logistic", "approximating", "pilot runs", "bridging")]
    [InlineData("own", "approximating", "bridging")]
    [InlineData("lca", "g = 2: approximating", "g = 2: pilot runs", "g = 2: refitting the start", "g = 2: bridging")]
    [InlineData("network", "searching for groups", "g = 2: pilot runs", "g = 3: bridging")]
    public void EachStageIsReportedAndCanBeCancelled(string model, params string[] stages)
    {
        List<RunProgress> heard = [];
        Assert.True(Fit(model, Toys.Quick with { Progress = heard.Add }).IsSucc);
        Assert.Equal(stages, heard.Select(progress => progress.Stage).Distinct().Intersect(stages));
        Assert.Contains(heard, progress => progress.Stage == stages[^1] && progress.Fraction == 1);
        Assert.All(stages, stage =>
        {
            using var stop = new CancellationTokenSource();
            heard.Clear();
            void Hear(RunProgress progress)
            {
                heard.Add(progress);
                (progress.Stage == stage ? stop : null)?.Cancel();
            }

            Fit(model, Toys.Quick with { Progress = Hear, Cancellation = stop.Token, Threads = 1 }).Failure<Fit, UnfinishedError>();
            Assert.Equal(stage, heard[^1].Stage);
        });
    }

    [Theory]
    [InlineData("logistic")]
    [InlineData("own")]
    [InlineData("lca")]
    [InlineData("network")]
    public void AFinishedRunOpensWithItsApproximationAndFitsNothing(string model)
    {
        var options = Toys.Quick with { Folder = workspace["out"] };
        string Timeless(Fit fit) => (fit with { Elapsed = default }).ToJson();
        string first = Timeless(Fit(model, options).OrThrow());
        List<string> stages = [];
        Assert.Equal(first, Timeless(Fit(model, options with { Rigour = 2, Progress = heard => stages.Add(heard.Stage) }).OrThrow()));
        Assert.Equal(["summarising"], stages);
        Assert.Equal(first, Timeless(Fit(model, Toys.Quick).OrThrow()));
    }

    [Fact]
    public void ADeadlineGivesTheGroupsSoFarAndTheSameCallFinishes()
    {
        using var deadline = new CancellationTokenSource();
        var store = new MemoryStore { Saved = name => (name == "g2-replicate-1" ? deadline : null)?.Cancel() };
        NetworkFit Run(Execution execution) => Club.Fit(Toys.Quick.Plain(), new(1), execution).OrThrow();
        var partial = Run(new() { Store = store, Deadline = deadline.Token });
        Assert.True(partial is { Partial: true, Reliable: false, Models: [{ Diagnostics.Replicates: 4 }, { Diagnostics.Replicates: 2 }] });
        Assert.Contains(partial.Warnings, warning => warning.Contains("g = 3 or more"));
        Assert.InRange(partial.Models[^1].Probability.Value, 0.5, 1);
        Assert.DoesNotContain(partial.Warnings, warning => warning.Contains("wider range"));
        Assert.Equal(Run(Execution.Sequential).ToJson(), Run(new() { Store = store }).ToJson());
    }

    [Fact]
    public void TheCommandsDeadlineEndsAnEndlessRun()
    {
        string[] endless = ["demo", "logistic", "--precision", "1e-9", "--deadline", "2", "--json"];
        var cut = Transcript.Of(endless);
        Assert.Contains("deadline came", cut.Errors);
        Assert.True(cut.Status != 0 || (bool)cut.Json["partial"]!);
        Assert.Contains("must be positive", Transcript.Of("demo", "--deadline", "0").Errors);
    }

    [Fact]
    public void ACalibrationStudyEndsWithTheDataSetsSoFar()
    {
        using var deadline = new CancellationTokenSource();
        int trials = 0;
        Fin<IReadOnlyList<Rank>> Trial(Key key, Execution lent)
        {
            (++trials > 3 ? deadline : null)?.Cancel();
            return new Rank[] { new("u", key.Open().Uniform()) };
        }

        var (results, datasets) = Calibration.CheckUntilDeadline(Trial, 10, new(1), new() { Deadline = deadline.Token }).OrThrow();
        Assert.Equal((3, 3), (datasets, results[0].Ranks.Length));
    }

    private static Fin<Fit> Fit(string model, FitOptions options) => model switch
    {
        "logistic" => Sampler.Fit(Demos.Infertility(), options).Map(fit => (Fit)fit),
        "own" => Sampler.Fit(Own, options).Map(fit => (Fit)fit),
        "lca" => Sampler.Fit(Demos.HouseVotes() with { Groups = 2 }, options).Map(fit => (Fit)fit),
        _ => Sampler.Fit(Club, options).Map(fit => (Fit)fit),
    };
}
