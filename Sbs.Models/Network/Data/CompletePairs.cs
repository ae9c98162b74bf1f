using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The pairs that enter the likelihood: those whose tie and covariates are all known.</summary>
/// <param name="Network">The network, with the tie of every other pair missing.</param>
/// <param name="Covariates">The covariates.</param>
/// <param name="Reading">What was read and what was dropped.</param>
/// <param name="Warnings">What the reader of a fit must know about them.</param>
internal sealed record CompletePairs(
    Network Network, ImmutableArray<PairCovariate> Covariates, Reading Reading, ImmutableArray<string> Warnings)
{
    public static Fin<CompletePairs> Of(Network data, IReadOnlyList<string> terms) =>
        NetworkCovariates.Resolve(data, terms).Bind(covariates => Of(data, covariates, NetworkCovariates.Unused(data, terms)));

    private static Fin<CompletePairs> Of(Network data, ImmutableArray<PairCovariate> covariates, IReadOnlyList<string> unused)
    {
        int size = data.Nodes.Count;
        bool HasGaps(PairCovariate covariate) => covariate.ByNode?.Any(double.IsNaN) ?? Gaps(size, [covariate]).Any();
        PairCovariate[] gapped = [.. covariates.Where(HasGaps)];
        var network = gapped.Length == 0 ? data : Without(data, gapped);
        long dropped = data.ObservedCount - network.ObservedCount;
        string names = List(gapped.Select(covariate => covariate.Name));
        if (Outcomes(network) < Outcomes(data))
        {
            string left = network.ObservedCount == 0 ? "no pair" : network.TieCount == 0 ? "no tie" : "only tied pairs";
            return new InputError(
                $"Dropping the pairs with a missing value of {names} leaves {left}. "
                + "Give values for tied and untied pairs, or drop the term.");
        }

        var ignored = unused.Select(name => new ColumnReading(name, "ignored", ""));
        var reading = new Reading(network.ObservedCount, "pair")
        {
            Dropped = [new(data.MissingCount, "with a missing tie"), new(dropped, "with a missing covariate")],
            Columns = [.. data.Columns, .. covariates.Select(covariate => covariate.Reading), .. ignored],
        };
        string?[] warnings =
        [
            .. data.Notes,
            .. covariates.SelectMany(covariate => covariate.Notes).Distinct(),
            covariates.IsEmpty ? Unused(data, unused) : null,
            dropped > 0 ? Incomparable(dropped, data.ObservedCount, names) : null,
        ];
        return new CompletePairs(network, covariates, reading, [.. warnings.OfType<string>()]);
    }

    private static string? Unused(Network data, IReadOnlyList<string> names) =>
        names.Where(name => data.PairTable!.Find(name).Bind(data.PairTable.Numbers).IsSucc).ToArray() is [_, ..] usable
            ? $"No covariate is used. To use those of the pairs, name them as {NetworkSettings.Covariates.Is(usable)} does."
            : null;

    private static string Incomparable(long dropped, long of, string names) =>
        $"Dropped {Count(dropped, "pair")} of {Count(of, "pair")} for a missing value of {names}. This evidence cannot be compared with "
        + "that of a model without those terms, which keeps the pairs. To compare them, fill in the values, or mark those ties as missing "
        + "in both. Their ties are predicted at the term's mean.";

    // Whether there are ties, and whether there are untied pairs. Counts can tell an effect without the latter.
    private static int Outcomes(Network network) =>
        (network.TieCount > 0 ? 1 : 0) + (network.ObservedCount > (network.HasCounts ? 0 : network.TieCount) ? 1 : 0);

    private static IEnumerable<ListedPair> Gaps(int size, PairCovariate[] covariates)
    {
        for (int from = 0; from < size && covariates.Length > 0; from++)
        {
            for (int to = 0; to < size; to++)
            {
                if (from != to && IsGap(covariates, from, to))
                {
                    yield return new(from, to, Network.Missing);
                }
            }
        }
    }

    private static bool IsGap(PairCovariate[] covariates, int from, int to)
    {
        foreach (var covariate in covariates)
        {
            if (double.IsNaN(covariate.At(from, to)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A node with a missing value is marked as a whole, so that its pairs need no list.</summary>
    private static Network Without(Network data, PairCovariate[] gapped)
    {
        int size = data.Nodes.Count;
        bool IsUnseen(int node) => Array.Exists(gapped, covariate => covariate.ByNode is { } values && double.IsNaN(values[node]));
        bool[] unseen = Spans.Tabulate(size, IsUnseen);
        var ofPairs = Gaps(size, Array.FindAll(gapped, covariate => covariate.ByNode is null));
        var listed = data.Ties.Pairs().Where(pair => !IsGap(gapped, pair.From, pair.To))
            .Concat(ofPairs.Where(pair => !unseen[pair.From] && !unseen[pair.To]));
        return new([.. data.Nodes], data.Directed, TieLists.Of(size, listed), data.NodeTable, data.PairTable)
        {
            HasCounts = data.HasCounts,
            Unseen = [.. Enumerable.Range(0, size).Where(node => unseen[node])],
        };
    }
}
