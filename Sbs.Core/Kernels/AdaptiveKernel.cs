namespace Sbs.Core;

/// <summary>Adds the gradient of a log density at a point, times a factor.</summary>
internal delegate void AddGradient(Reals point, double factor, Span<double> gradient);

/// <summary>The self-tuning kernel for real vectors.</summary>
internal static class AdaptiveKernel
{
    /// <summary>With a gradient of the log joint, Hamiltonian moves take over where independent proposals fail.</summary>
    /// <param name="gradient">That gradient.</param>
    /// <param name="guess">The components to fit to the population, if the start's are not elliptical.</param>
    /// <param name="warp">The map to the coordinates in which they are fitted and steps are made.</param>
    public static KernelFamily<Reals> Family(AddGradient? gradient, RealMixture? guess = null, Warp? warp = null) => new(tuning =>
        Mixing<Reals>.IsFinished(tuning) ? Kernel<Reals>.Identity : tuning.AcrossHalves(half => Tune(half, gradient, guess, warp)));

    private static Kernel<Reals> Tune(Tuning<Reals> tuning, AddGradient? gradient, RealMixture? guess, Warp? warp)
    {
        var (bridge, rho) = (tuning.Bridge, tuning.Rho);
        var points = Spans.Tabulate(tuning.Population.Count, index => Warped(warp, tuning.Population.Particles[index].Value).Point);
        var cloud = Cloud.Of(points, tuning.Population.Weights);
        var fitted = StudentMixture.Refit(guess ?? StudentMixture.FirstGuess(bridge.Start, cloud), cloud, 2, tuning.Execution);
        var trial = tuning.TrialParticles();
        double Acceptance(Transition<Reals> candidate)
        {
            var (tally, random) = (new Tally(), tuning.Key.Split(-3).Open());
            Array.ForEach(trial, particle => candidate(particle, random, tally));
            return Tally.Rate(tally).IfNone(0);
        }

        // The largest size on a ladder whose proposals are accepted often enough.
        double Descend(double size, double wanted, Func<double, Transition<Reals>> transitionOf)
        {
            while (size > 1e-6 && Acceptance(transitionOf(size)) < wanted)
            {
                size *= size > 0.05 ? 0.7 : 0.3;
            }

            return size;
        }

        var (jump, jumpRate) = new[] { Autoregressive(bridge, rho, fitted, 1, warp), Transitions.FromStart(bridge, rho) }
            .Select(candidate => (Move: candidate, Rate: Acceptance(candidate)))
            .MaxBy(candidate => candidate.Rate);
        var mixing = new Mixing<Reals>(60 + (2 * cloud.Dimension), point => [.. point]);
        if (jumpRate > 0.5)
        {
            return mixing.Repeat(jump, tuning);
        }

        Transition<Reals> local;
        if (gradient is not null && warp is null && fitted.Components.Length == 1 && StudentMixture.AsElliptical(bridge.Start) is { } start)
        {
            var hamiltonian = new Hamiltonian(bridge, rho, start, gradient, ((Elliptical)fitted.Components[0]).Affine);
            local = hamiltonian.Transition(Descend(0.8, 0.6, hamiltonian.Transition));
        }
        else
        {
            double size = Descend(0.8, 0.25, candidate => Autoregressive(bridge, rho, fitted, candidate, warp));

            // A smaller step now and then serves particles in the narrow parts of the target.
            var usual = Autoregressive(bridge, rho, fitted, size, warp);
            var small = Autoregressive(bridge, rho, fitted, size / 3, warp);
            local = (particle, random, tally) => (random.Index(5) == 0 ? small : usual)(particle, random, tally);
        }

        return mixing.Repeat(jumpRate > 0.05 || fitted.Components.Length > 1 ? jump.Then(local) : local, tuning);
    }

    /// <summary>
    /// z′ = √(1 − s²)·z + s·noise within one component, chosen by its share of the point. The proposal is reversible
    /// for the fitted mixture, a random walk for small s, and an independent draw at s = 1.
    /// </summary>
    public static Transition<Reals> Autoregressive(Bridge<Reals> bridge, double rho, RealMixture fitted, double size, Warp? warp = null) =>
        (current, random, tally) =>
        {
            Span<double> shares = stackalloc double[fitted.Components.Length];
            var (here, logJacobianHere) = Warped(warp, current.Value);
            fitted.LogTerms(here, shares);
            double logFittedHere = Spans.Softmax(shares) + logJacobianHere;
            var (there, logFittedThere) = size == 1 ? fitted.Draw(random) : Near(here, fitted, random.Category(shares), size, random);
            var (point, logJacobianThere) = warp?.Back(there) ?? (there, 0);
            var proposed = bridge.Evaluate(point);
            double logRatio = proposed.LogTarget(rho) - logFittedThere - logJacobianThere - (current.LogTarget(rho) - logFittedHere);
            return tally.Decide(logRatio, random) ? proposed : current;
        };

    private static (Reals Point, double LogJacobian) Warped(Warp? warp, Reals point) => warp?.Forward(point) ?? (point, 0);

    private static (Reals Point, double LogDensity) Near(Reals point, RealMixture fitted, int index, double size, RandomSource random)
    {
        var component = (Elliptical)fitted.Components[index];
        Span<double> standard = stackalloc double[component.Affine.BufferLength], moved = stackalloc double[point.Length];
        double distance = component.Affine.Whiten(point.AsSpan(), standard);
        random.FillNormal(moved);
        Spans.Scale(moved, size * component.NoiseScale(point.Length, distance, random));
        Spans.AddScaled(moved, Math.Sqrt(1 - (size * size)), standard);
        var near = component.Affine.Colour(moved);
        return (near, fitted.Components.Length == 1 ? component.LogDensityAt(Spans.Dot(moved, moved)) : fitted.LogDensity(near));
    }
}
