namespace Sbs.Models;

/// <summary>The largest inputs that are read. Anything larger is refused before memory is set aside for it.</summary>
internal static class InputLimits
{
    public const long Cells = 200_000_000;
    public const int Nodes = 200_000;

    /// <summary>The nodes of a network that needs a value for every pair, as a matrix or a covariate of pairs does.</summary>
    public const int MatrixNodes = 10_000;

    /// <summary>A column that may hold ids keeps the spelling of this many numbers. Those of a network keep all.</summary>
    public const int IdSpellings = 10_000;

    /// <summary>For pipes and compressed files, whose size shows only as they are read.</summary>
    public const long StreamedBytes = 8_000_000_000;

    public static InputError TooManyCells(string source, long cells) =>
        new($"{source} has {Wording.Count(cells, "cell")}, and the limit is {Wording.Count(Cells, "cell")}. "
            + "Keep only the columns and rows that the model needs.");

    public static InputError TooManyBytes(string source) =>
        new($"{source} is longer than {Wording.Count(StreamedBytes, "byte")}, which is the limit. "
            + "Keep only the columns and rows that the model needs.");

    public static InputError TooManyNodes(string source) =>
        new($"{source} has more than {Wording.Count(Nodes, "node")}, which is the limit. Analyse a part of the network.");

    public static InputError TooLargeAMatrix(string source) =>
        new($"{source} is a matrix of more than {Wording.Count(MatrixNodes, "node")}, which is the limit. Give a list of its edges.");
}
