using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>Predicts one pair at a time from equally weighted draws, which lie side by side for each node.</summary>
internal sealed class PairPredictor
{
    private readonly PairDesign design;
    private readonly int count;

    /// <summary>Node by node, its label in each draw.</summary>
    private readonly byte[] labels;

    /// <summary>For each draw, a square of the most groups with its block effects.</summary>
    private readonly double[] effects;

    private readonly double[][] coefficients;

    public PairPredictor(PairDesign design, (int Groups, BlockState State)[] draws)
    {
        (this.design, count) = (design, draws.Length);
        (labels, effects) = (new byte[design.Size * count], new double[count * GroupRange.Most * GroupRange.Most]);
        coefficients = Spans.Tabulate(design.Terms, term => Array.ConvertAll(draws, draw => draw.State.Beta[term]));
        foreach (var (draw, (groups, state)) in draws.Index())
        {
            for (int node = 0; node < design.Size; node++)
            {
                labels[(node * count) + draw] = state.Labels[node];
            }

            for (int cell = 0; cell < groups * groups; cell++)
            {
                effects[Place(draw, cell / groups, cell % groups)] = state.Alpha[design.Block(cell / groups, cell % groups, groups)];
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PairPrediction At(int from, int to)
    {
        if (from == to)
        {
            return new(0, 0, 1);
        }

        Span<double> means = stackalloc double[count];
        ReadOnlySpan<byte> senders = labels.AsSpan(from * count, count), receivers = labels.AsSpan(to * count, count);
        int together = 0;
        for (int draw = 0; draw < means.Length; draw++)
        {
            means[draw] = effects[Place(draw, senders[draw], receivers[draw])];
            together += senders[draw] == receivers[draw] ? 1 : 0;
        }

        for (int term = 0; term < coefficients.Length; term++)
        {
            Spans.AddScaled(means, design.X(term, from, to), coefficients[term]);
        }

        design.ToMeans(means);
        double mean = Spans.Sum(means) / count;
        return new(Math.Min(1, design.Family.IsLogistic ? mean : ChanceOfAny(means)), mean, (double)together / count);
    }

    /// <summary>
    /// The draws of one block lie side by side, since a node's label seldom differs between them once they are relabelled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int draw, int from, int to) => (((from * GroupRange.Most) + to) * count) + draw;

    /// <summary>The mean of 1 − e^−μ, which for a small μ is found without cancellation.</summary>
    private static double ChanceOfAny(Span<double> means)
    {
        Span<double> chancesOfNone = stackalloc double[means.Length];
        Spans.AddScaled(chancesOfNone, -1, means);
        Simd.Exp(chancesOfNone);
        double sum = 0;
        for (int draw = 0; draw < means.Length; draw++)
        {
            sum += means[draw] < 1e-7 ? means[draw] : 1 - chancesOfNone[draw];
        }

        return sum / means.Length;
    }
}
