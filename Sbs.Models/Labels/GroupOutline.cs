namespace Sbs.Models;

/// <summary>The pieces of an outline that all models with groups share.</summary>
internal static class GroupOutline
{
    /// <summary>The share of each group of the best model; none if it has but one.</summary>
    public static ComparedParameter[] Shares(GroupedFit fit) => fit.Best is { Groups: > 1 } best
        ? Spans.Tabulate(best.Groups, group => ComparedParameter.Of(best[$"{fit.SharesName}[{group + 1}]"]))
        : [];

    public static IEnumerable<string> SharesFinding(GroupedFit fit, GroupNoun noun, string members)
    {
        if (Array.ConvertAll(Shares(fit), share => Numerals.Percent(share.Exact.Mean)) is [_, ..] shares)
        {
            yield return $"The {noun.Count(shares.Length)} hold {Findings.Series(shares, shares.Length)} of the {members}.";
        }
    }

    /// <summary>The most probable group of each row or node, from 0.</summary>
    public static int[] LikeliestGroups(GroupedFit fit) =>
        fit.Best.Groups == 1 ? new int[fit.Ids.Count] : [.. fit.Memberships().Select(Likeliest)];

    public static IEnumerable<Sheet> Memberships(GroupedFit fit) => DrawSheets.SavedModels(fit).Select(saved => new Sheet(
        $"memberships{saved.Suffix}.csv",
        ["id", .. Columns(saved.Model.Groups)],
        () => fit.Memberships(saved.Model.Groups).Select((probabilities, row) => new SheetRow([fit.Ids[row]], Cells(probabilities))))
    {
        Digits = Sheet.ProbabilityDigits,
    });

    public static Sheet Predictions(int groups, IEnumerable<Reals> memberships) =>
        PredictionSheet.Of(Columns(groups), memberships.Select(Cells));

    private static int Likeliest(Reals probabilities) => probabilities.IndexOf(Spans.Max(probabilities.AsSpan()));

    private static string[] Columns(int groups) => ["group", .. Enumerable.Range(1, groups).Select(group => $"p{group}")];

    private static Reals Cells(Reals probabilities) => [Likeliest(probabilities) + 1, .. probabilities];
}
