namespace Sbs.Properties;

public sealed class ComparisonTests : IDisposable
{
    private static readonly string[] Lines = Made.Rows("y,x,gappy", 40, (random, row) =>
        $"{Made.Flip(random, row % 2 == 0 ? 0.8 : 0.2)},{row % 2},{(row == 6 ? "NA" : (object)random.Index(9))}");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void TheCommandAndTheLibraryGiveWhatTheFitsImply()
    {
        var options = Toys.Seeded with { Sensitivity = true, Loo = true };
        Fit large = Toys.Fit(new LogisticModel(Toys.Csv(Lines), "y") { Predictors = ["x"], Event = "0" }, options);
        Fit small = Toys.Fit(new RegressionModel(Toys.Csv(Lines), "y ~ 1") { Family = RegressionFamily.Binomial }, options);
        var comparison = ModelComparison.Of((workspace["small"], small), (workspace["large"], large)).OrThrow();
        var (loser, factor) = (comparison.Models[0], ModelChoice.LogBayesFactor(small.LogEvidence, large.LogEvidence));
        Assert.Equal((workspace["large"], factor), (comparison.Best.Name, loser.LogBayesFactor));
        Near.Within(Spans.Logistic(factor.Value), loser.Probability.Value, 1e-12);

        double[] gaps =
            [.. ((LeaveOneOut)small.Loo).Rows.Zip(((LeaveOneOut)large.Loo).Rows, (a, b) => a.LogDensity.Value - b.LogDensity.Value)];
        Near.Within(gaps.Sum(), ((PredictiveScore)loser.ElpdDifference).Value, 1e-9);
        Near.Within(Math.Sqrt(40) * Near.SdOf(gaps), ((PredictiveScore)loser.ElpdDifference).SamplingSe, 1e-9);
        Assert.Equal(
            small.Sensitivity.Zip(large.Sensitivity, (a, b) => ModelChoice.LogBayesFactor(a.LogEvidence, b.LogEvidence)),
            comparison.Sensitivity.Select(point => point.LogBayesFactor));

        small.Save(workspace["small"]).OrThrow();
        large.Save(workspace["large"]).OrThrow();
        var said = Transcript.Of("compare", workspace["small"], workspace["large"], "--out", workspace["both"]);
        Assert.Equal(comparison.ToText().TrimEnd(), said.Output.TrimEnd());
        Assert.Contains("id=\"sensitivity1-1\"", File.ReadAllText(workspace["both", "report.html"]));

        File.AppendAllText(workspace["small", "loo.csv"], "41,42,1,-1,0,0,NA,0,1\n");
        Assert.Contains("loo.csv is missing or was changed", Transcript.Of("compare", workspace["small"], workspace["large"]).Errors);
    }

    [Theory]
    [InlineData("y ~ gappy", 0, "has 39 rows: line 8 of")]
    [InlineData("I(2 * y) ~ x", 0, "explains 'y', and")]
    [InlineData("y ~ x", 3, "has 7 at line 4")]
    public void OtherResponsesOrRowsAreRefusedByName(string formula, int changedLine, string expected)
    {
        string[] changed = [.. Lines.Select((line, index) => index == changedLine && index > 0 ? $"7{line[1..]}" : line)];
        Run("one", Lines, "y ~ x");
        Run("other", changed, formula);
        var refusal = Transcript.Of("compare", workspace["one"], workspace["other"]);
        Assert.Equal((2, ""), (refusal.Status, refusal.Output));
        Assert.Contains(expected, refusal.Errors);

        // Without the stored data, the summaries alone still tell that they differ.
        Directory.Delete(workspace["other", "run"], recursive: true);
        Assert.Contains("not of the same responses and rows", Transcript.Of("compare", workspace["one"], workspace["other"]).Errors);
    }

    [Fact]
    public void RowsThatWereDroppedAreTheSameAsRowsThatWereDeleted()
    {
        Run("one", Lines, "y ~ gappy");
        Run("other", [.. Lines.Where(line => !line.EndsWith("NA", StringComparison.Ordinal))], "y ~ x");
        Assert.True((bool)Transcript.Of("compare", workspace["one"], workspace["other"], "--json").Json["dataChecked"]!);
    }

    [Fact]
    public void ARunsDoubtsArePassedOn()
    {
        Run("one", Lines, "y ~ x");
        Run("few", Lines, "y ~ 1", particles: 10);
        var said = Transcript.Of("compare", workspace["one"], workspace["few"]);
        Assert.Contains("so neither is this comparison", said.Output.ReplaceLineEndings(" "));
        Assert.Contains($"{workspace["few"]}: This result is not reliable: 10 particles", said.Errors);
    }

    [Fact]
    public void RunsOfTheFirstReleaseAreComparedOnTheirStoredData()
    {
        static string Old(string name) => FixtureCopy.Original("format-1", name);
        Run("new", File.ReadAllLines(Path.Combine(Old("logistic"), "run", "inputs", "data")), "y ~ 1");
        var json = Transcript.Of("compare", Old("logistic"), Old("defaults"), workspace["new"], "--json").Json;
        Assert.Equal((true, -8.15933577531765), ((bool)json["dataChecked"]!, (double)json["models"]![0]!["logEvidence"]!));
        Assert.Contains("explains 'a', 'b', 'c'", Transcript.Of("compare", Old("lca"), Old("lca-defaults")).Errors);
        Assert.Contains("explains 'y', and", Transcript.Of("compare", Old("logistic"), Old("network")).Errors);
        Assert.Contains("could not be checked", Transcript.Of("compare", Old("density"), Old("density-defaults")).Errors);
    }

    [Fact]
    public void ADamagedOrLaterSummaryIsNamed()
    {
        Run("one", Lines, "y ~ x");
        string summary = File.ReadAllText(workspace["one", "summary.json"]);
        string withoutError = summary.Replace("\"logEvidenceSe\": ", "\"logEvidenceSe\": null, \"a\": ");
        Directory.CreateDirectory(workspace["bad"]);
        foreach (string text in (string[])["", "[]", summary[..200], withoutError])
        {
            File.WriteAllText(workspace["bad", "summary.json"], text);
            Assert.Contains("summary.json is damaged", Transcript.Of("compare", workspace["one"], workspace["bad"]).Errors);
        }

        File.WriteAllText(workspace["bad", "summary.json"], summary.Replace("\"format\": 1", "\"format\": 2"));
        Assert.Contains("has format 2", Transcript.Of("compare", workspace["one"], workspace["bad"]).Errors);
    }

    private void Run(string name, string[] lines, string formula, int particles = 100) => Assert.Equal(0, Transcript.Of(
        "regress", workspace.Write($"{name}.csv", lines), "--formula", formula, "--family", "poisson", "--seed", "1",
        "--replicates", "4", "--particles", $"{particles}", "--out", workspace[name]).Status);
}
