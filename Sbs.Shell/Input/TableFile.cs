namespace Sbs.Shell;

/// <summary>Reads a table from delimited text or an Excel workbook. The form is told from the content, not from the name.</summary>
public static class TableFile
{
    /// <summary>The table in a file, or an <see cref="InputError"/> that names the place and the remedy.</summary>
    /// <param name="path">A file or a pipe, or <c>-</c> for standard input.</param>
    /// <param name="options">Remedies for an ambiguous file.</param>
    public static Fin<Table> Read(string path, ReadOptions? options = null) =>
        InputFile.Open(path, (stream, name) => Read(stream, name, options));

    /// <summary>The table in the rest of a stream, which is left open.</summary>
    /// <param name="stream">The content. It need not be seekable.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">Remedies for an ambiguous file.</param>
    public static Fin<Table> Read(Stream stream, string name, ReadOptions? options = null) => InputFile.Read<Table>(stream, name, file =>
    {
        options ??= new();
        using var grid = file.IsWorkbook
            ? Workbook.Open(file, options)
            : DelimitedText.Open(new TextFile(file, options.Encoding.Case as string), options);
        var preview = Preview.Of(grid);
        return TableLoader.Load(grid, Layout.Of(preview, options.Header.Case as bool? ?? Headers.InTable(preview, grid)), options.Missing);
    });
}
