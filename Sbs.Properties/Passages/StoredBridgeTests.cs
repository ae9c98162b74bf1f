namespace Sbs.Properties;

/// <summary>Bridges are stored, resumed and sharded as a fit is.</summary>
public sealed class StoredBridgeTests : IDisposable
{
    private static readonly string[] Lines =
        Made.Rows("y,x", 70, (random, row) => $"{(row == 40 ? 40 : random.Index(4))},{random.Normal():F2}");
    private static readonly RegressionModel Model = new(Toys.Csv(Lines), "y ~ x") { Family = RegressionFamily.Poisson };
    private static readonly FitOptions Options = new() { Seed = 1, Sensitivity = true, Loo = true };
    private readonly Workspace workspace = new();

    private FitOptions Stored => Options with { Folder = workspace["out"] };

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void ShardsShareTheBridgesAndTheMergeComputesNone()
    {
        string[] line =
            ["regress", workspace.Write("rows.csv", Lines), "--formula", "y ~ x", "--family", "poisson", "--sensitivity", "--loo"];
        string[] seeded = [.. line, "--seed", "1", "--json"];
        Assert.Equal(0, Transcript.Of([.. seeded, "--out", workspace["out"], "--shard", "2/2"]).Status);
        Assert.Contains("shards: 1/2", Transcript.Of("merge", workspace["out"]).Errors);
        Assert.Equal(0, Transcript.Of("resume", workspace["out"], "--shard", "1/2").Status);

        var merged = Transcript.Of("merge", workspace["out"], "--json");
        Assert.Equal(Transcript.Of([.. seeded, "--threads", "1"]).Result, merged.Result);
        Assert.Equal((41, 42), ((int)merged.Json["loo"]!["worstRow"]!, (int)merged.Json["loo"]!["influential"]![0]!["line"]!));
        Assert.Equal(71, File.ReadAllLines(workspace["out", "loo.csv"]).Length);
    }

    [Fact]
    public void AFinishedRunTakesBridgesLaterAndThenOpensWithoutWork()
    {
        Toys.Fit(Model, Stored with { Sensitivity = false, Loo = false });
        List<string> first = [], second = [];
        string extended = Timeless(Toys.Fit(Model, Stored with { Progress = progress => first.Add(progress.Stage) }));
        string opened = Timeless(Toys.Fit(Model, Stored with { Progress = progress => second.Add(progress.Stage) }));
        Assert.Equal((Timeless(Toys.Fit(Model, Options)), extended), (extended, opened));
        Assert.Equal(["summarising", "other priors", "preparing to leave out each row", "leaving out each row"], first.Distinct());
        Assert.Equal(["summarising"], second.Distinct());
    }

    [Fact]
    public void ADeadlineAmongTheRowsKeepsTheFitAndTheRestResumes()
    {
        using var deadline = new CancellationTokenSource();
        var store = new MemoryStore();
        store.Saved = name => (name.Contains("-rows", StringComparison.Ordinal) ? deadline : null)?.Cancel();
        var cut = Model.Fit(Options.Plain(), new(1), new() { Store = store, Deadline = deadline.Token }).OrThrow();
        Assert.Equal((true, 7, true), (cut.Partial, cut.Sensitivity.Count, cut.Loo.IsNone));
        Assert.Contains("before the leave-one-out score was done", cut.Warnings[^1]);
        Assert.Equal(Timeless(Toys.Fit(Model, Options)), Timeless(Model.Fit(Options.Plain(), new(1), new() { Store = store }).OrThrow()));
    }

    [Fact]
    public void AnUpdateIsStoredAndKnowsItsEarlierFit()
    {
        RegressionFit First(int seed) => Toys.Fit(Model with { Data = TableLines.Part(Lines, ..60) }, new() { Seed = seed });
        var (fit, rows) = (First(1), TableLines.Part(Lines, 60..));
        string expected = Timeless(fit.Update(rows, Options.Plain(), new(1)).OrThrow());
        Assert.Equal(expected, Timeless(Sampler.Update(fit, rows, Stored).OrThrow()));
        Assert.Equal(expected, Timeless(Sampler.Update(fit, rows, Stored with { Shard = Shard.Merge(1) }).OrThrow()));
        Assert.Contains("\"start\": \"the earlier fit\"", expected);
        Assert.Contains("earlier evidence", Sampler.Update(First(2), rows, Stored).InputProblem());
    }

    [Fact]
    public void AModelWithoutABridgeRefusesItBeforeAnyWork()
    {
        var model = new RateModel([3, 7]) { OnApproximating = () => Assert.Fail("It began to fit.") };
        Assert.Contains("cannot take { Sensitivity }", Sampler.Fit(model, new() { Sensitivity = true }).InputProblem());
        Assert.Contains("cannot take { Loo }", Sampler.Fit(model, new() { Loo = true }).InputProblem());
        Assert.Contains("a bare bridge", Sampler.Sample(Toys.Bridge(Toys.Normal(), _ => 0), new() { Loo = true }).InputProblem());
        Assert.Contains("can be updated", Sampler.Update(Toys.Fit(new RateModel([3, 7]), Toys.Quick), Model.Data).InputProblem());
    }

    private static string Timeless(Fit fit) => (fit with { Elapsed = default }).ToJson();
}
