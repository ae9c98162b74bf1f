using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>Sums over all permutations σ of Π_k e^score[k, σ(k)], by a recursion over subsets in g·2^g steps.</summary>
internal static class Permanent
{
    /// <summary>Terms this many nats below the best change no digit that matters.</summary>
    public const double Negligible = 25;

    private const double NegligibleSum = 1e-14;

    /// <summary>
    /// The log of the sum; −∞ without further work if it is surely below <paramref name="negligible"/>. If
    /// <paramref name="random"/> is given, a permutation is drawn in proportion to its term. The scores are overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Log(
        Span<double> scores,
        int size,
        double negligible = double.NegativeInfinity,
        RandomSource? random = null,
        Span<int> drawn = default)
    {
        // Once the best term is 1 and no factor is larger, nothing overflows and partial sums below 10⁻¹⁴ do not matter.
        double logScale = 0;
        int favourites = 0;
        for (int row = 0; row < size; row++)
        {
            var current = scores.Slice(row * size, size);
            int favourite = Spans.IndexOfMax(current);
            double top = current[favourite];
            logScale += top;
            favourites |= 1 << favourite;
            foreach (ref double score in current)
            {
                score -= top;
            }
        }

        double logTerms = MathNet.Numerics.SpecialFunctions.FactorialLn(size);
        if (logScale + logTerms >= negligible && BitOperations.PopCount((uint)favourites) < size)
        {
            logScale += Assignment.Reduce(scores, size, stackalloc int[size]);
        }

        if (logScale + logTerms < negligible)
        {
            return double.NegativeInfinity;
        }

        Span<double> factors = stackalloc double[Simd.Padded(size * size)];
        scores[..(size * size)].CopyTo(factors);
        Simd.Exp(factors);
        double[]? rented = size > 6 ? ArrayPool<double>.Shared.Rent(1 << size) : null;
        var sums = rented is null ? stackalloc double[1 << size] : rented.AsSpan(0, 1 << size);
        SumOverSubsets(factors, size, sums);
        if (random is not null)
        {
            Backtrack(factors, size, sums, random, drawn);
        }

        double result = logScale + Math.Log(sums[^1]);
        if (rented is not null)
        {
            ArrayPool<double>.Shared.Return(rented);
        }

        return result;
    }

    /// <summary>sums[S] is the permanent of the first |S| rows on the columns in S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumOverSubsets(ReadOnlySpan<double> factors, int size, Span<double> sums)
    {
        sums.Clear();
        sums[0] = 1;
        for (int used = 0; used < sums.Length - 1; used++)
        {
            double sum = sums[used];
            if (sum > NegligibleSum)
            {
                var row = factors[(BitOperations.PopCount((uint)used) * size)..];
                for (int free = (sums.Length - 1) & ~used; free != 0; free &= free - 1)
                {
                    sums[used | (free & -free)] += sum * row[BitOperations.TrailingZeroCount(free)];
                }
            }
        }
    }

    private static void Backtrack(ReadOnlySpan<double> factors, int size, ReadOnlySpan<double> sums, RandomSource random, Span<int> drawn)
    {
        Span<double> weights = stackalloc double[size];
        int used = sums.Length - 1;
        for (int row = size - 1; row >= 0; row--)
        {
            for (int column = 0; column < size; column++)
            {
                double rest = (used & (1 << column)) == 0 ? 0 : sums[used & ~(1 << column)];
                weights[column] = rest > NegligibleSum ? rest * factors[(row * size) + column] : 0;
            }

            drawn[row] = random.Category(weights);
            used &= ~(1 << drawn[row]);
        }
    }
}
