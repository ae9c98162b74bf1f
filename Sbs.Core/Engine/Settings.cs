using static Sbs.Core.Failures;

namespace Sbs.Core;

/// <summary>How hard the sampler works. What is left out is chosen to suit the model and its start.</summary>
public record Settings
{
    /// <summary>The size of one population, M. For a bare bridge, 1,000.</summary>
    public Option<int> Particles { get; init; }

    /// <summary>A fixed number of independent populations. Without it they are added until the precision is reached.</summary>
    public Option<int> Replicates { get; init; }

    /// <summary>The standard error wanted for each log evidence.</summary>
    public Option<double> Precision { get; init; }

    /// <summary>τ₁: each step in ρ keeps this share of the particles effective. For a bare bridge, 0.9.</summary>
    public Option<double> Tau1 { get; init; }

    /// <summary>τ₂: the population is resampled when its ESS falls below this share. For a bare bridge, 0.8.</summary>
    public Option<double> Tau2 { get; init; }

    /// <summary>The resampling scheme.</summary>
    public Resampling Resampling { get; init; }

    /// <summary>Values of ρ that rise to 1, in place of the adaptive choice.</summary>
    public IReadOnlyList<double> Schedule { get; init => field = [.. value]; } = [];

    /// <summary>A population that has not reached ρ = 1 after this many generations is a failure.</summary>
    public int MaxGenerations { get; init; } = 2000;

    /// <summary>Whether a fit also gives its evidence and estimates with each prior's scale at 0.1 to 10 times its value.</summary>
    public bool Sensitivity { get; init; }

    /// <summary>Whether a fit also gives the exact predictive density of each row, given all the others.</summary>
    public bool Loo { get; init; }

    internal int ParticleCount => Particles.IfNone(1000);

    /// <summary>What the user asked for, in a name: a run that is extended to another goal makes decisions of its own.</summary>
    internal string Goal => (Replicates.Case, Precision.Case) switch
    {
        (int count, _) => Invariant.Say($"count{count}"),
        (_, double precision) => Invariant.Say($"precision{precision:R}"),
        _ => "usual",
    };

    /// <summary>
    /// Whether a derived record asks for something, such as threads or a folder, that a pure function would have to ignore.
    /// </summary>
    internal virtual bool NeedsShell => false;

    /// <summary>These settings without what a derived record adds.</summary>
    internal Settings Plain() => new(this);

    internal Fin<Unit> Check() => All(
        Require(
            !NeedsShell,
            "A seed, threads, a folder and the other options of FitOptions work only through Sampler. Call that, or pass plain Settings."),
        Require(ParticleCount >= 2, $"The number of particles must be at least 2, not {ParticleCount}."),
        Require(Replicates.IfNone(1) is >= 1 and <= 1_000_000, "The number of replicates must be between 1 and 1,000,000."),
        Require(Precision.IfNone(1) is > 0 and < double.PositiveInfinity, "The precision must be a positive number."),
        Require(Tau1.IfNone(0.5) is > 0 and < 1, "Tau1 must lie strictly between 0 and 1."),
        Require(Tau2.IfNone(0.5) is >= 0 and <= 1, "Tau2 must lie between 0 and 1."),
        Require(Resampling is >= Resampling.Systematic and <= Resampling.Residual, "The resampling scheme is unknown."),
        Require(MaxGenerations >= 1, "MaxGenerations must be at least 1."),
        Require(Schedule.Count == 0 || ScheduleRisesToOne(), "The schedule must rise strictly, from 0 or above, and end at exactly 1."));

    /// <summary>These settings, with what they leave out taken from others.</summary>
    internal Settings Or(Settings defaults) => this with
    {
        Particles = Particles | defaults.Particles,
        Tau1 = Tau1 | defaults.Tau1,
        Tau2 = Tau2 | defaults.Tau2,
    };

    private bool ScheduleRisesToOne() =>
        Schedule[0] >= 0
        && Schedule[^1] == 1
        && Enumerable.Range(1, Schedule.Count - 1).All(index => Schedule[index - 1] < Schedule[index]);
}
