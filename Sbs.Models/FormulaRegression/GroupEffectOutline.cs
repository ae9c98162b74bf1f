using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>The table, the caterpillar plots and the files of the groups' effects.</summary>
internal static class GroupEffectOutline
{
    private const string FileName = "group-effects.csv";

    /// <summary>What a terminal shows of one table.</summary>
    private const int MostRows = 64;

    /// <summary>Of a factor with more groups than this, the table shows the two ends.</summary>
    private const int MostListed = 20, EndRows = 5;

    /// <summary>More groups than the first have no room for their names, and more than the second none for their strokes.</summary>
    private const int MostNamed = 30, MostStrokes = 150;

    private const int MostPlots = 8;

    /// <summary>The file of joint draws stays below about 10 MB.</summary>
    private const int MostSavedEffects = 1000, MostSavedDraws = 1000;

    public static Section Section(RegressionFit fit)
    {
        var columns = fit.EffectsByColumn().Select(column => column.Effects).ToArray();
        int room = Math.Max(2, MostRows / columns.Length), end = Math.Min(EndRows, room / 2);
        GroupEffect[] Shown(GroupEffect[] effects) =>
            effects.Length <= Math.Min(MostListed, room) ? effects : [.. Sorted(effects)[..end], .. Sorted(effects)[^end..]];
        GroupEffect[] shown = [.. columns.SelectMany(Shown).Take(MostRows)];
        var table = new Tabular(
            ["", "", "mean", "sd", "2.5%", "97.5%"],
            Array.ConvertAll<GroupEffect, string[]>(shown, effect =>
                [$"{effect.Factor}={effect.Level}", effect.Term, .. ParameterTables.Law(effect)]))
        {
            WordColumns = [1],
        };
        string rest = shown.Length < fit.GroupEffects.Count ? $" Of many groups these are the two ends; {FileName} has them all." : "";
        return new("Group effects", table, new Prose($"Each is a group's difference from the whole population.{rest}"))
        {
            Figures = () =>
            [
                .. columns.Take(MostPlots).Select((effects, index) => Caterpillar($"groups-{index + 1}", Sorted(effects))),
                .. new FittedCurves(fit).OfGroups(),
            ],
        };
    }

    public static IEnumerable<Sheet> Sheets(RegressionFit fit)
    {
        var groups = fit.Problem.Data.Design.Groups;
        if (groups.Length > 0)
        {
            string[] header = ["factor", "level", "term", "rows", "mean", "sd", "q025", "median", "q975"];
            yield return new(FileName, header, () => fit.EffectsByColumn().SelectMany(column =>
                column.Effects.Zip(fit.Problem.Data.GroupSizes(column.Term), (effect, rows) => new SheetRow(
                    [effect.Factor, effect.Level, effect.Term], [rows, effect.Mean, effect.Sd, effect.Q025, effect.Median, effect.Q975]))))
            {
                Digits = 10,
            };
        }

        if (groups.Sum(group => (long)group.Width * group.Grouping.Count) is > 0 and <= MostSavedEffects)
        {
            yield return JointSheet(fit, groups);
        }
    }

    private static GroupEffect[] Sorted(GroupEffect[] effects) => [.. effects.OrderBy(effect => effect.Mean)];

    private static Sheet JointSheet(RegressionFit fit, GroupDesign[] groups)
    {
        var names = from varying in groups
                    from level in Enumerable.Range(0, varying.Grouping.Count)
                    from column in varying.Matrix.Names
                    select $"effect({column}|{varying.Grouping.Name}={varying.Grouping.Label(level)})";
        IEnumerable<SheetRow> Rows()
        {
            double[][] values = [.. fit.Draws.Parameters, .. groups.SelectMany((group, term) => fit.Draws.Effects[term][..^group.Width])];
            return Enumerable.Range(0, Math.Min(fit.Draws.Count, MostSavedDraws))
                .Select(draw => new SheetRow([], [.. values.Select(value => value[draw])]));
        }

        return new("draws-effects.csv", DrawNames.ForPosterior([.. fit.Problem.Schema.Names, .. names]), Rows) { Digits = 10 };
    }

    private static Figure Caterpillar(string id, GroupEffect[] sorted)
    {
        var (factor, term) = (Wording.Quote(sorted[0].Factor), sorted[0].Term);
        string subject = term == "intercept" ? "the intercept" : $"the coefficient of {Wording.Quote(term)}";
        string caption = $"How far {subject} in each group of "
            + $"{factor} lies from that of the population: means and 95% intervals, in rising order.";
        if (sorted.Length <= MostNamed)
        {
            Whisker[] whiskers = Array.ConvertAll(sorted, effect => new Whisker(effect.Q025, effect.Mean, effect.Q975));
            string[] levels = Array.ConvertAll(sorted, effect => effect.Level);
            return new IntervalFigure(id, caption, new($"effect on {term}"), levels, [("exact", whiskers)]) { Baseline = 0 };
        }

        int count = Math.Min(sorted.Length, MostStrokes);
        var drawn = Spans.Tabulate(count, index => (int)((long)index * (sorted.Length - 1) / (count - 1)))
            .Select(rank => (Rank: rank + 1.0, Effect: sorted[rank])).ToArray();
        var chart = new Chart(
            1,
            new("rank of the group", 0, sorted.Length + 1),
            new($"effect on {term}"),
            new StrokesMark(
                null, Hue.Blue, [.. drawn.Select(one => (new Vertex(one.Rank, one.Effect.Q025), new Vertex(one.Rank, one.Effect.Q975)))]),
            new LineMark(null, Hue.Grey, [new(0, 0), new(sorted.Length + 1, 0)], 1),
            new LineMark(null, Hue.Blue, Array.ConvertAll(drawn, one => new Vertex(one.Rank, one.Effect.Mean)), 3));
        string thinned = count < sorted.Length ? $" These are {count} of {Count(sorted.Length)}, evenly spaced in rank." : "";
        return new ChartFigure(id, caption + thinned, chart);
    }
}
