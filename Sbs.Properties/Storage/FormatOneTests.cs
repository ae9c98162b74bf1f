using System.Text.Json.Nodes;

namespace Sbs.Properties;

/// <summary>Runs that version 1.0 stored. They are never made again: a change that fails here needs a migration.</summary>
public sealed class FormatOneTests : IDisposable
{
    private const string Format = "format-1";

    private static readonly ScalarParameter X = Parameter.Real("x");
    private static readonly ScalarParameter Rate = Parameter.Positive("rate");
    private static readonly VectorParameter Shares = Parameter.Simplex("shares", 3);

    private readonly FixtureCopy copy = new(Format);

    public static TheoryData<string, double> FinishedCommands => Cases(except: "half-finished");

    public static TheoryData<string, double> AllCommands => Cases(except: "calibration");

    /// <summary>The model of the fixture <c>density-defaults</c>.</summary>
    private static DensityModel TwoModes =>
        new([X], point => LogPdf.Cauchy(point[X], 4, 1) + LogPdf.Cauchy(point[X], -3, 0.5) + LogPdf.Normal(point[X], 0, 10));

    /// <summary>The model of the fixture <c>density</c>.</summary>
    private static DensityModel Density => new([Rate, Shares], point =>
        LogPdf.Gamma(point[Rate], 3, 2) + LogPdf.Dirichlet(point[Shares], [2, 3, 4]))
    {
        GivenStart = DensityStart.Around([Rate.At(1.5), Shares.At(0.2, 0.3, 0.5)], [Rate.At(1), Shares.At(0.15, 0.15, 0.15)]),
    };

    public void Dispose() => copy.Dispose();

    [Theory]
    [MemberData(nameof(FinishedCommands))]
    public void ACommandsRunMergesAndResumesToTheSameNumbersAndComputesNoUnit(string name, double rigour)
    {
        var (summary, units) = (copy.Of(name), copy.Units);
        AssertSameNumbers(summary, copy.Run("merge", rigour).Json);
        AssertSameNumbers(summary, copy.Run("resume", rigour).Json);
        Assert.Equal(units, copy.Units);
    }

    [Theory]
    [InlineData("density", 1)]
    [InlineData("density", FixtureCopy.Retuned)]
    [InlineData("density-defaults", 1)]
    [InlineData("density-defaults", FixtureCopy.Retuned)]
    public void AnOwnModelsRunOpens(string name, double rigour)
    {
        var (summary, units) = (copy.Of(name), copy.Units);
        var fit = name == "density"
            ? Toys.Fit(Density, new() { Particles = 50, Replicates = 2, Folder = copy.Folder, Shard = Shard.Merge(1), Rigour = rigour })
            : Toys.Fit(TwoModes, new() { Folder = copy.Folder, Rigour = rigour });
        AssertSameNumbers(summary, JsonNode.Parse(fit.ToJson())!);
        Assert.Equal(units, copy.Units);
    }

    [Theory]
    [MemberData(nameof(AllCommands))]
    public void AnUnfinishedRunResumesAndKeepsItsUnits(string name, double rigour)
    {
        var summary = copy.Of(name);
        File.Delete(copy.Units[^1]);
        Transcript? resumed = null;
        copy.AssertResumes(summary, () => (resumed = copy.Run("resume", rigour)).Json);
        Assert.Equal(resumed!.Result, copy.Run("merge", rigour: 3).Result);
    }

    [Fact]
    public void AHalfFinishedRunDoesNotMerge()
    {
        copy.Of("half-finished");
        Assert.Contains("not finished", copy.Run("merge").Errors);
    }

    [Fact]
    public void ARunThatIsKilledBetweenBatchesGoesOnToItsPrecision()
    {
        copy.Of("extra-replicates");
        Array.ForEach(Spans.Tabulate(16, index => copy.InRun("units", $"model-replicate-{24 + index}.unit")), File.Delete);
        Assert.InRange((double)copy.Run("resume").Json["logEvidenceSe"]!, 0, 0.03);
    }

    [Fact]
    public void ARunWithADamagedManifestIsKnownByItsUnits()
    {
        var summary = copy.Of("rare-level");
        File.WriteAllText(copy.InRun("manifest.json"), "{");
        AssertSameNumbers(summary, copy.Run("merge").Json);
    }

    private static TheoryData<string, double> Cases(string except)
    {
        TheoryData<string, double> cases = [];
        foreach (string name in FixtureCopy.CommandsIn(Format).Where(name => name != except))
        {
            cases.Add(name, 1);
            cases.Add(name, FixtureCopy.Retuned);
        }

        return cases;
    }

    /// <summary>This format has no approximations and no verdicts, so only what its units hold must be the same.</summary>
    private static void AssertSameNumbers(JsonNode expected, JsonNode actual) => FixtureCopy.AssertSame(expected, actual, field => field
        is "models.logEvidence" or "models.logEvidenceSe" or "models.generations" or "models.replicates" or "models.particles"
        or "models.parameters.mean" or "models.parameters.sd" or "averaged.mean" or "averaged.sd" or "averaged.q025"
        or "results.distance" or "results.coverage");
}
