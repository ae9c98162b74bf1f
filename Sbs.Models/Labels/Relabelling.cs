namespace Sbs.Models;

/// <summary>Gives every draw one labelling, that of a reference fitted to the draws, with the largest group first.</summary>
internal static class Relabelling
{
    /// <summary>
    /// How many draws the reference is fitted to, given roughly the nanoseconds that each takes. A stored run is relabelled whenever it
    /// is opened, so neither this nor a model's figure of that cost may be tuned.
    /// </summary>
    public static int DrawsAt(double cost) => Math.Max(40, (int)(300 * Math.Min(1, Math.Sqrt(2.5e4 / cost))));

    /// <summary>Fits the reference.</summary>
    /// <param name="model">The model.</param>
    /// <param name="posterior">Its symmetric posterior.</param>
    /// <param name="sizes">The sizes or weights of a point's groups.</param>
    /// <param name="key">For the subsample that the reference is fitted to.</param>
    /// <param name="draws">The size of that subsample.</param>
    /// <returns>For any point, the argument of <see cref="ILabelledModel{T}.Permute"/> that relabels it.</returns>
    public static Func<T, int[]> Fit<T>(ILabelledModel<T> model, Posterior<T> posterior, Func<T, double[]> sizes, Key key, int draws)
    {
        if (model.Groups == 1)
        {
            return _ => [0];
        }

        var sample = posterior.Resample(draws, key);
        var random = key.Split(0).Open();
        double[][] moments = [.. sample.Select(point => model.Moments(point, random))];
        var reference = new SymmetricMixture<T>(model, (1, model.Component(moments[sample.IndexOf(sample.MaxBy(model.LogJoint)!)], 1)));
        for (int iteration = 0; iteration < 4; iteration++)
        {
            var current = reference;
            double[] Aligned(int index) => MixtureFitting<T>.Align(model, moments[index], current.BestTarget(sample[index]));
            var aligned = Spans.Tabulate(sample.Length, Aligned);
            reference = new(model, (1, MixtureFitting<T>.MeanComponent(model, aligned)));
        }

        var totals = new double[model.Groups];
        foreach (var point in sample)
        {
            double[] own = sizes(point);
            Spans.AddScaled(totals, 1, Array.ConvertAll(Inverse(reference.BestTarget(point)), group => own[group]));
        }

        int[] largestFirst = [.. Enumerable.Range(0, model.Groups).OrderByDescending(group => totals[group])];
        return point =>
        {
            int[] source = Inverse(reference.BestTarget(point));
            return Array.ConvertAll(largestFirst, group => source[group]);
        };
    }

    /// <summary>Rows of equal width, one a group, with row k taken from row <c>source[k]</c>.</summary>
    public static double[] PermuteRows(ReadOnlySpan<double> rows, int[] source)
    {
        int width = rows.Length / source.Length;
        var permuted = new double[rows.Length];
        for (int group = 0; group < source.Length; group++)
        {
            rows.Slice(source[group] * width, width).CopyTo(permuted.AsSpan(group * width));
        }

        return permuted;
    }

    public static int[] Inverse(int[] permutation)
    {
        var inverse = new int[permutation.Length];
        for (int index = 0; index < inverse.Length; index++)
        {
            inverse[permutation[index]] = index;
        }

        return inverse;
    }
}
