namespace Sbs.Models;

/// <summary>
/// All that fixes the normal law which stands for the effects at any hubs. That law must be the same each time the same hubs come, so
/// every search for the effects' mode begins from here. Without hubs there is no search, and this is the law.
/// </summary>
/// <param name="Split">Which coordinates are hubs.</param>
/// <param name="Curvature">The ties among the effects.</param>
/// <param name="Effects">Their mode at typical hubs.</param>
/// <param name="Entries">Their precision there, which is positive definite.</param>
internal sealed record Anchor(Split Split, Curvature Curvature, double[] Effects, double[] Entries)
{
    /// <summary>The typical hubs and their spread, once those are known.</summary>
    public AffineMap? HubShape { get; init; }

    /// <summary>How the mode moves along each axis of <see cref="HubShape"/>; none if that is not known or not needed.</summary>
    public double[][] Responses { get; init; } = [];

    /// <summary>Whether one Newton step is taken to reach the mode.</summary>
    public bool IsGaussian { get; init; }

    /// <summary>The Laplace estimate of the hubs' log density at its peak. Far below it, a rough mode will do.</summary>
    public double Peak { get; init; } = double.NegativeInfinity;

    /// <summary>The layout is part of the stored format.</summary>
    public static Anchor FromArrays(double[][] arrays, CancellationToken cancellation)
    {
        var ties = HessianTies.Of(arrays[3].Length, arrays[2].Chunk(2).Select(pair => ((int)pair[0], (int)pair[1])));
        var split = Split.Around(Array.ConvertAll(arrays[1], hub => (int)hub), arrays[1].Length + ties.Size);
        return new(split with { Basis = arrays[6] is [] ? null : new(arrays[6]) }, new(ties, cancellation), arrays[3], arrays[4])
        {
            IsGaussian = arrays[0][0] == 1,
            Peak = arrays[0][1],
            HubShape = arrays[5] is [] ? null : ((Elliptical)StartCodec.FromNumbers(arrays[5])).Affine,
            Responses = arrays[7..],
        };
    }

    public double[][] ToArrays() =>
    [
        [IsGaussian ? 1 : 0, Peak],
        [.. Split.Hubs],
        [.. Curvature.Ties.Pairs.SelectMany(pair => new double[] { pair.Earlier, pair.Later })],
        Effects,
        Entries,
        HubShape is null ? [] : StartCodec.ToNumbers(new Gaussian(HubShape)),
        Split.Basis?.Numbers ?? [],
        .. Responses,
    ];

    /// <summary>The conditional sd of each effect.</summary>
    public double[] Scales() => Spans.Tabulate(Effects.Length, axis => 1 / Math.Sqrt(Entries[axis]));

    /// <summary>Writes a guess at the mode. Far from the typical hubs it goes no further, since a line means nothing there.</summary>
    public void Guess(ReadOnlySpan<double> hubs, Span<double> effects)
    {
        const double Reach = 4;
        Effects.CopyTo(effects);
        if (Responses.Length > 0)
        {
            Span<double> standard = stackalloc double[HubShape!.BufferLength];
            double share = Math.Min(1, (Reach + Math.Sqrt(hubs.Length)) / Math.Sqrt(HubShape.Whiten(hubs, standard)));
            for (int axis = 0; axis < Responses.Length; axis++)
            {
                Spans.AddScaled(effects, share * standard[axis], Responses[axis]);
            }
        }
    }
}
