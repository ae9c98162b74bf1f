using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>An immutable table of named columns of one length: the data of a model.</summary>
public sealed class Table
{
    private readonly Dictionary<string, Column> byName;
    private readonly Table? formatOne;

    private Table(Column[] columns, Column? rowNames, Origin origin, string[] readerNotes, Table? formatOne = null)
    {
        (Origin, byName, this.formatOne) = (origin, columns.ToDictionary(column => column.Name), formatOne);
        Columns = Array.AsReadOnly(columns);
        RowNames = rowNames is null ? Option<Column>.None : rowNames;
        RowCount = (rowNames ?? columns[0]).Length;
        ReaderNotes = readerNotes;
        Notes = Array.AsReadOnly<string>([.. readerNotes, .. columns.SelectMany(column => Factors.MergeNotes(origin.Source, column))]);
    }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The columns in their order. A file's row names are not among them.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The name that messages give the table: its file, or "the table" when it was made in memory.</summary>
    public string Source => Origin.Source;

    /// <summary>What was skipped or assumed in reading the table, to be shown to the user.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Origin Origin { get; }

    internal Option<Column> RowNames { get; }

    /// <summary>The notes about the file alone, without those on categories, which do not hold for ids.</summary>
    internal IReadOnlyList<string> ReaderNotes { get; }

    /// <summary>A table of at least one column. The columns must have one length, and names that differ.</summary>
    public static Fin<Table> Of(params IEnumerable<Column> columns) =>
        Create([.. columns], null, new Origin("the table", "row") { IsProgram = true }, []);

    /// <summary>
    /// The column of this name, or else the only one that differs from it just by case or spaces.
    /// The error for any other name suggests the nearest and lists them all.
    /// </summary>
    public Fin<Column> Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (byName.TryGetValue(name.Trim(), out var exact))
        {
            return exact;
        }

        var names = Columns.Select(column => column.Name);
        return Resembling(name) switch
        {
            [var only] => only,
            [] => new InputError($"{Source} has no column {Quote(name)}.{Suggestion(name, names)} Its columns are {List(names)}."),
            var several => new InputError(
                $"In {Source}, {Quote(name)} could be any of {List(several.Select(column => column.Name))}. Spell it exactly."),
        };
    }

    /// <summary>A column's numbers, as a program takes them. True and false are 1 and 0.</summary>
    /// <returns>An <see cref="InputError"/> with its place, if a cell is missing or is not a finite number.</returns>
    public Fin<ImmutableArray<double>> NumbersIn(string name) =>
        FindComplete(name).Bind(column => Numbers(column)).Map(numbers => ImmutableArray.Create(numbers.Span));

    /// <summary>A column as categories, whatever it holds: their sorted names, and each row's index among those, from 0.</summary>
    /// <returns>An <see cref="InputError"/> with its place, if a cell is missing.</returns>
    public Fin<(ImmutableArray<string> Levels, ImmutableArray<int> Indices)> CategoriesIn(string name) =>
        FindComplete(name).Bind(column => Categories(column)).Map(factor => (factor.Levels, factor.Codes));

    /// <summary>The table of some of these rows, in the order given. Messages still name their lines in the file.</summary>
    /// <param name="rows">Counted from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row.</exception>
    public Table Subset(IEnumerable<int> rows)
    {
        int[] chosen = [.. rows.Select(row => row >= 0 && row < RowCount
            ? row
            : throw new ArgumentOutOfRangeException(nameof(rows), row, $"The table has {Count(RowCount, "row")}, counted from 0."))];
        Column Pick(Column column) => new(column.Name, column.Cells.Pick(chosen)) { SharedName = column.SharedName };
        return new([.. Columns.Select(Pick)], RowNames.Map(Pick).Case as Column, Origin.Pick(chosen), [.. ReaderNotes]);
    }

    /// <summary>The source, the number of rows and the names of the columns.</summary>
    public override string ToString() => $"{Source}: {Count(RowCount, "row")} of {List(Columns.Select(column => column.Name))}";

    internal static Fin<Table> Create(Column[] columns, Column? rowNames, Origin origin, string[] notes)
    {
        if ((rowNames ?? columns.FirstOrDefault()) is not { } first)
        {
            return new InputError("A table needs at least one column.");
        }

        var (problems, names) = (new List<string>(), new System.Collections.Generic.HashSet<string>());
        foreach (var column in columns)
        {
            if (column.Name.Length == 0 || !names.Add(column.Name))
            {
                var problem = column.Name.Length == 0 ? "A column has no name" : $"Two columns are named {Quote(column.Name)}";
                problems.Add($"{problem}. Give each column a name of its own.");
            }

            if (column.Length != first.Length)
            {
                problems.Add(
                    $"Column {Quote(column.Name)} has {Count(column.Length, "row")} and column {Quote(first.Name)} has {first.Length}. "
                    + "Give all columns one length.");
            }
        }

        return problems.Count > 0 ? new InputError(string.Join('\n', problems)) : new Table(columns, rowNames, origin, notes);
    }

    /// <summary>This table, with what release 1.0.0 made of its file. A program reads its file before it opens a stored run.</summary>
    internal Table WithFormatOne(Table earlier) => new([.. Columns], RowNames.Case as Column, Origin, [.. ReaderNotes], earlier);

    internal Table In(Edition edition) => edition == Edition.FormatOne ? formatOne ?? this : this;

    /// <summary>The columns that a name may mean. The command's lists of names lose their double quotes, so those count last.</summary>
    internal Column[] Resembling(string name)
    {
        Column[] Matching(Func<string, string> key)
        {
            var wanted = key(name);
            return [.. Columns.Where(column => key(column.Name) == wanted || (column.SharedName is { } shared && key(shared) == wanted))];
        }

        return Matching(Fold) is [_, ..] found ? found : Matching(text => Fold(text.Replace("\"", "", StringComparison.Ordinal)));
    }

    /// <summary>Such as "line 17".</summary>
    internal string Line(int row) => Origin.Line(row);

    /// <summary>Such as "data.csv, line 17, column 'age'".</summary>
    internal string Place(int row, Column column) =>
        $"{Source}, {Line(row)}, {(column.Name.Length == 0 ? "row names" : $"column {Quote(column.Name)}")}";

    /// <summary>The column's finite numbers, with NaN for missing cells and 1 and 0 for true and false.</summary>
    internal Fin<ReadOnlyMemory<double>> Numbers(Column column)
    {
        if (column.IsTrueOrFalse)
        {
            return new ReadOnlyMemory<double>(column.Cells.Map(column.NumberOf));
        }

        if (column.Cells.HasWords)
        {
            return StrayWords.NotNumbers(this, column);
        }

        var numbers = column.Cells.Numbers();
        var values = numbers.Span;
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsInfinity(values[row]))
            {
                return new InputError($"{Place(row, column)}: the value is infinite. Give a finite number, or NA if it is missing.");
            }
        }

        return numbers;
    }

    /// <summary>True for numbers or true and false, false for text, and an error for numbers with stray words.</summary>
    internal Fin<bool> IsNumeric(Column column)
    {
        if (!column.Cells.HasWords || column.IsTrueOrFalse)
        {
            return true;
        }

        return StrayWords.Spoil(column) ? StrayWords.NotNumbers(this, column) : false;
    }

    /// <summary>The column as categories, in an order that does not depend on the order of the rows.</summary>
    internal Fin<Factor> Factor(Column column) =>
        IsNumeric(column).Bind(numeric => numeric ? Factors.OfNumbers(column) : Factors.OfText(this, column));

    /// <summary>The column as categories whatever it holds, so that a word among numbers is one more level.</summary>
    internal Fin<Factor> Categories(Column column) =>
        !column.Cells.HasWords || column.IsTrueOrFalse ? Factors.OfNumbers(column) : Factors.OfText(this, column);

    /// <summary>Feeds the names and values to a hash. Neither the file's name nor its dialect has any part in them.</summary>
    internal void Describe(Action<ReadOnlySpan<byte>> sink)
    {
        var content = new ContentWriter(sink);
        content.Write(RowCount);
        content.Write(Columns.Count);
        foreach (var column in Columns.Concat(RowNames))
        {
            content.Write(column);
        }

        content.Flush();
    }

    private Fin<Column> FindComplete(string name) => Find(name).Bind<Column>(column =>
        column.Cells.FirstRow(cell => cell.IsMissing) is >= 0 and var row
            ? new InputError($"{Place(row, column)}: the value is missing. Take a {nameof(Subset)} of the rows that have one.")
            : column);
}
