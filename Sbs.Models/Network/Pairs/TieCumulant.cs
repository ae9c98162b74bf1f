using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The function A of a family of ties with its derivatives, on vectors.</summary>
internal static class TieCumulant<TCumulant>
    where TCumulant : ICumulant
{
    /// <summary>A mean count of e³⁰⁰ rules a state out as surely as any larger one, and its sums and squares cannot overflow.</summary>
    public const double LargestLogMean = 300;

    public static bool IsLogistic => typeof(TCumulant) == typeof(LogisticCumulant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Value<T>(T z)
        where T : unmanaged, ILanes<T> => TCumulant.Value(IsLogistic ? z : T.Min(z, T.Of(LargestLogMean)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Mean<T>(T z)
        where T : unmanaged, ILanes<T> => TCumulant.Mean(IsLogistic ? z : T.Min(z, T.Of(LargestLogMean)));

    /// <summary>The third derivative over the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Skew<T>(T mean)
        where T : unmanaged, ILanes<T> => IsLogistic ? T.MultiplyAdd(mean, T.Of(-2), T.Of(1)) : T.Of(1);

    /// <summary>The fourth derivative over the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Bend<T>(T variance)
        where T : unmanaged, ILanes<T> => IsLogistic ? T.MultiplyAdd(variance, T.Of(-6), T.Of(1)) : T.Of(1);
}
