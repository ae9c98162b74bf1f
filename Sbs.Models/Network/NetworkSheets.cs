namespace Sbs.Models;

/// <summary>The files about a network's pairs and its graphon.</summary>
internal static class NetworkSheets
{
    /// <summary>Beyond this many nodes, two million pairs, a file of all pairs would take longer than the fit.</summary>
    public const int MostNodesInFull = 2000;

    public static Sheet Pairs(NetworkFit fit) => new(
        "tie-probabilities.csv",
        ["from", "to", "observed", "tie_probability", "co_membership", .. fit.Network.HasCounts ? ["expected_count"] : Array.Empty<string>()],
        () => PairRows(fit))
    {
        Digits = Sheet.ProbabilityDigits,
    };

    public static Sheet Graphon(NetworkFit fit) => new("graphon.csv", ["u", "v", "effect", "approximate_effect"], () =>
    {
        var (exact, approximate, side) = (fit.ResidualGraphon(), fit.ApproximateResidualGraphon(), NetworkFit.GraphonSide);
        return Enumerable.Range(0, side * side).Select(cell => Math.DivRem(cell, side)).Select(cell => new SheetRow(
            [],
            [(cell.Quotient + 0.5) / side, (cell.Remainder + 0.5) / side, exact[cell.Quotient][cell.Remainder], approximate[cell.Quotient][cell.Remainder]]));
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
                    yield return new(
                        [ids[from], ids[to], observed],
                        network.HasCounts ? [pair.TieProbability, pair.CoMembership, pair.ExpectedTie] : [pair.TieProbability, pair.CoMembership]);
                }
            }
        }
    }
}
