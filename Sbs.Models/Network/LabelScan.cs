using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// One pass over the nodes, giving each its conditional law of labels with π summed out. With e^(x·β) and e^α at hand,
/// a pair costs one fused multiply-add and one product for each group.
/// </summary>
/// <param name="design">The network.</param>
/// <param name="prior">The priors.</param>
/// <param name="groups">g.</param>
/// <param name="beta">The coefficients.</param>
/// <param name="alpha">The block effects.</param>
/// <param name="labels">The labels, which are redrawn in place if there is a <paramref name="random"/> source.</param>
/// <param name="heat">The power of the likelihood.</param>
/// <param name="backwards">Whether the last node goes first.</param>
/// <param name="random">Null to leave the labels alone.</param>
/// <param name="probabilities">If not null, receives the conditional probabilities, group by group.</param>
internal readonly struct LabelScan(
    PairDesign design,
    BlockPrior prior,
    int groups,
    Reals beta,
    double[] alpha,
    byte[] labels,
    double heat,
    bool backwards,
    RandomSource? random,
    double[]? probabilities) : IVectorised
{
    /// <summary>Nodes whose factors are multiplied before the product is checked for overflow.</summary>
    private const int Chunk = 256;

    /// <summary>Half the exponent at which e^x overflows.</summary>
    private const double SafeExponent = 350;

    /// <summary>Makes the pass, and returns the number of labels that changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run<T>()
        where T : unmanaged, ILanes<T>
    {
        // Side 0 is the ties that a node sends, and side 1, in a directed network, those that it receives.
        int size = design.Size, stride = Simd.Padded(size), sides = design.Directed ? 2 : 1, rows = sides * groups, changed = 0;
        using Scratch<double> perPattern = new(2 * design.PatternCount), perNode = new((rows + 1) * stride);
        Span<double> linear = perPattern.Span[..design.PatternCount], odds = perPattern.Span[design.PatternCount..];
        design.Linear(beta.AsSpan(), linear);
        linear.CopyTo(odds);
        Simd.Exp(odds);

        // For each side and each group of the other node, a padded column: the effect of each group that this node might join.
        Span<double> logs = stackalloc double[Simd.Padded(groups, T.Count)], products = stackalloc double[logs.Length];
        Span<double> effects = stackalloc double[rows * logs.Length], ratios = stackalloc double[effects.Length];
        for (int row = 0; row < rows; row++)
        {
            for (int own = 0; own < groups; own++)
            {
                int block = row < groups ? design.Block(own, row, groups) : design.Block(row - groups, own, groups);
                effects[(row * logs.Length) + own] = alpha[block];
            }
        }

        // Apart, e^(x·β) and e^α may leave the range of a double although their product would not.
        bool extreme = effects.ContainsAnyExceptInRange(-SafeExponent, SafeExponent)
            && linear[1..].ContainsAnyExceptInRange(-SafeExponent, SafeExponent);
        double large = extreme ? 0 : 1e300;
        effects.CopyTo(ratios);
        Simd.Exp(ratios);
        Span<double> pairOdds = perNode.Span[..stride], nodeRatios = perNode.Span[stride..], sizes = stackalloc double[groups];
        Span<int> ties = stackalloc int[groups];
        perNode.Span.Clear();
        for (int node = 0; node < size; node++)
        {
            Enter(node, nodeRatios, ratios, sides, stride);
            sizes[labels[node]]++;
        }

        for (int step = 0; step < size; step++)
        {
            int node = backwards ? size - 1 - step : step;
            logs.Clear();
            products.Fill(1);
            for (int side = 0; side < sides; side++)
            {
                var patterns = (side == 0 ? design.PatternOf : design.PatternOfReverse).AsSpan(node * size, size);
                Spans.Gather(odds, patterns, pairOdds);
                ties.Clear();
                foreach (int other in (side == 0 ? design.Targets : design.Sources)[node])
                {
                    ties[labels[other]]++;
                }

                var sums = Simd.As<T>(logs);
                var columns = Simd.As<T>(effects[(side * groups * logs.Length)..]);
                for (int other = 0, cell = 0; other < groups; other++)
                {
                    for (int index = 0; index < sums.Length; index++)
                    {
                        sums[index] = T.MultiplyAdd(T.Of(ties[other]), columns[cell++], sums[index]);
                    }
                }

                for (int first = 0; first < stride; first += Chunk)
                {
                    int length = Math.Min(Chunk, stride - first);
                    for (int group = 0; group < groups; group++)
                    {
                        int offset = (((side * groups) + group) * stride) + first;
                        double product = Product<T>(pairOdds.Slice(first, length), nodeRatios.Slice(offset, length));
                        if (product * products[group] < large)
                        {
                            products[group] *= product;
                        }
                        else if (product < large)
                        {
                            logs[group] -= Math.Log(product);
                        }
                        else
                        {
                            var ownEffects = effects[((side * groups * logs.Length) + group)..];
                            logs[group] -= LogProduct(linear, patterns, ownEffects, logs.Length, first);
                        }
                    }
                }
            }

            sizes[labels[node]]--;
            Weigh<T>(logs, products, sizes);
            double total = Spans.Sum(logs[..groups]);
            for (int group = 0; probabilities is not null && group < groups; group++)
            {
                probabilities[(group * size) + node] = logs[group] / total;
            }

            if (random?.Category(logs[..groups]) is int drawn && drawn != labels[node])
            {
                labels[node] = (byte)drawn;
                changed++;
                Enter(node, nodeRatios, ratios, sides, stride);
            }

            sizes[labels[node]]++;
        }

        return changed;
    }

    /// <summary>Π (1 + odds × ratio).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Product<T>(Span<double> odds, Span<double> ratios)
        where T : unmanaged, ILanes<T>
    {
        Span<T> left = Simd.As<T>(odds), right = Simd.As<T>(ratios)[..left.Length];
        T one = T.Of(1);
        T even = left.Length % 2 == 1 ? T.MultiplyAdd(left[^1], right[^1], one) : one;
        T odd = one;
        for (int index = 1; index < left.Length; index += 2)
        {
            even *= T.MultiplyAdd(left[index - 1], right[index - 1], one);
            odd *= T.MultiplyAdd(left[index], right[index], one);
        }

        return T.Product(even * odd);
    }

    /// <summary>Turns each group's log numerator and its denominator into a weight, with the urn's prior weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh<T>(Span<double> logs, Span<double> products, Span<double> sizes)
        where T : unmanaged, ILanes<T>
    {
        Span<T> numerators = Simd.As<T>(logs), denominators = Simd.As<T>(products);
        for (int index = 0; index * T.Count < groups; index++)
        {
            numerators[index] = (numerators[index] - Simd.Log(denominators[index])) * T.Of(heat);
        }

        var top = T.Of(Spans.Max(logs[..groups]));
        for (int index = 0; index * T.Count < groups; index++)
        {
            numerators[index] = Simd.Exp(T.Min(numerators[index] - top, default));
        }

        for (int group = 0; group < groups; group++)
        {
            logs[group] *= sizes[group] + prior.Weights;
        }
    }

    /// <summary>Records e^α between each group and a node's present group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enter(int node, Span<double> nodeRatios, Span<double> ratios, int sides, int stride)
    {
        for (int side = 0; side < sides; side++)
        {
            var column = ratios[(((side * groups) + labels[node]) * (ratios.Length / (sides * groups)))..];
            for (int group = 0; group < groups; group++)
            {
                nodeRatios[(((side * groups) + group) * stride) + node] = column[group];
            }
        }
    }

    /// <summary>The log of a chunk's product that overflowed, term by term.</summary>
    private double LogProduct(Span<double> linear, Span<int> patterns, Span<double> effects, int effectStride, int first)
    {
        double sum = 0;
        for (int other = first; other < Math.Min(first + Chunk, patterns.Length); other++)
        {
            sum += Spans.Softplus(linear[patterns[other]] + effects[labels[other] * effectStride]);
        }

        return sum;
    }
}
