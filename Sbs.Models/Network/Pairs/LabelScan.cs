using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>What a pass over the nodes is to do.</summary>
/// <param name="Alpha">The block effects.</param>
/// <param name="Beta">The coefficients.</param>
/// <param name="LogUrn">log (e + size) for each size of a group, with e the shape of the prior on the weights.</param>
internal readonly record struct ScanRequest(double[] Alpha, double[] Beta, double[] LogUrn)
{
    /// <summary>The power of the likelihood.</summary>
    public double Heat { get; init; } = 1;

    /// <summary>
    /// Log weights of the labels, node by node and with a vector's room after the last. If given, the law is the weights to the
    /// power 1 − heat times the whole conditional, prior included, to the power heat.
    /// </summary>
    public double[]? Guide { get; init; }

    /// <summary>Whether the last node goes first.</summary>
    public bool Backwards { get; init; }

    /// <summary>Null to leave the labels alone.</summary>
    public RandomSource? Random { get; init; }

    /// <summary>If not null, receives the conditional probabilities, node by node.</summary>
    public double[]? Probabilities { get; init; }

    public ScanTally? Tally { get; init; }
}

/// <summary>Receives what a pass did.</summary>
internal sealed class ScanTally
{
    /// <summary>The log probability of drawing the labels that it drew.</summary>
    public double LogChance { get; set; }

    /// <summary>The change in the log of the law that it keeps.</summary>
    public double Rise { get; set; }
}

/// <summary>What a node's pairs cost it in each group: Σ A(α + x·β) over them, tied or not.</summary>
internal interface IPairCosts
{
    /// <summary>Begins a pass, given for each side and each group of the other node a padded row of effects.</summary>
    void Begin<T>(Partition partition, ReadOnlySpan<double> effects, double[] beta)
        where T : unmanaged, ILanes<T>;

    void Write<T>(int node, int own, Span<T> costs)
        where T : unmanaged, ILanes<T>;

    void Move<T>(int node, int own, int group)
        where T : unmanaged, ILanes<T>;
}

/// <summary>One pass over the nodes, giving each its conditional law of labels with π summed out. The groups lie in the lanes.</summary>
internal readonly struct LabelScan<TCosts>(PairDesign design, Partition partition, TCosts costs, ScanRequest request) : IVectorised
    where TCosts : struct, IPairCosts
{
    /// <summary>Weights are relative to that of the node's own group, unless one of them reaches e to this power.</summary>
    private const double LargestLog = 600, LargestWeight = 1e260;

    /// <summary>Makes the pass, and returns the number of labels that changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var (labels, sizes, neighbours) = (partition.Labels, partition.Sizes, partition.Neighbours);
        var (logUrn, guide, probabilities, random) = (request.LogUrn, request.Guide, request.Probabilities, request.Random);
        int groups = sizes.Length, width = partition.Width, vectors = width / T.Count, rows = design.Sides * groups, changed = 0;
        Span<double> effects = stackalloc double[rows * width], identity = stackalloc double[groups * width];
        Span<double> urn = stackalloc double[width], logs = stackalloc double[width], weights = stackalloc double[width];
        double urnPower = guide is null ? 1 : request.Heat;
        urn.Fill(Softplus.Nothing);
        for (int own = 0; own < groups; own++)
        {
            (identity[(own * width) + own], urn[own]) = (urnPower, urnPower * logUrn[sizes[own]]);
            for (int other = 0; other < groups; other++)
            {
                effects[(other * width) + own] = request.Alpha[design.Block(own, other, groups)];
                effects[((rows - groups + other) * width) + own] = request.Alpha[design.Block(other, own, groups)];
            }
        }

        var pairs = costs;
        pairs.Begin<T>(partition, effects, request.Beta);
        Span<T> logLanes = Simd.As<T>(logs), weightLanes = Simd.As<T>(weights);
        T heat = T.Of(request.Heat), guidance = T.Of(1 - request.Heat);
        double chance = 1, logChance = 0, rise = 0;
        for (int step = 0; step < labels.Length; step++)
        {
            int node = request.Backwards ? labels.Length - 1 - step : step, own = labels[node];
            pairs.Write(node, own, logLanes);
            var leaving = T.Of(logUrn[sizes[own] - 1] - logUrn[sizes[own]]);
            for (int vector = 0; vector < logLanes.Length; vector++)
            {
                var log = T.MultiplyAdd(Lanes.At<T>(ref identity[own * width], vector), leaving, Lanes.At<T>(ref urn[0], vector));
                if (guide is not null)
                {
                    log = T.MultiplyAdd(Lanes.At<T>(ref guide[node * groups], vector), guidance, log);
                }

                var ofTies = Weigh(ref neighbours[node * rows], rows, ref Lanes.At<T>(ref effects[0], vector), vectors);
                logLanes[vector] = T.MultiplyAdd(ofTies - logLanes[vector], heat, log);
            }

            double total = Exponentiate(logLanes, logs[own], weightLanes);
            total = total < LargestWeight ? total : Exponentiate(logLanes, Spans.Max(logs[..groups]), weightLanes);
            for (int group = 0; probabilities is not null && group < groups; group++)
            {
                probabilities[(node * groups) + group] = weights[group] / total;
            }

            // Most nodes stay, so that is settled first.
            double weight = weights[own];
            if (random is not null && (random.Uniform() * total) - weight is > 0 and var rest
                && Choose(weights[..groups], own, rest) is var drawn && drawn != own)
            {
                (weight, rise) = (weights[drawn], rise + logs[drawn] - logs[own]);
                pairs.Move<T>(node, own, drawn);
                partition.Move(node, drawn);
                (urn[own], urn[drawn]) = (urnPower * logUrn[sizes[own]], urnPower * logUrn[sizes[drawn]]);
                changed++;
            }

            if (request.Tally is not null && (chance *= weight / total) < 1 / LargestWeight)
            {
                (logChance, chance) = (logChance + Math.Log(chance), 1);
            }
        }

        if (request.Tally is { } tally)
        {
            (tally.LogChance, tally.Rise) = (logChance + Math.Log(chance), rise);
        }

        return changed;
    }

    /// <summary>Σ ties × effects, over the groups of the other nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Weigh<T>(ref double ties, int rows, ref T effects, int stride)
        where T : unmanaged, ILanes<T>
    {
        T even = rows % 2 == 1 ? T.Of(Unsafe.Add(ref ties, rows - 1)) * Unsafe.Add(ref effects, (rows - 1) * stride) : default;
        T odd = default;
        for (nint row = 1; row < rows; row += 2)
        {
            even = T.MultiplyAdd(T.Of(Unsafe.Add(ref ties, row - 1)), effects, even);
            odd = T.MultiplyAdd(T.Of(Unsafe.Add(ref ties, row)), Unsafe.Add(ref effects, stride), odd);
            effects = ref Unsafe.Add(ref effects, 2 * stride);
        }

        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Exponentiate<T>(Span<T> logs, double origin, Span<T> weights)
        where T : unmanaged, ILanes<T>
    {
        T total = default;
        for (int vector = 0; vector < logs.Length; vector++)
        {
            total += weights[vector] = Simd.Exp(T.Min(logs[vector] - T.Of(origin), T.Of(LargestLog)));
        }

        return T.Sum(total);
    }

    /// <summary>The group in which a point falls, among the weights of the others; the node's own if rounding took it past them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Choose(Span<double> weights, int own, double point)
    {
        int passed = 0;
        weights[own] = 0;
        foreach (double weight in weights)
        {
            point -= weight;
            passed += point > 0 ? 1 : 0;
        }

        return passed < weights.Length ? passed : own;
    }
}
