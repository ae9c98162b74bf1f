namespace Sbs.Models;

/// <summary>Tables and notes under a heading.</summary>
internal sealed record Section(string Heading, params Block[] Blocks)
{
    /// <summary>The blocks of a section that costs too much for the text, which then leaves it out.</summary>
    public Func<Block[]>? InReport { get; init; }

    /// <summary>They follow the blocks, in the report alone.</summary>
    public Func<Figure[]> Figures { get; init; } = () => [];
}

internal abstract record Block;

internal sealed record Prose(string Text) : Block;

/// <summary>Named values, one under another. An empty name continues the one above.</summary>
internal sealed record Facts(params (string Name, string Value)[] Items) : Block;

/// <summary>A table whose first column names the rows.</summary>
internal sealed record Tabular(string[] Header, string[][] Rows) : Block
{
    /// <summary>The columns besides the first that hold words, and so are aligned to the left.</summary>
    public int[] WordColumns { get; init; } = [];

    public bool HoldsWords(int column) => column == 0 || WordColumns.Contains(column);

    /// <summary>What to say under the table when only its first rows are shown; null if those are all.</summary>
    public string? Remainder(int shown) =>
        Rows.Length > shown ? $"… and {Wording.Count(Rows.Length - shown, "more row")}. summary.json has them all." : null;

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
