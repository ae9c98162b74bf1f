using System.Text.Json;

namespace Sbs.Shell;

/// <summary>Saves results so that a summary stands only beside its own files, and so that nothing else is lost unasked.</summary>
internal static class ResultFolder
{
    /// <summary>
    /// Holds the summary while the other files are written, so that a save that was cut short is known when it is repeated.
    /// </summary>
    private const string Pending = $"{ResultNames.Summary}.pending";

    public static Fin<Unit> CheckFree(string folder) => CheckName(folder).Bind(_ => CheckAbsent(folder, ResultNames.All));

    public static Fin<Unit> Save(string folder, bool overwrite, string summary, ResultFile[] files) =>
        CheckName(folder).Bind(_ => Failures.Guard(() => Write(folder, overwrite, summary, files)));

    private static Fin<Unit> Write(string folder, bool overwrite, string summary, ResultFile[] files)
    {
        string PathOf(string name) => Path.Combine(folder, name);
        string[] names = [ResultNames.Summary, .. files.Select(file => file.Name)];
        string? earlier = Read(PathOf(ResultNames.Summary)) ?? Read(PathOf(Pending));
        bool same = earlier is not null && Timeless(earlier).SequenceEqual(Timeless(summary));
        if (!same && !overwrite && CheckAbsent(folder, names) is { IsFail: true } refusal)
        {
            return refusal;
        }

        AtomicFile.Write(PathOf(Pending), summary);
        if (overwrite)
        {
            Array.ForEach([ResultNames.Summary, .. FilesBeside(earlier).Except(names)], name => Delete(PathOf(name)));
        }

        foreach (var file in files)
        {
            AtomicFile.Write(PathOf(file.Name), stream =>
            {
                using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
                file.Write(writer);
            });
        }

        AtomicFile.Write(PathOf(ResultNames.Summary), summary);
        Delete(PathOf(Pending));
        return Unit.Default;
    }

    private static Fin<Unit> CheckName(string folder) => Failures.All(
        Failures.Require(!string.IsNullOrWhiteSpace(folder), "The folder for the results needs a name."),
        Failures.Require(!File.Exists(folder), $"{folder} is a file. Name a folder for the results."));

    private static Fin<Unit> CheckAbsent(string folder, IEnumerable<string> names)
    {
        string[] found = [.. names.Where(name => File.Exists(Path.Combine(folder, name)))];
        if (found.Length == 0)
        {
            return Unit.Default;
        }

        return new InputError(
            $"{folder} already holds {Findings.Series(found, 4)}. Name another folder, or allow replacing with --overwrite.");
    }

    private static string? Read(string path) => AtomicFile.Guard(path, "read", () => File.Exists(path) ? File.ReadAllText(path) : null);

    private static void Delete(string path) => AtomicFile.Guard(path, "remove", () =>
    {
        File.Delete(path);
        return Unit.Default;
    });

    private static IEnumerable<string> Timeless(string summary) =>
        summary.Split('\n').Where(line => !line.StartsWith("  \"seconds\":", StringComparison.Ordinal));

    /// <summary>None unless the summary is one of ours: only that shows that files with our names are not the user's.</summary>
    private static IEnumerable<string> FilesBeside(string? summary)
    {
        try
        {
            using var document = JsonDocument.Parse(summary ?? "{}");
            var root = document.RootElement;
            int[] groups = root.TryGetProperty("models", out var models)
                ? [.. models.EnumerateArray().Select(model => model.GetProperty("groups").GetInt32())]
                : [];
            bool ours = root.TryGetProperty("format", out _) && root.TryGetProperty("seed", out _);
            return ours ? ResultNames.Beside(root.GetProperty("model").ToString(), groups) : [];
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return [];
        }
    }
}
