namespace Sbs.Models;

/// <summary>Reads a column of weights, or of an adjacency matrix, as ties.</summary>
internal static class TieValues
{
    private const sbyte NotATie = 2;

    /// <summary>1, 0 or <see cref="Network.Missing"/> for each row.</summary>
    /// <param name="table">The table that has the column.</param>
    /// <param name="column">The weights.</param>
    /// <param name="ignoredRow">A row whose cell is taken as 0 if it is no tie, as on a matrix's diagonal; −1 for none.</param>
    public static Fin<sbyte[]> Of(Table table, Column column, int ignoredRow = -1)
    {
        var ties = column.Cells.Map(cell => cell.IsMissing ? Network.Missing : TieOf(column.NumberOf(cell)));
        if (ignoredRow >= 0 && ties[ignoredRow] == NotATie)
        {
            ties[ignoredRow] = column.Cells[ignoredRow].IsNumber ? (sbyte)1 : (sbyte)0;
        }

        var row = Array.IndexOf(ties, NotATie);
        return row < 0
            ? ties
            : new InputError(
                $"{table.Place(row, column)}: the weight is {Wording.Quote(column.Cells[row].Text)}, "
                + "but the model is for ties that are present or absent. "
                + "Recode the weights as 1 and 0 (NA for a pair not observed), or list the edges without weights.");
    }

    private static sbyte TieOf(double weight) => weight switch
    {
        0 => 0,
        1 => 1,
        _ => NotATie,
    };
}
