using System.Text.RegularExpressions;

namespace Sbs.Properties;

/// <summary>The manual's command lines work, and its tutorials show the code that their scripts hold.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static TheoryData<string> PagesWithCommands =>
    [
        .. Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Append(Path.Combine(Checkout.Root, "README.md"))
            .Where(page => Command().IsMatch(File.ReadAllText(page)))
            .Select(page => Path.GetRelativePath(Checkout.Root, page)),
    ];

    public static TheoryData<string> Tutorials =>
        [.. Directory.GetFiles(Path.Combine(Checkout.Root, "docs", "tutorials"), "*.md").Select(page => new FileInfo(page).Name[..^3])];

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

    [GeneratedRegex(@"'[^']*'|[^\s\\]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=[ \[])--[a-z][a-z-]*")]
    private static partial Regex Option();

    [GeneratedRegex(@"\[--|\b(DATA|EDGES|DIR)\b")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Code();
}
