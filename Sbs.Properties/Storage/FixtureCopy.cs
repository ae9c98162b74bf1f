using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sbs.Properties;

/// <summary>A temporary copy of a run that a release stored. A fixture is a <c>run</c> folder and the summary that it gave.</summary>
/// <param name="format">The folder of that release's fixtures.</param>
internal sealed class FixtureCopy(string format) : IDisposable
{
    /// <summary>Half as many scouts and first replicates again, and a stopping threshold lower by a third.</summary>
    public const double Retuned = 1.5;

    /// <summary>Another processor adds up in another order.</summary>
    private const double Rounding = 1e-9;

    private readonly Workspace workspace = new();

    public string Folder => workspace["out"];

    public string[] Units => [.. Directory.GetFiles(InRun("units")).Order(StringComparer.Ordinal)];

    public static string Original(params string[] parts) => Path.Combine([Checkout.Root, "Sbs.Properties", "Fixtures", .. parts]);

    /// <summary>The fixtures that the command made, and that <c>merge</c> and <c>resume</c> therefore open.</summary>
    public static IEnumerable<string> CommandsIn(string format) => Directory.GetDirectories(Original(format))
        .Where(path => File.Exists(RunFolder.Within(path, RunLayout.CommandName)))
        .Select(path => Path.GetFileName(path))
        .Order(StringComparer.Ordinal);

    /// <summary>A long summary is kept compressed.</summary>
    public static JsonNode SummaryIn(string fixture)
    {
        string path = Path.Combine(fixture, ResultNames.Summary);
        using Stream text =
            File.Exists(path) ? File.OpenRead(path) : new GZipStream(File.OpenRead($"{path}.gz"), CompressionMode.Decompress);
        return JsonNode.Parse(text)!;
    }

    /// <summary>Each value of the expected summary is in the actual one, which may have more fields.</summary>
    /// <param name="expected">What the release gave.</param>
    /// <param name="actual">What this version gives.</param>
    /// <param name="counts">Chooses the fields, by names such as <c>models.parameters.mean</c>.</param>
    public static void AssertSame(JsonNode expected, JsonNode actual, Func<string, bool> counts)
    {
        var then = Values(expected, "").Where(value => counts(value.Field)).ToLookup(value => value.Field, value => value.Node);
        var now = Values(actual, "").ToLookup(value => value.Field, value => value.Node);
        static bool Agree(JsonNode? left, JsonNode? right) =>
            (left?.GetValueKind(), right?.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
                ? Math.Abs((double)left! - (double)right!) < Rounding
                : JsonNode.DeepEquals(left, right);
        Assert.NotEmpty(then);
        Assert.All(then, field =>
        {
            Assert.True(field.Count() == now[field.Key].Count(), $"{field.Key} has {now[field.Key].Count()} values.");
            Assert.Empty(field.Zip(now[field.Key], (was, value) => Agree(was, value) ? null : $"{field.Key} was {was} and is {value}.")
                .OfType<string>());
        });
    }

    /// <summary>Copies a fixture's run, and returns the summary that it gave.</summary>
    public JsonNode Of(string name)
    {
        string fixture = Original(format, name);
        foreach (string file in Directory.GetFiles(RunFolder.Within(fixture), "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(Folder, Path.GetRelativePath(fixture, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        return SummaryIn(fixture);
    }

    public string InRun(params string[] parts) => RunFolder.Within(Folder, parts);

    public Transcript Run(string command, double rigour = 1) => Transcript.Of([command, Folder, "--json"], CancellationToken.None, rigour);

    /// <summary>
    /// The run goes on, changes no stored file, and ends with the evidence that it once had. Today's search and moves do the missing
    /// work, so the two agree only within their errors.
    /// </summary>
    public void AssertResumes(JsonNode summary, Func<JsonNode> resume)
    {
        string[] before = Snapshot.Of(InRun());
        var (then, now) = (summary["models"]!.AsArray()[^1]!, resume()["models"]!.AsArray()[^1]!);
        var evidence = new Estimate((double)now["logEvidence"]!, (double)now["logEvidenceSe"]!);
        Near.Matches((double)then["logEvidence"]!, evidence, (double)then["logEvidenceSe"]!);
        Assert.ProperSubset(Snapshot.Of(InRun()).ToHashSet(), before.ToHashSet());
    }

    public void Dispose() => workspace.Dispose();

    private static IEnumerable<(string Field, JsonNode? Node)> Values(JsonNode? node, string field) => node switch
    {
        JsonObject fields => fields.SelectMany(one => Values(one.Value, $"{field}.{one.Key}".TrimStart('.'))),
        JsonArray list => list.SelectMany(item => Values(item, field)),
        _ => [(field, node)],
    };
}
