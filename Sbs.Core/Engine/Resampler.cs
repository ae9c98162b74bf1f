namespace Sbs.Core;

/// <summary>Chooses ancestors. They come in rising order, so that relatives stay side by side.</summary>
internal static class Resampler
{
    public static int[] Ancestors(ReadOnlySpan<double> weights, int count, Resampling scheme, RandomSource random)
    {
        double offset = random.Uniform();
        return scheme switch
        {
            Resampling.Systematic => Invert(weights, Spans.Tabulate(count, index => (index + offset) / count)),
            Resampling.Stratified => Invert(weights, Spans.Tabulate(count, index => (index + random.Uniform()) / count)),
            Resampling.Multinomial => Invert(weights, [.. Spans.Tabulate(count, _ => random.Uniform()).Order()]),
            _ => Residual(weights, count, random),
        };
    }

    private static int[] Residual(ReadOnlySpan<double> weights, int count, RandomSource random)
    {
        var certain = new List<int>(count);
        var remainders = new double[weights.Length];
        for (int index = 0; index < weights.Length; index++)
        {
            int copies = (int)(count * weights[index]);
            certain.AddRange(Enumerable.Repeat(index, copies));
            remainders[index] = (count * weights[index]) - copies;
        }

        return [.. certain.Concat(Ancestors(remainders, count - certain.Count, Resampling.Multinomial, random)).Order()];
    }

    /// <summary>The inverse distribution function at rising points of (0, 1).</summary>
    private static int[] Invert(ReadOnlySpan<double> weights, double[] points)
    {
        // Rounding may leave the sum short of a point; the walk must still end on a particle that has weight.
        int last = weights.LastIndexOfAnyExcept(0.0);
        double total = Spans.Sum(weights);
        int ancestor = 0;
        double reached = weights[0];
        var ancestors = new int[points.Length];
        for (int index = 0; index < points.Length; index++)
        {
            while (ancestor < last && reached <= points[index] * total)
            {
                reached += weights[++ancestor];
            }

            ancestors[index] = ancestor;
        }

        return ancestors;
    }
}
