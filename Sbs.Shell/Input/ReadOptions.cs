namespace Sbs.Shell;

/// <summary>The remedies for a file whose form cannot be told from its content. Whatever is left unset is detected.</summary>
public sealed record ReadOptions
{
    /// <summary>The character between fields. A space stands for any run of spaces and tabs.</summary>
    public Option<char> Separator { get; init; }

    /// <summary>The decimal mark, a point or a comma. The other one may then group thousands.</summary>
    public Option<char> DecimalMark { get; init; }

    /// <summary>The name of the text encoding, such as <c>windows-1250</c> or <c>shift_jis</c>. A byte-order mark overrules it.</summary>
    public Option<string> Encoding { get; init; }

    /// <summary>The sheet of a workbook, by its name or by its number counted from 1.</summary>
    public Option<string> Sheet { get; init; }

    /// <summary>Codes for a missing value, such as <c>-99</c> or <c>refused</c>, besides the usual ones.</summary>
    public IReadOnlyList<string> Missing { get; init => field = [.. value]; } = [];

    /// <summary>Whether the first row, after any title, names the columns.</summary>
    public Option<bool> Header { get; init; }

    /// <summary>Lines of the file, or rows of the sheet, to ignore, counted from 1. A row that spans lines goes with any of them.</summary>
    public IReadOnlyList<int> SkipRows { get; init => field = [.. value]; } = [];

    /// <summary>Whether an empty row above the last row of data is one of missing values, so that later rows keep their places.</summary>
    public bool KeepEmptyRows { get; init; }

    internal Edition Edition { get; init; }

    /// <summary>How many different numbers keep their spelling in a column that may hold ids.</summary>
    internal int IdSpellings { get; init; } = InputLimits.IdSpellings;

    /// <summary>False for a file that the command reads beside its main one, which the header, sheet and skipped rows apply to.</summary>
    internal bool IsMainFile { get; init; } = true;

    /// <summary>Set when a model is to use every column, so that too many are refused before they are read.</summary>
    internal ColumnLimit? ColumnLimit { get; init; }
}
