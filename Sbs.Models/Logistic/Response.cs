using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>A column of two values, of which one is the event.</summary>
/// <param name="Column">Its name.</param>
/// <param name="Event">That value.</param>
/// <param name="Happened">Whether a row is the event; null where it is missing.</param>
internal sealed record Response(string Column, string Event, Func<int, bool?> Happened)
{
    public static Fin<Response> Read(Table table, Column column, Option<string> chosen) => table.Factor(column).Bind<Response>(factor =>
    {
        var levels = factor.Levels;
        Response With(int level, string name) => new(column.Name, name, row => factor.Codes[row] < 0 ? null : factor.Codes[row] == level);
        if (levels.Length > 2)
        {
            int rarest = factor.Codes.Where(code => code >= 0).CountBy(code => code).MinBy(level => level.Value).Key;
            string place = table.Place(factor.Codes.IndexOf(rarest), column);
            return new InputError(
                $"{place}: {Quote(levels[rarest])} is one of {levels.Length} values ({List(levels)}), and a response has two. "
                + "Recode it, or name missing codes with --missing.");
        }

        if (chosen.Case is string name)
        {
            int level = Array.FindIndex([.. levels], known => Fold(known) == Fold(name));
            return level >= 0 || levels.Length < 2
                ? With(level, name)
                : new InputError($"The response {Quote(column.Name)} has no value {Quote(name)}. Give --event one of {List(levels)}.");
        }

        double onlyValue = levels.Length == 1 ? column.NumberAt(factor.Codes.IndexOf(0)).IfNone(-1) : -1;
        return (levels.Length, onlyValue) switch
        {
            (2, _) => With(1, levels[1]),
            (1, 0) => With(-1, "1"),
            (1, 1) => With(0, levels[0]),
            (1, _) => new InputError(
                $"The response {Quote(column.Name)} is {Quote(levels[0])} in every row. Say with --event which value is the event."),
            _ => new InputError($"{table.Source} has no value of the response {Quote(column.Name)}."),
        };
    });
}
