namespace Sbs.Shell;

/// <summary>What is said about a result. The terminal and the report lay out the same outline.</summary>
/// <param name="Title">The model and its data.</param>
/// <param name="Doubt">Null unless the result is not reliable.</param>
/// <param name="Finding">Paragraphs in plain words.</param>
/// <param name="Sections">The tables.</param>
/// <param name="Seed">The seed of the run.</param>
/// <param name="Elapsed">Left out of the report, so that one seed gives one file.</param>
internal sealed record Outline(string Title, string? Doubt, string[] Finding, Section[] Sections, long Seed, TimeSpan Elapsed);

/// <summary>What a section is about, by which the report finds its figures.</summary>
internal enum Topic
{
    Evidence,
    Averaged,
    Groups,
    Parameters,
    Profiles,
    Sampler,
    Ranks,
}

internal sealed record Section(Topic Topic, string Heading, params Block[] Blocks);

internal abstract record Block;

internal sealed record Prose(string Text) : Block;

internal sealed record Facts(params (string Name, string Value)[] Items) : Block;

/// <summary>A table whose first column names the rows.</summary>
internal sealed record Tabular(string[] Header, string[][] Rows) : Block
{
    /// <summary>The columns besides the first that hold words, and so are aligned to the left.</summary>
    public int[] WordColumns { get; init; } = [];

    public bool HoldsWords(int column) => column == 0 || WordColumns.Contains(column);

    /// <summary>What to say under the table when only its first rows are shown; null if those are all.</summary>
    public string? Remainder(int shown) =>
        Rows.Length > shown ? $"… and {Wording.Count(Rows.Length - shown, "more row")}. {ResultNames.Summary} has them all." : null;

    public Tabular WithoutEmptyColumns()
    {
        int[] kept = [.. Enumerable.Range(0, Header.Length).Where(column => Array.Exists(Rows, row => row[column].Length > 0))];
        string[] Keep(string[] cells) => Array.ConvertAll(kept, column => cells[column]);
        return new(Keep(Header), Array.ConvertAll(Rows, Keep))
        {
            WordColumns = Array.ConvertAll(WordColumns, column => Array.IndexOf(kept, column)),
        };
    }
}
