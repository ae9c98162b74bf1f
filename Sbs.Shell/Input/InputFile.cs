using System.IO.Compression;

namespace Sbs.Shell;

/// <summary>Bytes that can be read from the start any number of times, whether they came from a file, a pipe or gzip.</summary>
internal sealed class InputFile
{
    private const int HeadLength = 4096;
    private const int MostBytesInMemory = 1 << 24;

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

    public ReadOnlySpan<byte> Head => head;

    public long Length => stream.Length;

    /// <summary>A zip archive (.xlsx) or a compound document (.xls).</summary>
    public bool IsWorkbook => Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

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
    public static Fin<T> Read<T>(Stream stream, string name, Func<InputFile, Fin<T>> read)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Guard(name, () =>
        {
            using var copy = stream is { CanSeek: true, Position: 0, Length: > 0 } ? null : Spool(stream, name);
            var file = new InputFile(copy ?? stream, name);
            using var unpacked = file.IsGzip ? file.Unpack() : null;
            return read(unpacked is null ? file : new InputFile(unpacked, name));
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
                        TextFile.RefuseBinary(file);
                    }

                    var path = Path.GetTempFileName();
                    copy = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
                    start.WriteTo(copy);
                }

                copy.Write(block, 0, count);
                if (copy.Position > InputLimits.StreamedBytes)
                {
                    throw Refusal.Of(
                        $"{name} is longer than {Wording.Count(InputLimits.StreamedBytes, "byte")}, which is the limit. "
                        + "Keep only the columns and rows that the model needs.");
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

    private Stream Unpack()
    {
        using var gzip = new GZipStream(Rewind(), CompressionMode.Decompress, leaveOpen: true);
        return Spool(gzip, Name);
    }
}
