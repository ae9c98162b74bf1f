using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The sum of <see cref="Permanent"/> for the scores of a partition, in which a large group fits one or two columns and no other. Only
/// the subsets of columns that matter are visited, which are dozens where the full recursion has thousands.
/// </summary>
internal static class SparsePermanent
{
    /// <summary>A partial sum is dropped if all that it could add is a smaller share of what is known to be there.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>If the greedy assignment is this many nats below the rows' maxima, the scores are balanced first.</summary>
    private const double LargestDeficit = 40;

    /// <summary>The log of the sum, to a small share of itself or of e^<paramref name="beside"/>. The scores are overwritten.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Log(Span<double> scores, int size, double beside)
    {
        Span<double> factors = stackalloc double[size * size], rest = stackalloc double[size + 1], sharpness = stackalloc double[size];
        Span<int> order = stackalloc int[size];
        double logScale = 0, least = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            logScale += SubtractMaxima(scores, size, order, sharpness);
            scores.CopyTo(factors);
            Simd.Exp(factors);

            // rest[k] bounds what the rows from the k-th on can multiply a partial sum by.
            rest[size] = 1;
            for (int place = size - 1; place >= 0; place--)
            {
                rest[place] = rest[place + 1] * Spans.Sum(factors.Slice(order[place] * size, size));
            }

            if (logScale + Math.Log(rest[0] / Tolerance) < beside)
            {
                return double.NegativeInfinity;
            }

            least = pass == 0 ? Math.Max(Greedy(scores, size, order), beside - logScale) : Math.Max(0, beside - logScale);
            if (least > -LargestDeficit)
            {
                break;
            }

            logScale += Assignment.Reduce(scores, size, order);
        }

        return logScale + Math.Log(Sum(factors, size, order, rest, Tolerance * Math.Exp(least)));
    }

    /// <summary>Also orders the rows, those with the clearest favourites first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SubtractMaxima(Span<double> scores, int size, Span<int> order, Span<double> totals)
    {
        double sum = 0;
        for (int row = 0; row < size; row++)
        {
            var current = scores.Slice(row * size, size);
            double top = double.NegativeInfinity, total = 0;
            foreach (double score in current)
            {
                top = double.MaxNative(top, score);
            }

            foreach (ref double score in current)
            {
                total += score -= top;
            }

            int place = row;
            for (; place > 0 && totals[place - 1] > total; place--)
            {
                (totals[place], order[place]) = (totals[place - 1], order[place - 1]);
            }

            (totals[place], order[place], sum) = (total, row, sum + top);
        }

        return sum;
    }

    /// <summary>The total score when each row in turn takes the best column that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Greedy(ReadOnlySpan<double> scores, int size, ReadOnlySpan<int> order)
    {
        double total = 0;
        int free = (1 << size) - 1;
        foreach (int row in order)
        {
            var (best, taken) = (double.NegativeInfinity, 0);
            for (int left = free; left != 0; left &= left - 1)
            {
                double score = scores[(row * size) + int.TrailingZeroCount(left)];
                (best, taken) = score > best ? (score, left & -left) : (best, taken);
            }

            (total, free) = (total + best, free ^ taken);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Sum(ReadOnlySpan<double> factors, int size, ReadOnlySpan<int> order, ReadOnlySpan<double> rest, double dropped)
    {
        // A list of the subsets that were reached, row after row, and each subset's place in it. A place is believed only if the list
        // agrees, so neither needs clearing.
        using Scratch<int> room = new(2 << size);
        using Scratch<double> values = new(1 << size);
        Span<int> subsets = room.Span[..(1 << size)], places = room.Span[(1 << size)..];
        Span<double> sums = values.Span;
        (subsets[0], sums[0]) = (0, 1);
        int first = 0, count = 1, all = (1 << size) - 1;
        for (int place = 0; place < size; place++)
        {
            var row = factors.Slice(order[place] * size, size);
            double least = dropped / rest[place + 1];
            int end = count;
            for (int index = first; index < end; index++)
            {
                for (int free = all & ~subsets[index]; free != 0; free &= free - 1)
                {
                    if (sums[index] * row[int.TrailingZeroCount(free)] is var term && term > least)
                    {
                        int subset = subsets[index] | (free & -free);
                        if ((uint)places[subset] >= (uint)count || subsets[places[subset]] != subset)
                        {
                            (subsets[count], sums[count], places[subset]) = (subset, 0, count++);
                        }

                        sums[places[subset]] += term;
                    }
                }
            }

            first = end;
        }

        return count > first ? sums[first] : 0;
    }
}
