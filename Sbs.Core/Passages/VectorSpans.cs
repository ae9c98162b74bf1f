using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbs.Core;

/// <summary>
/// Vectorised forms of some of <see cref="Spans"/>, for leave-one-out, which runs them over every draw for every row. They add in another
/// order, so they cannot replace those on which stored runs rest.
/// </summary>
internal static class VectorSpans
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        Vector<double> sum = default;
        foreach (var vector in vectors)
        {
            sum += vector;
        }

        return Vector.Sum(sum) + Spans.Sum(values[(vectors.Length * Vector<double>.Count)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Max(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var tops = new Vector<double>(Spans.Max(values[(vectors.Length * Vector<double>.Count)..]));
        foreach (var vector in vectors)
        {
            tops = Vector.MaxNative(tops, vector);
        }

        return Spans.Max(MemoryMarshal.Cast<Vector<double>, double>(new ReadOnlySpan<Vector<double>>(in tops)));
    }

    /// <summary>Turns logs into probabilities in place, and returns the log of their sum; NaN if that is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Softmax(Span<double> logs)
    {
        double top = Max(logs);
        if (!double.IsFinite(top) || double.IsNaN(Sum(logs)))
        {
            return double.NaN;
        }

        Simd.Exp(logs, -top);
        double sum = Sum(logs);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(logs);
        foreach (ref var vector in vectors)
        {
            vector *= 1 / sum;
        }

        Spans.Scale(logs[(vectors.Length * Vector<double>.Count)..], 1 / sum);
        return top + Math.Log(sum);
    }
}
