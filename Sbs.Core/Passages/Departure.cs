using System.Collections.Concurrent;

namespace Sbs.Core;

/// <summary>A posterior that journeys set out from, with what they all need to know of its weights.</summary>
internal sealed class Departure<T>
{
    private readonly ConcurrentDictionary<int, Departure<T>> byStride = [];

    public Departure(Posterior<T> posterior)
    {
        var (weights, batches) = (posterior.Weights, posterior.Batches);
        (Posterior, LogWeights) = (posterior, Spans.Tabulate(weights.Length, index => Math.Log(weights[index])));
        BatchWeights = Spans.Tabulate(batches.Length - 1, batch => Spans.Sum(weights.AsSpan()[batches[batch]..batches[batch + 1]]));
        (Heaviest, Ess) = (Spans.Max(weights.AsSpan()), 1 / Spans.Dot(weights.AsSpan(), weights.AsSpan()));
    }

    public Posterior<T> Posterior { get; }

    public double[] LogWeights { get; }

    public double[] BatchWeights { get; }

    public double Heaviest { get; }

    public double Ess { get; }

    public int Count => LogWeights.Length;

    /// <summary>
    /// Every so many of the draws that have weight, enough to be worth a number of independent ones. They keep their weights, since
    /// the light draws far out are those that show a heavy tail.
    /// </summary>
    public Departure<T> Thinned(double effective) => byStride.GetOrAdd(Math.Max(1, (int)(Ess / effective)), Every);

    private Departure<T> Every(int stride)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Where(draw => Posterior.Weights[draw] > 0).Where((_, place) => place % stride == 0)];
        int PlaceOf(int draw) => Array.BinarySearch(kept, draw) is var found && found >= 0 ? found : ~found;
        return new(new(
            Array.ConvertAll(kept, draw => Posterior.Draws[draw]).AsImmutable(),
            Weights.FromLogs(Array.ConvertAll(kept, draw => LogWeights[draw])).Values,
            [.. Posterior.Batches.Select(PlaceOf)],
            Posterior.LogEvidence,
            Posterior.Diagnostics));
    }
}
