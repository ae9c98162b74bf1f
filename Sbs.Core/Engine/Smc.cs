namespace Sbs.Core;

/// <summary>The sampler: the algorithm of Donnet and Robin's section 2, unfolded into a lazy sequence.</summary>
public static class Smc
{
    /// <summary>
    /// Generations 1, 2, … up to ρ = 1. The sequence is lazy, keeps no past population, gives the same values each
    /// time it is enumerated, and ends with the failure if there is one.
    /// </summary>
    public static IEnumerable<Fin<Generation<T>>> Generations<T>(
        this Bridge<T> bridge, Settings settings, Key key, Execution? execution = null) =>
        Unfold(() => bridge.InitialGeneration(settings, key, execution), bridge, settings, key, execution);

    /// <summary>The generations after a given one. With the same settings and key they are those of the unbroken sequence.</summary>
    public static IEnumerable<Fin<Generation<T>>> GenerationsAfter<T>(
        this Bridge<T> bridge, Generation<T> generation, Settings settings, Key key, Execution? execution = null) =>
        Unfold(() => settings.Check().Map(_ => generation), bridge, settings, key, execution);

    /// <summary>Generation 0, the draws from the start, for a loop of your own over the <see cref="Steps"/>.</summary>
    public static Fin<Generation<T>> InitialGeneration<T>(this Bridge<T> bridge, Settings settings, Key key, Execution? execution = null) =>
        settings.Check().Bind(_ => Failures.Guard<Generation<T>>(() => Initial(bridge, settings, key, execution ?? Execution.Sequential)));

    /// <summary>Step 0: M draws from the start.</summary>
    internal static Generation<T> Initial<T>(Bridge<T> bridge, Settings settings, Key key, Execution execution)
    {
        var population = InitialPopulation.Draw(bridge, settings.ParticleCount, key.Split(0), execution);
        double logEvidence = population.Weighting.LogTotal - Math.Log(population.Count);
        return new(0, population, new() { ConditionalEss = population.Count, Ess = population.Ess }, logEvidence, logEvidence);
    }

    /// <summary>Step 1 of the paper's algorithm box, lines (a) to (d).</summary>
    private static Generation<T> Step<T>(Bridge<T> bridge, Generation<T> previous, Settings settings, Key key, Execution execution)
    {
        var population = previous.Population;

        // (a) ρ_h, from the conditional ESS
        double rho = settings.Schedule.Count > 0
            ? settings.Schedule.First(value => value > previous.Rho)
            : population.AdaptRho(previous.Rho, settings.Tau1.IfNone(0.9));
        double deltaRho = rho - previous.Rho;

        // (b) w_h = w_{h−1} α^Δρ
        var weighted = population.Reweight(deltaRho);

        // (c) resample if ESS < τ₂·M
        bool resample = weighted.Ess < settings.Tau2.IfNone(0.8) * population.Count;
        var selected = resample ? weighted.Resample(settings.Resampling, key.Split(0)) : weighted;

        // (d) θ_h ~ K_h, which leaves p_h invariant
        var kernel = bridge.Kernels.At(bridge, selected, rho, key.Split(1), execution);
        var moved = selected.Move(kernel, key.Split(2), execution);

        // Z_h / Z_{h−1} = Σ W_{h−1} α^Δρ: the incoming weights, where the paper prints the new ones.
        double logRatio = weighted.Weighting.LogTotal;
        double trapezoid = deltaRho * (previous.MeanLogAlpha + moved.MeanOver(particle => particle.LogAlpha)) / 2;
        var seen = new StepRecord
        {
            Rho = rho,
            ConditionalEss = population.ConditionalEss(deltaRho),
            Ess = weighted.Ess,
            Resampled = resample,
            Moves = kernel.Moves,
            Acceptance = moved.Acceptance,
            Stuck = kernel.Stuck,
        };
        return new(previous.Index + 1, moved, seen, previous.LogEvidence + logRatio, previous.PathIntegral + trapezoid);
    }

    private static IEnumerable<Fin<Generation<T>>> Unfold<T>(
        Func<Fin<Generation<T>>> first, Bridge<T> bridge, Settings settings, Key key, Execution? execution)
    {
        Fin<Generation<T>> Next(Generation<T> previous)
        {
            if (previous.Index >= settings.MaxGenerations)
            {
                return new SamplerError(
                    Invariant.Say($"The limit of {settings.MaxGenerations} generations was reached at rho = {previous.Rho:G4}, ")
                    + "short of the posterior. Use a better start, a lower Tau1 or a higher MaxGenerations.");
            }

            var stepKey = key.Split(previous.Index + 1);
            return Failures.Guard<Generation<T>>(() => Step(bridge, previous, settings, stepKey, execution ?? Execution.Sequential));
        }

        var current = first();
        if (current.IsFail)
        {
            yield return current;
        }

        while (current.IsSucc && current.OrThrow().Rho < 1)
        {
            current = Next(current.OrThrow());
            yield return current;
        }
    }
}
