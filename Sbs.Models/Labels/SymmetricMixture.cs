using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>The start Σ_c w_c (1/g!) Σ_σ q_c(σθ). It covers every labelling, so the evidence counts them all.</summary>
internal sealed class SymmetricMixture<T> : Start<T>
{
    private readonly ILabelledModel<T> model;
    private readonly Weights weights;
    private readonly int groups, lanes;

    /// <summary>A row for each group of each component, with the components varying fastest and padded to <see cref="lanes"/>.</summary>
    private readonly PanelMatrix natural;
    private readonly double logLabellings;

    public SymmetricMixture(ILabelledModel<T> model, params (double Weight, LabelComponent<T> Law)[] components)
    {
        this.model = model;
        Components = components;
        groups = model.Groups;
        lanes = Simd.Padded(components.Length);
        weights = Weights.FromLogs(Array.ConvertAll(components, component => Math.Log(component.Weight)));
        int width = model.FeatureWidth;
        double Entry(int row, int feature)
        {
            var (group, component) = Math.DivRem(row, lanes);
            return component < components.Length ? components[component].Law.Natural[(group * width) + feature] : 0;
        }

        natural = new(lanes * groups, width, Entry);
        logLabellings = MathNet.Numerics.SpecialFunctions.FactorialLn(groups);
    }

    public (double Weight, LabelComponent<T> Law)[] Components { get; }

    public override T Sample(RandomSource random) =>
        model.Permute(Components[random.Category(weights.Values.AsSpan())].Law.Sample(random), random.Permutation(groups));

    [SkipLocalsInit]
    public override double LogDensity(T point)
    {
        Span<double> scores = stackalloc double[groups * natural.PaddedRows], terms = stackalloc double[lanes];
        model.Score(point, natural, scores);
        LogTerms(point, scores, terms);
        return Spans.Softmax(terms) - logLabellings;
    }

    /// <summary>Draws the component and the labelling that a point came from: its group k is the component's <c>Target[k]</c>.</summary>
    [SkipLocalsInit]
    public (int Component, int[] Target) Explain(T point, RandomSource random)
    {
        Span<double> scores = stackalloc double[groups * natural.PaddedRows];
        Span<double> terms = stackalloc double[lanes];
        Span<double> own = stackalloc double[groups * groups];
        model.Score(point, natural, scores);
        int component = 0;
        if (Components.Length > 1)
        {
            LogTerms(point, scores, terms);
            Spans.Softmax(terms);
            component = random.Category(terms);
        }

        var target = new int[groups];
        Permanent.Log(ScoresOf(component, scores, own), groups, double.NegativeInfinity, random, target);
        return (component, target);
    }

    /// <summary>The labelling under which the first component likes a point best.</summary>
    public int[] BestTarget(T point)
    {
        Span<double> scores = stackalloc double[groups * natural.PaddedRows];
        model.Score(point, natural, scores);
        return Assignment.Best(ScoresOf(0, scores, stackalloc double[groups * groups]), groups);
    }

    /// <summary>log w_c Σ_σ q_c(σθ) for each component, and −∞ for the padding and for some that are negligible.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LogTerms(T point, ReadOnlySpan<double> scores, Span<double> terms)
    {
        Span<double> bounds = stackalloc double[lanes];
        Span<double> own = stackalloc double[groups * groups];
        Span<double> rests = stackalloc double[Components.Length];
        Simd.Run(new PermanentBatch(scores, groups, natural.PaddedRows, model.ComponentsDifferInScale, terms, bounds));
        terms[rests.Length..].Fill(double.NegativeInfinity);
        double best = double.NegativeInfinity;
        for (int component = 0; component < rests.Length; component++)
        {
            rests[component] = weights.Logs[component] + Components[component].Law.LogRest(point);
            terms[component] += rests[component];
            best = Math.Max(best, terms[component]);
            bounds[component] += rests[component] + logLabellings;
        }

        // What the batch left undone is done one at a time, the most promising first so that it prunes the others.
        int first = Spans.IndexOfMax(bounds[..rests.Length]);
        for (int visit = 0; visit < rests.Length; visit++)
        {
            int component = first + visit - (first + visit < rests.Length ? 0 : rests.Length);
            if (double.IsNegativeInfinity(terms[component]) && bounds[component] > best - Permanent.Negligible)
            {
                terms[component] = rests[component] + model.LogPermanent(ScoresOf(component, scores, own), best - rests[component]);
                best = Math.Max(best, terms[component]);
            }
        }
    }

    private Span<double> ScoresOf(int component, ReadOnlySpan<double> scores, Span<double> own)
    {
        for (int row = 0; row < groups; row++)
        {
            for (int column = 0; column < groups; column++)
            {
                own[(row * groups) + column] = scores[(row * natural.PaddedRows) + (column * lanes) + component];
            }
        }

        return own;
    }
}
