namespace Sbs.Core;

/// <summary>The state of the sampler after a step. Any generation can be continued from.</summary>
/// <typeparam name="T">The type of a point.</typeparam>
public sealed class Generation<T>
{
    internal Generation(int index, Population<T> population, StepRecord step, double logEvidence, double pathIntegral) =>
        (Index, Population, Step, LogEvidence, PathIntegral) = (index, population, step, logEvidence, pathIntegral);

    /// <summary>h, the number of steps taken.</summary>
    public int Index { get; }

    /// <summary>ρ_h. At 1 the population is a sample of the posterior.</summary>
    public double Rho => Step.Rho;

    /// <summary>A weighted sample of q·α^ρ.</summary>
    public Population<T> Population { get; }

    /// <summary>What the step saw.</summary>
    public StepRecord Step { get; }

    /// <summary>The product estimate of log ∫ q·α^ρ, which at ρ = 1 is the log evidence.</summary>
    public double LogEvidence { get; }

    /// <summary>The same by path sampling: biased when steps are few, and absent where α = 0 at a particle.</summary>
    public Option<double> PathLogEvidence => double.IsFinite(PathIntegral) ? PathIntegral : Option<double>.None;

    internal double PathIntegral { get; }

    /// <summary>U_h = Σ W log α.</summary>
    internal double MeanLogAlpha => Population.MeanOver(particle => particle.LogAlpha);

    /// <summary>h, ρ, the ESS and the running evidence.</summary>
    public override string ToString() =>
        Invariant.Say($"Generation {Index}: rho {Rho:G4}, ESS {Population.Ess:F0} of {Population.Count}, log evidence {LogEvidence:F3}");
}
