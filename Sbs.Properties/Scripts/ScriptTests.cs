using System.Text.RegularExpressions;

namespace Sbs.Properties;

/// <summary>Runs every script, small, and every C# example of the manual. They share the console, so they share a class.</summary>
public sealed partial class ScriptTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
            .Append(Path.Combine(Checkout.Root, "README.md"))
            .Where(page => Example().IsMatch(File.ReadAllText(page)))
            .Select(page => Path.GetRelativePath(Checkout.Root, page)),
    ];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("quick-start", "spontaneous")]
    [InlineData("own-model", "Log Bayes factor")]
    public async Task AScriptPrintsAPosteriorAndItsEvidence(string name, string expected)
    {
        string output = await RunScript(name);
        Assert.Contains(expected, output);
        Assert.Contains("evidence", output, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task AScriptShardsItsOwnModel()
    {
        Assert.Contains("2/2", await RunScript("own-model", workspace["run"], "--shard", "1/2"));
        await RunScript("own-model", workspace["run"], "--shard", "2/2");
        Assert.Contains("Log Bayes factor", await RunScript("own-model", workspace["run"], "--shard", "merge/2"));
    }

    [Theory]
    [InlineData("study-logistic", null, "| CBS+IS | shifted |", 4)]
    [InlineData("study-classes", null, "| SBS from symmetrised VB |", 4)]
    [InlineData("study-network-simulation", null, "Mean probability of the true g", 8)]
    [InlineData("study-real-networks", "networks", "| karate | sum:leader | SBS |", 2)]
    [InlineData("study-hard-densities", "data", "| ring | 1 of 1 | 1 |", 0)]
    [InlineData("study-reliability", null, "| scattered modes |", 0)]
    [InlineData("benchmark", "own", "a network particle", 0)]
    public async Task AStudyWritesItsTablesAndFigures(string name, string? first, string expected, int figures)
    {
        Directory.CreateDirectory(workspace["networks", "karate"]);
        Array.ForEach(["edges.csv", "nodes.csv"], file =>
            File.Copy(Path.Combine(Checkout.Root, "Sbs.Shell", "Demo", $"karate-{file}"), workspace["networks", "karate", file]));
        await RunScript(name, [.. first is null ? [] : new[] { first == "own" ? first : workspace[first] }, "0.01", workspace["out"]]);
        Assert.Contains(expected, await File.ReadAllTextAsync(workspace["out", "tables.md"]));
        Assert.Equal(figures, Directory.GetFiles(workspace["out"], "*.svg").Length);
    }

    [Fact]
    public async Task TheBenchmarkOfReadingRuns() =>
        Assert.Contains("| edge list |", await RunScript("benchmark/reading", "0.001", workspace["out"]));

    [Fact]
    public async Task TheStudyOfSurveysRuns() =>
        Assert.Contains("by assigned classes", await RunScript("study-surveys", "", "calibration,outcomes", "0.005", workspace["out"]));

    [ReferenceFact]
    public async Task TheCheckOfRegressionsRuns() =>
        Assert.Contains("| cbpp | 2 of 2 |", await RunScript("check-regressions", Checkout.ReferenceData, "cbpp", "2", workspace["out"]));

    [Fact]
    public async Task TheBenchmarkOfRegressionsRuns() =>
        Assert.Contains("| Binomial | 100 |", await RunScript("benchmark/mixed", "", "growth", "0.001", workspace["out"]));

    [ReferenceFact]
    public async Task TheBenchmarkOfBridgesRuns() =>
        Assert.Contains("| 7 of 7 |", await RunScript("benchmark/bridges", Checkout.ReferenceData, "roaches", "0.01", workspace["out"]));

    [Fact]
    public async Task TheBenchmarkOfProgramsRuns() =>
        Assert.Contains("| centred | 1 of 1 |", await RunScript("benchmark/programs", "", "growth", "0.04", workspace["out"]));

    [ReferenceFact]
    public async Task TheStudyOfErrorBarsRuns() =>
        Assert.Contains("| log evidence |", await RunScript("study-error-bars", Checkout.ReferenceData, "0.01", workspace["out"]));

    /// <summary>
    /// A page's examples run as one script. A text block right after one is its output, up to the digits of numbers,
    /// which may differ between processors. Files that the examples name are read from the demo data or written to a temporary folder.
    /// </summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public async Task TheExamplesOfAPageRunAndPrintWhatItShows(string page)
    {
        var examples = Example().Matches(await File.ReadAllTextAsync(Path.Combine(Checkout.Root, page)));
        string[] lines = [.. examples.SelectMany(example => example.Groups["code"].Value.Split('\n'))];
        static bool IsDirective(string line) =>
            line.StartsWith("using ", StringComparison.Ordinal) && !line.Contains('=', StringComparison.Ordinal);
        string code = string.Join('\n', lines.OrderBy(line => !IsDirective(line)))
            .Replace("\"Sbs.Shell/Demo/", $"@\"{Checkout.Root}/Sbs.Shell/Demo/", StringComparison.Ordinal)
            .Replace("\"results/", $"@\"{workspace["results"]}/", StringComparison.Ordinal);
        string output = Number().Replace(await Capture(code, Path.Combine(Checkout.Root, page)), "#");
        Assert.All(
            examples.SelectMany(example => example.Groups["output"].Value.Split('\n')),
            line => Assert.Contains(Number().Replace(line, "#"), output));
    }

    [GeneratedRegex(@"```csharp\n(?<code>.*?)```\n(\n```text\n(?<output>.*?)```)?", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@" *-?\d[\d.,]*(E[-+]\d+)? *")]
    private static partial Regex Number();

    private static Task<string> RunScript(string name, params string[] arguments)
    {
        string path = Path.Combine(Checkout.Root, "scripts", $"{name}.csx");
        return Capture(File.ReadAllText(path), path, arguments);
    }

    private static async Task<string> Capture(string code, string path, params string[] arguments)
    {
        var console = Console.Out;
        using var output = new StringWriter();
        Console.SetOut(output);
        try
        {
            await ScriptHost.Run(code, path, arguments);
            return output.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}
