namespace Sbs.Models;

/// <summary>The default effort for one number of groups. It grows with g, as rival partitions do, and falls as sweeps get dear.</summary>
/// <param name="Groups">g.</param>
/// <param name="SweepCost">Roughly the nanoseconds of one sweep, from the size of the problem and never from a clock.</param>
internal readonly record struct BlockEffort(int Groups, double SweepCost)
{
    /// <summary>The dearest sweep, for each group, that gets the usual sizes.</summary>
    private const double UsualCost = 3000;

    /// <summary>Below this a fit is over so soon that it can afford long chains from its final particles.</summary>
    private const double CheapCost = 6000;

    public static double K(string name, double usual) => AppContext.GetData(name) is double value ? value : usual;

    public bool IsCheap => SweepCost < CheapCost;

    /// <summary>Regions that chains reach only slowly get their true weight from a second pilot round.</summary>
    public bool AffordsSecondRound => Groups > 2 && Share > 0.4;

    public int Scouts => Groups switch
    {
        1 => 2,
        _ when Groups == 2 || Share < 0.25 => 4,
        3 => 6,
        _ => 8,
    };

    /// <summary>The hops without a gain that end a climb. There are about g² ways to merge and split, and with few groups fewer differ.</summary>
    public int Patience => Scaled(Groups * Groups * Math.Min(1, Groups / 6.0), IsCheap ? (int)K("patience", 16) : 3, power: 2);

    /// <summary>The sweeps after which a scout begins no further hop.</summary>
    public long SearchSweeps => Scaled(700 * Groups * Groups, 500, power: 2);

    /// <summary>The states that a scout keeps from its search.</summary>
    public int Seeds => IsCheap ? (int)K("seeds", 48) : 2 * ScoutComponents;

    public int Particles => Groups == 1 ? Scaled(1000, 50) : Scaled(K("particles", 250), 50);

    public int PilotParticles => Scaled(K("pilot", 100), 24);

    /// <summary>The further draws that each final particle gives.</summary>
    public int Extensions => IsCheap && Groups > 1 ? (int)K("ext", 2) : 0;

    public int MostReplicates => Scaled(96, 16, power: 2);

    /// <summary>The steps of a final bridge, however close its start seems.</summary>
    public int FewestSteps => IsCheap && Groups > 1 ? (int)K("steps", 3) : 1;

    /// <summary>The most moves in one generation.</summary>
    public int MostMoves => Scaled(12, 3);

    /// <summary>The sweeps of one move below ρ = 1, which share the cost of the start's density.</summary>
    public int SweepsInMove => Share > 0.25 ? (int)K("k", 2) : 1;

    /// <summary>The same at ρ = 1, where none is rejected.</summary>
    public int SweepsInLastMove => IsCheap ? (int)K("last", 2) : Scaled(4, 1);

    /// <summary>The sweeps between the draws that a start is fitted to.</summary>
    public int Thinning => IsCheap ? (int)K("thin", 1) : Scaled(Math.Min(Groups * Groups / 3.0, 24), 1, power: 2);

    /// <summary>The components of the final start. With its two wide ones they fill whole vectors of 8 lanes.</summary>
    public int Components => Groups == 1 ? 1 : Share < 0.1 ? 2 : (8 * Scaled(K("lanes", Groups == 2 ? 2 : Math.Min(6, Groups + 2)), 1, power: 2)) - 2;

    public int ScoutComponents => Math.Min(Components, Groups > 6 && Components > 22 ? 14 : 6);

    /// <summary>The draws that are fitted for each component.</summary>
    public int DrawsPerComponent => Groups == 1 ? Scaled(400, 40) : (int)K("per", 40);

    /// <summary>Short chains from many seeds lose fewer small basins than long ones from few.</summary>
    public int DrawsPerChain => Groups == 1 ? 40 : IsCheap ? 4 : 6;

    /// <summary>The share of a usual size that is affordable, which falls with the root of the cost.</summary>
    private double Share => Math.Min(1, Math.Sqrt(UsualCost * (Groups + 4) / SweepCost));

    public static BlockEffort Of(PairDesign design, int groups)
    {
        double blocks = design.Blocks(groups), vectors = Math.Ceiling(groups / 8.0);
        double ofPairs = design.Strata is { } strata
            ? (10 * strata.PatternCount * blocks) + (2.0 * strata.Count * design.Size * vectors * design.Sides / 3) + design.Gaps[0].Count
            : (design.PairCount * (6 + (3 * design.Terms) + (0.4 * groups))) + (300 * blocks);
        double ofNodes = design.Size * design.Sides * (16 + (2.0 * groups));
        return new(groups, ofPairs + ofNodes + (design.Ties[0].Count * design.Sides / 4.0) + (80 * blocks) + 1000);
    }

    /// <summary>
    /// The moves that a cheap fit makes, of those that trial particles needed to forget their past. Its fresh draws are mostly accepted,
    /// and it has more steps and extensions instead.
    /// </summary>
    public int CheapMoves(int needed) => 1 + ((needed - 1) * 2 / MostMoves);

    /// <summary>A size that is cut when sweeps are dear.</summary>
    public int Scaled(double usual, int least, int power = 1) => Math.Max(least, (int)Math.Round(usual * Math.Pow(Share, power)));
}
