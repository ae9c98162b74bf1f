namespace Sbs.Shell;

/// <summary>What a grouped fit says about each row or node, and about each pair of nodes.</summary>
internal static class MembershipFiles
{
    /// <summary>The most probable group, from 0.</summary>
    public static int Likeliest(ImmutableArray<double> probabilities) => probabilities.IndexOf(Spans.Max(probabilities.AsSpan()));

    /// <summary>The most probable group, and the probability of each.</summary>
    public static string[] Columns(int groups) => ["group", .. Enumerable.Range(1, groups).Select(group => $"p{group}")];

    public static void WriteMemberships(TextWriter writer, GroupedFit fit, int groups)
    {
        var csv = new CsvWriter(writer);
        csv.Rows(["id", .. Columns(groups)]);
        foreach (var (row, probabilities) in fit.Memberships(groups).Index())
        {
            csv.Raw(CsvWriter.Escape(fit.Ids[row])).Number(Likeliest(probabilities) + 1);
            foreach (double probability in probabilities)
            {
                csv.Probability(probability);
            }

            csv.EndRow();
        }
    }

    public static void WritePairs(TextWriter writer, NetworkFit fit)
    {
        var (ties, together) = (fit.TieProbabilities(), fit.CoMemberships());
        string[] ids = [.. fit.Ids.Select(CsvWriter.Escape)];
        var csv = new CsvWriter(writer);
        csv.Rows(["from", "to", "observed", "tie_probability", "co_membership"]);
        for (int from = 0; from < ids.Length; from++)
        {
            for (int to = fit.Network.Directed ? 0 : from + 1; to < ids.Length; to++)
            {
                if (to != from)
                {
                    csv.Raw(ids[from]).Raw(ids[to]).Raw(fit.Network.Tie(from, to).Match(tie => tie ? "1" : "0", "NA"))
                        .Probability(ties[from][to]).Probability(together[from][to]).EndRow();
                }
            }
        }
    }
}
