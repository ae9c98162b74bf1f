using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>Reads the covariates in a table of pairs.</summary>
internal static class PairColumns
{
    /// <summary>Sets a pair that is listed without a value apart from one that is not listed. No value is infinite.</summary>
    private const double ListedAsMissing = double.PositiveInfinity;

    public static IEnumerable<Column> Covariates(Network network, Table pairs)
    {
        if (pairs.Columns.Count <= 2)
        {
            return [];
        }

        var (from, to) = Ends(network, pairs);
        return pairs.Columns.Except([from, to]);
    }

    public static Fin<PairCovariate> Read(Network network, Table pairs, Column column)
    {
        if (!Covariates(network, pairs).Contains(column))
        {
            return new InputError(
                $"Column {Quote(column.Name)} of {pairs.Source} is not a covariate. "
                + "A table of pairs has two columns of ids, then its covariates.");
        }

        if (network.Nodes.Count > InputLimits.MatrixNodes)
        {
            return new InputError(
                $"A covariate from {pairs.Source} needs a value for every pair, which is possible for up to "
                + $"{Count(InputLimits.MatrixNodes, "node")}. Use same:, absdiff: or sum: of a node column with few values.");
        }

        var nodes = new NodeIndex(network.Nodes);
        var (senders, receivers) = Ends(network, pairs);
        return from starts in nodes.Locate(pairs, senders, network.NodeTable)
               from ends in nodes.Locate(pairs, receivers, network.NodeTable)
               from numbers in pairs.Numbers(column)
               from listed in Spread(network, pairs, column, (starts, ends, numbers))
               from values in Complete(network, pairs, column, listed)
               select new PairCovariate(column.Name, (start, end) => values[(start * nodes.Count) + end]);
    }

    // By their names or places; or if those are not nodes, the first two columns that are.
    private static (Column From, Column To) Ends(Network network, Table pairs)
    {
        var nodes = new NodeIndex(network.Nodes);
        bool HoldsNodes(Column column) => column.Cells.Values.All(cell => nodes[NodeIndex.Id(cell.Text)] >= 0);
        bool HoldsNearlyAll(Column column) => HoldsNodes(column) && NodeIndex.Ids(column).Distinct().Count() >= nodes.Count - 1;

        // Further right, sender and receiver are more likely covariates than ends, so only the plainest names count.
        var usual = EdgeEnds.Of(pairs, Edition.FormatOne);
        return !(HoldsNodes(usual.From) && HoldsNodes(usual.To)) && pairs.Columns.Where(HoldsNearlyAll).ToArray() is [var from, var to, ..]
            ? (from, to)
            : usual;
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

            var forth = (from * size) + to;
            if (double.IsFinite(values[forth]) && !double.IsNaN(value) && values[forth] != value)
            {
                return new InputError(
                    $"{pairs.Place(row, column)}: the pair {Quote(network.Nodes[from])}, {Quote(network.Nodes[to])} "
                    + "is listed earlier with another value. "
                    + $"Keep one of the two{(network.Directed ? "" : $", or use {NetworkSettings.Directed} if pairs have a direction")}.");
            }

            // A missing value yields to a known one, as when one triangle of a matrix of distances was left empty.
            value = double.IsFinite(values[forth]) ? values[forth] : double.IsNaN(value) ? ListedAsMissing : value;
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

                (forth, back) = (forth == ListedAsMissing ? double.NaN : forth, back == ListedAsMissing ? double.NaN : back);
            }
        }

        return absent == 0
            ? values
            : new InputError(
                $"{pairs.Source} has no {Quote(column.Name)} for {Count(absent, "pair")}, such as {example}. "
                + "List every pair of nodes, tied or not, with NA where the value is not known.");
    }
}
