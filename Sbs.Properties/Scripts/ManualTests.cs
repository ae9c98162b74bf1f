using System.Text.RegularExpressions;

namespace Sbs.Properties;

/// <summary>The manual's command lines work, and its tutorials show the code that their scripts hold.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static TheoryData<string> PagesWithCommands =>
        [.. Pages.Where(page => Command().IsMatch(File.ReadAllText(page))).Select(page => Path.GetRelativePath(Checkout.Root, page))];

    public static TheoryData<string> Tutorials =>
        [.. Directory.GetFiles(Path.Combine(Checkout.Root, "docs", "tutorials"), "*.md").Select(page => new FileInfo(page).Name[..^3])];

    private static string[] Pages =>
    [
        .. Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories),
        Path.Combine(Checkout.Root, "README.md"),
    ];

    public void Dispose() => workspace.Dispose();

    /// <summary>
    /// A page's lines run in order, with few particles. A synopsis has placeholders, so only its options can be checked.
    /// The line that needs a cluster is run by .ci/slurm.
    /// </summary>
    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void TheCommandsOfAPageRun(string page)
    {
        foreach (string line in Command().Matches(File.ReadAllText(Path.Combine(Checkout.Root, page))).Select(match => match.Value))
        {
            string[] words = [.. Word().Matches(line.Split(" # ")[0]).Select(word => word.Value.Trim('\'')).Skip(1).Select(Placed)];
            string help = Transcript.Of(words[0].Split('|')[0], "--help").Output;
            Assert.All(Option().Matches(line), option => Assert.Matches($@"{option.Value}\b", help));
            if (!Placeholder().IsMatch(line) && !words.Contains("--slurm"))
            {
                string[] Cheap(string option, string value) => help.Contains(option) && !words.Contains(option) ? [option, value] : [];
                var run = Transcript.Of([.. words, .. Cheap("--particles", "50"), .. Cheap("--replicates", "2"), .. Cheap("--seed", "1")]);
                Assert.True(run.Status == 0, $"{line}\n{run.Errors}");
            }
        }
    }

    /// <summary>This covers the options that stand in tables and sentences, where there is no whole line to run.</summary>
    [Fact]
    public void TheManualAndTheHelpNameTheSameOptions()
    {
        string[] commands = ["demo", "logistic", "regress", "lca", "network", "calibrate", "compare", "merge", "resume"];
        string[] ofDotnet = ["--configfile", "--no-cache"];
        static IEnumerable<string> Options(string text) => Option().Matches($" {text}").Select(option => option.Value);
        var offered = commands.SelectMany(command => Options(Transcript.Of(command, "--help").Output)).Distinct();
        var mentioned = Pages.Select(File.ReadAllText)
            .SelectMany(page => Command().Matches(page).Concat(Mention().Matches(page)))
            .SelectMany(match => Options(match.Value.Trim('`')));
        Assert.Equal(offered.Order(StringComparer.Ordinal), mentioned.Except(ofDotnet).Order(StringComparer.Ordinal));
    }

    /// <summary>That page gives its commands as the cells of tables.</summary>
    [Fact]
    public void TheFormulasForUsersOfRRun()
    {
        string page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "from-r.md"));
        string data = workspace.Write("data.csv", Panels.Usual);
        string[] formulas = [.. Formula().Matches(page).Select(match => Regex.Unescape(match.Groups[1].Value))];
        string[] cheap = ["--particles", "50", "--replicates", "2", "--seed", "1"];
        Assert.NotEmpty(formulas);
        Assert.All(formulas, formula => Assert.Equal(0, Transcript.Of(["regress", data, "--formula", formula, .. cheap]).Status));
    }

    /// <summary>The scripts themselves are run by .ci/manual.</summary>
    [Theory]
    [MemberData(nameof(Tutorials))]
    public void ATutorialShowsItsScript(string name)
    {
        string page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "tutorials", $"{name}.md"));
        var script = File.ReadLines(Path.Combine(Checkout.Root, "scripts", "tutorials", $"{name}.csx"));
        Assert.Equal(
            script.SkipWhile(line => !line.StartsWith("using ", StringComparison.Ordinal)).Where(line => line.Length > 0),
            Code().Matches(page).SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    /// <summary>The manual's paths are those of a reader who stands in the checkout.</summary>
    private string Placed(string word) => word.Split('/')[0] switch
    {
        "results" => workspace[word],
        "Sbs.Shell" or "scripts" => Path.Combine(Checkout.Root, word),
        _ => word,
    };

    [GeneratedRegex(@"^    sbs .*(\n {6,}\S.*)*", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"`(sbs |--)[^`\n]*`")]
    private static partial Regex Mention();

    [GeneratedRegex(@"`--formula '([^']*)'`")]
    private static partial Regex Formula();

    [GeneratedRegex(@"'[^']*'|[^\s\\]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=[ \[])--[a-z][a-z-]*")]
    private static partial Regex Option();

    [GeneratedRegex(@"\[--|\b(DATA|EDGES|DIR)\b")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Code();
}
