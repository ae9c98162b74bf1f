using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The rows of a regression's likelihood, and an account of those that are left out.</summary>
internal sealed class UsedRows
{
    private static readonly Setting Complete = new(nameof(Complete));

    /// <param name="chosen">The predictors and the counts.</param>
    /// <param name="hasResponse">Whether a row has a value of the response.</param>
    /// <param name="complete">The columns that a row was asked to have a value in.</param>
    /// <param name="hasIntercept">Whether a model without predictors can be fitted.</param>
    public UsedRows(ChosenColumns chosen, Func<int, bool> hasResponse, Column[] complete, bool hasIntercept)
    {
        var table = chosen.Table;
        var fates = Spans.Tabulate(table.RowCount, row => hasResponse(row) ? Fate.Used : Fate.NoResponse);
        Drop(fates, complete, Fate.Incomplete, chosen);
        string[] gappy = Drop(fates, chosen.Used, Fate.NoPredictor, chosen);
        double Total(Func<Fate, bool> holds) => Enumerable.Range(0, fates.Length).Where(row => holds(fates[row])).Sum(chosen.CountAt);
        long Of(Fate wanted) => (long)Total(fate => fate == wanted);
        Rows = [.. Enumerable.Range(0, fates.Length).Where(row => fates[row] == Fate.Used && chosen.CountAt(row) > 0)];
        Reading = new(Of(Fate.Used), "row")
        {
            Dropped =
            [
                new(Of(Fate.NoResponse), "without a response"),
                new(Of(Fate.Incomplete), $"without a value in {List(complete.Select(column => column.Name))}"),
                new(Of(Fate.NoPredictor), $"without a value of the predictor{(gappy.Length > 1 ? "s" : "")} {List(gappy)}"),
            ],
        };

        long dropped = Reading.Dropped.Sum(omission => omission.Count);
        if (dropped > 0)
        {
            int first = Enumerable.Range(0, fates.Length).First(row => fates[row] != Fate.Used && chosen.CountAt(row) > 0);
            Notes.Add($"{table.Source}: dropped {Count(dropped, "row")} of {Reading.Observations + dropped} for missing values, "
                + $"the first at {table.Line(first)}.");
        }

        if (gappy.Length > 0)
        {
            string keep = Complete.Is(complete.Select(column => column.Name).Concat(gappy));
            Notes.Add($"This evidence cannot be compared with that of a model without {List(gappy)}, which would keep up to "
                + $"{Count(Of(Fate.NoPredictor), "more row")}. "
                + (hasIntercept || gappy.Length < chosen.Used.Length
                    ? $"Pass {chosen.Excluding(gappy)} {keep} to fit that model to the same rows."
                    : $"Pass {keep} to keep another model to the same rows."));
        }
    }

    private enum Fate : byte
    {
        Used,
        NoResponse,
        Incomplete,
        NoPredictor,
    }

    public int[] Rows { get; }

    public Reading Reading { get; }

    public List<string> Notes { get; } = [];

    /// <summary>Refuses a table that leaves no row, and says where its rows went.</summary>
    public Fin<Unit> CheckSome(Table table)
    {
        string[] causes = [.. Reading.Dropped.Where(some => some.Count > 0).Select(some => $"{Count(some.Count, "row")} {some.Reason}")];
        return Rows.Length > 0 ? Unit.Default
            : table.RowCount == 0 ? new InputError($"{table.Source} has no rows.")
            : new InputError($"{table.Source} has no row to fit: "
                + (causes.Length == 0 ? "each has a count of 0." : $"it has {string.Join(", and ", causes)}."));
    }

    /// <summary>Gives a fate to the rows that lack a value in some columns, and returns the columns that cost a row.</summary>
    private static string[] Drop(Fate[] fates, Column[] columns, Fate fate, ChosenColumns chosen)
    {
        List<string> costly = [];
        foreach (var column in columns)
        {
            bool costs = false;
            for (int row = 0; row < fates.Length; row++)
            {
                if (column.Cells[row].IsMissing && (fates[row] == Fate.Used || fates[row] == fate))
                {
                    (fates[row], costs) = (fate, costs || chosen.CountAt(row) > 0);
                }
            }

            costly.AddRange(costs ? [column.Name] : []);
        }

        return [.. costly];
    }
}
