namespace Sbs.Models;

/// <summary>Where the rows of a table came from. Only the rows at which the count of lines jumps are stored.</summary>
/// <param name="source">The file's name.</param>
/// <param name="unit">What the source is counted in: "line" or "row".</param>
internal sealed class Origin(string source, string unit)
{
    private readonly List<int> jumpRows = [0];
    private readonly List<int> offsets = [1];

    public string Source => source;

    /// <summary>Whether a program gave the cells, and so meant each missing one as missing.</summary>
    public bool IsProgram { get; init; }

    /// <summary>The codes that were read as missing, which a remedy must repeat.</summary>
    public IReadOnlyList<string> MissingCodes { get; init; } = [];

    /// <summary>The lines that were ignored on request; null where none can be asked for.</summary>
    public IReadOnlyList<int>? SkippedLines { get; init; }

    /// <summary>Called by a reader for each row in turn, before the table is made.</summary>
    public void Record(int row, int line)
    {
        if (row == 0)
        {
            offsets[0] = line;
        }
        else if (line - row != offsets[^1])
        {
            jumpRows.Add(row);
            offsets.Add(line - row);
        }
    }

    /// <summary>The origin of a table of some of these rows.</summary>
    public Origin Pick(int[] rows)
    {
        var picked = new Origin(source, unit) { IsProgram = IsProgram, MissingCodes = MissingCodes, SkippedLines = SkippedLines };
        foreach (var (place, row) in rows.Index())
        {
            picked.Record(place, LineNumber(row));
        }

        return picked;
    }

    /// <summary>Such as "line 17".</summary>
    public string Line(int row) => $"{unit} {LineNumber(row)}";

    public int LineNumber(int row)
    {
        var found = jumpRows.BinarySearch(row);
        return row + offsets[found >= 0 ? found : ~found - 1];
    }

    /// <summary>A sentence, after a space, that offers to ignore lines; nothing for a table that the setting does not reach.</summary>
    public string OrSkip(params int[] lines)
    {
        string them = lines.Length > 1 ? $"those {unit}s" : $"that {unit}";
        return SkippedLines is null ? "" : $" Pass {InputSettings.SkipRows.Is([.. SkippedLines, .. lines])} to ignore {them}.";
    }
}
