using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The vector forms of a program's functions. Those with an exponential or a logarithm must not be given NaN.</summary>
internal static class LaneRules
{
    /// <summary>The second term gives back what the rounding of 1 + x took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Log1p<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        var rounded = T.Of(1) + x;
        return Simd.Log(rounded) + ((x - (rounded - T.Of(1))) / rounded);
    }

    public readonly struct Add : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => left + right;
    }

    public readonly struct Subtract : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => left - right;
    }

    public readonly struct Multiply : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => left * right;
    }

    public readonly struct Divide : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => left / right;
    }

    public readonly struct AddProduct : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => T.MultiplyAdd(left, right, before);
    }

    public readonly struct Sqrt : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => T.Sqrt(left);
    }

    /// <summary>Up to 709.</summary>
    public readonly struct Exp : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => Simd.Exp(left);
    }

    /// <summary>From 10⁻³⁰⁰ to 10³⁰⁰.</summary>
    public readonly struct Log : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => Simd.Log(left);
    }

    /// <summary>Above −1, up to 10³⁰⁰.</summary>
    public readonly struct LogOnePlus : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => Log1p(left);
    }

    public readonly struct Softplus : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => T.Max(left, default) + Log1p(Simd.Exp(T.Min(left, default(T) - left)));
    }

    /// <summary>It stays at e⁻⁷⁰⁰ below −700.</summary>
    public readonly struct Logistic : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => T.Of(1) / (T.Of(1) + Simd.Exp(T.Min(default(T) - left, T.Of(700))));
    }

    /// <summary>One side may be −∞.</summary>
    public readonly struct LogAddExp : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => T.Max(left, right) + Simd.Log(T.Of(1) + Simd.Exp(T.Min(left - right, right - left)));
    }

    /// <summary>For left ≤ right.</summary>
    public readonly struct ExpOfDifference : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => Simd.Exp(left - right);
    }

    /// <summary>Never infinite, so that a slope of 0 times it stays 0.</summary>
    public readonly struct BoundedQuotient : ILaneRule
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T At<T>(T left, T right, T before)
            where T : unmanaged, ILanes<T> => T.Min(left / right, T.Of(1e300));
    }
}
