namespace Sbs.Models;

/// <summary>Climbs from many starts, and goes on in rounds of probes and climbs for as long as those find modes that matter.</summary>
internal sealed class ModeSearch
{
    /// <summary>Where the search gives up and says so. Every draw of the run costs time for each mode.</summary>
    private const int MostModes = 1500, MostRounds = 30;

    /// <summary>A few climbs go first, so that the others can borrow the shape that they find.</summary>
    private const int FirstClimbs = 4;

    /// <summary>Points of the first climbs that are kept, as seeds for chains.</summary>
    private const int TrailPoints = 64;

    /// <summary>Each climb into a funnel ends at another point of its neck. So many of those are enough.</summary>
    private const int MostRough = 3;

    /// <summary>A round is quiet if its new modes hold less than this share of the mass.</summary>
    private const double Quiet = 1e-3;

    /// <summary>While modes that one climb alone has found hold more than this share, about as much is unseen (Good and Turing).</summary>
    private const double MostlySeen = 0.02;

    /// <summary>
    /// A mode is dropped if its log mass is <see cref="Negligible"/> below the total. Before its width is known, its height may be lower by
    /// <see cref="WidthEach"/> more for each dimension.
    /// </summary>
    private const double Negligible = 15, WidthEach = 5;

    /// <summary>By this much in log mass a mode must lead to count as the heaviest, and not as its twin.</summary>
    private const double Heavier = 0.1;

    private readonly Objective objective;
    private readonly ParameterSpace space;
    private readonly Key key;
    private readonly Execution execution;
    private readonly SymmetrySearch? symmetries;
    private readonly Lazy<Rearrangement[]> usual;
    private readonly List<Mode> modes = [];
    private readonly List<int> hits = [];
    private readonly List<Reals> trail = [];
    private Symmetry symmetry;
    private double anchorMass;
    private int climbs, rough;
    private bool symmetryBroken;

    private ModeSearch(Objective objective, ParameterSpace space, bool fold, Key key, Execution execution)
    {
        (this.objective, this.space, this.key, this.execution) = (objective, space, key, execution);
        symmetries = fold ? new(objective, space, key.Split("symmetry")) : null;
        usual = new(() => Rearrangement.Usual(space));
        symmetry = Symmetry.None(space);
    }

    private Mode[] Sound => [.. modes.Where(mode => !mode.Rough)];

    private Mode? Heaviest => Sound.MaxBy(mode => mode.LogMass);

    /// <summary>The number of starts that suits a dimension. Climbs cost its square.</summary>
    public static int Starts(int dimension) => dimension <= 10 ? 48 : 16;

    /// <summary>The whole search. With <paramref name="fold"/>, it uses the symmetries that it finds.</summary>
    public static Landscape Run(Objective objective, ParameterSpace space, Reals[] starts, bool fold, Key key, Execution execution)
    {
        var search = new ModeSearch(objective, space, fold, key, execution);
        var found = search.Explore(starts);
        return search.symmetryBroken ? Run(objective, space, starts, fold: false, key, execution) : found;
    }

    /// <summary>The modes above some points, and no others.</summary>
    public static Landscape Above(Objective objective, ParameterSpace space, Reals[] starts, Key key, Execution execution)
    {
        var search = new ModeSearch(objective, space, fold: false, key, execution);
        search.Begin(starts);
        return search.Found(0, explained: true);
    }

    private static double LogMass(IEnumerable<Mode> some) => Spans.LogSumExp([.. some.Select(mode => mode.LogMass)]);

    private void Begin(Reals[] starts)
    {
        Reals[] ranked = [.. starts.OrderByDescending(objective.At)];
        Climb([.. ranked.Take(FirstClimbs)]);
        Climb([.. ranked.Skip(FirstClimbs).Take(Sound.Length == 0 ? FirstClimbs : starts.Length)]);
    }

    private Landscape Explore(Reals[] starts)
    {
        Begin(starts);
        Recentre();
        bool explained = false;
        for (int round = 0, quiet = 0; Sound is { Length: > 0 } known && quiet < QuietRoundsNeeded() && !symmetryBroken; round++)
        {
            if (round == MostRounds || modes.Count >= MostModes)
            {
                return Found(Math.Max(1, hits.Count(count => count == 1)) / (double)climbs, explained);
            }

            execution.Report($"searching for modes: {Wording.Count(known.Length, "mode")} so far", (double)quiet / QuietRoundsNeeded());
            var surprises = new Probes(objective, space, known, symmetry, usual.Value).Surprises(key.Split(round), execution);
            Climb([.. surprises, .. UnknownImages(known, key.Split("images").Split(round).Open())]);
            explained = surprises.Length == 0;
            quiet = !Recentre() && LogMass(Sound.Except(known)) < LogMass(Sound) + Math.Log(Quiet) ? quiet + 1 : 0;
        }

        return Found(0, explained);
    }

    private int QuietRoundsNeeded() => Sound.Length == 1 ? 1
        : LogMass(modes.Where((mode, index) => !mode.Rough && hits[index] == 1)) < LogMass(Sound) + Math.Log(MostlySeen) ? 2
        : 3;

    private Landscape Found(double unseen, bool explained)
    {
        double least = LogMass(Sound) - Negligible;
        Mode[] kept = [.. modes.Where(mode => mode.Rough || mode.LogMass > least).OrderBy(mode => (mode.Rough, -mode.LogMass))];
        Reals[] passed = [.. trail.Where((_, index) => index % (1 + (trail.Count / TrailPoints)) == 0)];
        return new(kept, symmetry, passed, unseen, explained && rough == 0);
    }

    private void Climb(Reals[] starts)
    {
        Mode[] guides = Sound;
        var summits = execution.Map(starts.Length, index =>
        {
            // Under a symmetry a known shape fits the anchor's cell only, and the climb is moved there unless that changes the height.
            var folded = symmetry.Fold(starts[index]);
            var start = SymmetrySearch.Agree(objective.At(folded), objective.At(starts[index])) ? folded : starts[index];
            return Climber.Climb(objective, start, guides.MaxBy(mode => mode.Predicts(start)), execution.Cancellation);
        });
        trail.AddRange(summits.Take(Math.Max(0, (2 * FirstClimbs) - climbs)).SelectMany(summit => summit.Trail));
        foreach (var summit in summits.OrderByDescending(summit => summit.Height))
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            climbs++;
            double highest = Sound.Select(mode => mode.Height).DefaultIfEmpty(double.MinValue).Max();
            if (summit.Height > highest - Negligible - (WidthEach * space.Dimension) && modes.Count < MostModes)
            {
                Admit(summit);
            }
        }
    }

    private void Admit(Summit summit)
    {
        var point = symmetry.Fold(summit.Point);
        symmetryBroken |= !symmetry.IsTrivial && !space.IsExtreme(point) && !SymmetrySearch.Agree(summit.Height, objective.At(point));
        var nearest = modes.MaxBy(mode => mode.Predicts(point));
        if (symmetryBroken || IsKnown(point) || (nearest is not null && !IsAcrossValley(point, summit.Height, nearest)))
        {
            return;
        }

        var twin = modes.Find(mode => !mode.Rough && SymmetrySearch.Agree(mode.Height, summit.Height));
        bool isImage = twin is not null && Extend(() => symmetries!.Shown(twin, point)) && IsKnown(symmetry.Fold(point));
        if (isImage || (rough >= MostRough && rough > Sound.Length))
        {
            return;
        }

        var found = ModeFit.At(objective, symmetry.Fold(point), nearest, key.Split("mode").Split(climbs), execution);
        rough += found.Rough ? 1 : 0;
        symmetryBroken |= !found.Rough && !Array.TrueForAll(
            symmetry.Generators, map => SymmetrySearch.Agree(found.Height, objective.At(map.OfFree(found.Centre, space))));
        if (!IsKnown(found.Centre) && (!found.Rough || rough <= MostRough))
        {
            modes.Add(found);
            hits.Add(1);
            if (!found.Rough && Array.TrueForAll(Sound, mode => mode == found || found.LogMass > mode.LogMass + Heavier))
            {
                Extend(() => usual.Value);
            }
        }
    }

    /// <summary>Counts the hit if it is.</summary>
    private bool IsKnown(Reals point)
    {
        int index = modes.FindIndex(mode => mode.Holds(point));
        if (index >= 0)
        {
            hits[index]++;
        }

        return index >= 0;
    }

    /// <summary>A climb that stalled on a kink, an edge or a flat ridge has no dip between it and its mode.</summary>
    private bool IsAcrossValley(Reals point, double height, Mode mode) => height > mode.Height + 1
        || Array.Exists([0.5, 0.25, 0.75, 0.1, 0.02], share =>
            objective.At(Objective.Between(point, mode.Centre, share)) < Math.Min(height, mode.Height) - 1e-3);

    /// <summary>Whether some rearrangements enlarged the symmetry.</summary>
    private bool Extend(Func<IEnumerable<Rearrangement>> candidates)
    {
        var larger = symmetries?.Extend(symmetry, Heaviest!, candidates(), execution.Cancellation) ?? symmetry;
        bool grew = larger != symmetry;
        if (grew)
        {
            anchorMass = Heaviest!.LogMass;
            Adopt(larger);
        }

        return grew;
    }

    /// <summary>Whether a heavier mode has become the anchor, so that no wall of the cell runs through it.</summary>
    private bool Recentre()
    {
        bool moves = !symmetry.IsTrivial && !symmetryBroken && Heaviest!.LogMass > anchorMass + Heavier;
        if (moves)
        {
            anchorMass = Heaviest!.LogMass;
            Adopt(symmetries!.Around(symmetry, Heaviest));
        }

        return moves;
    }

    /// <summary>A rearrangement that leaves the anchor in place may still move other modes, within its cell.</summary>
    private IEnumerable<Reals> UnknownImages(Mode[] known, RandomSource random) => known
        .SelectMany(mode => symmetry.Generators.Select(map => symmetry.Fold(map.OfFree(symmetry.UnfoldFree(mode.Centre, random), space))))
        .Where(image => !Array.Exists(known, mode => mode.Holds(image)))
        .Take(MostModes / 4);

    /// <summary>Moves the known modes to the anchor's cell, where some prove to be the same.</summary>
    private void Adopt(Symmetry group)
    {
        symmetry = group;
        var before = Enumerable.Zip(modes, hits).OrderBy(known => group.Fold(known.First.Centre) != known.First.Centre).ToArray();
        modes.Clear();
        hits.Clear();
        foreach (var (mode, count) in before)
        {
            var centre = group.Fold(mode.Centre);
            symmetryBroken |= !mode.Rough && !SymmetrySearch.Agree(mode.Height, objective.At(centre));
            if (centre == mode.Centre || (!mode.Rough && !symmetryBroken && !IsKnown(centre)))
            {
                var imageKey = key.Split("image").Split(modes.Count);
                modes.Add(centre == mode.Centre ? mode : ModeFit.At(objective, centre, null, imageKey, execution));
                hits.Add(count);
            }
        }
    }
}
