namespace Sbs.Properties;

[Collection(nameof(SmallFits))]
public sealed class ResultFolderTests : IDisposable
{
    private static readonly string[] LogisticFiles = ["draws-stan.csv", "draws.csv", "report.html", "summary.json"];

    private readonly OutputFolder folder = new();

    private string[] Visible => [.. folder.Names.Where(name => name != SavedFiles.ListName)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheSameResultsMayBeSavedAgainAndOthersMayNot()
    {
        SmallFits.Logistic.Save(folder.Path).OrThrow();
        var again = SmallFits.FitLogistic();
        again.Save(folder.Path).OrThrow();
        Assert.Contains("{ Overwrite = true }", SmallFits.OtherLogistic.Save(folder.Path).InputProblem());
        Assert.Equal(LogisticFiles, Visible);
        Assert.Equal(again.ToJson(), folder["summary.json"]);
    }

    [Fact]
    public void OverwritingRemovesTheEarlierRunAndNothingElse()
    {
        SmallFits.Classes.Save(folder.Path, false, new Sheet("predictions.csv", ["id", "p"], () => [new(["=1", "0.5"], [])])).OrThrow();
        Assert.Equal("id,p\n'=1,0.5\n", folder["predictions.csv"]);
        Directory.CreateDirectory(folder.PathOf("run"));
        folder["draws-g9.csv"] = folder["pairs.csv"] = folder["tie-probabilities.csv"] = "mine";
        SmallFits.Study.Save(folder.Path, overwrite: true).OrThrow();
        Assert.Equal(
            ["draws-g9.csv", "pairs.csv", "predictions.csv", "report.html", "run", "summary.json", "tie-probabilities.csv"],
            Visible);
    }

    [Theory]
    [InlineData("draws.csv", "mine")]
    [InlineData("summary.json", "not JSON")]
    [InlineData("summary.json", "[1]")]
    [InlineData("summary.json", """{ "model": "lca", "models": [{ "groups": 2 }] }""")]
    [InlineData("summary.json", """{ "format": 1, "seed": 1, "model": "lca", "models": [{ "groups": 2 }] }""")]
    [InlineData("report.html", "")]
    [InlineData(SavedFiles.ListName, "mine")]
    [InlineData(SavedFiles.ListName, """{ "format": 2, "files": [{ "name": "../outside", "sha256": "" }] }""")]
    [InlineData(".sbs-lock", "mine")]
    public void AUsersFileIsNeverReplaced(string name, string content)
    {
        folder[name] = folder["memberships.csv"] = content;
        string[] before = Snapshot.Of(folder.Path);
        Assert.All([false, true], overwrite => Assert.Contains(name, SmallFits.Logistic.Save(folder.Path, overwrite).InputProblem()));
        Assert.Equal(before, Snapshot.Of(folder.Path));
    }

    [Fact]
    public void AResultThatWasEditedIsTheUsers()
    {
        Save("first", "a.csv", "b.csv").OrThrow();
        folder["a.csv"] += " with my notes";
        Assert.Contains("'a.csv'", Save("second", "a.csv").InputProblem());
        Save("second", "c.csv").OrThrow();
        Assert.Equal(["a.csv", "c.csv", "summary.json"], Visible);
        Assert.Equal("first a.csv with my notes", folder["a.csv"]);
    }

    [Fact]
    public void TheFilesOfAModelThatNobodyKnowsAreSavedRecognisedAndRemoved()
    {
        Save("first", "effects.csv", "loo.csv").OrThrow();
        Assert.Contains("other results", ResultFolder.Save(folder.Path, false, "second", Files("second", "loo.csv")).InputProblem());
        Save("second", "loo.csv").OrThrow();
        Assert.Equal(["loo.csv", "summary.json"], Visible);
        Assert.Equal("second loo.csv", folder["loo.csv"]);
    }

    [UnixTheory]
    [InlineData("draws.csv")]
    [InlineData("summary.json")]
    [InlineData(SavedFiles.ListName)]
    [InlineData(".sbs-lock")]
    public void ALinkIsNeitherFollowedNorReplaced(string name)
    {
        using var outside = new OutputFolder();
        Save("first", "draws.csv").OrThrow();
        if (File.Exists(folder.PathOf(name)))
        {
            File.Move(folder.PathOf(name), outside.PathOf(name));
        }

        File.CreateSymbolicLink(folder.PathOf(name), outside.PathOf(name));
        string[] before = [.. Snapshot.Of(folder.Path), .. Snapshot.Of(outside.Path)];
        Assert.Contains(name, Save("second", "draws.csv").InputProblem());
        Assert.Equal(before, (string[])[.. Snapshot.Of(folder.Path), .. Snapshot.Of(outside.Path)]);
    }

    [Fact]
    public void AWriteThatFailsLeavesTheOldResultsWhole()
    {
        Save("first", "a.csv", "b.csv").OrThrow();
        string[] before = Snapshot.Of(folder.Path);
        ResultFile[] files = [.. Files("second", "a.csv"), new("b.csv", _ => throw new IOException("No space left on device"))];
        Assert.Contains("b.csv: No space", ResultFolder.Save(folder.Path, true, "second", files).Failure<Unit, StorageError>().Message);
        Assert.Equal(before, Snapshot.Of(folder.Path));
    }

    /// <summary>Three files step aside and three come in, so the first of these fails among the old and the second among the new.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void AFileThatCannotBeReplacedIsTriedAgainAndThenTheOldResultsAreWhole(int stuckMove)
    {
        Save("first", "a.csv", "b.csv").OrThrow();
        string[] before = Snapshot.Of(folder.Path);
        var tried = new List<string>();
        void Move(string from, string to)
        {
            tried.Add(from);
            File.Move(from == tried.ElementAtOrDefault(stuckMove) ? throw new IOException("It is open in another program") : from, to);
        }

        var outcome = ResultFolder.Save(folder.Path, true, "second", Files("second", "a.csv", "c.csv"), Move);
        Assert.Contains("open in another program", outcome.Failure<Unit, StorageError>().Message);
        Assert.True(tried.Count(path => path == tried[stuckMove]) > 2);
        Assert.Equal(before, Snapshot.Of(folder.Path));
    }

    [Fact]
    public void AFileThatIsSoonClosedIsReplaced()
    {
        Save("first", "a.csv").OrThrow();
        int tries = 0;
        void Move(string from, string to) => File.Move(tries++ < 2 ? throw new UnauthorizedAccessException() : from, to);
        ResultFolder.Save(folder.Path, true, "second", Files("second", "a.csv"), Move).OrThrow();
        Assert.Equal(("second", "second a.csv"), (folder["summary.json"], folder["a.csv"]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void ASaveThatDiesHalfWayLeavesNoSummaryAndCanBeRepeated(int moves)
    {
        Save("first", "a.csv", "b.csv").OrThrow();
        void Move(string from, string to) => File.Move(moves-- == 0 ? throw new InvalidOperationException("Killed") : from, to);
        var files = Files("second", "a.csv", "c.csv");
        Assert.Contains("Killed", ResultFolder.Save(folder.Path, true, "second", files, Move).SamplerProblem());
        Assert.DoesNotContain("summary.json", Visible);
        ResultFolder.Save(folder.Path, false, "second", files).OrThrow();
        Assert.Equal(["a.csv", "c.csv", "summary.json"], Visible.Where(name => !name.EndsWith(".partial", StringComparison.Ordinal)));
    }

    [Fact]
    public void AFileThatTheUserMakesDuringTheSaveIsKept()
    {
        var outcome = ResultFolder.Save(folder.Path, true, "first", [new("a.csv", _ => folder["a.csv"] = "mine")]);
        Assert.Contains("a.csv", outcome.Failure<Unit, StorageError>().Message);
        Assert.Equal(["a.csv"], Visible);
        Assert.Equal("mine", folder["a.csv"]);
    }

    [Fact]
    public void TwoSavesAtOnceCannotMix()
    {
        Fin<Unit> second = default;
        void SaveMeanwhile(TextWriter _) => Elsewhere.Run(() => second = Save("second", "a.csv"));
        ResultFolder.Save(folder.Path, true, "first", [new("a.csv", SaveMeanwhile)]).OrThrow();
        Assert.Contains("in use", second.InputProblem());
        Assert.Equal("first", folder["summary.json"]);
    }

    [Theory]
    [InlineData("summary.json")]
    [InlineData("summary.json.pending")]
    [InlineData(null)]
    public void ResultsOfTheFirstReleaseAreKnownWithoutAList(string? summary)
    {
        PlantFormatOne(summary);
        folder["memberships-g2.csv"] = folder["draws-g3.csv"] = "mine";
        Assert.Contains("other results", SmallFits.Logistic.Save(folder.Path).InputProblem());
        SmallFits.Study.Save(folder.Path, overwrite: true).OrThrow();
        Assert.Equal(["draws-g3.csv", "memberships-g2.csv", "report.html", "summary.json"], Visible);
    }

    [Fact]
    public void ResultsOfTheFirstReleaseMayBeSavedAgainWithMoreFields()
    {
        PlantFormatOne("summary.json");
        string later = folder["summary.json"].Replace("\"1.0.0\"", "\"9.0.0\", \"more\": 1", StringComparison.Ordinal);
        ResultFolder.Save(folder.Path, false, later, Files("later", "draws.csv")).OrThrow();
        Assert.Equal("later draws.csv", folder["draws.csv"]);
    }

    [Fact]
    public void AnEditedSummaryIsNotTakenForOneOfTheFirstRelease()
    {
        SmallFits.Logistic.Save(folder.Path).OrThrow();
        folder["summary.json"] += "\n";
        Assert.Contains("'summary.json', which Sbs did not write", SmallFits.Logistic.Save(folder.Path, overwrite: true).InputProblem());
    }

    [Fact]
    public void ABadFolderIsAnErrorValue()
    {
        folder["file"] = "";
        Assert.Contains("is a file", SmallFits.Logistic.Save(folder.PathOf("file")).InputProblem());
        Assert.Contains("needs a name", SmallFits.Logistic.Save("").InputProblem());
        SmallFits.Logistic.Save(Path.Combine(folder.PathOf("file"), "below")).Failure<Unit, StorageError>();
    }

    private static ResultFile[] Files(string summary, params string[] names) =>
        Array.ConvertAll(names, name => new ResultFile(name, writer => writer.Write($"{summary} {name}")));

    private Fin<Unit> Save(string summary, params string[] names) => ResultFolder.Save(folder.Path, true, summary, Files(summary, names));

    /// <summary>A network's results for one and two groups, each file as release 1.0.0 began it.</summary>
    private void PlantFormatOne(string? summary)
    {
        if (summary is not null)
        {
            folder[summary] = File.ReadAllText(Path.Combine(Checkout.Root, "Sbs.Properties/Fixtures/format-1/network/summary.json"));
        }

        folder["tie-probabilities.csv"] = "from,to,observed,tie_probability,co_membership\n";
        folder["report.html"] = """
            <!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            """;
        foreach (string suffix in (string[])["", "-g1", "-g2"])
        {
            folder[$"draws{suffix}.csv"] = "\"alpha[1,1]\",pi[1],.log_weight\n";
            folder[$"draws-stan{suffix}.csv"] = "# Equally weighted draws in random order, from Sbs 1.0.0\n";
            folder[$"memberships{suffix}.csv"] = "id,group,p1\n";
        }
    }
}
