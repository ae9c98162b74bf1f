using System.Text.Json.Nodes;

namespace Sbs.Shell;

/// <summary>Reads what a comparison needs from the results in a folder, of any release. It writes nothing there.</summary>
internal static class SavedResult
{
    /// <summary>The rows of loo.csv add up to the summary's score within this share of it, which their digits allow.</summary>
    private const double Rounding = 1e-8;

    /// <param name="folder">As the user named it.</param>
    /// <param name="readData">Given the result's seed, reads its responses from the stored copy of its data, if there is one.</param>
    public static Fin<Contender> Read(string folder, Func<long, Observed?> readData)
    {
        string path = Path.Combine(folder, ResultNames.Summary);
        if (!File.Exists(path))
        {
            return new InputError(
                !Directory.Exists(folder) ? $"{folder} is no folder. Name the folders that were given to --out."
                : Directory.Exists(RunFolder.Within(folder))
                ? $"{folder} has no result yet. To finish its run: sbs resume {ShellWord.Quote(folder)}"
                : $"{folder} holds no {ResultNames.Summary}. Name the folders that were given to --out.");
        }

        Contender Parse(JsonNode root) => root["logEvidence"] is null ? null! : Of(folder, root, readData);
        return Manifest.ReadJson(path, Parse, SummaryJson.Format) is { } result
            ? result
            : new InputError($"{path} is damaged, or is not the summary of a fit with an evidence.");
    }

    private static Contender Of(string folder, JsonNode root, Func<long, Observed?> readData)
    {
        static Estimate Evidence(JsonNode of) => new((double)of["logEvidence"]!, (double)of["logEvidenceSe"]!);
        static IEnumerable<JsonNode> Each(JsonNode? list) => list?.AsArray().Select(item => item!) ?? [];
        var (seed, digest) = ((long)root["seed"]!, (string?)root["responseDigest"]);
        var loo = root["loo"] is { } score
            ? ReadLoo(folder, new((double)score["elpd"]!, (double)score["mcse"]!), (bool)score["reliable"]!)
            : null;
        string[] warnings =
        [
            .. (bool?)root["partial"] == true ? [Outline.PartialDoubt] : Array.Empty<string>(),
            .. root["loo"] is not null && loo is null
                ? [$"Its {LooOutline.SheetName} is missing or was changed, so its score is left out."]
                : Array.Empty<string>(),
            .. Each(root["warnings"]).Select(warning => (string)warning!),
        ];

        // A later command may have replaced the stored data, and left the earlier results.
        var data = new Lazy<Observed?>(() => readData(seed) is { } read && (digest ?? read.Digest) == read.Digest ? read : null);
        return new(folder, (string)root["title"]! ?? "", Evidence(root), (bool)root["reliable"]!, warnings, data)
        {
            Digest = digest,
            Responses = [.. Each(root["responses"]).Select(name => (string)name! ?? "")],
            AreMeasurements = (string?)root["responseKind"] is { } kind ? kind == "measured" : Option<bool>.None,
            Observations = (long?)root["observations"] is { } count ? count : Option<long>.None,
            HasEvidence = (bool?)root["hasEvidence"] ?? true,
            Loo = loo,
            Sensitivity =
            [
                .. Each(root["sensitivity"])
                    .Select(one =>
                        new ContenderPrior((string)one["prior"]! ?? "", (double)one["factor"]!, Evidence(one), (bool)one["reliable"]!)),
            ],
        };
    }

    /// <summary>Null unless the file is whole and goes with the summary.</summary>
    private static ContenderLoo? ReadLoo(string folder, Estimate elpd, bool reliable)
    {
        var read = from table in TableFile.Read(Path.Combine(folder, LooOutline.SheetName))
                   from densities in table.Find("logDensity").Bind(table.Numbers)
                   from counts in table.Find("count").Bind(table.Numbers)
                   select new ContenderLoo(elpd, reliable, densities.ToArray(), counts.ToArray());
        return read.Case is ContenderLoo loo
            && Math.Abs(Spans.Dot(loo.LogDensities, loo.Counts) - elpd.Value) <= Rounding * (1 + Math.Abs(elpd.Value))
            ? loo
            : null;
    }
}
