namespace Sbs.Models;

/// <summary>The default effort for one number of groups. It grows with g, as rival partitions do, and falls as sweeps get dear.</summary>
/// <remarks>A <see cref="Scout"/> makes several climbs, and each is a series of the hops of <see cref="BasinHopping"/>.</remarks>
/// <param name="Groups">g.</param>
/// <param name="Nodes">n.</param>
/// <param name="SweepCost">Roughly the nanoseconds of one sweep, from the size of the problem and never from a clock.</param>
internal readonly record struct BlockEffort(int Groups, int Nodes, double SweepCost)
{
    /// <summary>A sweep that costs up to this times g + 4 gets the usual sizes.</summary>
    private const double UsualCost = 3000;

    /// <summary>With sweeps this cheap and nodes this few, draws from the start are so good that many of them beat many moves.</summary>
    private const double CheapCost = 11_000;
    private const int MostCheapNodes = 40;

    /// <summary>With fewer nodes the basins are few, and sweeps pass between them.</summary>
    private const int FewestThoroughNodes = 128;

    /// <summary>The hops that a climb may spend in vain, times the cost of a sweep.</summary>
    private const double IdleCost = 3e5;

    public bool IsCheap => SweepCost < CheapCost && Nodes <= MostCheapNodes;

    /// <summary>Whether there are nodes and groups enough for many basins, and sweeps are cheap enough to cover them.</summary>
    public bool IsThorough => Nodes >= FewestThoroughNodes && Groups > 2 && Share > (Groups > 4 ? 0.6 : 0.9);

    /// <summary>Regions that chains reach only slowly get their true weight from a second pilot round.</summary>
    public bool AffordsSecondRound => Groups > 2 && Share > 0.4;

    public int Scouts => Groups switch
    {
        1 => 2,
        _ when Groups == 2 || Share < 0.25 => 4,
        3 => 6,
        _ => 8,
    };

    /// <summary>The searches that a scout may make before it is left behind.</summary>
    public int Attempts => Scaled(4, 3);

    /// <summary>The climbs of one search, however soon they agree. Basins of like height each need one that ends there.</summary>
    public int Climbs => IsThorough ? Scaled(Math.Min(2 * Groups, 10), 2, power: 2) : !IsCheap && IsLavish ? 3 : 2;

    /// <summary>The hops without a gain that end a climb. There are about g² ways to merge and split.</summary>
    /// <remarks>A thorough search finds more by many short climbs than by a few long ones.</remarks>
    public int Patience => Math.Max(
        (int)Math.Min(IdleCost / SweepCost, Math.Max(12, Nodes / 2)),
        Scaled(Math.Min(Groups * Groups / (IsLavish || IsThorough ? 1.0 : 2), IsThorough ? 24 : 64), 3, power: 2));

    /// <summary>A scout's tours of the <see cref="Ladder"/>.</summary>
    public int Tours => Scaled(Math.Min(Groups, 8), 2, power: 2);

    /// <summary>The sweeps after which a search begins no further hop.</summary>
    public long SearchSweeps => 200L * Patience * Climbs;

    /// <summary>The states that are kept from a climb besides its summit, and in a thorough search from plain sweeps after it.</summary>
    public int SeedsPerClimb => IsCheap ? 20 : Scaled(5, 1);

    /// <summary>The plain sweeps between those states.</summary>
    public int DriftSweeps => Scaled(400, 10, power: 2);

    public int Particles => Groups == 1 ? Scaled(1000, 50) : IsCheap ? 200 : Scaled(250, 50, power: 2);

    public int PilotParticles => Scaled(HasManyBasins ? 160 : 100, 24, power: 2);

    /// <summary>The further draws that each final particle gives.</summary>
    public int Extensions => IsCheap && Groups > 1 ? 2 : 0;

    /// <summary>The error of the log evidence to aim for. Among many basins a smaller one would cost minutes for each g.</summary>
    public double Precision => HasManyBasins ? 0.07 : 0.05;

    /// <summary>Among many basins, one that meets a rare partition can outweigh several others, so more are allowed.</summary>
    public int MostReplicates => Scaled(HasManyBasins ? 160 : 96, 16, power: 2);

    /// <summary>The steps of a final bridge, however close its start seems.</summary>
    public int FewestSteps => HasManyBasins ? 2 * Groups : (IsCheap || IsThorough) && Groups > 1 ? 3 : 1;

    /// <summary>The most moves in one generation.</summary>
    public int MostMoves => Scaled(12, 3);

    /// <summary>The sweeps of one move below ρ = 1, which share the cost of the start's density.</summary>
    public int SweepsInMove => Share > 0.25 ? 2 : 1;

    /// <summary>The same at ρ = 1, where none is rejected.</summary>
    public int SweepsInLastMove => IsCheap ? 2 : Scaled(4, 1);

    /// <summary>The sweeps between the draws that a start is fitted to.</summary>
    public int Thinning => IsThorough ? Scaled(Math.Min(Groups * Groups, 24), 1, power: 2) : IsCheap ? 1 : Scaled(2, 1);

    /// <summary>
    /// A scout's chains begin at summits, and need longer to fill their basins than those that begin at weighted particles.
    /// </summary>
    public int ScoutThinning => HasManyBasins ? 3 * Thinning / 2 : Thinning;

    /// <summary>The components of the final start.</summary>
    /// <remarks><see cref="PartitionFitting"/> adds one of all draws and a diffuse one, and the total fills vectors of 8 lanes.</remarks>
    public int Components => Groups == 1 ? 1
        : Share < 0.1 ? 2
        : (8 * Scaled(Groups == 2 ? 2 : Math.Min(IsThorough ? 8 : IsCheap ? 5 : 4, Groups + 2), 1, power: 2)) - 2;

    public int ScoutComponents => Math.Min(Components, !IsThorough ? 6 : Groups > 4 ? 30 : 14);

    /// <summary>The draws that are fitted for each component.</summary>
    public int DrawsPerComponent => Groups == 1 ? Scaled(400, 40) : IsThorough ? 56 : 40;

    /// <summary>Short chains from many seeds lose fewer small basins than long ones from few.</summary>
    public int DrawsPerChain => Groups == 1 ? 40 : IsCheap ? 4 : 6;

    private bool HasManyBasins => IsThorough && Groups > 4;

    private bool IsLavish => Share > 0.85;

    /// <summary>The share of a usual size that is affordable, which falls with the root of the cost.</summary>
    private double Share => Math.Min(1, Math.Sqrt(UsualCost * (Groups + 4) / SweepCost));

    public static BlockEffort Of(PairDesign design, int groups)
    {
        double blocks = design.Blocks(groups), vectors = Math.Ceiling(groups / 8.0);
        double ofPairs = design.Strata is { } strata
            ? (10 * strata.PatternCount * blocks) + (2.0 * strata.Count * design.Size * vectors * design.Sides / 3) + design.Gaps[0].Count
            : (design.PairCount * (4 + (2 * design.Terms) + (0.3 * groups))) + (300 * blocks);
        double ofNodes = design.Size * design.Sides * (16 + (2.0 * groups));
        return new(groups, design.Size, ofPairs + ofNodes + (design.Ties[0].Count * design.Sides / 4.0) + (80 * blocks) + 1000);
    }

    /// <summary>
    /// The moves that a cheap fit makes, of those that trial particles needed to forget their past. Its fresh draws are mostly accepted,
    /// and it has more steps and extensions instead.
    /// </summary>
    public int CheapMoves(int needed) => 1 + ((needed - 1) * 2 / MostMoves);

    /// <summary>A size that is cut when sweeps are dear.</summary>
    public int Scaled(double usual, int least, int power = 1) => Math.Max(least, (int)Math.Round(usual * Math.Pow(Share, power)));
}
