using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbs.Models;

/// <summary>What becomes of one vector of a result, given the same lanes of two inputs.</summary>
internal interface ILaneRule
{
    static abstract T At<T>(T left, T right, T before)
        where T : unmanaged, ILanes<T>;
}

/// <summary>Passes over spans of any length, in which a span of one value stands for that value everywhere.</summary>
internal static class Lanewise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply<TRule>(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result)
        where TRule : struct, ILaneRule => Simd.Run(new Pass<TRule>(left, right, result));

    /// <summary>target += factor × values. A target of one value gets their sum, and an empty one is skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double factor, ReadOnlySpan<double> values)
    {
        if (target.Length == 1)
        {
            target[0] += factor * Sum(values);
        }
        else if (target.Length > 1)
        {
            Apply<LaneRules.AddProduct>(values, new(in factor), target);
        }
    }

    /// <summary>target += values × factors, by the same rules.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProducts(Span<double> target, ReadOnlySpan<double> values, ReadOnlySpan<double> factors)
    {
        if (target.Length == 1)
        {
            target[0] += factors.Length == 1 ? factors[0] * Sum(values) : Spans.Dot(values, factors);
        }
        else if (target.Length > 1)
        {
            Apply<LaneRules.AddProduct>(values, factors, target);
        }
    }

    /// <summary>Unlike <see cref="Spans.Sum"/>, in the order that the vector width gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> even = vectors.Length % 2 == 1 ? vectors[^1] : default, odd = default;
        for (int index = 1; index < vectors.Length; index += 2)
        {
            even += vectors[index - 1];
            odd += vectors[index];
        }

        return Vector.Sum(even + odd) + Spans.Sum(values[(vectors.Length * Vector<double>.Count)..]);
    }

    /// <summary>Whether all values lie in a closed range, which NaN does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreWithin(ReadOnlySpan<double> values, double low, double high)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var inside = Vector<long>.AllBitsSet;
        foreach (var vector in vectors)
        {
            inside &= Vector.GreaterThanOrEqual(vector, new(low)) & Vector.LessThanOrEqual(vector, new(high));
        }

        bool rest = true;
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
        {
            rest &= value >= low && value <= high;
        }

        return rest && inside == Vector<long>.AllBitsSet;
    }

    private readonly ref struct Pass<TRule>(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> result) : IVectorised
        where TRule : struct, ILaneRule
    {
        private readonly ReadOnlySpan<double> left = left.Length == 1 ? left : left[..result.Length];
        private readonly ReadOnlySpan<double> right = right.Length == 1 ? right : right[..result.Length];
        private readonly Span<double> result = result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            nint leftStride = left.Length == 1 ? 0 : 1, rightStride = right.Length == 1 ? 0 : 1;
            if (result.Length < T.Count)
            {
                for (int index = 0; index < result.Length; index++)
                {
                    var lanes = TRule.At(
                        Lanes128.Of(left[index * (int)leftStride]), Lanes128.Of(right[index * (int)rightStride]),
                        Lanes128.Of(result[index]));
                    result[index] = Unsafe.As<Lanes128, double>(ref lanes);
                }

                return 0;
            }

            // A single value is read again and again from a vector of its copies. The constructor has checked the other lengths.
            T leftCopies = T.Of(left[0]), rightCopies = T.Of(right[0]);
            ref double x = ref leftStride == 0 ? ref Unsafe.As<T, double>(ref leftCopies) : ref MemoryMarshal.GetReference(left);
            ref double y = ref rightStride == 0 ? ref Unsafe.As<T, double>(ref rightCopies) : ref MemoryMarshal.GetReference(right);
            ref double z = ref MemoryMarshal.GetReference(result);

            // The last vector may overlap the one before it, so it is read first and written last.
            nint end = result.Length - T.Count;
            var last = TRule.At(At<T>(ref x, end * leftStride), At<T>(ref y, end * rightStride), At<T>(ref z, end));
            for (nint index = 0; index < end; index += T.Count)
            {
                At<T>(ref z, index) = TRule.At(At<T>(ref x, index * leftStride), At<T>(ref y, index * rightStride), At<T>(ref z, index));
            }

            At<T>(ref z, end) = last;
            return 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ref T At<T>(ref double first, nint index) => ref Unsafe.As<double, T>(ref Unsafe.Add(ref first, index));
    }
}
