namespace Sbs.Models;

/// <summary>The default effort for a model with groups. It falls as sweeps get dear, so that large problems still finish.</summary>
/// <param name="SweepCost">Roughly the nanoseconds of one sweep, from the size of the problem and never from a clock.</param>
internal readonly record struct Effort(double SweepCost)
{
    /// <summary>The dearest sweep that gets the usual sizes.</summary>
    private const double UsualCost = 2.5e4;

    /// <summary>Below this a sweep costs about as much as a draw from the start with its density.</summary>
    private const double CheapCost = 6000;

    /// <summary>The dimension of the start's correlated Gaussians, whose fit needs draws in proportion; 0 if it has none.</summary>
    public int Correlated { get; init; }

    public bool IsDear => SweepCost >= UsualCost;

    /// <summary>Regions that chains reach only slowly get their true weight from a second pilot round.</summary>
    public bool AffordsSecondRound => !IsDear;

    /// <summary>
    /// The pilots cost the same however many draws follow, so affordable sweeps get more: by particles, or if cheap by extensions.
    /// </summary>
    public int Particles => IsCheap ? 250 : (int)Math.Clamp(250 * Math.Sqrt(UsualCost / SweepCost), Correlated > 0 ? 200 : 50, 500);

    public int Extensions => IsCheap ? 4 : 0;

    /// <summary>At ρ = 1 no sweep is ever rejected, so cheap ones may run on without the start's density being worked out.</summary>
    public int SweepsInPosteriorMove => IsCheap ? 10 : 1;

    /// <summary>With a correlated start the pilots cost as much as dozens of replicates, so a run that needs more may have them.</summary>
    public int MostReplicates => Correlated > 0 ? 160 : 16 + (int)(80 * Math.Min(1, 1e4 / SweepCost));

    private bool IsCheap => SweepCost < CheapCost;

    /// <summary>A size that is cut when sweeps are dear.</summary>
    public int Scaled(int usual, int least) => Math.Max(least, (int)(usual * Math.Min(1, Math.Sqrt(UsualCost / SweepCost))));
}
