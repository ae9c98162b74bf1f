using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Reads a column of weights, or of an adjacency matrix, as ties.</summary>
internal static class TieValues
{
    /// <summary>The largest count of one pair.</summary>
    public const int MostCount = 1_000_000_000;

    private const int NotATie = -2;

    /// <summary>The tie of each row, or <see cref="Network.Missing"/>.</summary>
    /// <param name="table">The table that has the column.</param>
    /// <param name="column">The weights.</param>
    /// <param name="coding">How they become ties.</param>
    /// <param name="ignored">The rows that may hold anything, such as a matrix's diagonal.</param>
    /// <param name="isOneWay">Whether another coding would also need a direction, so that a refusal can offer all that it takes.</param>
    public static Fin<int[]> Of(
        Table table, Column column, TieCoding coding, Func<int, bool> ignored, Func<TieCoding, bool>? isOneWay = null)
    {
        var ties = column.Cells.Map(cell => cell.IsMissing ? Network.Missing : TieOf(column.NumberOf(cell), coding));
        var (firstOdd, firstNegative) = (-1, -1);
        for (var row = Array.IndexOf(ties, NotATie); row >= 0; row = Array.IndexOf(ties, NotATie, row + 1))
        {
            var cell = column.Cells[row];
            if (ignored(row))
            {
                ties[row] = cell.IsNumber ? 1 : 0;
            }
            else if (!double.IsFinite(cell.Number))
            {
                return new InputError(
                    $"{table.Place(row, column)}: the weight is {Quote(cell.Text)}, which is not a finite number. "
                    + $"Write {(coding == TieCoding.Counts ? "a count" : "1")} for a tie, 0 for none, "
                    + "and NA for a pair that was not observed.");
            }
            else
            {
                firstOdd = firstOdd < 0 ? row : firstOdd;
                firstNegative = firstNegative < 0 && cell.Number < 0 ? row : firstNegative;
            }
        }

        int worst = firstNegative < 0 ? firstOdd : firstNegative;
        return worst < 0 ? ties : Refusal(table, column, worst, coding, isOneWay ?? (_ => false), ignored);
    }

    /// <summary>Whether the column holds nothing but weights of this coding and missing values.</summary>
    public static bool Fit(Column column, TieCoding coding) =>
        column.Cells.Values.All(cell => cell.IsMissing || TieOf(column.NumberOf(cell), coding) != NotATie);

    public static string Describe(TieCoding coding) => coding switch
    {
        TieCoding.Binary => "1 is a tie, 0 is none",
        TieCoding.Positive => "a weight above 0 is a tie",
        _ => "the count of each pair",
    };

    public static IEnumerable<string> SignNote(Table table, IEnumerable<Column> weights, TieCoding coding) =>
        coding == TieCoding.Positive && weights.Any(column => column.Cells.Values.Any(cell => cell.Number < 0))
            ? [$"{table.Source}: some weights are negative, and those pairs count as not tied."]
            : [];

    private static InputError Refusal(
        Table table, Column column, int row, TieCoding coding, Func<TieCoding, bool> isOneWay, Func<int, bool> ignored)
    {
        string Direction(TieCoding other) => isOneWay(other) ? $" {NetworkSettings.Directed}" : "";
        var (cell, directed) = (column.Cells[row], Direction(TieCoding.Positive));
        string fault = $"{table.Place(row, column)}: the weight is {Quote(cell.Text)}";
        string positive = $"{NetworkSettings.PositiveTies}{directed} to take any positive weight as a tie"
            + (directed.Length > 0 ? " in its own direction" : "")
            + (cell.Number < 0 ? " and any negative one as none" : "");
        if (coding == TieCoding.Counts)
        {
            return new(Invariant.Say($"{fault}, but a count is a whole number from 0 to {MostCount:N0}. ")
                + $"Give the counts that the weights were made from, or use {positive}.");
        }

        bool areCounts = column.Cells.Map(other => other.IsMissing || TieOf(column.NumberOf(other), TieCoding.Counts) != NotATie)
            .Index().All(other => other.Item || ignored(other.Index));
        return new($"{fault}, but the model is for ties that are present or absent. Use {positive}, "
            + (areCounts ? $"or {NetworkSettings.CountTies}{Direction(TieCoding.Counts)} to model the counts, " : "")
            + "or recode the weights as 1 and 0 (NA for a pair not observed).");
    }

    private static int TieOf(double weight, TieCoding coding) => weight switch
    {
        0 => 0,
        1 => 1,
        _ when coding == TieCoding.Positive && double.IsFinite(weight) => weight > 0 ? 1 : 0,
        > 0 and <= MostCount when coding == TieCoding.Counts && double.IsInteger(weight) => (int)weight,
        _ => NotATie,
    };
}
