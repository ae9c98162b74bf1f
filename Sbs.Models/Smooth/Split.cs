namespace Sbs.Models;

/// <summary>
/// The free coordinates of a density in two parts: a few <i>hubs</i>, such as variances, and the many <i>effects</i> that are tied to them
/// and hardly to each other. A density without such a form has no hubs.
/// </summary>
internal sealed record Split(int[] Hubs, int[] Effects)
{
    /// <summary>Given if the effects are sampled along other axes than their own.</summary>
    public Eigenbasis? Basis { get; init; }

    public int Dimension => Hubs.Length + Effects.Length;

    public static Split Around(IEnumerable<int> hubs, int dimension) =>
        new([.. hubs.Order()], [.. Enumerable.Range(0, dimension).Except(hubs)]);

    public static double[] Take(ReadOnlySpan<double> free, int[] part)
    {
        var values = new double[part.Length];
        Spans.Gather(free, part, values);
        return values;
    }

    public static void Put(ReadOnlySpan<double> values, int[] part, Span<double> free)
    {
        for (int index = 0; index < part.Length; index++)
        {
            free[part[index]] = values[index];
        }
    }

    public Reals Join(ReadOnlySpan<double> hubs, ReadOnlySpan<double> effects)
    {
        var free = new double[Dimension];
        Put(hubs, Hubs, free);
        Put(Basis is null ? effects : Basis.Effects(effects), Effects, free);
        return free.AsImmutable();
    }
}

/// <summary>A log density as a function of the effects, while the hubs are held. It is a workspace, for one task at a time.</summary>
internal abstract class ConditionalDensity
{
    public abstract void Hold(ReadOnlySpan<double> hubs);

    /// <summary>The whole log density; −∞ where it fails.</summary>
    public abstract double Height(ReadOnlySpan<double> effects);

    /// <summary>Its gradient in the effects; false if that is not finite.</summary>
    public abstract bool Slopes(ReadOnlySpan<double> effects, Span<double> slopes);
}

/// <summary>What the graph of a program tells of its effects.</summary>
/// <param name="Split">Which they are.</param>
/// <param name="Open">Makes a workspace that does not repeat what depends on the hubs alone. Its height may be NaN.</param>
/// <param name="IsConcave">Whether their log density is concave at any hubs, so that they have one mode and no heavy tail.</param>
/// <param name="IsGaussian">Whether it is even quadratic.</param>
internal sealed record KnownEffects(Split Split, Func<ConditionalDensity> Open, bool IsConcave, bool IsGaussian);
