namespace Sbs.Models;

/// <summary>
/// Integrates the effects out by Laplace's approximation, and gives the few hubs that are left to the usual search, with all its care for
/// modes, ridges and tails. A centred model and its non-centred twin have the same density of the hubs.
/// </summary>
internal sealed class HubSearch(SmoothDensity density, Split split, Key key, Execution execution)
{
    /// <summary>The gradients that one Hessian of the effects may take, at every hub. A program's are far cheaper.</summary>
    private const int MostColours = 12, MostColoursOfProgram = 32;

    /// <summary>Draws of the hubs at which the effects' law is tried, and the failures that are allowed among them.</summary>
    private const int Trials = 16, MostFailures = 2;

    /// <summary>
    /// Laplace's law of the effects is used only if their mode takes at most <see cref="MostSteps"/> Newton steps, and it misses their log
    /// density by little more than <see cref="MostGapEach"/> for each effect.
    /// </summary>
    private const int MostSteps = 8;
    private const double MostGapEach = 0.5;

    /// <summary>
    /// The effects count as Gaussian if, on a draw <see cref="Wide"/> times as wide as Laplace's law, that law misses their log density by
    /// under <see cref="NoGap"/> of its size.
    /// </summary>
    private const double NoGap = 1e-6, Wide = 3;

    /// <summary>The share of a Hessian's square that may lie outside the known ties, and outside the diagonal on turned axes.</summary>
    private const double Explained = 1e-4, RoughlyExplained = 0.01;

    /// <summary>Dense effects whose widths add less to the variance of the log weights are cheaper to sample with their hubs.</summary>
    private const double LeastCoupling = 4;

    /// <summary>Two climbs have already led to the mode, so few more are needed to look for others.</summary>
    private const int Climbs = 12;

    private readonly KnownEffects? known = density.KnownAt(split);

    /// <summary>Null if Laplace's law does not suit these effects.</summary>
    /// <param name="first">A point of all the coordinates.</param>
    /// <param name="ties">Those among the effects there.</param>
    public (Anchor Anchor, DensityApproximation Hubs)? From(Foothold first, HessianTies ties)
    {
        execution.Report("finding the mode", 0);
        Reals hubs = [.. Split.Take(first.Point, split.Hubs)];
        var effects = new Foothold(Split.Take(first.Point, split.Effects), first.Height, Split.Take(first.Scales, split.Effects));
        var located = Locate(hubs, effects, ties) ?? Locate([.. hubs.Select(_ => 0.0)], Loose(effects), ties);

        // Deep in a funnel the prior drowns the ties that the data make, so they are sought again at the mode.
        if (located is ({ Split.Basis: null } rough, var at)
            && !Placed(rough with { IsGaussian = false }, at).IsExplained(key.Open(), Explained))
        {
            effects = new(rough.Effects, 0, rough.Scales());
            located = HessianTies.Find(() => Held(at), effects, execution) is { } more ? Locate(at, effects, more) : null;
        }

        if (located is not var (anchor, peak))
        {
            return null;
        }

        var shape = ModeFit.At(Marginal(anchor), peak, null, key.Split("mode"), execution).Law.Affine;
        if (Tried(anchor, shape) is not { } isGaussian || (anchor.Split.Basis is not null && Coupling(anchor, shape) < LeastCoupling))
        {
            return null;
        }

        anchor = Finished(anchor with { IsGaussian = isGaussian }, shape);
        var marginal = density.Marginal(anchor);
        var search = new StartSearch(marginal, marginal.Space().OrThrow(), key, execution with { Store = null });
        return (anchor, search.FromNothing(refine: true, fold: false, (shape.Centre, Climbs)));
    }

    /// <summary>For a second try, at the hubs' origin: the scales of a point deep in a funnel would not serve there.</summary>
    private static Foothold Loose(Foothold effects) =>
        effects with { Scales = Array.ConvertAll(effects.Scales, scale => Math.Max(scale, 0.1)) };

    private static Anchor At(Anchor anchor, Placement placement) => double.IsFinite(placement.LogMarginal)
        ? anchor with { Effects = [.. placement.Mode], Entries = [.. placement.Entries], Peak = placement.LogMarginal }
        : anchor;

    /// <summary>By how much the log density exceeds the normal law's, at a draw of that law times a width.</summary>
    private static double Gap(Placement placement, double width, RandomSource random)
    {
        double[] standard = Array.ConvertAll(placement.Mode, _ => width * random.Normal()), effects = new double[standard.Length];
        placement.Colour(standard, effects);
        return placement.Density.Height(effects) - placement.Height + (Spans.Dot(standard, standard) / 2);
    }

    private static bool IsExact(Placement placement, RandomSource random) =>
        placement.IsRegular && Math.Abs(Gap(placement, Wide, random)) < NoGap * (placement.Mode.Length + Math.Abs(placement.Height));

    /// <summary>The mode of the hubs' density, with an anchor there.</summary>
    private (Anchor Anchor, Reals Hubs)? Locate(Reals hubs, Foothold effects, HessianTies ties)
    {
        var curvature = new Curvature(ties, execution.Cancellation);
        var anchor = curvature.Cost <= (known is null ? MostColours : MostColoursOfProgram)
            ? new(split, curvature, effects.Point, curvature.OfScales(effects.Scales))
            : Turned(hubs, effects, curvature);
        if (anchor is null || (Placed(anchor, hubs) is var trial && !trial.IsRegular && !IsSure(anchor)))
        {
            return null;
        }

        // Turned axes serve only if the Hessian is diagonal on them at yet other hubs, and at the effects' mode.
        var beside = anchor.Split.Basis is null ? null : Placed(anchor, [.. hubs.Select((hub, index) => hub + (0.1 * Math.Cos(index)))]);
        if (beside?.IsExplained(key.Open(), RoughlyExplained) == false)
        {
            return null;
        }

        // The first point may lie far down a funnel, where the hubs' density is a long slope, so a second climb begins at the origin.
        anchor = At(anchor, trial) with { IsGaussian = IsSure(anchor) ? known!.IsGaussian : IsExact(trial, key.Open()) };
        var rough = Marginal(anchor);
        Reals[] starts = [hubs, [.. hubs.Select(_ => 0.0)]];
        var summit = execution.Map(2, index => Climber.Climb(rough, starts[index], null, execution.Cancellation)).MaxBy(one => one.Height)!;
        return double.IsFinite(summit.Height) ? (At(anchor, Placed(anchor, summit.Point)), summit.Point) : null;
    }

    private bool IsSure(Anchor anchor) => known is { IsConcave: true } && anchor.Split.Basis is null;

    /// <summary>An anchor on the axes that the dense Hessians at these hubs and at others nearby share.</summary>
    private Anchor? Turned(Reals hubs, Foothold effects, Curvature curvature)
    {
        var (size, random) = (effects.Point.Length, key.Split("turn").Open());
        Reals[] places = size > Eigenbasis.MostSize ? [] : [hubs, [.. hubs.Select(hub => hub + (0.2 * random.Normal()))]];
        var hessians = execution.Map(places.Length, index => curvature.At(Held(places[index]), effects.Point, effects.Scales));
        if (hessians is not [{ } one, { } other] || Eigenbasis.Of(curvature.Dense(one), curvature.Dense(other), size) is not { } basis)
        {
            return null;
        }

        double[] turned = basis.Pull(curvature.Times(one, effects.Point));
        return new(
            split with { Basis = basis }, new(HessianTies.Of(size, []), execution.Cancellation), turned, Spans.Tabulate(size, _ => 1.0));
    }

    /// <summary>Whether the effects are Gaussian, at some draws of the hubs; null if their law is too poor there.</summary>
    private bool? Tried(Anchor anchor, AffineMap shape)
    {
        var trials = execution.Map(IsSure(anchor) ? 0 : Trials, index =>
        {
            var random = key.Split("trials").Split(index).Open();
            var placement = Placed(anchor with { IsGaussian = false }, shape.Jitter(shape.Centre.AsSpan(), 0.7, random));
            return (IsExact: IsExact(placement, random), Serves: placement is { IsRegular: true, Steps: <= MostSteps }
                && Math.Abs(Gap(placement, 1, random)) < 3 + (MostGapEach * split.Effects.Length));
        });
        return IsSure(anchor) ? known!.IsGaussian
            : trials.Count(one => !one.Serves) > MostFailures ? null
            : Array.TrueForAll(trials, one => one.IsExact);
    }

    /// <summary>About the variance of the log weights that would come of giving independent effects the same widths at all hubs.</summary>
    private double Coupling(Anchor anchor, AffineMap shape) => Enumerable.Range(0, shape.Dimension).Sum(axis =>
        Beside(anchor, shape, axis, 0.5).Entries.Zip(Beside(anchor, shape, axis, -0.5).Entries, (up, down) => Math.Log(up / down))
            .Sum(change => change * change / 2));

    /// <summary>The anchor at the centre of a shape. From a guess that follows the hubs, a Newton step or two reach the mode.</summary>
    private Anchor Finished(Anchor anchor, AffineMap shape)
    {
        anchor = At(anchor, Placed(anchor, shape.Centre)) with { HubShape = shape };
        double[] Response(int axis)
        {
            var (up, down) = (Beside(anchor, shape, axis, 0.5), Beside(anchor, shape, axis, -0.5));
            return Spans.Tabulate(up.Mode.Length, effect => up.IsRegular && down.IsRegular ? up.Mode[effect] - down.Mode[effect] : 0);
        }

        return anchor with { Responses = anchor.IsGaussian ? [] : execution.Map(shape.Dimension, Response) };
    }

    private Objective Marginal(Anchor anchor)
    {
        var model = density.Marginal(anchor);
        return model.ObjectiveOn(model.Space().OrThrow());
    }

    private ConditionalDensity Held(Reals hubs)
    {
        var conditional = density.Opener(split)();
        conditional.Hold(hubs.AsSpan());
        return conditional;
    }

    private Placement Beside(Anchor anchor, AffineMap shape, int axis, double sds) =>
        Placed(anchor, [.. shape.Centre.Zip(shape.Axis(axis), (centre, step) => centre + (sds * step))]);

    private Placement Placed(Anchor anchor, Reals hubs)
    {
        var placement = new Placement(anchor, density.Opener(anchor.Split)());
        placement.Place(hubs.AsSpan());
        return placement;
    }
}
