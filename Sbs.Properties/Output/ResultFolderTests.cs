namespace Sbs.Properties;

[Collection(nameof(SmallFits))]
public sealed class ResultFolderTests : IDisposable
{
    private static readonly string[] LogisticFiles = ["draws-stan.csv", "draws.csv", "report.html", "summary.json"];

    private readonly OutputFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheSameResultsMayBeSavedAgainAndOthersMayNot()
    {
        Assert.True(ResultFormats.CheckFree(folder.Path).IsSucc);
        SmallFits.Logistic.Save(folder.Path).OrThrow();
        var again = SmallFits.FitLogistic();
        again.Save(folder.Path).OrThrow();
        Assert.Contains("--overwrite", SmallFits.OtherLogistic.Save(folder.Path).InputProblem());
        Assert.Contains("--overwrite", ResultFormats.CheckFree(folder.Path).InputProblem());
        Assert.Equal(LogisticFiles, folder.Names);
        Assert.Equal(again.ToJson(), folder["summary.json"]);
    }

    [Fact]
    public void OverwritingRemovesTheEarlierRunAndNothingElse()
    {
        SmallFits.Classes.Save(folder.Path, false, ["id", "p"], [["=1", "0.5"]]).OrThrow();
        Assert.Equal("id,p\n'=1,0.5\n", folder["predictions.csv"]);
        Directory.CreateDirectory(folder.PathOf("run"));
        folder["draws-g9.csv"] = folder["pairs.csv"] = folder["tie-probabilities.csv"] = "mine";
        SmallFits.Study.Save(folder.Path, overwrite: true).OrThrow();
        Assert.Equal(
            ["draws-g9.csv", "pairs.csv", "predictions.csv", "report.html", "run", "summary.json", "tie-probabilities.csv"],
            folder.Names);
    }

    [Theory]
    [InlineData("draws.csv", "mine")]
    [InlineData("summary.json", "not JSON")]
    [InlineData("summary.json", "[1]")]
    [InlineData("summary.json", """{ "model": "lca", "models": [{ "groups": 2 }] }""")]
    public void AUsersFileIsReplacedOnlyWhenAsked(string name, string content)
    {
        folder[name] = folder["memberships.csv"] = content;
        Assert.Contains(name, SmallFits.Logistic.Save(folder.Path).InputProblem());
        Assert.Equal(content, folder[name]);
        SmallFits.Logistic.Save(folder.Path, overwrite: true).OrThrow();
        Assert.Equal(content, folder["memberships.csv"]);
    }

    [Fact]
    public void ASaveThatFailsLeavesNoSummaryAndCanBeRepeated()
    {
        Directory.CreateDirectory(folder.PathOf("report.html"));
        Assert.Contains("report.html", SmallFits.Logistic.Save(folder.Path).Failure<Unit, StorageError>().Message);
        Assert.DoesNotContain("summary.json", folder.Names);
        Directory.Delete(folder.PathOf("report.html"));
        SmallFits.Logistic.Save(folder.Path).OrThrow();
        Assert.Equal(LogisticFiles, folder.Names);
    }

    [Fact]
    public void ABadFolderIsAnErrorValue()
    {
        folder["file"] = "";
        Assert.Contains("is a file", SmallFits.Logistic.Save(folder.PathOf("file")).InputProblem());
        Assert.Contains("needs a name", SmallFits.Logistic.Save("").InputProblem());
        SmallFits.Logistic.Save(Path.Combine(folder.PathOf("file"), "below")).Failure<Unit, StorageError>();
    }
}
