namespace Sbs.Properties;

/// <summary>A temporary folder to save results in.</summary>
internal sealed class OutputFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("sbs-output-").FullName;

    public string[] Names =>
        [.. Directory.GetFileSystemEntries(Path).Select(entry => System.IO.Path.GetFileName(entry)).Order(StringComparer.Ordinal)];

    public string this[string name]
    {
        get => File.ReadAllText(PathOf(name));
        set => File.WriteAllText(PathOf(name), value);
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>The lines of a file, without comments.</summary>
    public string[] Lines(string name) => [.. File.ReadLines(PathOf(name)).Where(line => !line.StartsWith('#'))];

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
