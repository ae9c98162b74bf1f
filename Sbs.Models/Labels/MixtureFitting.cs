namespace Sbs.Models;

/// <summary>Fits a <see cref="SymmetricMixture{T}"/> to draws by stochastic EM, splitting components while held-out draws gain.</summary>
internal sealed class MixtureFitting<T>(ILabelledModel<T> model, T[] draws, Key key, Execution execution)
{
    private const int FewestMembers = 12;

    private readonly double[][] moments = execution
        .MapChunks(draws.Length, (first, end) =>
            Spans.Tabulate(end - first, index => model.Moments(draws[first + index], key.Split(first + index).Open())))
        .SelectMany(chunk => chunk)
        .ToArray();

    /// <summary>The fitted components, with the one-component fit and the diffuse one beside them for safety.</summary>
    public SymmetricMixture<T> Fit(int mostComponents)
    {
        // Neighbouring draws are relatives, so they are held out in runs.
        int[] all = [.. Enumerable.Range(0, draws.Length)];
        var isHeldOut = all.ToLookup(index => index / 8 % 5 == 4);
        int[] training = [.. isHeldOut[false]], heldOut = [.. isHeldOut[true]];
        double Score(SymmetricMixture<T> mixture) => execution.MapChunks(heldOut.Length, (first, end) =>
            heldOut[first..end].Sum(index => mixture.LogDensity(draws[index]))).Sum() / Math.Max(1, heldOut.Length);

        var whole = Improve(new(model, (1, model.Component(moments[0], 1))), training, "whole", 3);
        var (best, bestScore) = (whole, Score(whole));
        for (int stage = 0; best.Components.Length < mostComponents && stage < 7; stage++)
        {
            var grown = Improve(Split(best, training, mostComponents, key.Split($"split{stage}")), training, $"grow{stage}", 2);
            double score = Score(grown), gain = score - bestScore;
            (best, bestScore) = gain > 0 ? (grown, score) : (best, bestScore);
            if (!(gain > 0.02))
            {
                break;
            }
        }

        var fitted = Improve(best, all, "last", 1).Components;

        // A small component's share is known only roughly, and too little of it costs far more than too much.
        double total = fitted.Sum(component => Math.Pow(component.Weight, 0.7));
        var flattened = fitted.Select(component => (Math.Pow(component.Weight, 0.7) / total, component.Law));
        return new(model, [.. flattened, (0.04, whole.Components[0].Law), (0.01, model.Diffuse)]);
    }

    /// <summary>Moments with group k moved to place <c>target[k]</c>.</summary>
    public static double[] Align(ILabelledModel<T> model, double[] moments, int[] target)
    {
        double[] aligned = [.. moments];
        for (int group = 0; group < target.Length; group++)
        {
            Array.Copy(moments, group * model.MomentWidth, aligned, target[group] * model.MomentWidth, model.MomentWidth);
        }

        return aligned;
    }

    public static LabelComponent<T> MeanComponent(ILabelledModel<T> model, double[][] aligned)
    {
        var mean = new double[aligned[0].Length];
        Array.ForEach(aligned, member => Spans.AddScaled(mean, 1.0 / aligned.Length, member));
        return model.Component(mean, aligned.Length);
    }

    private SymmetricMixture<T> Improve(SymmetricMixture<T> mixture, int[] indices, string name, int iterations)
    {
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            mixture = FromClusters(Clusters(mixture, indices, key.Split(name).Split(iteration)));
        }

        return mixture;
    }

    private SymmetricMixture<T> Split(SymmetricMixture<T> mixture, int[] indices, int mostComponents, Key splitKey)
    {
        double[][][] clusters = [.. Clusters(mixture, indices, splitKey).OrderByDescending(members => members.Length)];
        return FromClusters([.. execution.Map<double[][][]>(clusters.Length, index =>
        {
            var members = clusters[index];
            if (index >= mostComponents - clusters.Length || members.Length < 3 * FewestMembers)
            {
                return [members];
            }

            bool[] sides = Bisection.Sides(Array.ConvertAll(members, model.Coordinates), splitKey.Split(-1 - index).Open());
            return [[.. members.Where((_, member) => sides[member])], [.. members.Where((_, member) => !sides[member])]];
        }).SelectMany(parts => parts)]);
    }

    /// <summary>The aligned moments of each component's draws.</summary>
    private double[][][] Clusters(SymmetricMixture<T> mixture, int[] indices, Key clusterKey) =>
    [
        .. execution.MapChunks(indices.Length, (first, end) => Array.ConvertAll(indices[first..end], index =>
            {
                var (component, target) = mixture.Explain(draws[index], clusterKey.Split(index).Open());
                return (Component: component, Aligned: Align(model, moments[index], target));
            }))
            .SelectMany(chunk => chunk)
            .GroupBy(draw => draw.Component, draw => draw.Aligned)
            .Select(cluster => cluster.ToArray()),
    ];

    private SymmetricMixture<T> FromClusters(double[][][] clusters)
    {
        int fewest = Math.Min(FewestMembers / 3, clusters.Max(members => members.Length));
        int total = clusters.Sum(members => members.Length);
        var kept = Array.FindAll(clusters, members => members.Length >= fewest);
        return new(model, execution.Map(kept.Length, index => ((double)kept[index].Length / total, MeanComponent(model, kept[index]))));
    }
}
