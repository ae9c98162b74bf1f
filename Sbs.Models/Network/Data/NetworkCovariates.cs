using LanguageExt.Common;
using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>
/// Works out the terms of a network model: a column of the pairs table, or <c>same:</c>, <c>absdiff:</c> or <c>sum:</c> of a node column.
/// </summary>
internal static class NetworkCovariates
{
    private static readonly string[] Kinds = ["same", "absdiff", "sum"];

    public static Fin<ImmutableArray<PairCovariate>> Resolve(Network network, IReadOnlyList<string> terms)
    {
        Fin<PairCovariate>[] results = [.. terms.Select(term => Resolve(network, term.Trim()))];
        ImmutableArray<PairCovariate> covariates = [.. results.Where(result => result.IsSucc).Select(result => (PairCovariate)result)];
        var repeated = covariates
            .CountBy(covariate => covariate.Name)
            .Where(name => name.Value > 1)
            .Select(name => $"The term {Quote(name.Key)} is given more than once. Give it once.");
        string[] problems = [.. results.Where(result => result.IsFail).Select(result => ((Error)result).Message).Distinct(), .. repeated];
        return problems.Length == 0 ? covariates : new InputError(string.Join('\n', problems));
    }

    /// <summary>The covariates of the pairs table that no term uses.</summary>
    public static IReadOnlyList<string> Unused(Network network, IReadOnlyList<string> terms) =>
        network.PairTable is { } pairs
            ? [.. PairCovariates(pairs).Except(terms.SelectMany(term => pairs.Find(term).ToOption())).Select(column => column.Name)]
            : [];

    private static IEnumerable<Column> PairCovariates(Table pairs)
    {
        if (pairs.Columns.Count <= 2)
        {
            return [];
        }

        var (from, to) = EdgeList.Ends(pairs);
        return pairs.Columns.Except([from, to]);
    }

    private static Fin<PairCovariate> Resolve(Network network, string term)
    {
        var (nodes, pairs) = (network.NodeTable, network.PairTable);
        if (pairs?.Find(term) is { IsSucc: true } found)
        {
            return OfPairs(network, pairs, (Column)found);
        }

        if (term.Split(':', 2, StringSplitOptions.TrimEntries) is [var prefix, var name])
        {
            return (Array.Find(Kinds, kind => kind.Equals(prefix, StringComparison.OrdinalIgnoreCase)), nodes) switch
            {
                (null, _) => new InputError(
                    $"The term {Quote(term)} has an unknown prefix.{Suggestion(prefix, Kinds)} "
                    + "Use same:, absdiff: or sum: before a node column."),
                (_, null) => new InputError($"The term {Quote(term)} needs a table of nodes. Pass one with --nodes."),
                var (kind, table) => table.Find(name).Bind(column => OfNodes(kind, table, column)),
            };
        }

        if (nodes?.Find(term).ToOption().Case is Column { Name: var ofNodes })
        {
            return new InputError(
                $"{Quote(ofNodes)} is a column of {nodes.Source}, and a term describes a pair. "
                + $"Write same:{ofNodes}, absdiff:{ofNodes} or sum:{ofNodes}.");
        }

        return pairs is null
            ? new InputError(
                $"The term {Quote(term)} needs a table of pairs. "
                + "Pass one with --pairs, or write same:COL, absdiff:COL or sum:COL for a node column.")
            : (Error)pairs.Find(term);
    }

    private static Fin<PairCovariate> OfNodes(string kind, Table nodes, Column column)
    {
        var row = column.Cells.FirstRow(cell => cell.IsMissing);
        if (row >= 0)
        {
            return new InputError(
                $"{nodes.Place(row, column)}: the value is missing, and {kind}:{column.Name} needs one for every node. "
                + "Fill it in, or drop the term.");
        }

        var byNode = kind == "same"
            ? nodes.Factor(column).Map(factor => factor.Codes.Select(code => (double)code).ToArray())
            : nodes.Numbers(column).Map(numbers => numbers.ToArray());
        Func<double, double, double> combine = kind switch
        {
            "same" => (left, right) => left == right ? 1 : 0,
            "absdiff" => (left, right) => Math.Abs(left - right),
            _ => (left, right) => left + right,
        };
        return byNode.Map(values => new PairCovariate($"{kind}:{column.Name}", Combine(values, combine)));
    }

    private static double[] Combine(double[] byNode, Func<double, double, double> combine)
    {
        var size = byNode.Length;
        var values = new double[size * size];
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++)
            {
                values[(from * size) + to] = from == to ? 0 : combine(byNode[from], byNode[to]);
            }
        }

        return values;
    }

    private static Fin<PairCovariate> OfPairs(Network network, Table pairs, Column column)
    {
        if (!PairCovariates(pairs).Contains(column))
        {
            return new InputError(
                $"Column {Quote(column.Name)} of {pairs.Source} is not a covariate. "
                + "A table of pairs has two columns of ids, then its covariates.");
        }

        var nodes = new NodeIndex(network.Nodes);
        var (senders, receivers) = EdgeList.Ends(pairs);
        return from starts in nodes.Locate(pairs, senders, network.NodeTable)
               from ends in nodes.Locate(pairs, receivers, network.NodeTable)
               from numbers in pairs.Numbers(column)
               from listed in Spread(network, pairs, column, (starts, ends, numbers))
               from values in Complete(network, pairs, column, listed)
               select new PairCovariate(column.Name, values);
    }

    // The matrix of the listed values, with NaN elsewhere.
    private static Fin<double[]> Spread(
        Network network,
        Table pairs,
        Column column,
        (int[] From, int[] To, ReadOnlyMemory<double> Value) rows)
    {
        var size = network.Nodes.Count;
        var values = new double[size * size];
        Array.Fill(values, double.NaN);
        for (var row = 0; row < pairs.RowCount; row++)
        {
            var (from, to, value) = (rows.From[row], rows.To[row], rows.Value.Span[row]);
            if (from == to)
            {
                continue;
            }

            if (double.IsNaN(value))
            {
                return new InputError(
                    $"{pairs.Place(row, column)}: the value is missing, and the term needs one for every pair. "
                    + "Fill it in, or drop the term.");
            }

            var forth = (from * size) + to;
            if (!double.IsNaN(values[forth]) && values[forth] != value)
            {
                return new InputError(
                    $"{pairs.Place(row, column)}: the pair {Quote(network.Nodes[from])}, {Quote(network.Nodes[to])} "
                    + "is listed earlier with another value. "
                    + (network.Directed ? "Keep one of the two." : "Keep one of the two, or pass --directed if pairs have a direction."));
            }

            values[forth] = values[network.Directed ? forth : (to * size) + from] = value;
        }

        return values;
    }

    private static Fin<double[]> Complete(Network network, Table pairs, Column column, double[] values)
    {
        var size = network.Nodes.Count;
        var absent = 0;
        string? example = null;
        for (var from = 0; from < size; from++)
        {
            values[(from * size) + from] = 0;
            for (var to = from + 1; to < size; to++)
            {
                ref double forth = ref values[(from * size) + to], back = ref values[(to * size) + from];
                forth = double.IsNaN(forth) ? back : forth;
                back = double.IsNaN(back) ? forth : back;
                if (double.IsNaN(forth))
                {
                    absent++;
                    example ??= $"{Quote(network.Nodes[from])}, {Quote(network.Nodes[to])}";
                }
            }
        }

        return absent == 0
            ? values
            : new InputError(
                $"{pairs.Source} has no {Quote(column.Name)} for {Count(absent, "pair")}, such as {example}. "
                + "List every pair of nodes, tied or not.");
    }
}
