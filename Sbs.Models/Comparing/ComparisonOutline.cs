using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What is said about a comparison of fits.</summary>
internal static class ComparisonOutline
{
    public const string Kind = "comparison";

    /// <summary>A difference is clear beyond this many of its errors.</summary>
    private const double Clear = 2;

    /// <summary>Below this difference of scores, the error of the difference is itself too rough to go by (Sivula and others).</summary>
    private const double LeastElpdDifference = 4;

    private const int NameWidth = 30;

    public static Outline Of(ModelComparison comparison)
    {
        ComparedModel[] ranked = [.. comparison.Models.OrderByDescending(model => model.LogEvidence.Value)];
        var curves = comparison.Sensitivity.GroupBy(point => point.Prior).ToArray();
        ComparedModel[] scored =
            [.. ranked.Where(model => model.ElpdDifference.IsSome).OrderByDescending(model => model.Result.Loo!.Elpd.Value)];
        return new(Kind, $"Comparison of {ranked.Length} fits", Seed: default, default)
        {
            Doubts = [.. Doubts(comparison)],
            Findings = [Choice(ranked), .. curves.Select(Stability), .. scored.Length > 1 ? [Prediction(scored)] : Array.Empty<string>()],
            Warnings = comparison.Warnings,
            Sections = () =>
            [
                Evidence(ranked),
                .. curves.Select((curve, index) => Curve(curve, index + 1)),
                .. scored.Length > 1 ? [Scores(scored)] : Array.Empty<Section>(),
                new("The fits", new Facts([.. ranked.Select(model => (PlainText.Shorten(model.Name, NameWidth), model.Result.Title))])),
            ],
            Fields = () => new Fields()
                .Flag("reliable", comparison.Reliable)
                .Flag("dataChecked", comparison.Unchecked.Length == 0)
                .Text("best", comparison.Best.Name)
                .Objects("models", comparison.Models.Select(FieldsOf))
                .Objects("sensitivity", comparison.Sensitivity.Select(FieldsOf)),
        };
    }

    private static IEnumerable<string> Doubts(ModelComparison comparison)
    {
        if (comparison.Models.Where(model => !model.Reliable).Select(model => model.Name).ToArray() is [_, ..] doubted)
        {
            yield return $"The result of {Findings.Series(doubted)} is not reliable, so neither is this comparison. The warnings say why.";
        }
    }

    private static string Choice(ComparedModel[] ranked)
    {
        var (best, second) = (ranked[0], ranked[1]);
        var lead = second.LogBayesFactor with { Value = -second.LogBayesFactor.Value };
        string factor = lead.Value < Math.Log(1e6)
            ? Beside(Math.Exp(lead.Value), Math.Exp(lead.Value))
            : $"10^{Fixed(lead.Value / Math.Log(10), 1)}";
        return lead.Value <= Clear * lead.Se
            ? $"The evidences of {best.Name} and {second.Name} are the same within their errors: the log Bayes factor is {lead}."
            : $"The data favour {best.Name} (probability {Probability(best.LogProbability.Value)}). "
                + $"Its Bayes factor over {second.Name} is {factor}, or {lead} in logs.";
    }

    private static string Stability(IGrouping<string, ScaledBayesFactor> curve)
    {
        var places = curve.GroupBy(point => point.Multiplier).ToLookup(place => place.All(point => point.Reliable));
        string[] Factors(IEnumerable<IGrouping<double, ScaledBayesFactor>> some) =>
            [.. some.Select(place => SensitivityOutline.Short(place.Key))];
        string Winner(IEnumerable<ScaledBayesFactor> place) =>
            place.MaxBy(point => point.LogBayesFactor.Value) is { LogBayesFactor: var lead } top && lead.Value > Clear * lead.Se
                ? top.Model
                : "";
        string[] changes =
        [
            .. places[true].GroupBy(Winner).Where(won => won.Key.Length > 0)
                .Select(won => $"{won.Key} at {Findings.Series(Factors(won), 7)} times its value"),
        ];
        string finding = !places[true].Any() ? $"The Bayes factors under other values of {curve.Key} are not reliable."
            : changes.Length > 0 ? $"The choice depends on {curve.Key}: the data favour {string.Join(", and ", changes)}."
            : $"With {curve.Key} from {Factors(places[true])[0]} to {Factors(places[true])[^1]} times its value, "
                + $"no fit overtakes {curve.First().Against}.";
        return finding + (places[true].Any() && places[false].Any()
            ? $" That leaves out {Findings.Series(Factors(places[false]))}, where a result is not reliable."
            : "");
    }

    private static string Prediction(ComparedModel[] scored)
    {
        var gap = (PredictiveScore)scored[1].ElpdDifference;
        string size = $"{Fixed(-gap.Value, 1)} with a standard error of {Fixed(gap.SamplingSe, 1)}";
        return (-gap.Value > Math.Max(LeastElpdDifference, Clear * double.Hypot(gap.SamplingSe, gap.Mcse))
                ? $"Rows that are left out are best predicted by {scored[0].Name}, "
                    + $"whose log score beats that of {scored[1].Name} by {size}."
                : $"Rows that are left out are predicted about as well by {scored[1].Name} as by {scored[0].Name}, which leads by {size}.")
            + (Array.TrueForAll(scored, model => model.Result.Loo!.Reliable) ? "" : " Not all the scores are reliable.");
    }

    private static Section Evidence(ComparedModel[] ranked)
    {
        var table = new Tabular(
            ["", "log evidence", "log Bayes factor", "probability", ""],
            Array.ConvertAll<ComparedModel, string[]>(ranked, model =>
            [
                model.Name, RunSections.WithError(model.LogEvidence),
                model == ranked[0] ? "0" : RunSections.WithError(model.LogBayesFactor),
                Probability(model.LogProbability.Value), model.Reliable ? "" : "not reliable",
            ]))
        {
            WordColumns = [4],
        };
        return new("Evidence", table.WithoutEmptyColumns(), new Prose("The probabilities take the fits to be equally likely beforehand."));
    }

    private static Section Scores(ComparedModel[] scored)
    {
        var table = new Tabular(
            ["", "elpd", "difference", "its standard error", "its Monte Carlo error", ""],
            Array.ConvertAll<ComparedModel, string[]>(scored, model =>
            [
                model.Name, Fixed(model.Result.Loo!.Elpd.Value, 2), Fixed(((PredictiveScore)model.ElpdDifference).Value, 2),
                Fixed(((PredictiveScore)model.ElpdDifference).SamplingSe, 2), Fixed(((PredictiveScore)model.ElpdDifference).Mcse, 2),
                model.Result.Loo.Reliable ? "" : "not reliable",
            ]))
        {
            WordColumns = [5],
        };
        return new("Leave-one-out", table.WithoutEmptyColumns());
    }

    private static Section Curve(IGrouping<string, ScaledBayesFactor> curve, int number)
    {
        var (lines, against) = (curve.GroupBy(point => point.Model).ToArray(), curve.First().Against);
        double[] factors = [.. lines[0].Select(point => point.Multiplier)];
        var table = new Tabular(
            [$"{curve.Key} times", .. lines.Select(line => PlainText.Shorten(line.Key, NameWidth))],
            [.. factors.Select((factor, place) => (string[])
            [
                SensitivityOutline.Short(factor),
                .. lines.Select(line => line.ElementAt(place)).Select(
                    point => (point.Reliable ? "" : "not reliable: ") + RunSections.WithError(point.LogBayesFactor)),
            ])]);
        var shown = Figure.Foremost(lines, (int)Hue.Grey, line => line.Max(point => point.LogBayesFactor.Value));
        Mark[] marks =
        [
            new LineMark(null, Hue.Grey, [new(0, 0), new(factors.Length - 1, 0)], 0.7),
            .. shown.Select((line, hue) => new LineMark(
                PlainText.Shorten(line.Key, NameWidth), (Hue)hue,
                [.. line.Select((point, place) => new Vertex(place, point.LogBayesFactor.Value))], 1.5, Symbol.Dot)),
        ];
        var chart =
            new Chart(1, SensitivityOutline.Factors($"{curve.Key}, times its value in each fit", factors), new("log Bayes factor"), marks);
        return new($"Sensitivity to {curve.Key}", new Prose($"The log Bayes factor of each fit against {against}."), table)
        {
            Figures = () =>
                [new ChartFigure($"sensitivity{number}", $"Above the grey line, a fit is more probable than {against}.", chart)],
        };
    }

    private static Fields FieldsOf(ComparedModel model) => new Fields()
        .Text("name", model.Name)
        .Text("title", model.Result.Title)
        .Estimate("logEvidence", model.LogEvidence)
        .Estimate("logBayesFactor", model.LogBayesFactor)
        .Estimate("probability", model.Probability)
        .Estimate("logProbability", model.LogProbability)
        .Flag("reliable", model.Reliable)
        .Number("elpd", model.Result.Loo?.Elpd.Value ?? double.NaN)
        .Estimate("elpdDifference", model.ElpdDifference.Map(gap => gap.OverDataSets))
        .Number("elpdDifferenceMcse", model.ElpdDifference.Map(gap => gap.Mcse));

    private static Fields FieldsOf(ScaledBayesFactor point) => new Fields()
        .Text("prior", point.Prior)
        .Number("factor", point.Multiplier)
        .Text("name", point.Model)
        .Text("against", point.Against)
        .Estimate("logBayesFactor", point.LogBayesFactor)
        .Flag("reliable", point.Reliable);
}
