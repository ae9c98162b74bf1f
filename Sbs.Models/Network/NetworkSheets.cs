namespace Sbs.Models;

/// <summary>The files about a network's pairs and its graphon.</summary>
internal static class NetworkSheets
{
    /// <summary>Beyond this many nodes, two million pairs, a file of all pairs would take longer than the fit.</summary>
    public const int MostNodesInFull = 2000;

    private static readonly string[] PairColumns = ["from", "to", "observed", "tie_probability", "co_membership"];

    public static Sheet Pairs(NetworkFit fit) => new(
        "tie-probabilities.csv",
        fit.Network.HasCounts ? [.. PairColumns, "expected_count"] : PairColumns,
        () => PairRows(fit))
    {
        Digits = Sheet.ProbabilityDigits,
    };

    public static Sheet Graphon(NetworkFit fit) => new("graphon.csv", ["u", "v", "effect", "approximate_effect"], () =>
    {
        var (exact, approximate, side) = (fit.ResidualGraphon(), fit.ApproximateResidualGraphon(), NetworkFit.GraphonSide);
        return from u in Enumerable.Range(0, side)
               from v in Enumerable.Range(0, side)
               select new SheetRow([], [(u + 0.5) / side, (v + 0.5) / side, exact[u][v], approximate[u][v]]);
    })
    {
        Digits = Sheet.ProbabilityDigits,
    };

    private static IEnumerable<SheetRow> PairRows(NetworkFit fit)
    {
        var (ids, network, predictor) = (fit.Ids, fit.Network, fit.Predictor());
        for (int from = 0; from < ids.Count; from++)
        {
            foreach (int to in ids.Count <= MostNodesInFull ? Enumerable.Range(0, ids.Count) : network.Ties.Others(from).ToArray())
            {
                if (network.Directed ? to != from : to > from)
                {
                    var (tie, pair) = (network.Ties[from, to], predictor.At(from, to));
                    string observed = tie switch { Network.Missing => "NA", 0 => "0", _ => Invariant.Say($"{tie}") };
                    Reals numbers = [pair.TieProbability, pair.CoMembership];
                    yield return new([ids[from], ids[to], observed], network.HasCounts ? numbers.Add(pair.ExpectedTie) : numbers);
                }
            }
        }
    }
}
