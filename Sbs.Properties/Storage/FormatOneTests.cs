using System.Text.Json.Nodes;

namespace Sbs.Properties;

/// <summary>Runs that version 1.0 stored. They are never made again: a change that fails here needs a migration.</summary>
public sealed class FormatOneTests : IDisposable
{
    private static readonly ScalarParameter Rate = Parameter.Positive("rate");
    private static readonly VectorParameter Shares = Parameter.Simplex("shares", 3);

    private readonly Workspace workspace = new();

    /// <summary>The model of the fixture <c>density</c>.</summary>
    private static DensityModel Density => new([Rate, Shares], point =>
        LogPdf.Gamma(point[Rate], 3, 2) + LogPdf.Dirichlet(point[Shares], [2, 3, 4]))
    {
        GivenStart = DensityStart.Around([Rate.At(1.5), Shares.At(0.2, 0.3, 0.5)], [Rate.At(1), Shares.At(0.15, 0.15, 0.15)]),
    };

    private string Folder => workspace["out"];

    private string[] Units => [.. Directory.GetFiles(RunFolder.Within(Folder, "units")).Order(StringComparer.Ordinal)];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("logistic")]
    [InlineData("defaults")]
    [InlineData("lca")]
    [InlineData("network")]
    [InlineData("calibration")]
    public void ACommandsRunMergesToTheSameNumbersAndComputesNoUnit(string name)
    {
        var (summary, units) = (Copy(name), Units);
        AssertSameNumbers(summary, Transcript.Of("merge", Folder, "--json").Json);
        Assert.Equal(units, Units);
    }

    [Fact]
    public void AnOwnModelsRunOpens()
    {
        var (summary, units) = (Copy("density"), Units);
        var fit = Toys.Fit(Density, new() { Particles = 50, Replicates = 2, Folder = Folder, Shard = Shard.Merge(1) });
        AssertSameNumbers(summary, JsonNode.Parse(fit.ToJson())!);
        Assert.Equal(units, Units);
    }

    [Theory]
    [InlineData("defaults")]
    [InlineData("lca")]
    [InlineData("network")]
    public void AnUnfinishedRunResumesAndKeepsItsUnits(string name)
    {
        var before = Copy(name)["models"]!.AsArray()[^1]!;
        File.Delete(Units[^1]);
        var kept = Units.ToDictionary(path => path, File.ReadAllBytes);

        var after = Transcript.Of("resume", Folder, "--json").Json["models"]!.AsArray()[^1]!;
        var resumed = new Estimate((double)after["logEvidence"]!, (double)after["logEvidenceSe"]!);
        Near.Matches((double)before["logEvidence"]!, resumed, (double)before["logEvidenceSe"]!);
        Assert.All(kept, unit => Assert.Equal(unit.Value, File.ReadAllBytes(unit.Key)));
    }

    private static void AssertSameNumbers(JsonNode expected, JsonNode actual)
    {
        static double[] Numbers(JsonNode summary) =>
        [
            .. Fields(summary["models"], "logEvidence", "logEvidenceSe", "generations", "replicates", "particles"),
            .. Fields(summary["averaged"], "mean", "sd"),
            .. Fields(summary["results"], "distance", "coverage"),
        ];
        static IEnumerable<double> Fields(JsonNode? list, params string[] names) =>
            list?.AsArray().SelectMany(one => names.Select(name => (double)one![name]!)) ?? [];

        Assert.NotEmpty(Numbers(expected));
        Assert.Equal(Numbers(expected), Numbers(actual), (left, right) => Math.Abs(left - right) < 1e-9);
    }

    /// <summary>Copies a fixture's run, and returns the summary that it gave.</summary>
    private JsonNode Copy(string name)
    {
        string fixture = Path.Combine(Checkout.Root, "Sbs.Properties", "Fixtures", "format-1", name);
        foreach (string file in Directory.GetFiles(RunFolder.Within(fixture), "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(Folder, Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return JsonNode.Parse(File.ReadAllText(Path.Combine(fixture, "summary.json")))!;
    }
}
