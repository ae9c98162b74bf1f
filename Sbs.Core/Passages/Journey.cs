namespace Sbs.Core;

/// <summary>
/// Goes from a posterior to a model that differs a little, by the cheapest way that can be trusted: one reweighting, one reweighting of
/// moved draws, a few steps of the sampler along p₀^(1−ρ)·p₁^ρ, or the new model's own plan.
/// </summary>
/// <param name="Name">Begins the names of its units in the store.</param>
/// <param name="Settings">What the user asked for.</param>
/// <param name="Key">Its source of randomness.</param>
/// <param name="Execution">Threads and the store. This process does all of the journey.</param>
internal sealed record Journey(string Name, Settings Settings, Key Key, Execution Execution)
{
    /// <summary>The fit has shown by now how its replicates vary, so half as many as usual make an error bar.</summary>
    private const int FewestReplicates = 8;

    /// <summary>
    /// A transport is first tried on <see cref="Probe"/> effective draws, and then made on at least <see cref="LeastSample"/>.
    /// </summary>
    private const double Probe = 100, LeastSample = 1000;

    /// <summary>The probe is rough, so the sample is this much larger than it asks for.</summary>
    private const double Margin = 1.4;

    /// <summary>The error that log Z₁ − log Z₀ may have.</summary>
    public required double Precision { get; init; }

    /// <summary>The effective draws that p₁ must have; 0 if only its evidence is wanted.</summary>
    public double Effective { get; init; }

    /// <summary>False if the result must have as many draws as the departure, so that further journeys can follow.</summary>
    public bool MayThin { get; init; } = true;

    public Journey Part(string name) => this with { Name = $"{Name}-{name}", Key = Key.Split(name) };

    public Arrival<T> Reach<T>(Departure<T> from, Passage<T> passage) => Shortcut(from, passage) ?? Refit(from, passage);

    /// <summary>The result of the cheapest way that can be trusted, short of a refit; null if there is none.</summary>
    public Arrival<T>? Shortcut<T>(Departure<T> from, Passage<T> passage)
    {
        var carried = passage.Transports.Select(make => make(from.Posterior) is { } transport ? Carry(from, transport) : null);
        var arrival = (passage.LogRatio is { } logRatio ? Trusted(from, Reweigh(from, logRatio)) : null)
            ?? carried.FirstOrDefault(end => end is not null)
            ?? passage.Path?.Invoke().Cross(from, Part("path"));
        return arrival is null || passage.MayMissModes(arrival.Posterior) ? null : arrival;
    }

    public Arrival<T> Refit<T>(Departure<T> from, Passage<T> passage)
    {
        var posterior = passage.Refit(this, from.Posterior);
        return new(posterior, Way.Refitted, new([], from.Posterior.LogEvidence.Se, posterior.LogEvidence.Se));
    }

    /// <summary>Runs a plan with the effort that this journey needs.</summary>
    public Posterior<T> Run<T>(Plan<T> plan)
    {
        var lighter = plan with
        {
            Name = Name,
            FewestReplicates = Math.Min(plan.FewestReplicates, FewestReplicates),
            AreTooFew = draws => draws < 1.5 * Effective || plan.AreTooFew(draws),
            Watched = Effective > 0 ? plan.Watched : null,
        };
        var posteriors = Sampling.Run([lighter], Settings, Key, plan.Codec is null ? Execution with { Store = null } : Execution);
        Execution.Cancellation.ThrowIfCancellationRequested();
        return posteriors.OrThrow()[0];
    }

    /// <summary>Whether a reweighting gives what was asked for. A fit that has few draws is asked for no more than it can give.</summary>
    public bool Accepts<T>(Departure<T> from, Reweighting step) =>
        step.HasLightTail && step.Error.Se <= Precision && step.Ess >= Math.Min(Effective, from.Count / 4.0);

    /// <summary>The same draws with new weights, whatever those are like.</summary>
    public static (Arrival<T> Arrival, Reweighting Step) Reweigh<T>(Departure<T> from, Func<T, double> logRatio) =>
        Reweigh(from, from.Posterior.Draws, from.Posterior.Evaluate(logRatio), Way.Reweighted);

    private static (Arrival<T> Arrival, Reweighting Step) Reweigh<T>(
        Departure<T> from, ImmutableArray<T> points, double[] logRatios, Way way)
    {
        var (before, step) = (from.Posterior, Reweighting.Of(from, logRatios));
        double particles = before.Diagnostics.Particles, share = step.Ess / from.Count;
        var diagnostics = before.Diagnostics with
        {
            Path = [new() { Rho = 1, Ess = share * particles, ConditionalEss = Math.Min(1, step.Ess / from.Ess) * particles }],
            PathLogEvidence = default,
            ParetoK = step.ParetoK,
        };
        var evidence = new Estimate(before.LogEvidence.Value + step.LogRatio, double.Hypot(before.LogEvidence.Se, step.Error.Se));
        return (new(new(points, logRatios.AsImmutable(), before.Batches, evidence, diagnostics), way, step.Error), step);
    }

    private Arrival<T>? Trusted<T>(Departure<T> from, (Arrival<T> Arrival, Reweighting Step) tried) =>
        Accepts(from, tried.Step) ? tried.Arrival : null;

    /// <summary>Each draw costs as much as a particle, so a few tell how many are needed, or that all would be too few.</summary>
    private Arrival<T>? Carry<T>(Departure<T> from, Transport<T> transport)
    {
        (Arrival<T> Arrival, Reweighting Step) On(Departure<T> sample)
        {
            var draws = sample.Posterior.Draws;
            (T Point, double LogRatio)[] moved =
                [.. Execution.MapChunks(draws.Length, (first, end) => transport([.. draws[first..end]])).SelectMany(chunk => chunk)];
            return Reweigh(sample, [.. moved.Select(one => one.Point)], Array.ConvertAll(moved, one => one.LogRatio), Way.Bridged);
        }

        var probe = from.Thinned(Probe);
        double share = Math.Min(1, On(probe).Step.Ess / probe.Ess);
        double needed = Math.Max(Math.Min(Effective, from.Count / 4.0) / share, ((1 / share) - 1) / (Precision * Precision));
        if (!(needed <= from.Ess))
        {
            return null;
        }

        var (enough, all) = (from.Thinned(MayThin ? Math.Max(LeastSample, Margin * needed) : from.Ess), from.Thinned(from.Ess));
        var tried = On(enough);
        return Trusted(from, tried) ?? (tried.Step.HasLightTail && enough != all ? Trusted(from, On(all)) : null);
    }
}
