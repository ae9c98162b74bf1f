namespace Sbs.Core;

/// <summary>
/// Takes draws of a posterior p₀ to points of a model p₁, each with the log of p₁(point)·|Jacobian| / p₀(draw). Both densities are
/// joint ones, so the mean of that ratio is Z₁ / Z₀.
/// </summary>
internal delegate (T Point, double LogRatio)[] Transport<T>(T[] draws);

/// <summary>
/// All that a model tells of the way from one of its posteriors, p₀, to a model that differs a little, p₁. A <see cref="Journey"/>
/// tries the parts in the order in which they stand here, which is that of their cost.
/// </summary>
/// <param name="Refit">Samples p₁ with a plan of its own, through <see cref="Journey.Run"/>. It is given p₀.</param>
internal sealed record Passage<T>(Func<Journey, Posterior<T>, Posterior<T>> Refit)
{
    /// <summary>log p₁ − log p₀, if it costs far less than either.</summary>
    public Func<T, double>? LogRatio { get; init; }

    /// <summary>Each is made from p₀ when its turn comes, and is null if it turns out not to apply.</summary>
    public IReadOnlyList<Func<Posterior<T>, Transport<T>?>> Transports { get; init; } = [];

    /// <summary>The path p₀^(1−ρ)·p₁^ρ with its moves, where a few steps along it cost less than <see cref="Refit"/>.</summary>
    public Func<PosteriorBridge<T>>? Path { get; init; }

    /// <summary>Whether p₁ may have a mode that these draws, which came from p₀, know nothing of.</summary>
    public Func<Posterior<T>, bool> MayMissModes { get; init; } = _ => false;

    /// <summary>Whether the modes of p₁ take a search to find, so that only <see cref="Refit"/> can tell that one was missed.</summary>
    public bool NeedsSearch { get; init; }

    /// <summary>Whether p₁ is known to have one mode, so that no result needs a second look.</summary>
    public bool HasOneMode { get; init; }
}
