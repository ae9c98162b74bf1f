using MathNet.Numerics.RootFinding;

namespace Sbs.Core;

/// <summary>The four pure steps of the algorithm. None changes its input.</summary>
public static class Steps
{
    /// <summary>The least log Δρ that is tried: a little below it, Δρ underflows.</summary>
    private const double LeastLogStep = -700;

    /// <summary>The next ρ: the largest up to 1 whose conditional ESS is τ₁·M.</summary>
    /// <remarks>Particles with α = 0 are lost at any step, however small, so τ₁ applies to the others.</remarks>
    public static double AdaptRho<T>(this Population<T> population, double rho, double tau1)
    {
        var share = EffectiveShare(population);
        double wanted = tau1 * population.MeanOver(particle => double.IsNegativeInfinity(particle.LogAlpha) ? 0 : 1);
        double Excess(double logStep) => share(Math.Exp(logStep)) - wanted;

        // The search is in log Δρ, since a diffuse start may need a step of 10⁻¹⁴.
        double high = Math.Log(1 - rho);
        double low = high - 2;
        if (rho >= 1 || Excess(high) >= 0)
        {
            return 1;
        }

        while (low > LeastLogStep && Excess(low) < 0)
        {
            (low, high) = (Math.Max(LeastLogStep, low - (2 * (high - low))), low);
        }

        double step = Math.Exp(Brent.TryFindRoot(Excess, low, high, 1e-9, 200, out double root) ? root : low);
        return Math.Clamp(rho + step, Math.BitIncrement(rho), 1);
    }

    /// <summary>The conditional ESS of a step Δρ: M (Σ W α^Δρ)² / Σ W α^(2Δρ).</summary>
    public static double ConditionalEss<T>(this Population<T> population, double deltaRho) =>
        population.Count * (deltaRho == 0 ? 1 : EffectiveShare(population)(deltaRho));

    /// <summary>Multiplies each weight by α^Δρ and normalises.</summary>
    /// <exception cref="SbsException">α is zero at every particle that has weight.</exception>
    public static Population<T> Reweight<T>(this Population<T> population, double deltaRho)
    {
        double[] logs = [.. population.LogWeights];
        if (deltaRho != 0)
        {
            Spans.AddScaled(logs, deltaRho, population.LogAlphas());
        }

        return double.IsFinite(Spans.Max(logs))
            ? new(population.Particles, Weights.FromLogs(logs), population.Origins)
            : throw new SbsException(new SamplerError("The log density is -Infinity at every particle that has weight."));
    }

    /// <summary>M equally weighted particles, shared with the input rather than copied.</summary>
    public static Population<T> Resample<T>(this Population<T> population, Resampling scheme, Key key)
    {
        int count = population.Count;
        int[] ancestors = Resampler.Ancestors(population.Weights.AsSpan(), count, scheme, key.Open());
        return new(
            Spans.Tabulate(count, index => population.Particles[ancestors[index]]).AsImmutable(),
            Weights.Equal(count),
            Spans.Tabulate(count, index => population.Origins[ancestors[index]]).AsImmutable(),
            justResampled: true);
    }

    /// <summary>Applies a kernel to each particle that has weight, with a stream of its own.</summary>
    public static Population<T> Move<T>(this Population<T> population, Kernel<T> kernel, Key key, Execution? execution = null)
    {
        if (kernel.Moves == 0)
        {
            return new(population.Particles, population.Weighting, population.Origins, population.JustResampled);
        }

        execution ??= Execution.Sequential;
        Particle<T>[] moved = [.. population.Particles];
        var tallies = execution.MapChunks(population.Count, (first, end) =>
        {
            var tally = new Tally();
            for (int index = first; index < end; index++)
            {
                if (!double.IsNegativeInfinity(population.LogWeights[index]))
                {
                    execution.Cancellation.ThrowIfCancellationRequested();
                    moved[index] = kernel.Apply(moved[index], 2L * index >= population.Count, key.Split(index).Open(), tally);
                }
            }

            return tally;
        });
        return new(moved.AsImmutable(), population.Weighting, population.Origins) { Acceptance = Tally.Rate(tallies) };
    }

    /// <summary>cESS / M as a function of Δρ > 0.</summary>
    private static Func<double, double> EffectiveShare<T>(Population<T> population)
    {
        double[] logAlphas = population.LogAlphas();
        var buffer = new double[population.Count];
        double top = Spans.Max(logAlphas);
        for (int index = 0; index < logAlphas.Length; index++)
        {
            logAlphas[index] -= top;
        }

        double LogMoment(double power)
        {
            population.LogWeights.CopyTo(buffer);
            Spans.AddScaled(buffer, power, logAlphas);
            return Spans.Softmax(buffer);
        }

        return deltaRho =>
        {
            double share = Math.Exp((2 * LogMoment(deltaRho)) - LogMoment(2 * deltaRho));
            return double.IsNaN(share) ? 0 : Math.Min(share, 1);
        };
    }
}
