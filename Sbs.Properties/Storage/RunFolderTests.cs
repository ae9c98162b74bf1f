namespace Sbs.Properties;

/// <summary>A run harms nothing that is not its own: no file of the user's, nothing behind a link, and no other run.</summary>
public sealed class RunFolderTests : IDisposable
{
    private static readonly ScalarParameter X = Parameter.Real("x");

    private readonly Workspace workspace = new();
    private readonly string data;

    public RunFolderTests() => data = workspace.Write("rows.csv", "y,x", "0,1", "1,2", "0,3", "1,4", "1,1", "0,2", "1,3", "0,4");

    private string Folder => workspace["out"];

    private FitOptions Options => new() { Seed = 1, Particles = 50, Replicates = 2, Threads = 1, Folder = Folder };

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("run", "mine")]
    [InlineData("run/manifest.json", "mine")]
    [InlineData("run/manifest.json", """{ "format": 1, "samples": [] }""")]
    [InlineData("run/command.json", "{}")]
    [InlineData("run/inputs", "mine")]
    [InlineData("run/inputs/data", "mine")]
    [InlineData("run/units/model-replicate-0.unit", "mine")]
    [InlineData("run/.sbs-lock", "mine")]
    [InlineData("report.html", "mine")]
    public void AUsersFileInTheWayIsRefusedAndNothingIsWritten(string name, string content)
    {
        Snapshot.Plant(Path.Combine(Folder, name), content);
        AssertRefused(Path.GetFileName(name), [], ["--overwrite"], ["--shard", "1/2"]);
    }

    [Fact]
    public void SoItIsFromTheLibrary()
    {
        string mine = Snapshot.Plant(RunFolder.Within(Folder, "manifest.json"));
        Assert.Contains("manifest.json is in the way", Sampler.Fit(Model(), Options with { Overwrite = true }).InputProblem());
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Theory]
    [InlineData("report.html")]
    [InlineData("draws.csv")]
    [InlineData("run/inputs/predict")]
    public void AUsersFileBesideAHalfFinishedRunIsNotOurs(string name)
    {
        Assert.Equal(0, Run("--shard", "1/2").Status);
        Snapshot.Plant(Path.Combine(Folder, name));
        AssertRefused(Path.GetFileName(name), ["--predict", data], ["--predict", data, "--overwrite"]);
        Transcript.Of("resume", Folder);
        Assert.Equal("mine", File.ReadAllText(Path.Combine(Folder, name)));
    }

    [Fact]
    public void AUsersUnitDoesNotVouchForTheirReport()
    {
        Snapshot.Plant(RunFolder.Within(Folder, "x", "y.unit"));
        Snapshot.Plant(Path.Combine(Folder, "report.html"));
        AssertRefused("report.html", [], ["--overwrite"]);
    }

    [Fact]
    public void OverwritingDiscardsTheOldRunAndWhatKilledOnesLeftAndNothingElse()
    {
        Assert.Equal(0, Run("--seed", "1", "--replicates", "3").Status);
        string[] names = ["x/y.partial", "x/y.unit", "y.unit", "units/y.partial", "units/y.unit", "inputs/notes", "../y.partial"];
        string[] mine = Array.ConvertAll(names, name => Snapshot.Plant(RunFolder.Within(Folder, name)));
        string[] ours = [.. ((string[])["units/a.unit", "../draws.csv"]).Select(name =>
            Snapshot.Plant(TemporaryFile.NameBeside(RunFolder.Within(Folder, name))))];
        Array.ForEach([.. mine, .. ours], path => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-2)));
        Assert.Equal(0, Run("--seed", "2", "--overwrite").Status);
        Assert.All(mine, path => Assert.Equal("mine", File.ReadAllText(path)));
        Assert.All([.. ours, RunFolder.Within(Folder, "units", "model-replicate-2.unit")], path => Assert.False(File.Exists(path), path));
    }

    [Fact]
    public void AModelThatFailsInItsApproximationDiscardsNothing()
    {
        Sampler.Fit(Model(), Options).OrThrow();
        string[] before = Snapshot.Of(Folder);
        Assert.True(Sampler.Fit(new DensityModel([X], _ => double.NegativeInfinity), Options with { Overwrite = true }).IsFail);
        Assert.Equal(before, Snapshot.Of(Folder));
    }

    [Fact]
    public void NorDoesItStandInTheWayOfTheNext()
    {
        Assert.True(Sampler.Fit(new DensityModel([X], _ => double.NegativeInfinity), Options).IsFail);
        Sampler.Fit(Model(), Options).OrThrow();
    }

    [Fact]
    public void ARunThatReplacesAnotherStoresWhatItWouldInAnEmptyFolder()
    {
        Sampler.Fit(Model(), Options with { Seed = 2, Replicates = 3 }).OrThrow();
        Sampler.Fit(Model(), Options with { Overwrite = true }).OrThrow();
        Sampler.Fit(Model(), Options with { Folder = workspace["empty"] }).OrThrow();
        Assert.Equal(Snapshot.Of(workspace["empty"]), Snapshot.Of(Folder));
    }

    [Fact]
    public void AShardThatItsDeadlineEndsIsNotDoneAndIsTheRunThatResumes()
    {
        Assert.Equal(0, Run("--seed", "1").Status);
        var spent = Options with { Seed = 2, Overwrite = true, Shard = new Shard(1, 2), Deadline = TimeSpan.FromSeconds(1) };
        using StringWriter output = new(), errors = new();
        using var files = new InputFiles(null, Edition.Current);
        var runner = new JobRunner(new(output, errors, default), new(spent with { Spent = () => TimeSpan.FromSeconds(2) }, false));
        var outcome = runner.RunNew(ModelCommand.Fitting(Model()), ["demo"], files);
        Assert.EndsWith($"sbs resume {ShellWord.Quote(Folder)} --shard 1/2", outcome.Failure<Unit, UnfinishedError>().Message);
        Assert.Equal((2, ""), (StoredCommand.Read(Folder).OrThrow().Seed, output.ToString()));
    }

    [Theory]
    [InlineData("manifest.json")]
    [InlineData("command.json")]
    [InlineData("inputs/data")]
    public void ADamagedFileOfOurOwnIsWrittenAgain(string name)
    {
        string first = Run("--seed", "1").Result, path = RunFolder.Within(Folder, name), whole = File.ReadAllText(path);
        File.WriteAllText(path, whole[..20]);
        Assert.Equal((first, whole), (Run("--seed", "1").Result, File.ReadAllText(path)));
    }

    [UnixFact]
    public void NoLinkInAReceivedFolderLeadsOutside()
    {
        Assert.Equal(0, Run("--seed", "1").Status);
        string outside = Directory.CreateDirectory(workspace["outside"]).FullName, target = Path.Combine(outside, "target");
        string[] absent = ["slurm", ".sbs-lock", ".sbs-gate"];
        foreach (string path in Directory.GetFileSystemEntries(RunFolder.Within(Folder), "*", SearchOption.AllDirectories)
            .Concat(absent.Select(name => RunFolder.Within(Folder, name))).Append(RunFolder.Within(Folder)))
        {
            bool exists = Path.Exists(path);
            if (exists)
            {
                Directory.Move(path, target);
            }

            File.CreateSymbolicLink(path, target);
            string[] before = Snapshot.Of(workspace[""]);
            Assert.Contains($"{path} is a symbolic link", Run("--seed", "2", "--overwrite").Errors);
            Assert.Contains($"{path} is a symbolic link", Transcript.Of("resume", Folder).Errors);
            Assert.Contains($"{path} is a symbolic link", Sampler.Fit(Model(), Options with { Overwrite = true }).InputProblem());
            Assert.Equal(before, Snapshot.Of(workspace[""]));
            File.Delete(path);
            if (exists)
            {
                Directory.Move(target, path);
            }
        }
    }

    [UnixFact]
    public void TheFolderItselfMayBeALinkAndAUsersLinkInItIsLeftAlone()
    {
        Directory.CreateSymbolicLink(Folder, Directory.CreateDirectory(workspace["real"]).FullName);
        Assert.Equal(0, Run("--seed", "1").Status);
        string backup = Directory.CreateDirectory(workspace["backup"]).FullName;
        File.Copy(RunFolder.Within(Folder, "units", "model-replicate-0.unit"), Path.Combine(backup, "kept.unit"));
        Directory.CreateSymbolicLink(RunFolder.Within(Folder, "backup"), backup);
        Assert.Equal(2, (int)Run("--seed", "2", "--overwrite").Json["seed"]!);
        Assert.True(File.Exists(workspace["real", "summary.json"]) && File.Exists(Path.Combine(backup, "kept.unit")));
    }

    [Fact]
    public void WhileARunWorksAnotherIsRefusedAndItsOwnShardsAreNot()
    {
        var (model, others) = (Model(), new List<string>());
        string Outcome(FitOptions options) => Sampler.Fit(model, options).Match(_ => "a fit", error => error.Message);
        void Meanwhile()
        {
            if (others.Count == 0 && File.Exists(RunFolder.Within(Folder, "manifest.json")))
            {
                others.AddRange(Elsewhere.Run<string[]>(() =>
                [
                    Outcome(Options with { Seed = 2 }),
                    Outcome(Options with { Seed = 2, Overwrite = true }),
                    Run("--overwrite").Errors,
                    Outcome(Options with { Shard = new Shard(2, 2) }),
                ]));
            }
        }

        Sampler.Fit(Model(Meanwhile), Options with { Shard = new Shard(1, 2) });
        Assert.All(others[..3], message => Assert.Contains("in use by a run with other inputs", message));
        Assert.Equal("Units are missing from these shards: 1/2.", others[3]);
        Assert.Equal("a fit", Outcome(Options with { Shard = Shard.Merge(2) }));
        Assert.Equal("a fit", Outcome(Options with { Seed = 2, Overwrite = true }));
        Assert.DoesNotContain(Snapshot.Of(Folder), line => line.Contains(".sbs-", StringComparison.Ordinal));
    }

    [Fact]
    public void OfTwoRunsThatBothFoundTheFolderEmptyTheSecondIsRefused()
    {
        using RunFolder first = new(Folder, new(), Options, 0), second = new(Folder, new(), Options with { Seed = 2 }, 0);
        Assert.Null(first.Load("a"));
        Assert.Contains("in use", Assert.Throws<SbsException>(() => second.Load("a")).Message);
    }

    [Fact]
    public void OnlyOneCommandAtATimeWorksTowardsTheResults()
    {
        using (ResultFolder.Reserve(Folder))
        {
            Assert.Contains("in use by another run", Elsewhere.Run(() => Run("--overwrite")).Errors);
            Assert.Equal(0, Elsewhere.Run(() => Run("--shard", "1/1")).Status);
            Assert.Contains("in use by another run", Elsewhere.Run(() => Transcript.Of("merge", Folder)).Errors);
        }

        Assert.Equal(0, Transcript.Of("merge", Folder).Status);
    }

    [Fact]
    public void BadInputLeavesNoFolder()
    {
        Assert.Equal(2, Transcript.Of("logistic", data, "--response", "typo", "--out", workspace["new", "out"]).Status);
        Assert.False(Path.Exists(workspace["new"]));
    }

    /// <summary>Permissions do not bind root, so <c>.ci/full-disk</c> also opens a run on a read-only file system.</summary>
    [UnixFact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void AFinishedRunOpensInAReadOnlyFolder()
    {
        var first = Sampler.Fit(Model(), Options).OrThrow();
        string[] before = Snapshot.Of(Folder), folders = [Folder, .. Directory.GetDirectories(Folder, "*", SearchOption.AllDirectories)];
        const UnixFileMode ReadOnly = UnixFileMode.UserRead | UnixFileMode.UserExecute;
        Array.ForEach(folders, path => File.SetUnixFileMode(path, ReadOnly));
        var again = Sampler.Fit(Model(), Options);
        Array.ForEach(folders, path => File.SetUnixFileMode(path, ReadOnly | UnixFileMode.UserWrite));
        Assert.Equal(first["x"], again.OrThrow()["x"]);
        Assert.Equal(before, Snapshot.Of(Folder));
    }

    private static DensityModel Model(Action? watch = null) => new([X], point =>
    {
        watch?.Invoke();
        return LogPdf.Normal(point[X], 0, 2);
    });

    private void AssertRefused(string name, params string[][] ways)
    {
        string[] before = Snapshot.Of(Folder);
        foreach (var refusal in ways.Select(Run))
        {
            Assert.Equal((2, ""), (refusal.Status, refusal.Output));
            Assert.Contains(name, refusal.Errors);
            Assert.Equal(before, Snapshot.Of(Folder));
        }
    }

    private Transcript Run(params string[] more) => Transcript.Of(
    [
        "logistic", data, "--response", "y", "--start", "vb", "--particles", "50", "--threads", "1", "--json", "--out", Folder,
        .. more.Contains("--replicates") ? more : [.. more, "--replicates", "2"],
    ]);
}
