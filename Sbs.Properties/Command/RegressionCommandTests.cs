namespace Sbs.Properties;

public sealed class RegressionCommandTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string data;

    public RegressionCommandTests() => data = workspace.Write("panel.csv", Panels.Usual);

    private string Folder => workspace["out"];

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void AResultHasItsTablesFiguresAndFiles()
    {
        string rows = workspace.Write("new.csv", "x,f,g", "0,a,3", "NA,a,3", "0,a,99");
        var run = Regress("y ~ x * f + (x | g)", "--out", Folder, "--predict", rows, "--seed", "1");
        string[] said = ["Gaussian regression on 60", "cor(intercept,x|g)", "approx. mean", "g=10", "10 groups of 6 rows", "half-normal"];
        Assert.All(said, words => Assert.Contains(words, run.Output));
        Assert.All(["NA for 1 row", "new or missing in 1 row"], words => Assert.Contains(words, run.Errors));

        string[] Lines(string name) => File.ReadAllLines(Path.Combine(Folder, name));
        Assert.Equal("row,mean,sd,q025,median,q975,observedQ025,observedQ975,newGroup", Lines("predictions.csv")[0]);
        Assert.Equal(["0", "NA", "1"], Lines("predictions.csv").Skip(1).Select(line => line.Split(',')[^1]));
        Assert.Equal(21, Lines("group-effects.csv").Length);
        Assert.StartsWith("g,1,intercept,6,", Lines("group-effects.csv")[1]);
        Assert.EndsWith("sd(x|g),\"cor(intercept,x|g)\",sigma,.log_weight", Lines("draws.csv")[0]);
        Assert.EndsWith("effect(intercept|g=10),effect(x|g=10)", Lines("draws-effects.csv")[0]);
        string report = File.ReadAllText(Path.Combine(Folder, "report.html"));
        Assert.All(["curves", "levels", "group-curves", "groups-2", "variation"], id => Assert.Contains($"id=\"{id}\"", report));
        Assert.DoesNotContain("NaN", report);
    }

    [Fact]
    public void AFormulaThatTheShellHasSplitIsToldToGoInQuotes() =>
        Assert.Contains("single quotes", Transcript.Of("regress", data, "--formula", "y", "~", "x").Errors);

    [Theory]
    [InlineData("y ~ 0 + (0 + x | g)", "gaussian")]
    [InlineData("y ~ I(x > 0) * I(f == 'a') + log(exposure + x + 3) + factor(year):x", "gaussian")]
    [InlineData("I(wins * hit) | trials(games * hit) ~ year * factor(games > 5) + (1 | f:g)", "binomial")]
    [InlineData("visits ~ exposure + offset(log(exposure))", "negative-binomial")]
    public void AnOddModelHasItsReportAndPredictions(string formula, string family)
    {
        var run = Regress(formula, "--family", family, "--out", Folder, "--predict", data, "--seed", "1", "--replicates", "2");
        Assert.True(run.Status == 0, run.Errors);
        Assert.Matches("id=\"(curves|groups-1)\"", File.ReadAllText(Path.Combine(Folder, "report.html")));
        Assert.All(Directory.GetFiles(Folder), file => Assert.DoesNotMatch(@"\bNaN\b|Infinity|,NA\b", File.ReadAllText(file)));
    }

    [Fact]
    public void NamesStayTextInEveryFile()
    {
        string[] labels = [.. Panels.Usual.Numbers("g").Select(group => $"=<script>{group}")];
        string file = workspace.Write("odd.csv", Panels.Usual.With(Column.Of("@g<b>", labels)));
        Assert.Equal(0, Transcript.Of("regress", file, "--formula", "y ~ x + (1 | `@g<b>`)", "--out", Folder).Status);
        Assert.StartsWith("'@g<b>,'=<script>1,", File.ReadAllLines(Path.Combine(Folder, "group-effects.csv"))[1]);
        Assert.All(["<script>1", "<b>"], tag => Assert.DoesNotContain(tag, File.ReadAllText(Path.Combine(Folder, "report.html"))));
    }

    [Fact]
    public void ShardsMergeAndResumeToTheSameFilesOnAnyThreads()
    {
        string[] line = ["cbind(wins, games - wins) ~ x + (1 | g)", "--family", "binomial", "--seed", "1", "--replicates", "4", "--json"];
        string rows = workspace.Write("new.csv", "x,g", "0,3", "1,99"), whole = workspace["whole"];
        string expected = Regress([.. line, "--predict", rows, "--out", whole, "--threads", "1"]).Result;
        Assert.Equal(0, Regress([.. line, "--predict", rows, "--out", Folder, "--shard", "2/2"]).Status);
        Assert.Contains("formula (stored", Regress(["wins | trials(games) ~ (1 | g)", .. line[1..], "--out", Folder]).Errors);
        Array.ForEach([data, rows], File.Delete);
        Assert.Contains("1/2", Transcript.Of("merge", Folder).Errors);
        Assert.Equal(0, Transcript.Of("resume", Folder, "--shard", "1/2").Status);
        Assert.Equal(expected, Transcript.Of("merge", Folder, "--json", "--threads", "3").Result);
        Assert.All(
            ["group-effects.csv", "predictions.csv", "draws.csv", "draws-effects.csv", "report.html"],
            name => Assert.Equal(File.ReadAllText(Path.Combine(whole, name)), File.ReadAllText(Path.Combine(Folder, name))));
    }

    [Theory]
    [InlineData("wins | trials(games) ~ x")]
    [InlineData("hit ~ x")]
    [InlineData("y ~ x + id + (1 | g)")]
    [InlineData("y ~ x + gappy")]
    [InlineData("y ~ log(abs(year - 2001) + abs(g - 1))")]
    [InlineData("y ~ factor(coded)")]
    [InlineData("refused ~ x + (1 | g)", "--family", "poisson")]
    [InlineData("I(visits^2) ~ 1", "--family", "poisson")]
    public void EachRemedyWorksWhenTyped(params string[] line)
    {
        double[] visits = Panels.Usual.Numbers("visits");
        var table = Panels.Usual.With("gappy", row => row % 9 == 0 ? double.NaN : row % 7)
            .With("coded", row => row == 0 ? 1 : 2 + (row % 2))
            .With("refused", row => row == 5 ? -99 : visits[row]).With(Column.Of("id", Enumerable.Range(0, 60).Select(row => $"p{row}")));
        Assert.NotEmpty(Remedies.Follow(["regress", workspace.Write("more.csv", table), "--seed", "1", "--formula", .. line]));
    }

    [Theory]
    [InlineData("y,x\n1,NA\nNA,2\n2,NA", "1 row without a response, and 2 rows without a value of the predictor 'x'")]
    [InlineData("y,x", "has no rows")]
    public void ATableThatLeavesNoRowSaysWhy(string text, string cause) =>
        Samples.AssertMentions(Transcript.Of("regress", workspace.Write("empty.csv", text), "--formula", "y ~ x").Errors, cause);

    [Theory]
    [InlineData("cured ~ .")]
    [InlineData("cured ~ drug + sex")]
    public void FrequenciesMustBeDeclared(string formula)
    {
        int[] counts = [40, 12, 35, 15, 14, 38, 11, 45];
        var cells = counts.Select((count, cell) => $"{cell / 4},{"fm"[cell / 2 % 2]},{cell % 2},{count}");
        string file = workspace.Write("table.csv", ["drug,sex,cured,Freq", .. cells]);
        var runs = Remedies.Follow("regress", file, "--formula", formula, "--family", "binomial", "--json", "--seed", "1");
        Assert.StartsWith("Binomial regression of cured = 1 on 210 rows", (string)runs[0].Json["title"]!);
        Assert.Equal(counts.Sum(), (int)runs[0].Json["observations"]!);
        Assert.Equal(formula.Contains('.') ? 3 : 2, runs.Length);
    }

    [Fact]
    public void NoEffectIsAnnouncedThatDependsOnAnOriginOrThePrior()
    {
        var table = Panels.Usual.With("rare", row => row == 3 ? 1 : 0).Changing("y", (y, row) => row == 3 ? 15 : y);
        string file = workspace.Write("rare.csv", table);
        var run = Transcript.Of("regress", file, "--formula", "y ~ x + year * f + rare + (1 | g)", "--seed", "1");
        string text = run.Output.ReplaceLineEndings(" ");
        Assert.Contains("The values of y rise with 'x'.", text);
        Assert.Contains("'year', 'f=b' and 'f=c' hold only where", text);
        Assert.Contains("The data cannot judge 'rare'", text);
    }

    [Fact]
    public void AMistakeKeepsItsCaretInPlace()
    {
        var run = Regress("y ~ x + (1 | gg)");
        string[] lines = run.Errors.Split('\n');
        Assert.Equal(2, run.Status);
        Assert.Equal(lines[1].IndexOf("gg", StringComparison.Ordinal), lines[2].IndexOf("^^", StringComparison.Ordinal));
    }

    /// <summary>The values are those of lme4's glmer.</summary>
    [Fact]
    public void TheDemoAgreesWithLme4()
    {
        var json = Transcript.Of("demo", "regress", "--json", "--seed", "1").Json;
        var parameters = json["averaged"]!.AsArray().ToDictionary(entry => (string)entry!["name"]!);
        Assert.Equal(("regress", "poisson", true), ((string)json["model"]!, (string)json["family"]!, (bool)json["reliable"]!));
        Near.Within(-0.006102, (double)parameters["concentration:brood=third"]!["approximateMean"]!, 2e-6);
        Near.Within(0.0008126, (double)parameters["concentration:brood=third"]!["approximateSd"]!, 1e-5);
        Near.Within(0.301, (double)parameters["sd(intercept|animal)"]!["approximateMean"]!, 1e-3);
    }

    [Fact]
    public void TheCalibrationCoversEachFamilyAndASlope()
    {
        var results = Transcript.Of("calibrate", "regress", "--datasets", "5", "--seed", "1", "--json").Json["results"]!.AsArray();
        var exact = results.Where(result => ((string)result!["name"]!).StartsWith("SBS", StringComparison.Ordinal))
            .ToDictionary(result => (string)result!["name"]!, result => (double)result!["pValue"]!);
        Assert.All(
            ["gaussian: sigma", "binomial: x", "poisson: x", "negative-binomial: dispersion", "slopes: cor(intercept,x|group)"],
            name => Assert.Contains($"SBS {name}", exact));
        Assert.All(exact.Values, pValue => Assert.True(pValue > 0.001 / exact.Count));
    }

    private Transcript Regress(params string[] line) => Transcript.Of(["regress", data, "--formula", .. line]);
}
