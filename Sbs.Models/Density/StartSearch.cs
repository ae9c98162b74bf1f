namespace Sbs.Models;

/// <summary>From a density, and perhaps a start of the user's, to a start that covers the posterior.</summary>
internal sealed class StartSearch(DensityModel model, ParameterSpace space, Key key, Execution execution)
{
    /// <summary>An sd beyond this says that the density does not fall along that coordinate, so the posterior is improper.</summary>
    public const double Endless = 1e30;

    /// <summary>Up to so many atypical modes get chains of their own. More begin from their Laplace approximations.</summary>
    private const int MostExplored = 12;

    /// <summary>The chains that explore a posterior with one atypical mode.</summary>
    private const int Seeds = 4;

    /// <summary>By this much in log mass, a point on the way to a mode shows that the mode is not where the mass is.</summary>
    private const double Outweighing = 5;

    /// <summary>
    /// Times that the lookouts may add regions, the most that they add at once, and the share of the start that those get.
    /// </summary>
    private const int MostLookouts = 4, MostNewRegions = 6;
    private const double NewShare = 0.3;

    /// <summary>Unseen mass above this share is a reason for doubt.</summary>
    private const double Noticeable = 0.01;

    /// <summary>The share of the posterior that a start may cover badly, if lookouts are to judge by it.</summary>
    private const double MostlyCovered = 0.3;

    private const int PilotParticles = 1000;

    private readonly Objective objective = model.ObjectiveOn(space);

    public static SbsException NowhereFinite(DensityModel model, ParameterSpace space)
    {
        var origin = space.Constrain(new double[space.Dimension].AsImmutable()).Point;
        return new(new SamplerError(
            Invariant.Say($"The log density is not finite at any point tried: it is {model.LogDensity(origin)} at {origin}. ")
            + "Check it, declare the parameters' constraints, or give a start."));
    }

    public static SbsException Improper(ParameterSpace space, int axis) => new(new SamplerError(
        $"The log density does not fall off in {Wording.Quote(space.NameOf(axis))}, so the posterior is improper. "
        + "Give it a proper prior."));

    /// <summary>Far from the mass, a gradient that overflows is no fault.</summary>
    public static void CheckGradientAt(Objective objective, ParameterSpace space, Reals point, bool nearMass)
    {
        if (objective.FindWrongSlope(point) is (int axis, double given, double expected) && (nearMass || double.IsFinite(given)))
        {
            throw new SbsException(new InputError(
                Invariant.Say($"The gradient is wrong for {Wording.Quote(space.NameOf(axis))} at {space.Constrain(point).Point}: ")
                + Invariant.Say($"on the unconstrained scale it gives {given:G6}, and differences give {expected:G6}.")));
        }
    }

    /// <summary>Searches for the modes.</summary>
    /// <param name="refine">Whether to survey the start and fit it again.</param>
    /// <param name="fold">Whether the start may cover one cell of a symmetry only.</param>
    /// <param name="seed">A point near a mode, if one is known, and the number of scattered points to climb from besides.</param>
    public DensityApproximation FromNothing(bool refine, bool fold, (Reals Point, int Climbs)? seed = null)
    {
        double[][] Search(Objective own) => ModeSearch.Run(own, space, Scatter(own, seed), fold, key.Split("modes"), execution).ToArrays();
        var landscape = Landscape.FromArrays(objective.Recall("modes", key, execution, Search), space);
        CheckGradient(landscape.Modes[0].Law, nearMass: !landscape.Modes[0].Atypical);
        CheckProper(landscape.Modes);
        LeaveProbes(landscape.Laplace.Sample);
        var cell = model.ObjectiveOn(space, landscape.Symmetry);
        var (regions, known) = FirstRegions(landscape, cell);
        var found = new DensityApproximation(regions, landscape.Laplace, landscape.LogEvidence, landscape.Symmetry);
        if (landscape.Unseen > 0)
        {
            string reason = $"the search had found {Wording.Count(landscape.Modes.Length, "mode")} and was still finding more, "
                + Invariant.Say($"in about {landscape.Unseen:P0} of its climbs, so the evidence is a lower bound. ")
                + "If the modes differ only by labels or signs, fix those with Parameter.Ordered or Parameter.Positive.";
            found = found with { Doubts = [reason] };
        }

        found = refine ? Refined(found, cell, known, lookAround: !landscape.Explained) : found;
        return found with { Failures = objective.Failures + cell.Failures };
    }

    /// <summary>Bridges once from the user's start, and stays where that leads.</summary>
    public DensityApproximation FromGiven(RealStart given, bool refine)
    {
        CheckGradient(given, nearMass: false);
        var found = new DensityApproximation(null, null, Option<double>.None, Symmetry.None(space));
        if (!refine)
        {
            // The replicates will draw such points too, and their failures could not be counted after a resume.
            _ = execution.Map(PilotParticles, index => objective.At(given.Sample(key.Split("failures").Split(index).Open())));
        }
        else
        {
            var particles = EvaluatedPoints.Recall(objective, "pilot", key, execution, own => Pilot(given, own));
            Reals Any(RandomSource source) => particles.Points[source.Index(particles.Points.Length)];
            LeaveProbes(Any);
            var random = key.Split("climbs").Open();
            Reals[] starts = Spans.Tabulate(ModeSearch.Starts(space.Dimension), _ => Any(random));
            var landscape = ModeSearch.Above(objective, space, starts, key.Split("modes"), execution);
            var regions = landscape.Modes.Count(mode => !mode.Rough) > 1
                ? Regions.Refit(Regions.Of(landscape.Laplace), PooledSample.Of(particles), keepKinds: false, execution)
                : Regions.Of([particles], execution);
            found = Refined(found with { Start = regions }, objective, particles, lookAround: false);
        }

        return found with { Failures = objective.Failures };
    }

    /// <summary>From now on a run that is interrupted can tell whether the stages that it has stored are of its own model.</summary>
    private void LeaveProbes(Func<RandomSource, Reals> sample)
    {
        var random = key.Split("first probes").Open();
        IEnumerable<Point> Draws(int count) => Spans.Tabulate(count, _ => space.Constrain(sample(random)))
            .Where(draw => draw.LogJacobian > double.NegativeInfinity)
            .Select(draw => draw.Point);
        new DensityFingerprint(model, space).Leave(DensityFingerprint.AtFirstStage, Draws, execution);
    }

    private EvaluatedPoints Pilot(RealStart given, Objective own)
    {
        var bridge = DensityBridge.Of(model, space, given, Symmetry.None(space)) with { LogJoint = own.At };
        var settings = DensityBridge.Tempered with { Particles = Math.Max(PilotParticles, 8 * space.Dimension) };
        var points = Replicate<Reals>.Run(
            bridge, settings, key.Split("pilot"), execution, 1, done => execution.Report("pilot run", done)).Points;
        return new([.. points], execution.Map(points.Length, index => own.At(points[index])));
    }

    private Reals[] Scatter(Objective own, (Reals Point, int Climbs)? seed)
    {
        Reals[] starts = Probes.Scatter(own, space, seed?.Climbs ?? ModeSearch.Starts(space.Dimension), key, execution.Cancellation);
        return seed is var (point, _) ? [point, .. starts] : starts.Length > 0 ? starts : throw NowhereFinite(model, space);
    }

    private void CheckProper(Mode[] modes)
    {
        foreach (var (axis, _) in modes.SelectMany(mode => mode.Law.Sd.Index()).Where(sd => !(sd.Item < Endless)))
        {
            throw Improper(space, axis);
        }
    }

    /// <summary>At the highest of some draws. That of a program is not the user's, and needs no check.</summary>
    private void CheckGradient(RealStart law, bool nearMass)
    {
        var random = key.Split("gradient").Open();
        var draws = Spans.Tabulate(model is { Gradient: not null, Presentation: null } ? 12 : 0, _ => law.Sample(random));
        foreach (var point in draws.OrderByDescending(objective.At).Take(3))
        {
            CheckGradientAt(objective, space, point, nearMass);
        }
    }

    /// <summary>The Laplace approximations where those are typical, and otherwise laws that are fitted to chains.</summary>
    private (RealMixture Regions, EvaluatedPoints Known) FirstRegions(Landscape landscape, Objective cell)
    {
        Mode[] sound = Array.FindAll(landscape.Modes, mode => !mode.Rough);
        double MassAt(Reals point) => cell.Scales(point) is var scales && Mode.IsUnresolved(point, scales)
            ? double.NegativeInfinity
            : cell.At(point) + scales.Sum(Math.Log);
        Reals[] massive = sound.Length > 1 || landscape.Explained ? [] : Massive(landscape, cell, MassAt);

        // Rounding can make a mode deep in a neck look typical, but not massive.
        bool outweighed = sound is [var only] && massive.Length > 0 && MassAt(massive[0]) > MassAt(only.Centre) + Outweighing;
        bool typical = sound is [{ Atypical: false }, ..] && !outweighed;
        if (typical || sound.Length > MostExplored || (sound.Length == 1 && massive.Length == 0))
        {
            return (Regions.Of((landscape with { Modes = sound }).Laplace), EvaluatedPoints.Empty);
        }

        var refinement = new Refinement(cell, space.Dimension, execution);
        Reals[][] seeds = sound.Length > 1 ? Array.ConvertAll<Mode, Reals[]>(sound, mode => [mode.Centre]) : [massive];
        var chains = execution.Map(seeds.Length, region =>
            refinement.Explore(seeds[region], seeds.Length, key.Split("chains").Split(region)));
        return (Regions.Of(chains, execution), EvaluatedPoints.Join(chains));
    }

    /// <summary>A climb into a funnel crosses the bulk on its way. That is where height and width together are greatest.</summary>
    private Reals[] Massive(Landscape landscape, Objective cell, Func<Reals, double> massAt)
    {
        Reals[] points =
        [
            .. landscape.Trail.Concat(landscape.Modes.Select(mode => mode.Centre))
                .Select(landscape.Symmetry.Fold)
                .Where(point => double.IsFinite(cell.At(point))),
        ];
        double[] masses = execution.Map(points.Length, index => massAt(points[index]));
        return [.. Enumerable.Zip(points, masses).OrderByDescending(point => point.Second).Take(Seeds).Select(point => point.First)];
    }

    private DensityApproximation Refined(DensityApproximation found, Objective cell, EvaluatedPoints known, bool lookAround)
    {
        var refinement = new Refinement(cell, space.Dimension, execution);
        var surveyed = refinement.Run(found.Start!, known, key.Split("rounds"));

        // To a start that is far off, everything looks unseen.
        for (int look = 0; lookAround && surveyed.Survey.BadlyCovered < MostlyCovered; look++)
        {
            execution.Report("looking for mass that the start lacks", 0);
            var (lookout, lookKey) = (new Lookout(cell, surveyed, execution), key.Split("lookout").Split(look));
            var (settled, mass) = lookout.Tempered(lookKey);
            Reals[] leapt = lookout.Leapt(lookKey.Split("leaps"));
            if (look == MostLookouts || settled.Length + leapt.Length == 0)
            {
                const string Reason = "searches from a wide start kept finding mass that the sampler does not reach, "
                    + "so the evidence is a lower bound. Give a start that covers every mode, or try another parametrisation.";
                found = mass > Noticeable || leapt.Length > 1 ? found with { Doubts = [.. found.Doubts, Reason] } : found;
                break;
            }

            var (regions, chains) = WithRegionsAt([.. leapt, .. settled], surveyed, refinement, lookKey.Split("regions"));
            surveyed = refinement.Run(regions, EvaluatedPoints.Join(surveyed.Survey.Chains, chains), lookKey.Split("rounds"));
        }

        return found with { Start = surveyed.Regions, Witness = surveyed.Survey.Witness };
    }

    /// <summary>Adds a region for each of some points that the regions before it still do not cover.</summary>
    private (RealMixture Regions, EvaluatedPoints Chains) WithRegionsAt(
        Reals[] points, Surveyed surveyed, Refinement refinement, Key regionKey)
    {
        var (regions, chains) = (surveyed.Regions, EvaluatedPoints.Empty);
        for (int added = 0; added < MostNewRegions && points.Length > 0; added++)
        {
            var chain = refinement.Explore([points[0]], MostNewRegions / 2, regionKey.Split(added));
            regions = regions.With(NewShare / (1 + added), Regions.Of([chain], execution).Components[0]);
            chains = EvaluatedPoints.Join(chains, chain);
            var law = regions.Components[^1];
            double Gain(Reals point) => law.LogDensity(point) - surveyed.Regions.LogDensity(point);
            points = Array.FindAll(points[1..], point => Gain(point) < Lookout.LogUnseenWeight / 2);
        }

        return (regions, chains);
    }
}
