namespace Sbs.Core;

/// <summary>Adds the gradient of a log density at a point, times a factor.</summary>
internal delegate void AddGradient(Reals point, double factor, Span<double> gradient);

/// <summary>The self-tuning kernel for real vectors.</summary>
internal static class AdaptiveKernel
{
    /// <summary>With a gradient of the log joint, Hamiltonian moves take over where independent proposals fail.</summary>
    public static KernelFamily<Reals> Family(AddGradient? gradient) =>
        new(tuning => Mixing<Reals>.IsFinished(tuning) ? Kernel<Reals>.Identity : tuning.AcrossHalves(half => Tune(half, gradient)));

    private static Kernel<Reals> Tune(Tuning<Reals> tuning, AddGradient? gradient)
    {
        var (bridge, rho) = (tuning.Bridge, tuning.Rho);
        var points = Spans.Tabulate(tuning.Population.Count, index => tuning.Population.Particles[index].Value);
        var cloud = Cloud.Of(points, tuning.Population.Weights);
        var fitted = StudentMixture.Refit(StudentMixture.FirstGuess(bridge.Start, cloud), cloud, 2, tuning.Execution);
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

        var (jump, jumpRate) = new[] { Autoregressive(bridge, rho, fitted, 1), Transitions.FromStart(bridge, rho) }
            .Select(candidate => (Move: candidate, Rate: Acceptance(candidate)))
            .MaxBy(candidate => candidate.Rate);
        var mixing = new Mixing<Reals>(60 + (2 * cloud.Dimension), point => [.. point]);
        if (jumpRate > 0.5)
        {
            return mixing.Repeat(jump, tuning);
        }

        Transition<Reals> local;
        if (gradient is not null && fitted.Components.Length == 1 && StudentMixture.AsElliptical(bridge.Start) is { } start)
        {
            var hamiltonian = new Hamiltonian(bridge, rho, start, gradient, ((Elliptical)fitted.Components[0]).Ellipse);
            local = hamiltonian.Transition(Descend(0.8, 0.6, hamiltonian.Transition));
        }
        else
        {
            double size = Descend(0.8, 0.25, candidate => Autoregressive(bridge, rho, fitted, candidate));

            // A smaller step now and then serves particles in the narrow parts of the target.
            var usual = Autoregressive(bridge, rho, fitted, size);
            var small = Autoregressive(bridge, rho, fitted, size / 3);
            local = (particle, random, tally) => (random.Index(5) == 0 ? small : usual)(particle, random, tally);
        }

        return mixing.Repeat(jumpRate > 0.05 || fitted.Components.Length > 1 ? jump.Then(local) : local, tuning);
    }

    /// <summary>
    /// z′ = √(1 − s²)·z + s·noise within one component, chosen by its share of the point. The proposal is reversible
    /// for the fitted mixture, a random walk for small s, and an independent draw at s = 1.
    /// </summary>
    public static Transition<Reals> Autoregressive(Bridge<Reals> bridge, double rho, RealMixture fitted, double size) =>
        (current, random, tally) =>
        {
            Span<double> shares = stackalloc double[fitted.Components.Length];
            fitted.LogTerms(current.Value, shares);
            double logFittedHere = Spans.Softmax(shares);
            var (point, logFittedThere) = size == 1
                ? fitted.Draw(random)
                : Near(current.Value, fitted, random.Category(shares), size, random);
            var proposed = bridge.Evaluate(point);
            double logRatio = proposed.LogTarget(rho) - logFittedThere - (current.LogTarget(rho) - logFittedHere);
            return tally.Decide(logRatio, random) ? proposed : current;
        };

    private static (Reals Point, double LogDensity) Near(Reals point, RealMixture fitted, int index, double size, RandomSource random)
    {
        var component = (Elliptical)fitted.Components[index];
        Span<double> standard = stackalloc double[component.Ellipse.BufferLength], moved = stackalloc double[point.Length];
        double distance = component.Ellipse.Whiten(point.AsSpan(), standard);
        random.FillNormal(moved);
        Spans.Scale(moved, size * component.NoiseScale(point.Length, distance, random));
        Spans.AddScaled(moved, Math.Sqrt(1 - (size * size)), standard);
        var near = component.Ellipse.Colour(moved);
        return (near, fitted.Components.Length == 1 ? component.LogDensityAt(Spans.Dot(moved, moved)) : fitted.LogDensity(near));
    }
}
