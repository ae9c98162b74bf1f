using System.Text.Json.Nodes;

namespace Sbs.Properties;

/// <summary>
/// Runs that version 1.1 stored. They are never made again: a change that fails here needs a migration. To keep them small, the finished
/// ones lack most of their pilots and stages of search, which no finished run may need.
/// </summary>
public sealed class FormatTwoTests : IDisposable
{
    private const string Format = "format-2";

    private readonly FixtureCopy copy = new(Format), earlier = new(Format);

    public static TheoryData<string> Finished => [.. Runs.Where(name => !name.StartsWith("half-", StringComparison.Ordinal))];

    private static IEnumerable<string> Runs => Directory.GetDirectories(FixtureCopy.Original(Format))
        .Where(path => Directory.Exists(RunFolder.Within(path, "units")) || Directory.Exists(RunFolder.Within(path, "approximations")))
        .Select(path => Path.GetFileName(path));

    public void Dispose()
    {
        copy.Dispose();
        earlier.Dispose();
    }

    [Theory]
    [MemberData(nameof(Finished))]
    public void AFinishedRunOpensWholeUnderOtherRulesAndIsLeftAsItWas(string name)
    {
        var (summary, stored) = (copy.Of(name), Snapshot.Of(copy.InRun()));
        FixtureCopy.AssertSame(summary, Resume(name), IsLasting);
        Assert.Equal(stored, Snapshot.Of(copy.InRun()));
    }

    /// <summary>A network that was stopped among its pilots, and a density that was stopped in its search.</summary>
    [Theory]
    [InlineData("half-finished")]
    [InlineData("half-searched")]
    public void AHalfFinishedRunResumes(string name) => copy.AssertResumes(copy.Of(name), () => Resume(name));

    /// <summary>These go on from their stored approximations, of which opening a finished run reads only a part.</summary>
    [Theory]
    [InlineData("logistic")]
    [InlineData("gaussian-mixed")]
    [InlineData("poisson-mixed")]
    [InlineData("negative-binomial-crossed")]
    [InlineData("lca")]
    [InlineData("lca-covariates")]
    [InlineData("network-counts")]
    [InlineData("density")]
    [InlineData("program-effects")]
    public void ARunThatLacksAReplicateResumes(string name)
    {
        var summary = copy.Of(name);
        File.Delete(copy.Units.Last(path => path.EndsWith("-replicate-1.unit", StringComparison.Ordinal)));
        copy.AssertResumes(summary, () => Resume(name));
    }

    [Fact]
    public void AMissingShardIsNamedAndDone()
    {
        var summary = copy.Of("sharded");
        File.Delete(copy.InRun("units", "model-replicate-3.unit"));
        Assert.Contains("shards: 2/2.", copy.Run("merge").Errors);
        copy.AssertResumes(summary, () =>
        {
            Assert.Equal(0, Transcript.Of("resume", copy.Folder, "--shard", "2/2").Status);
            return copy.Run("merge").Json;
        });
    }

    [Fact]
    public void SavedResultsAreComparedAsTheyWere()
    {
        string[] folders = [FixtureCopy.Original(Format, "gaussian"), FixtureCopy.Original(Format, "gaussian-mixed")];
        FixtureCopy.AssertSame(
            FixtureCopy.SummaryIn(FixtureCopy.Original(Format, "comparison")),
            Transcript.Of(["compare", .. folders, "--json"]).Json,
            field => IsLasting(field) && field.Split('.')[^1] is not ("name" or "best" or "against"));
    }

    [Fact]
    public void SavedResultsAreKnownByTheirList()
    {
        var present = new SavedFiles(FixtureCopy.Original(Format, "gaussian")).Present();
        Assert.Equal(["loo.csv", "summary.json"], present.Select(file => file.Name).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void EachFunctionAndLawOfAProgramKeepsItsFingerprint()
    {
        var stored = Manifest.Read(RunFolder.Within(FixtureCopy.Original(Format, "vocabulary"), RunLayout.ManifestName))!;
        Assert.Empty(stored.Differences(Manifest.Of(stored.Seed, FormatTwoModels.Vocabulary().Describe(new()))));
    }

    /// <summary>All but the time, the version, and sentences, which may be reworded.</summary>
    private static bool IsLasting(string field) =>
        field.Split('.')[^1] is not ("seconds" or "version" or "title" or "start" or "priors" or "warnings" or "description" or "label");

    private JsonNode Resume(string name)
    {
        string Earlier()
        {
            earlier.Of("before-update");
            return earlier.Folder;
        }

        return File.Exists(copy.InRun(RunLayout.CommandName))
            ? copy.Run("resume", FixtureCopy.Retuned).Json
            : JsonNode.Parse(FormatTwoModels.Fit(name, new() { Folder = copy.Folder, Rigour = FixtureCopy.Retuned }, Earlier).ToJson())!;
    }
}
