namespace Sbs.Shell;

/// <summary>A file or a sheet whose encoding and separator are known, so that it is just rows of fields.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Unit">What it is counted in: "line" or "row".</param>
/// <param name="Open">Starts a pass over the rows. Passes cannot overlap.</param>
/// <param name="Size">Bounds from above on its rows and its cells.</param>
/// <param name="Numbers">How it writes numbers.</param>
/// <param name="Notes">What was assumed so far.</param>
/// <param name="Owned">What to close with it.</param>
internal sealed record Grid(
    string Name,
    string Unit,
    Func<Rows> Open,
    (long Rows, long Cells) Size,
    NumberSyntax Numbers,
    IReadOnlyList<string> Notes,
    IDisposable? Owned = null) : IDisposable
{
    public string Place(int line) => $"{Name}, {Unit} {line}";

    public void Dispose() => Owned?.Dispose();
}
