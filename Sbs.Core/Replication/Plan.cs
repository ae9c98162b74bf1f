namespace Sbs.Core;

/// <summary>How to sample one model: its bridge, and the effort that suits it unless the user says otherwise.</summary>
/// <param name="Name">Names the model's units in a store.</param>
/// <param name="BridgeFor">The bridge for a pilot's key, or for the replicates when there is no pilot.</param>
internal sealed record Plan<T>(string Name, Func<int, Key, Bridge<T>> BridgeFor)
{
    /// <summary>Where a run stops, unless its model or the user says otherwise.</summary>
    public const int UsualMostReplicates = 128;

    /// <summary>Tells this model from the others of its fit, in reports of progress.</summary>
    public string? Label { get; init; }

    /// <summary>Fits or fetches the approximation. Nothing else in a plan costs time before a unit is computed.</summary>
    public Func<object> Prepare { get; init; } = () => Unit.Default;

    public Settings Defaults { get; init; } = new();

    /// <summary>Defaults for τ₁ and τ₂ that depend on the approximation. They are asked for only when a replicate is computed.</summary>
    public Func<Settings> Thresholds { get; init; } = () => new();

    /// <summary>The error of the log evidence to aim for, with a bounded number of replicates.</summary>
    public double Precision { get; init; } = 0.03;

    /// <summary>Enough for their spread to be an error bar.</summary>
    public int FewestReplicates { get; init; } = 16;

    public int MostReplicates { get; init; } = UsualMostReplicates;

    /// <summary>Whether so many draws are too few, whatever errors they show. This is asked only after the first replicates.</summary>
    public Func<double, bool> AreTooFew { get; init; } = _ => false;

    /// <summary>The lightest draws of a replicate, up to this share of its weight, are left out of the summaries.</summary>
    public double NegligibleMass { get; init; }

    /// <summary>The run goes on until the means and sds of these are precise too.</summary>
    public Watch<T>? Watched { get; init; }

    /// <summary>Further rounds of moves at ρ = 1, whose draws are all kept, as in waste-free SMC (Dau and Chopin, 2022).</summary>
    public int Extensions { get; init; }

    public Pilot<T>? Pilot { get; init; }

    /// <summary>Adds the reasons for doubt that only the model knows of.</summary>
    public Func<Posterior<T>, Key, Diagnostics> Review { get; init; } = (posterior, _) => posterior.Diagnostics;

    public PointCodec<T>? Codec { get; init; }

    /// <summary>The least population that the kernel can be tuned on, given one of its points.</summary>
    public Func<T, int> FewestParticles { get; init; } =
        point => Math.Max(50, point is IReadOnlyCollection<double> vector ? 2 * vector.Count : 0);

    public double BytesPerParticle { get; init; } = 100;

    /// <summary>What a particle needs beyond that, only while its own model is being fitted or summarised.</summary>
    public double WorkingBytesPerParticle { get; init; }

    /// <summary>The plan with this many times its replicates and scouts, and an error as many times smaller.</summary>
    public Plan<T> Scaled(double rigour) => this with
    {
        Precision = Precision / rigour,
        FewestReplicates = (int)Math.Ceiling(rigour * FewestReplicates),
        MostReplicates = (int)Math.Ceiling(rigour * MostReplicates),
        Pilot = Pilot is null ? null : Pilot with { Scouts = (int)Math.Ceiling(rigour * Pilot.Scouts) },
    };

    public string Caption(string stage) => Label is null ? stage : $"{Label}: {stage}";
}

/// <summary>
/// Rounds of pilot runs that improve the start. Their draws are thrown away, so the replicates see a fixed start
/// and stay valid whatever the pilots did.
/// </summary>
/// <param name="Scouts">The independent populations of the first round, each with a bridge of its own.</param>
/// <param name="Settings">Their size and thresholds.</param>
/// <param name="Refit">The bridge fitted to the populations of the rounds so far.</param>
internal sealed record Pilot<T>(int Scouts, Settings Settings, Func<Replicate<T>[][], Key, Bridge<T>> Refit)
{
    /// <summary>Work that the scouts share. It is done before the first of them is computed, while all threads are free.</summary>
    public Action Prepare { get; init; } = () => { };

    /// <summary>Whether the rounds so far call for another.</summary>
    public Func<Replicate<T>[][], bool> NeedsRound { get; init; } = _ => false;

    /// <summary>As <see cref="Plan{T}.Extensions"/>. In a pilot they also carry particles into regions that the start lacked.</summary>
    public int Extensions { get; init; }

    /// <summary>Compares the result with the rounds before it and the final bridge, for signs that mass is still missing.</summary>
    public Func<Posterior<T>, Replicate<T>[][], Func<Bridge<T>>, Key, Diagnostics> Review { get; init; } =
        (posterior, _, _, _) => posterior.Diagnostics;

    /// <summary>Whether <see cref="Review"/> will doubt this evidence however precise it gets; null if it cannot tell.</summary>
    public Func<Estimate, Replicate<T>[][], bool>? IsBoundToDoubt { get; init; }

    /// <summary>A pure function from the rounds so far to the next decision.</summary>
    public Decision Next(string model, Replicate<T>[][] rounds) => rounds.Length == 0 || NeedsRound(rounds)
        ? new Decision.Run(Invariant.Say($"{model}-pilot{rounds.Length + 1}"), 0, Scouts)
        : new Decision.Finish();
}
