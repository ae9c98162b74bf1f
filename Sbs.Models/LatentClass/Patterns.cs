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

    /// <summary>For each pattern, the features that it has: 0, and one for each item that was answered.</summary>
    private readonly int[] features, starts;

    /// <summary>The same as a matrix of 0 and 1, which multiplies faster unless items have many levels or it is huge.</summary>
    private readonly PanelMatrix? indicators;

    public Patterns(ImmutableArray<Item> items, ImmutableArray<int>[] codes, Option<ReadOnlyMemory<double>> rowCounts)
    {
        (Items, Width) = (items, items[^1].FirstColumn + items[^1].Levels.Length);
        (OfRow, Count) = Number(items, codes);
        Counts = new double[Simd.Padded(Count, PanelMatrix.PanelRows)];
        var examples = new int[Count];
        var given = rowCounts.IfNone(ReadOnlyMemory<double>.Empty).Span;
        for (int row = 0; row < OfRow.Length; row++)
        {
            Counts[OfRow[row]] += given.IsEmpty ? 1 : given[row];
            examples[OfRow[row]] = row;
        }

        Total = Spans.Sum(Counts);
        Crowded = [.. Enumerable.Range(0, Count).Where(pattern => Counts[pattern] >= Crowd)];
        OfLoneRespondent =
        [
            .. Enumerable.Range(0, Count)
                .Where(pattern => Counts[pattern] < Crowd)
                .SelectMany(pattern => Enumerable.Repeat(pattern, (int)Counts[pattern])),
        ];
        List<int> all = [];
        starts = new int[Count + 1];
        for (int pattern = 0; pattern < Count; pattern++)
        {
            int row = examples[pattern];
            all.Add(0);
            all.AddRange(Enumerable.Range(0, items.Length)
                .Where(item => codes[item][row] >= 0)
                .Select(item => items[item].FirstColumn + codes[item][row]));
            starts[pattern + 1] = all.Count;
        }

        features = [.. all];
        bool dense = Width <= 6 * items.Length && (double)Count * Width < 2e7;
        indicators = dense ? new(Count, Width, (pattern, feature) => FeaturesOf(pattern).BinarySearch(feature) >= 0 ? 1 : 0) : null;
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

    /// <summary>The patterns that many respondents share.</summary>
    public int[] Crowded { get; }

    /// <summary>The pattern of each of the other respondents.</summary>
    public int[] OfLoneRespondent { get; }

    public int Cells => features.Length;

    /// <summary>Fills table[class, pattern] with the sum of the class's values over the pattern's features.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(ReadOnlySpan<double> values, Span<double> table)
    {
        if (indicators is not null)
        {
            for (int group = 0; group * Width < values.Length; group++)
            {
                indicators.Multiply(values[(group * Width)..], table.Slice(group * Counts.Length, Counts.Length));
            }

            return;
        }

        for (int group = 0; group * Width < values.Length; group++)
        {
            var own = values.Slice(group * Width, Width);
            for (int pattern = 0; pattern < Counts.Length; pattern++)
            {
                double sum = 0;
                foreach (int feature in pattern < Count ? FeaturesOf(pattern) : default)
                {
                    sum += own[feature];
                }

                table[(group * Counts.Length) + pattern] = sum;
            }
        }
    }

    /// <summary>Turns each pattern's scores into probabilities of the classes, and returns Σ count × log Σ e^score.</summary>
    public double Normalise(Span<double> table) => Simd.Run(new Normalisation(table, Counts, Count));

    /// <summary>For each class and feature, the sum of table[class, pattern] over the patterns that have the feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Totals(ReadOnlySpan<double> table)
    {
        var totals = new double[table.Length / Counts.Length * Width];
        for (int group = 0; group * Width < totals.Length; group++)
        {
            var amounts = table.Slice(group * Counts.Length, Counts.Length);
            var own = totals.AsSpan(group * Width, Width);
            if (indicators is not null)
            {
                indicators.AddTransposed(amounts, 1, own, 0);
                continue;
            }

            for (int pattern = 0; pattern < Count; pattern++)
            {
                foreach (int feature in amounts[pattern] > 0 ? FeaturesOf(pattern) : default)
                {
                    own[feature] += amounts[pattern];
                }
            }
        }

        return totals;
    }

    /// <summary>Numbers the rows by their answers, item after item, packing as many items as fit into each key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] OfRow, int Count) Number(ImmutableArray<Item> items, ImmutableArray<int>[] codes)
    {
        var keys = new long[codes[0].Length];
        long bound = 1;
        for (int item = 0; item < items.Length; item++)
        {
            int radix = items[item].Levels.Length + 1;
            bound = (bound > long.MaxValue / radix ? Rank(keys) : bound) * radix;
            var column = codes[item].AsSpan();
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> FeaturesOf(int pattern) => features.AsSpan(starts[pattern], starts[pattern + 1] - starts[pattern]);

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
