namespace Sbs.Shell;

/// <summary>Bytes that can be read from the start any number of times, whether they came from a file, a pipe, gzip or zip.</summary>
internal sealed class InputFile
{
    private const int HeadLength = 4096;
    private const int MostBytesInMemory = 1 << 24;

    /// <summary>A zip of a gzip is the most that people make, and an archive can be made to hold itself.</summary>
    private const int MostWrappings = 3;

    private readonly Stream stream;
    private readonly byte[] head;

    private InputFile(Stream stream, string name)
    {
        this.stream = stream;
        Name = name;
        head = new byte[Math.Min(HeadLength, stream.Length)];
        Rewind().ReadExactly(head);
    }

    public string Name { get; }

    public IReadOnlyList<string> Notes { get; private init; } = [];

    public ReadOnlySpan<byte> Head => head;

    public long Length => stream.Length;

    /// <summary>A zip archive (.xlsx) or a compound document (.xls).</summary>
    public bool IsWorkbook => IsZip || Head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool IsZip => Head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    private bool IsGzip => Head is [0x1F, 0x8B, ..];

    /// <summary>Opens a path, or standard input for "-", and hands on the stream and its name for messages.</summary>
    public static Fin<T> Open<T>(string path, Func<Stream, string, Fin<T>> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal) || Directory.Exists(path))
        {
            var kind = Directory.Exists(path) ? "a folder" : "not a file's name";
            return new InputError($"{Wording.Quote(path)} is {kind}. Name the file that holds the data.");
        }

        return Guard(path, () =>
        {
            // A spreadsheet program may still hold the file open.
            using var stream = path == "-"
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return read(stream, path == "-" ? "standard input" : path);
        });
    }

    /// <summary>Runs a reader, and makes an <see cref="InputError"/> of whatever bad input makes it throw.</summary>
    public static Fin<T> Read<T>(Stream stream, string name, Edition edition, Func<InputFile, Fin<T>> read)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Guard(name, () =>
        {
            using var copy = stream is { CanSeek: true, Position: 0, Length: > 0 } ? null : Spool(stream, name);
            return new InputFile(copy ?? stream, name).Unwrap(edition, MostWrappings, read);
        });
    }

    public Stream Rewind(int offset = 0)
    {
        stream.Position = offset;
        return stream;
    }

    private static Fin<T> Guard<T>(string name, Func<Fin<T>> read)
    {
        try
        {
            return read();
        }
        catch (SbsException refusal)
        {
            return refusal.Error;
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            return new InputError($"{name} does not exist. Check the name and the folder.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return new InputError($"{name} cannot be read: {exception.Message}");
        }
        catch (OutOfMemoryException)
        {
            return new InputError($"{name} does not fit in this machine's memory. Keep only the columns and rows that the model needs.");
        }
    }

    // Telling the form takes several passes, and a pipe allows one. A long one goes to disk, so that it is never held whole.
    public static Stream Spool(Stream source, string name)
    {
        Stream copy = new MemoryStream();
        try
        {
            var block = new byte[1 << 16];
            for (int count; (count = source.Read(block)) > 0;)
            {
                if (copy is MemoryStream { Length: > MostBytesInMemory } start)
                {
                    var file = new InputFile(start, name);
                    if (!file.IsWorkbook && !file.IsGzip)
                    {
                        ForeignFormats.Refuse(file);
                        TextFile.RefuseBinary(file);
                    }

                    copy = ScratchFile.Create();
                    start.WriteTo(copy);
                }

                copy.Write(block, 0, count);
                if (copy.Position > InputLimits.StreamedBytes)
                {
                    throw new SbsException(InputLimits.TooManyBytes(name));
                }
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private Fin<T> Unwrap<T>(Edition edition, int wrappings, Func<InputFile, Fin<T>> read)
    {
        if (edition == Edition.FormatOne)
        {
            return UnwrapAsFormatOne(read);
        }

        using var zip = IsZip ? new Zip(this) : null;
        if (!IsGzip && zip is null or { IsWorkbook: true })
        {
            ForeignFormats.Refuse(this);
            return read(this);
        }

        if (wrappings == 0)
        {
            return new InputError($"{Name} is packed over and over. Unpack it, and name the file that holds the data.");
        }

        using var content = zip?.UnpackOnlyFile() ?? Gzip.Unpack(this) ?? throw Refusal.CutOff(Name);
        return new InputFile(content, Name).Unwrap(edition, wrappings - 1, read);
    }

    /// <summary>Release 1.0.0 accepted a gzip file that was cut off, and read other programs' text formats as tables.</summary>
    private Fin<T> UnwrapAsFormatOne<T>(Func<InputFile, Fin<T>> read)
    {
        if (!IsGzip)
        {
            return read(this);
        }

        var whole = Gzip.Unpack(this);
        using var content = whole ?? Gzip.UnpackUnchecked(Rewind(), Name);
        return read(new(content, Name) { Notes = whole is null ? [Objections.Kept(Refusal.CutOff(Name).Message)] : [] });
    }
}
