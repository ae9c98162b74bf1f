namespace Sbs.Core;

/// <summary>An immutable set of weighted particles.</summary>
/// <typeparam name="T">The type of a point.</typeparam>
public sealed class Population<T>
{
    internal Population(ImmutableArray<Particle<T>> particles, Weights weights, ImmutableArray<int> origins, bool justResampled = false) =>
        (Particles, Weighting, Origins, JustResampled) = (particles, weights, origins, justResampled);

    internal Population(Particle<T>[] particles, Weights weights)
        : this(particles.AsImmutable(), weights, Spans.Tabulate(particles.Length, index => index).AsImmutable())
    {
    }

    /// <summary>The particles. After resampling, copies of one particle stand side by side.</summary>
    public ImmutableArray<Particle<T>> Particles { get; }

    /// <summary>The weights W, which sum to 1.</summary>
    public ImmutableArray<double> Weights => Weighting.Values;

    /// <summary>log W, which keeps weights too small for <see cref="Weights"/>.</summary>
    public ImmutableArray<double> LogWeights => Weighting.Logs;

    /// <summary>The number of particles, M.</summary>
    public int Count => Particles.Length;

    /// <summary>The effective sample size 1 / Σ W², between 1 and M.</summary>
    public double Ess => Weighting.Ess;

    /// <summary>The share of proposals accepted, if this population came from a <see cref="Steps.Move"/> that made any.</summary>
    public Option<double> Acceptance { get; internal init; }

    internal Weights Weighting { get; }

    /// <summary>For each particle, the particle of generation 0 that it descends from.</summary>
    internal ImmutableArray<int> Origins { get; }

    internal bool JustResampled { get; }

    /// <summary>The weighted mean of a function of the points.</summary>
    public double Mean(Func<T, double> statistic) => MeanOver(particle => statistic(particle.Value));

    internal double MeanOver(Func<Particle<T>, double> statistic)
    {
        double sum = 0;
        for (int index = 0; index < Count; index++)
        {
            sum += Weights[index] > 0 ? Weights[index] * statistic(Particles[index]) : 0;
        }

        return sum;
    }

    internal double[] LogAlphas() => Spans.Tabulate(Count, index => Particles[index].LogAlpha);

    /// <summary>A run of particles as a population of its own; all of them if that run has no weight.</summary>
    internal Population<T> Part(int first, int count)
    {
        bool hasWeight = Spans.Sum(Weights.AsSpan().Slice(first, count)) > 0;
        if (!hasWeight)
        {
            return this;
        }

        var weights = Core.Weights.FromLogs(LogWeights.AsSpan().Slice(first, count).ToArray());
        return new(Particles.Slice(first, count), weights, Origins.Slice(first, count), JustResampled);
    }
}
