using System.Runtime.CompilerServices;

namespace Sbs.Models;

/// <summary>
/// The simplices within an array of class features: the weights π across the classes, and each class's γ for each
/// item. The same layout holds logs of parameters, counts, and Dirichlet shapes. A point is such logs, and then any coefficients.
/// </summary>
internal sealed class ClassLayout
{
    private readonly (int Offset, int Length)[] profiles;
    private readonly double[] priorPowers;

    public ClassLayout(Patterns patterns, int groups, double priorWeights, double priorItems, double sdFactor = 1)
    {
        (Patterns, Groups, Width) = (patterns, groups, patterns.Width);
        profiles =
        [
            .. from row in Enumerable.Range(0, groups)
               from item in patterns.Items
               select ((row * Width) + item.FirstColumn, item.Levels.Length),
        ];
        PriorShapes = Spans.Tabulate(Length, index => index % Width == 0 ? priorWeights : priorItems).AsImmutable();
        priorPowers = Spans.Tabulate(Length, index => PriorShapes[index] - 1);
        PriorLogNormaliser = LogNormaliser([.. PriorShapes]);
        Regression = patterns.Strata is { } strata && groups > 1
            ? new(patterns, strata with { PriorSd = sdFactor * strata.PriorSd }, groups, priorWeights)
            : null;
    }

    /// <summary>Changes one simplex in place, given its place in a second array of the same layout.</summary>
    public delegate void SimplexAction<TState>(Span<double> simplex, ReadOnlySpan<double> companion, TState state);

    public Patterns Patterns { get; }

    public int Groups { get; }

    public int Width { get; }

    public int Length => Groups * Width;

    /// <summary>Null without covariates, or with only one class for them to choose.</summary>
    public ClassRegression? Regression { get; }

    /// <summary>The coefficients of each class.</summary>
    public int Terms => Regression?.Terms ?? 0;

    public int PointLength => Length + (Groups * Terms);

    /// <summary>The number of free parameters that the likelihood sees.</summary>
    public int Dimension => Length - profiles.Length - 1 + ((Groups - 1) * Terms);

    /// <summary>The length of a table by class and pattern.</summary>
    public int TableLength => Groups * Patterns.Counts.Length;

    public ImmutableArray<double> PriorShapes { get; }

    public double PriorLogNormaliser { get; }

    /// <summary>The same model of other rows.</summary>
    public ClassLayout For(Patterns rows) => new(rows, Groups, PriorShapes[0], PriorShapes[1]);

    /// <summary>Applies an action to each simplex of an array, and returns that array.</summary>
    public double[] Transform<TState>(double[] values, ReadOnlySpan<double> companion, TState state, SimplexAction<TState> action)
    {
        Span<double> weights = stackalloc double[Groups], others = stackalloc double[Groups];
        for (int group = 0; group < Groups; group++)
        {
            (weights[group], others[group]) = (values[group * Width], companion[group * Width]);
        }

        action(weights, others, state);
        for (int group = 0; group < Groups; group++)
        {
            values[group * Width] = weights[group];
        }

        foreach (var (offset, length) in profiles)
        {
            action(values.AsSpan(offset, length), companion.Slice(offset, length), state);
        }

        return values;
    }

    /// <summary>Replaces shapes by the logs of a draw.</summary>
    public Reals Draw(double[] shapes, RandomSource random)
    {
        if (shapes.AsSpan().ContainsAnyInRange(0, Variates.SmallShape))
        {
            return Transform(shapes, shapes, random, static (simplex, _, source) => source.LogDirichlet(simplex)).AsImmutable();
        }

        // Without small shapes nothing underflows, so the logarithms can wait and be taken a vector at a time.
        random.Gammas(shapes);
        Simd.Log(Transform(shapes, shapes, 0, static (simplex, _, _) => Dirichlets.Means(simplex)));
        return shapes.AsImmutable();
    }

    public double[] Means(double[] shapes) => Transform([.. shapes], shapes, 0, static (simplex, _, _) => Dirichlets.Means(simplex));

    public double[] MeanLogs(double[] shapes) => Transform([.. shapes], shapes, 0, static (simplex, _, _) => Dirichlets.MeanLogs(simplex));

    public double LogNormaliser(double[] shapes)
    {
        var sum = new double[1];
        Transform(shapes, shapes, sum, static (simplex, _, total) => total[0] += Dirichlets.LogNormaliser(simplex));
        return sum[0];
    }

    /// <summary>The log density of the Dirichlet laws with these shapes, but for its normaliser.</summary>
    public static double LogKernel(ReadOnlySpan<double> shapes, ReadOnlySpan<double> logs) => Spans.Dot(shapes, logs) - Spans.Sum(logs);

    public double LogPrior(ReadOnlySpan<double> logs) =>
        PriorLogNormaliser + Spans.Dot(priorPowers, logs) + (Regression?.LogPrior(logs) ?? 0);

    /// <summary>Makes each simplex of some logs sum to 1, in place.</summary>
    public double[] Normalise(double[] logs)
    {
        double[] tops = Transform(logs[..Length], logs, 0, static (simplex, _, _) => simplex.Fill(Spans.Max(simplex)));
        double[] sums = logs[..Length];
        Spans.AddScaled(sums, -1, tops);
        Simd.Exp(sums);
        Simd.Log(Transform(sums, sums, 0, static (simplex, _, _) => simplex.Fill(Spans.Sum(simplex))));
        Spans.AddScaled(logs.AsSpan(0, Length), -1, tops);
        Spans.AddScaled(logs.AsSpan(0, Length), -1, sums);
        return logs;
    }

    /// <summary>The point whose class k is this one's class <c>source[k]</c>.</summary>
    public Reals Permute(ReadOnlySpan<double> point, int[] source) => point.Length == Length
        ? Relabelling.PermuteRows(point, source).AsImmutable()
        : [.. Relabelling.PermuteRows(point[..Length], source), .. Relabelling.PermuteRows(point[Length..], source)];

    /// <summary>Turns a table of probabilities into one of expected respondents, and gives the expected count of each feature.</summary>
    public double[] Expect(Span<double> table)
    {
        int stride = Patterns.Counts.Length;
        for (int group = 0; group < Groups; group++)
        {
            Spans.Multiply(table.Slice(group * stride, stride), Patterns.Counts, table.Slice(group * stride, stride));
        }

        return Patterns.Totals(table);
    }

    /// <summary>The gradient of the log posterior of the log ratios and the coefficients, as a slope for each value of a point.</summary>
    public double[] Slopes(ReadOnlySpan<double> point)
    {
        using var table = new Scratch<double>(TableLength);
        Classify(point, table.Span);
        double[] slopes = [.. Expect(table.Span), .. point[Length..]], probabilities = point[..Length].ToArray();
        Spans.AddScaled(slopes.AsSpan(0, Length), 1, PriorShapes.AsSpan());
        Regression?.AddSlopes(point, table.Span, slopes);
        Simd.Exp(probabilities);
        return Transform(slopes, probabilities, 0, static (simplex, shares, _) => Spans.AddScaled(simplex, -Spans.Sum(simplex), shares));
    }

    public double[] Weights(Reals logs) => Spans.Tabulate(Groups, group => Math.Exp(logs[group * Width]));

    /// <summary>The share of all respondents in each class: π, unless there are covariates.</summary>
    public double[] Shares(Reals logs) => Regression?.Shares(logs.AsSpan()) ?? Weights(logs);

    /// <summary>Draws the class of every respondent from a table of probabilities, and leaves the counts in the table.</summary>
    /// <returns>The count of each feature in each class.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Allocate(Span<double> table, RandomSource random)
    {
        int stride = Patterns.Counts.Length, last = table.Length - stride;
        using var scratch = new Scratch<double>(table.Length);
        var probabilities = scratch.Span;
        table.CopyTo(probabilities);
        table.Clear();
        foreach (int pattern in Patterns.OfLoneRespondent)
        {
            // Counting the sums below the point has no branch to mispredict.
            double rest = random.Uniform();
            int below = 0;
            for (int cell = pattern; cell < last; cell += stride)
            {
                rest -= probabilities[cell];
                below += rest > 0 ? 1 : 0;
            }

            table[(below * stride) + pattern]++;
        }

        Span<double> shares = stackalloc double[Groups], drawn = stackalloc double[Groups];
        foreach (int pattern in Patterns.Crowded)
        {
            for (int group = 0; group < shares.Length; group++)
            {
                shares[group] = probabilities[(group * stride) + pattern];
            }

            random.Multinomial((long)Patterns.Counts[pattern], shares, drawn);
            for (int group = 0; group < drawn.Length; group++)
            {
                table[(group * stride) + pattern] = drawn[group];
            }
        }

        return Patterns.Totals(table);
    }

    /// <summary>Fills a table with each pattern's probability of each class at these logs, and returns the log likelihood.</summary>
    public double Classify(ReadOnlySpan<double> logs, Span<double> table)
    {
        Patterns.Score(logs[..Length], table);
        Regression?.Adjust(logs, table);
        return Patterns.Normalise(table);
    }
}
