namespace Sbs.Models;

/// <summary>A survey's respondents, for comparing fits and for adding more.</summary>
internal static class SurveyRows
{
    /// <summary>Neither the order of the items nor the spelling of their answers changes a value.</summary>
    public static Observed Observed(LatentClassData data)
    {
        var (patterns, side) = (data.Patterns, data.Side);
        int[] order = [.. Enumerable.Range(0, patterns.Items.Length).OrderBy(item =>
            Wording.Fold(patterns.Items[item].Name), StringComparer.Ordinal)];
        long[] values = Spans.Tabulate(patterns.Count, pattern =>
        {
            int[] answers = patterns.Answers(pattern);
            return order.Aggregate(default(Key), (key, item) => key.Split(answers[item])).Seed;
        });
        string Show(int entry) => PlainText.Shorten(
            string.Join(',', patterns.Answers(patterns.OfRow[entry]).Select((level, item) =>
                level < 0 ? "NA" : patterns.Items[item].Levels[level])), 60);
        return new(
            [.. patterns.Items.Select(item => item.Name)],
            side.Rows.Length,
            entry => new(side.Rows[entry], values[patterns.OfRow[entry]], side.Chosen.CountAt(side.Rows[entry])),
            Show)
        {
            Table = side.Chosen.Table,
            Noun = "respondent",
        };
    }

    /// <summary>The model of more respondents. An answer or a level that the first fit never saw has no place in its prior.</summary>
    public static Fin<LatentClassModel> With(LatentClassModel model, LatentClassData data, Table rows)
    {
        var (table, side) = (data.Side.Chosen.Table, data.Side);
        Column[] needed =
        [
            .. data.Patterns.Items.Select(item => item.Name).Concat(model.Count).Concat(model.Id)
                .Select(name => table.Find(name).OrThrow()),
            .. side.Covariates.Select(covariate => covariate.Column),
            .. side.Complete,
        ];

        // An item with one answer so far was given room for a second. Two spellings of an answer would count as two.
        Fin<int[]> Known(Item item) => item.Levels[^1] == LatentClassData.Unseen
            ? Array.Empty<int>()
            : rows.Find(item.Name).Bind(column => Checks.Recode(rows, column, item.Levels));
        Fin<Unit> HasRoom(Table joined, string name, int levels) => joined.Find(name).Bind(joined.Categories).Bind(factor =>
            Failures.All(Failures.Require(
                factor.Levels.Length <= levels,
                $"With {rows.Source}, {Wording.Quote(name)} has the values {Wording.List(factor.Levels)}, "
                + $"and the fit's prior has room for {levels}.")));
        var sizes = data.Patterns.Items.Select(item => (item.Name, item.Levels.Length))
            .Concat(side.Covariates.Select(covariate => (covariate.Predictor.Name, covariate.Predictor.Levels.Length)));
        return from joined in JoinedRows.Of(table, rows, needed)
               from answers in Checks.Collect(data.Patterns.Items.Select(Known))
               from terms in Checks.Collect(side.Covariates.Select(covariate => covariate.Predictor.Read(rows)))
               from room in Checks.Collect(sizes.Where(one => one.Length > 0).Select(one => HasRoom(joined, one.Name, one.Length)))
               select model with { Data = joined, Edition = Edition.Current, Scalings = data.Covariates?.Scalings };
    }
}
