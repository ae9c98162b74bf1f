namespace Sbs.Shell;

/// <summary>The names of the files that results are saved in.</summary>
internal static class ResultNames
{
    public const string Summary = "summary.json";
    public const string Report = "report.html";
    public const string Pairs = "tie-probabilities.csv";
    public const string Predictions = "predictions.csv";

    /// <summary>Every name that any result could have, the summary's first.</summary>
    public static IEnumerable<string> All => [Summary, .. Beside(SummaryJson.Network, [.. Enumerable.Range(1, GroupRange.Most)])];

    /// <summary>The files of one model: the best, unless its number of groups is given.</summary>
    public static (string Draws, string Stan, string Memberships) OfModel(int? groups)
    {
        string suffix = groups is null ? "" : $"-g{groups}";
        return ($"draws{suffix}.csv", $"draws-stan{suffix}.csv", $"memberships{suffix}.csv");
    }

    /// <summary>The best model, as null, and each number of groups if there are several.</summary>
    public static int?[] SavedModels(int[] groups) => groups.Length switch
    {
        0 => [],
        1 => [null],
        _ => [null, .. groups],
    };

    /// <summary>The files that go with the summary of this kind of result.</summary>
    public static IEnumerable<string> Beside(string kind, int[] groups)
    {
        yield return Report;
        foreach (var (draws, stan, memberships) in SavedModels(groups).Select(OfModel))
        {
            yield return draws;
            yield return stan;
            if (kind is SummaryJson.Classes or SummaryJson.Network)
            {
                yield return memberships;
            }
        }

        if (kind is SummaryJson.Network)
        {
            yield return Pairs;
        }
    }
}
