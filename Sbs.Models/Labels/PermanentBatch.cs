using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The recursion of <see cref="Permanent"/> for many small matrices at once, one in each vector lane.</summary>
/// <param name="scores">For each row, at intervals of <paramref name="stride"/>: each column's scores, matrix by matrix.</param>
/// <param name="size">g.</param>
/// <param name="stride">The distance between rows.</param>
/// <param name="transposed">Whether columns are scaled before rows. It changes no result, only how often one underflows.</param>
/// <param name="logs">Receives each log permanent, or −∞ where it underflowed or g is too large for a dense recursion.</param>
/// <param name="bounds">Receives an upper bound on each one's largest term.</param>
internal readonly ref struct PermanentBatch(
    ReadOnlySpan<double> scores,
    int size,
    int stride,
    bool transposed,
    Span<double> logs,
    Span<double> bounds) : IVectorised
{
    private const int LargestDense = 9;

    private readonly ReadOnlySpan<double> scores = scores;
    private readonly Span<double> logs = logs, bounds = bounds;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var cells = Simd.Read<T>(scores);
        Span<T> results = Simd.As<T>(logs), scales = Simd.As<T>(bounds);
        Span<T> factors = stackalloc T[size * size];
        Span<T> sums = stackalloc T[size <= LargestDense ? 1 << size : 1];
        for (int batch = 0; batch < results.Length; batch++)
        {
            for (int row = 0; row < size; row++)
            {
                for (int column = 0; column < size; column++)
                {
                    int place = transposed ? (column * size) + row : (row * size) + column;
                    factors[place] = cells[(row * stride / T.Count) + (column * results.Length) + batch];
                }
            }

            var scale = SubtractMaxima(factors, size, 1) + SubtractMaxima(factors, 1, size);

            // Factors are kept above e⁻⁷⁰, so that no product is a subnormal number, which is slow.
            foreach (ref var factor in size <= LargestDense ? factors : default)
            {
                factor = Simd.Exp(T.Max(factor, T.Of(-70)));
            }

            sums[0] = T.Of(1);
            for (int used = 1; used < sums.Length; used++)
            {
                var row = factors[((BitOperations.PopCount((uint)used) - 1) * size)..];
                T sum = default;
                for (int rest = used; rest != 0; rest &= rest - 1)
                {
                    sum = T.MultiplyAdd(sums[used ^ (rest & -rest)], row[BitOperations.TrailingZeroCount(rest)], sum);
                }

                sums[used] = sum;
            }

            (results[batch], scales[batch]) = (Simd.Log(sums[^1]), scale);
        }

        // Above e⁻⁴⁰ the floor on the factors cannot have mattered; below it, that is at least an upper bound.
        for (int matrix = 0; matrix < logs.Length; matrix++)
        {
            bounds[matrix] += logs[matrix];
            logs[matrix] = size <= LargestDense && logs[matrix] > -40 ? bounds[matrix] : double.NegativeInfinity;
        }

        return 0;
    }

    /// <summary>Subtracts from each row, or each column, its maximum, and returns the sum of those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T SubtractMaxima<T>(Span<T> matrix, int lineStep, int cellStep)
        where T : unmanaged, ILanes<T>
    {
        T total = default;
        for (int line = 0; line < size; line++)
        {
            var top = matrix[line * lineStep];
            for (int cell = 1; cell < size; cell++)
            {
                top = T.Max(top, matrix[(line * lineStep) + (cell * cellStep)]);
            }

            for (int cell = 0; cell < size; cell++)
            {
                matrix[(line * lineStep) + (cell * cellStep)] -= top;
            }

            total += top;
        }

        return total;
    }
}
