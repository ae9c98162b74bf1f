namespace Sbs.Properties;

/// <summary>Runs that version 1.0 stored of files that are now refused, or read otherwise. They are never made again.</summary>
public sealed class FormatOneReadingTests : IDisposable
{
    private readonly FixtureCopy copy = new("format-1-reading");

    public void Dispose() => copy.Dispose();

    [Theory]
    [InlineData("counts", 4, "looks like counts")]
    [InlineData("headings", 10, "headings")]
    [InlineData("weights", 9, "has decimals")]
    [InlineData("cut", 20, "cut off")]
    public void ARunKeepsItsReadingAndIsWarned(string name, int observations, string warning)
    {
        double evidence = Copy(name);
        var merged = copy.Run("merge");
        Assert.Equal(evidence, (double)merged.Json["logEvidence"]!, 1e-9);
        Assert.Equal(observations, (int)merged.Json["observations"]!);
        Samples.AssertMentions(merged.Errors, "keeps the reading of release 1.0.0", warning);
    }

    [Fact]
    public void ItsPredictionsStillSkipAnEmptyRowAndSaySo()
    {
        Copy("predict");
        Samples.AssertMentions(Transcript.Of("merge", copy.Folder).Errors, "skipped 1 empty row");
        Assert.Equal(3, File.ReadAllLines(Path.Combine(copy.Folder, "predictions.csv")).Length);
    }

    [Fact]
    public void AProgramThatReadsTheFileAgainOpensTheRun()
    {
        double evidence = Copy("headings");
        var table = TableFile.Read(copy.InRun("inputs", "data")).OrThrow();
        var options = new FitOptions { Particles = 20, Replicates = 2, Seed = 1, Folder = copy.Folder, Shard = Shard.Merge(1) };
        var fit = Toys.Fit(new LatentClassModel(table) { Groups = 1 }, options);
        Assert.Equal((8, 10), (table.RowCount, fit.Observations.IfNone(0)));
        Assert.Equal(evidence, fit.LogEvidence.Value, 1e-9);
    }

    [Fact]
    public void ItsPriorIsNotCapped()
    {
        var model = new LogisticModel(Toys.Csv(Made.RareLevel(100)), "y") { Edition = Edition.FormatOne };
        Assert.Equal(2.5 / Math.Sqrt(0.01 * 0.99), model.Parts().OrThrow().Prior().Sd[^1], 1e-9);
        Samples.AssertMentions(LogisticData.From(model).OrThrow().Notes[^1], "keeps the prior of release 1.0.0", "'site=z'");
    }

    /// <summary>Copies a fixture's run, and returns the log evidence that it gave.</summary>
    private double Copy(string name) => (double)copy.Of(name)["logEvidence"]!;
}
