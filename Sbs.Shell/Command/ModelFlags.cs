using static Sbs.Shell.Flags;

namespace Sbs.Shell;

/// <summary>The options that several models take.</summary>
internal sealed class ModelFlags
{
    public ReadFlags Reading { get; } = new();

    public Flag Groups { get; } = Text("--groups", "1-4", "A number of groups, or a range of them.");

    public Flag PriorSd { get; } =
        Text("--prior-sd", "S", "N(0, S²) on every coefficient, in the file's units. By default, weak priors scaled to each predictor.");

    public Flag PriorWeights { get; } = Text("--prior-weights", "E", "Dirichlet(E) on the group weights; 1 by default.");

    public ListFlag Exclude { get; } = Repeated("--exclude", "A,B", "Columns to leave out.");

    public Flag Count { get; } = Text("--count", "COL", "A column that says how many times each row occurred.");

    public ListFlag Categorical { get; } =
        Repeated("--categorical", "COL[=REFERENCE]", "Read a column as categories, compared with this level.");

    public ListFlag Complete { get; } =
        Repeated("--complete", "A,B", "Keep only the rows with a value in these columns, as a larger model does.");

    public Flag Event { get; } = Text("--event", "VALUE", "The value of the response whose probability is modelled.");

    public Flag Predict { get; } = Text("--predict", "FILE", "Write predictions.csv for the rows of this file into the --out folder.");

    public Option<GroupRange> ReadGroups(ParseResult parsed) =>
        parsed.Given(Groups, "a number such as 3 or a range such as 1-5", ParseGroups);

    /// <summary>The main table. If the model is to use all its columns, too many are refused before they are read.</summary>
    public Fin<Table> ReadTable(ParseResult parsed, InputFiles files, string path, ColumnLimit limit, bool usesAll) =>
        files.Read("data", path, (stream, name) => TableFile.Read(stream, name, Reading.Read(parsed, files) with
        {
            ColumnLimit = usesAll && parsed.Names(Exclude) is null ? limit : null,
        }));

    public Fin<Option<Table>> ReadRowsToPredict(ParseResult parsed, InputFiles files)
    {
        if (parsed.GetValue(Predict) is not { } path)
        {
            return Option<Table>.None;
        }

        if (parsed.GetValue<string>("--out") is null)
        {
            return new InputError("--predict writes predictions.csv, so it needs a folder. Give one with --out.");
        }

        // Release 1.0.0 skipped the empty rows of a file to predict.
        var options = Reading.Read(parsed, files) with
        {
            Header = default,
            Sheet = default,
            SkipRows = [],
            IsMainFile = false,
            KeepEmptyRows = files.Edition != Edition.FormatOne,
        };
        return files.Read("predict", path, (stream, name) => TableFile.Read(stream, name, options)).Map(Option<Table>.Some);
    }

    private static GroupRange? ParseGroups(string text) => Array.ConvertAll(text.Split('-'), ParseWhole) switch
    {
        [int only] => (GroupRange)only,
        [int first, int last] => new GroupRange(first, last),
        _ => null,
    };
}
