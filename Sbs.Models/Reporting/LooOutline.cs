using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What is said about a fit's leave-one-out score.</summary>
internal static class LooOutline
{
    public const string SheetName = "loo.csv";

    private const int Listed = 10, MostDots = 2000;

    /// <summary>In a model that suits its data, no row gains as much from being seen as a whole parameter would give it.</summary>
    private const double Influential = 1;

    public static IEnumerable<string> Findings(LeaveOneOut loo)
    {
        yield return $"Predicting each row from the others gives a log score (elpd) of {Fixed(loo.Elpd.Value, 1)}, "
            + $"with a standard error of {Fixed(loo.Elpd.SamplingSe, 1)}{(loo.Reliable ? "" : ", but it is not reliable")}.";
        if (loo.Rows.Count(row => row.Influence > Influential) is > 0 and var count)
        {
            var most = loo.Rows.MaxBy(row => row.Influence)!;
            yield return count == 1 ? $"The row at {most.Place} pulls the fit strongly."
                : $"{Wording.Count(count, "row")} pull the fit strongly, most of all that at {most.Place}.";
        }
    }

    public static Section Section(Fit fit, LeaveOneOut loo)
    {
        var worst = Worst(loo);
        Block[] blocks =
        [
            new Facts(
                ("Log score (elpd)", $"{Fixed(loo.Elpd.Value, 2)}, "
                + $"with a standard error of {Fixed(loo.Elpd.SamplingSe, 2)} and a Monte Carlo error of {Fixed(loo.Elpd.Mcse, 2)}"),
                ("Effective parameters", Fixed(loo.EffectiveParameters, 1)),
                ("Worst predicted", $"{worst.Place}, with a log density of {Fixed(worst.LogDensity.Value, 2)}"),
                ("Work", $"{Wording.Count(loo.Rows.Count - loo.Bridged, "row")} reweighted, and {Count(loo.Bridged)} bridged")),
            .. fit.Models.Count > 1 ? [ByGroups(fit)] : Array.Empty<Block>(),
            new Tabular(
                ["most influential", "response", "log density left out", "influence", ""],
                [.. MostInfluential(loo).Select(row => new[]
                {
                    row.Place, PlainText.Shorten(row.Response, 40), Fixed(row.LogDensity.Value, 2), Fixed(row.Influence, 2),
                    row.Reliable ? "" : "not reliable",
                })])
            {
                WordColumns = [4],
            }.WithoutEmptyColumns(),
            new Prose("A row's influence is how much higher its log density is under the fit that has seen it."),
        ];
        return new("Leave-one-out", blocks) { Figures = () => [Figure(loo)] };
    }

    public static Fields Fields(LeaveOneOut loo) => new Fields().Object("loo", new Fields()
        .Number("elpd", loo.Elpd.Value)
        .Number("elpdSe", loo.Elpd.SamplingSe)
        .Number("mcse", loo.Elpd.Mcse)
        .Whole("bridged", loo.Bridged)
        .Flag("reliable", loo.Reliable)
        .Number("effectiveParameters", loo.EffectiveParameters)
        .Whole("worstRow", Worst(loo).Row + 1)
        .Whole("worstLine", Worst(loo).Line)
        .Number("worst", Worst(loo).LogDensity.Value)
        .Objects("influential", MostInfluential(loo).Select(row => new Fields()
            .Whole("row", row.Row + 1)
            .Whole("line", row.Line)
            .Estimate("logDensity", row.LogDensity)
            .Number("influence", row.Influence))));

    public static Sheet Sheet(LeaveOneOut loo) => new(
        SheetName,
        ["row", "line", "count", "logDensity", "mcse", "influence", "paretoK", "bridged", "reliable"],
        () => loo.Rows.Select(row => new SheetRow([],
        [
            row.Row + 1, row.Line, row.Count, row.LogDensity.Value, row.LogDensity.Se, row.Influence, row.Score.ParetoK.IfNone(double.NaN),
            row.Score.Way == Way.Reweighted ? 0 : 1, row.Reliable ? 1 : 0,
        ])))
    {
        Digits = 12,
    };

    private static LeftOutRow Worst(LeaveOneOut loo) => loo.Rows.MinBy(row => row.LogDensity.Value)!;

    /// <summary>Rows that the model cannot tell apart share a score, and the first stands for them.</summary>
    private static IEnumerable<LeftOutRow> MostInfluential(LeaveOneOut loo) =>
        loo.Rows.DistinctBy(row => row.Score, ReferenceEqualityComparer.Instance).OrderByDescending(row => row.Influence).Take(Listed);

    private static Tabular ByGroups(Fit fit) => new Tabular(
        ["g", "elpd", "Monte Carlo error", "effective parameters", ""],
        [.. fit.Models.Select(model => (model.Groups, Loo: (LeaveOneOut)model.Loo)).Select(one => new[]
        {
            Count(one.Groups), Fixed(one.Loo.Elpd.Value, 2), Fixed(one.Loo.Elpd.Mcse, 2), Fixed(one.Loo.EffectiveParameters, 1),
            one.Loo.Reliable ? "" : "not reliable",
        })])
    {
        WordColumns = [4],
    }.WithoutEmptyColumns();

    private static ChartFigure Figure(LeaveOneOut loo)
    {
        var shown = Models.Figure.Foremost([.. loo.Rows], MostDots, row => row.Influence);
        Chart Panel(int number, string title, Func<LeftOutRow, double> height)
        {
            LineMark Dots(bool bridged) => new(
                bridged ? "bridged" : "reweighted",
                bridged ? Hue.Green : Hue.Blue,
                [.. shown.Where(row => row.Score.Way != Way.Reweighted == bridged).Select(row => new Vertex(row.Line, height(row)))],
                0,
                Symbol.Dot);
            return new(number, new("line"), new(title), Dots(bridged: false), Dots(bridged: true));
        }

        return new(
            "loo",
            "How well each row is predicted from the others, and how far it pulls the fit."
            + (loo.Rows.Count > shown.Length ? $" These are the {Count(shown.Length)} most influential of {Count(loo.Rows.Count)}." : ""),
            Panel(1, "log density left out", row => row.LogDensity.Value),
            Panel(2, "influence", row => row.Influence));
    }
}
