namespace Sbs.Shell;

/// <summary>
/// The files of one command, each under the name of its role. A stored run keeps a copy of each, so that it can be
/// merged or resumed wherever its folder goes.
/// </summary>
/// <param name="storedIn">The output folder whose copies stand in for the files, if any.</param>
/// <param name="edition">Whose rules they are read by: those of today, or of the release that stored the run.</param>
internal sealed class InputFiles(string? storedIn, Edition edition) : IDisposable
{
    /// <summary>A pipe can be read only once, so what came through one is kept.</summary>
    private readonly Dictionary<string, (string Path, Stream? Piped)> opened = [];

    public Edition Edition => edition;

    public bool Include(string role) => opened.ContainsKey(role);

    public Fin<T> Read<T>(string role, string path, Func<Stream, string, Fin<T>> read) =>
        InputFile.Open(storedIn is null ? path : CopyOf(role, storedIn), (stream, _) =>
        {
            string name = path == "-" ? "standard input" : path;
            var piped = stream.CanSeek && path != "-" ? null : InputFile.Spool(stream, name);
            opened[role] = (path, piped);
            piped?.Position = 0;
            return read(piped ?? stream, name);
        });

    /// <summary>Refuses a folder in which a copy would replace a file that is no earlier copy.</summary>
    public void RequireRoomIn(string folder)
    {
        var ours = StoredCommand.CopiesIn(folder);
        if (opened.Keys.Except(ours).FirstOrDefault(role => Entry.Exists(CopyOf(role, folder)) && !IsCopied(role, folder)) is { } taken)
        {
            throw Entry.NotOurs(CopyOf(taken, folder));
        }
    }

    /// <summary>Returns the roles of all copies that Sbs has written into the folder, now or before.</summary>
    public string[] CopyTo(string folder)
    {
        string[] written = [.. opened.Keys.Where(role => !IsCopied(role, folder))];
        foreach (string role in written)
        {
            AtomicFile.Write(CopyOf(role, folder), copy => WithContent(role, content =>
            {
                content.CopyTo(copy);
                return Unit.Default;
            }));
        }

        return [.. StoredCommand.CopiesIn(folder).Union(written).Order(StringComparer.Ordinal)];
    }

    public void Dispose()
    {
        foreach (var (_, piped) in opened.Values)
        {
            piped?.Dispose();
        }
    }

    private static string CopyOf(string role, string folder) => RunFolder.Within(folder, "inputs", role);

    private bool IsCopied(string role, string folder) => Entry.Hash(CopyOf(role, folder)) is { } stored
        && stored == AtomicFile.Guard(opened[role].Path, "read", () => WithContent(role, Entry.Hash));

    private T WithContent<T>(string role, Func<Stream, T> use)
    {
        var (path, piped) = opened[role];
        piped?.Position = 0;
        using var file = piped is null ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) : null;
        return use((piped ?? file)!);
    }
}
