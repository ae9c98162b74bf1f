using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The distinct rows of a survey with their counts, sorted, so that neither the order of the rows nor their number
/// matters to the sampler. Values for classes are laid out class by class, each with one feature for its weight and
/// then one for each level of each item.
/// </summary>
internal sealed class Patterns
{
    /// <summary>From this many respondents on, a multinomial draw of a pattern's classes costs less than a draw for each.</summary>
    private const int Crowd = 32;

    /// <summary>The dense product is faster up to this many levels of an item, counted over all classes.</summary>
    private const int LargestDense = 14;

    /// <summary>It also needs its matrix to stay in the cache.</summary>
    private const int CachedCells = 120_000;

    /// <summary>For each pattern, the features that it has: 0, and one for each item that was answered.</summary>
    private readonly FeatureLists lists;

    /// <summary>The same as a matrix of 0 and 1, which multiplies faster while classes and levels are few. Null if it never does.</summary>
    private readonly PanelMatrix? indicators;

    public Patterns(
        ImmutableArray<Item> items, ImmutableArray<int>[] codes, Option<ReadOnlyMemory<double>> rowCounts, Strata? strata = null)
    {
        (Items, Width) = (items, items[^1].FirstColumn + items[^1].Levels.Length);
        (OfRow, Count) = Number(
        [
            .. codes.Select((column, item) => (column, items[item].Levels.Length)),
            .. strata is null ? [] : new[] { (strata.OfRow, strata.Values.Length) },
        ]);
        Counts = new double[Simd.Padded(Count, PanelMatrix.PanelRows)];
        var examples = new int[Count];
        var given = rowCounts.IfNone(ReadOnlyMemory<double>.Empty).Span;
        for (int row = 0; row < OfRow.Length; row++)
        {
            Counts[OfRow[row]] += given.IsEmpty ? 1 : given[row];
            examples[OfRow[row]] = row;
        }

        (Strata, StratumOf) = (strata, strata is null ? [] : Array.ConvertAll(examples, row => strata.OfRow[row]));
        Total = Spans.Sum(Counts);
        Crowded = [.. Enumerable.Range(0, Count).Where(pattern => Counts[pattern] >= Crowd)];
        OfLoneRespondent =
        [
            .. Enumerable.Range(0, Count)
                .Where(pattern => Counts[pattern] < Crowd)
                .SelectMany(pattern => Enumerable.Repeat(pattern, (int)Counts[pattern])),
        ];
        List<int> all = [];
        var starts = new int[Count + 1];
        for (int pattern = 0; pattern < Count; pattern++)
        {
            int row = examples[pattern];
            all.Add(0);
            all.AddRange(Enumerable.Range(0, items.Length)
                .Where(item => codes[item][row] >= 0)
                .Select(item => items[item].FirstColumn + codes[item][row]));
            starts[pattern + 1] = all.Count;
        }

        lists = new([.. all], starts, Width);
        bool dense = Width <= LargestDense * items.Length && (double)Count * Width < CachedCells;
        indicators = dense ? new(Count, Width, (pattern, feature) => lists.Of(pattern).BinarySearch(feature) >= 0 ? 1 : 0) : null;
    }

    public ImmutableArray<Item> Items { get; }

    /// <summary>The features of one class.</summary>
    public int Width { get; }

    public int Count { get; }

    /// <summary>Padded with zeros. Its length is also the stride of tables by class and pattern.</summary>
    public double[] Counts { get; }

    /// <summary>The number of respondents.</summary>
    public double Total { get; }

    public int[] OfRow { get; }

    /// <summary>The covariates, if there are any. Rows then share a pattern only within a stratum.</summary>
    public Strata? Strata { get; }

    public int[] StratumOf { get; }

    /// <summary>The patterns that many respondents share.</summary>
    public int[] Crowded { get; }

    /// <summary>The pattern of each of the other respondents.</summary>
    public int[] OfLoneRespondent { get; }

    public int Cells => lists.Cells;

    /// <summary>A pattern's level of each item, or −1 where it has none.</summary>
    public int[] Answers(int pattern)
    {
        var features = lists.Of(pattern)[1..];
        var answers = new int[Items.Length];
        for (int item = 0; item < answers.Length; item++)
        {
            bool isAnswered = !features.IsEmpty && features[0] < Items[item].FirstColumn + Items[item].Levels.Length;
            answers[item] = isAnswered ? features[0] - Items[item].FirstColumn : -1;
            features = features[(isAnswered ? 1 : 0)..];
        }

        return answers;
    }

    /// <summary>Fills table[class, pattern] with the sum of the class's values over the pattern's features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(ReadOnlySpan<double> values, Span<double> table)
    {
        if (indicators is null || values.Length > LargestDense * Items.Length)
        {
            lists.Score(values, table, Counts.Length);
            return;
        }

        for (int group = 0; group * Width < values.Length; group++)
        {
            indicators.Multiply(values[(group * Width)..], table.Slice(group * Counts.Length, Counts.Length));
        }
    }

    /// <summary>Turns each pattern's scores into probabilities of the classes, and returns Σ count × log Σ e^score.</summary>
    public double Normalise(Span<double> table) => Simd.Run(new Normalisation(table, Counts, Count));

    /// <summary>For each class and feature, the sum of table[class, pattern] over the patterns that have the feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Totals(ReadOnlySpan<double> table)
    {
        var totals = new double[table.Length / Counts.Length * Width];
        if (indicators is null || totals.Length > LargestDense * Items.Length)
        {
            lists.Total(table, Counts.Length, totals);
            return totals;
        }

        for (int group = 0; group * Width < totals.Length; group++)
        {
            indicators.AddTransposed(table.Slice(group * Counts.Length, Counts.Length), 1, totals.AsSpan(group * Width, Width), 0);
        }

        return totals;
    }

    /// <summary>For each two of the first features, the respondents who have both.</summary>
    public double[] PairCounts(int width)
    {
        var counts = new double[width * width];
        for (int pattern = 0; pattern < Count; pattern++)
        {
            var own = lists.Of(pattern);
            for (int first = 0; first < own.Length && own[first] < width; first++)
            {
                for (int second = first; second < own.Length && own[second] < width; second++)
                {
                    counts[(own[first] * width) + own[second]] += Counts[pattern];
                }
            }
        }

        return counts;
    }

    /// <summary>Numbers the rows by their answers, item after item, packing as many items as fit into each key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] OfRow, int Count) Number((ImmutableArray<int> Codes, int Levels)[] items)
    {
        var keys = new long[items[0].Codes.Length];
        long bound = 1;
        for (int item = 0; item < items.Length; item++)
        {
            int radix = items[item].Levels + 1;
            bound = (bound > long.MaxValue / radix ? Rank(keys) : bound) * radix;
            var column = items[item].Codes.AsSpan();
            for (int row = 0; row < keys.Length; row++)
            {
                keys[row] = (keys[row] * radix) + column[row] + 1;
            }
        }

        int count = Rank(keys);
        return (Array.ConvertAll(keys, key => (int)key), count);
    }

    /// <summary>Replaces each key by its rank among the distinct ones, and returns how many there are.</summary>
    private static int Rank(long[] keys)
    {
        var ranks = keys.Distinct().Order().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (ref long key in keys.AsSpan())
        {
            key = ranks[key];
        }

        return ranks.Count;
    }

    private readonly ref struct Normalisation(Span<double> table, double[] counts, int patterns) : IVectorised
    {
        private readonly Span<double> table = table;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var cells = Simd.As<T>(table);
            var weights = Simd.Read<T>(counts);
            T total = default;
            for (int column = 0; column * T.Count < patterns; column++)
            {
                T top = cells[column], sum = default;
                for (int cell = column + weights.Length; cell < cells.Length; cell += weights.Length)
                {
                    top = T.Max(top, cells[cell]);
                }

                for (int cell = column; cell < cells.Length; cell += weights.Length)
                {
                    var scaled = Simd.Exp(cells[cell] - top);
                    cells[cell] = scaled;
                    sum += scaled;
                }

                var share = T.Of(1) / sum;
                for (int cell = column; cell < cells.Length; cell += weights.Length)
                {
                    cells[cell] *= share;
                }

                total = T.MultiplyAdd(weights[column], top + Simd.Log(sum), total);
            }

            return T.Sum(total);
        }
    }
}
