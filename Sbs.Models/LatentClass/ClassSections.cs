using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>The tables by which papers judge a set of classes: the criteria, the classification and the dependence that is left.</summary>
internal sealed class ClassSections(LatentClassFit fit)
{
    private const int MostPairsShown = 10;

    private readonly Lazy<double[][]> classification = new(() => fit.ResultAt(default).Classification());
    private readonly Lazy<ItemPair[]> pairs = new(() => fit.ResultAt(default).Dependence());

    public Section Criteria() => new(
        "Fit by maximum likelihood",
        new Tabular(
            ["g", "log evidence", "p(g | Y)", "max log lik.", "parameters", "BIC", "AIC", "entropy", "smallest class"],
            [.. fit.Models.Select(CriteriaRow)]).WithoutEmptyColumns(),
        new Prose("BIC and AIC are for comparison with other work. The entropy is relative: 1 if the answers decide each class."));

    public Section Classification()
    {
        string[] Row(double[] sums, int group) => Spans.Sum(sums) is var total && total > 0
            ? [$"class {group + 1}", Count((long)Math.Round(total)), .. sums.Select(sum => Fixed(sum / total, 3))]
            : [$"class {group + 1}", "0", .. sums.Select(_ => "")];
        return new(
            "Classification: mean probability of each class, by the most probable one",
            new Tabular(
                ["most probable", "respondents", .. Enumerable.Range(1, fit.Best.Groups).Select(group => $"class {group}")],
                [.. classification.Value.Select(Row)]));
    }

    public Section Dependence()
    {
        var standing = Array.FindAll(pairs.Value, pair => pair.Stands);
        string tried = fit.Items.Length > LocalDependence.MostItems ? $" Only the first {LocalDependence.MostItems} items were tried." : "";
        const string Heading = "Dependence that the classes leave unexplained";
        return standing.Length == 0
            ? new(Heading, new Prose($"No pair of items is more dependent than the classes and chance explain.{tried}"))
            : new(
                Heading,
                new Tabular(
                    ["item", "with", "bivariate residual"],
                    [.. standing.Take(MostPairsShown).Select(pair => new[] { pair.First, pair.Second, Fixed(pair.Residual, 1) })])
                {
                    WordColumns = [1],
                },
                new Prose(
                    $"Of {Wording.Count(pairs.Value.Length, "pair")} of items, chance does not explain {Count(standing.Length)}. "
                    + $"A residual is about 1 or less if the classes account for the pair. "
                    + $"Extra classes may only stand in for these.{tried}"));
    }

    public Fields Fields() => new Fields()
        .Objects("classification", classification.Value.Select((sums, group) => new Fields()
            .Whole("class", group + 1)
            .Number("respondents", Math.Round(Spans.Sum(sums)))
            .Numbers("probabilities", sums.Select(sum => sum / Spans.Sum(sums)))))
        .Objects("dependence", pairs.Value.Where(pair => pair.Stands).Select(pair =>
            new Fields().Texts("items", [pair.First, pair.Second]).Number("residual", pair.Residual)));

    public Fields Fields(ModelFit model)
    {
        var criteria = fit.Criteria(model.Groups);
        return new Fields()
            .Number("maxLogLikelihood", criteria.MaxLogLikelihood)
            .Whole("freeParameters", criteria.FreeParameters)
            .Number("bic", criteria.Bic)
            .Number("aic", criteria.Aic)
            .Number("relativeEntropy", criteria.RelativeEntropy)
            .Number("smallestShare", criteria.SmallestShare);
    }

    private string[] CriteriaRow(ModelFit model)
    {
        var criteria = fit.Criteria(model.Groups);
        return
        [
            Count(model.Groups),
            Fixed(model.LogEvidence.Value, 2),
            Probability(model.LogProbability.Value),
            Fixed(criteria.MaxLogLikelihood, 2),
            Count(criteria.FreeParameters),
            Fixed(criteria.Bic, 1),
            Fixed(criteria.Aic, 1),
            Fixed(criteria.RelativeEntropy, 3),
            Percent(criteria.SmallestShare, 1),
        ];
    }
}
