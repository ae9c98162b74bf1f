namespace Sbs.Models;

/// <summary>Climbs to the mass of a density with a gradient, learns which coordinates are tied, and splits them if that serves.</summary>
internal sealed class OpeningSearch(SmoothDensity density, RealStart? given, Key key, Execution execution)
{
    /// <summary>Beyond this many hubs, their own search would cost more than all that it saves.</summary>
    public const int MostHubs = 40;

    /// <summary>The search of more hubs is dear, and is made only if chains on all the coordinates together mix slowly.</summary>
    private const int FewHubs = 10;

    private const int Climbs = 4;

    /// <summary>
    /// Two guesses at the hubs: the parameters of fewer than <see cref="FewValues"/> values, and the coordinates that are tied to over
    /// <see cref="ManyTies"/> others and to <see cref="TimesUsual"/> times the usual number.
    /// </summary>
    private const int FewValues = 8, ManyTies = 16, TimesUsual = 4;

    /// <summary>A climb that has lost this much log mass for each coordinate is on its way down a funnel.</summary>
    private const double Descent = 1;

    private readonly ParameterSpace space = density.Space;

    public Opening Run()
    {
        var open = density.Opener(density.Whole);
        var first = execution.Map(Climbs, index => Climb(open(), index)).OfType<Foothold>().MaxBy(foothold => foothold.LogMass)
            ?? throw StartSearch.NowhereFinite(density.Model, space);
        Check(open(), first);
        execution.Report("finding which parameters are tied", 0);
        var ties = HessianTies.Find(open, first, execution);
        var whole = new Lazy<Anchor>(() => Whole(open(), first, ties));
        bool MixesWhole() => new Warmup(new(whole.Value, open, null), key.Split("trial"), execution).Mixes();
        return ties is not null && SplitBy(ties) is { } split && (split.Hubs.Length <= FewHubs || !MixesWhole())
            && new HubSearch(density, split, key.Split("hubs"), execution).From(first, ties.Among(split.Effects)) is var (anchor, hubs)
            ? new(anchor, hubs, density.Objective.Failures)
            : new(whole.Value, null, density.Objective.Failures);
    }

    /// <summary>The point of most mass on one climb; null if no start was found.</summary>
    private Foothold? Climb(ConditionalDensity whole, int index)
    {
        var random = key.Split("climbs").Split(index).Open();
        Reals start = given?.Sample(random) ?? [.. Spans.Tabulate(space.Dimension, _ => index * index * random.Normal() / 9)];
        if (!double.IsFinite(density.Objective.At(start)))
        {
            // Only one climb looks far for a support that lies elsewhere.
            start = index == 0 ? Probes.Scatter(density.Objective, space, 1, key, execution.Cancellation).FirstOrDefault() : default;
        }

        Foothold? best = null;
        foreach (var foothold in start.IsDefault ? [] : LimitedClimb.From(whole, Foothold.At(whole, [.. start]), execution.Cancellation))
        {
            best = best?.LogMass >= foothold.LogMass ? best : foothold;
            if (foothold.LogMass < best.LogMass - (Descent * space.Dimension))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// Slopes along a few random lines test all the gradient at once. Only a mismatch is worth a test of each coordinate.
    /// </summary>
    private void Check(ConditionalDensity whole, Foothold first)
    {
        const double Step = 1e-4, Tolerance = 1e-3, Vast = 1e6;
        var (random, slopes) = (key.Split("gradient").Open(), new double[space.Dimension]);
        for (int line = 0; line < 3 && density.Model.Presentation is null; line++)
        {
            double[] direction = Array.ConvertAll(first.Scales, scale => random.Index(2) == 0 ? scale : -scale);
            double[] point =
                Spans.Tabulate(slopes.Length, axis => first.Point[axis] + (first.Scales[axis] * random.Normal() / (2 << line)));
            double Along(double by) => whole.Height(Spans.Tabulate(point.Length, axis => point[axis] + (by * direction[axis])));
            double expected = (Along(Step) - Along(-Step)) / (2 * Step);
            if (!whole.Slopes(point, slopes) || Math.Abs(Spans.Dot(slopes, direction) - expected) > Tolerance)
            {
                StartSearch.CheckGradientAt(density.Objective, space, point.AsImmutable(), nearMass: true);
            }
        }

        bool IsEndless(int axis) => first.Scales[axis] > Vast
            && density.Objective.At(Objective.Along([.. first.Point], axis, StartSearch.Endless)) > first.Height - 1;
        foreach (int axis in Enumerable.Range(0, slopes.Length).Where(IsEndless))
        {
            throw StartSearch.Improper(space, axis);
        }
    }

    /// <summary>The split that a program knows, or else the likeliest one that the declarations and the ties suggest.</summary>
    private Split? SplitBy(HessianTies ties)
    {
        int usual = ties.Neighbours.Select(tied => tied.Length).Order().ElementAt(ties.Size / 2);
        int[] Tied(int least) =>
            [.. Enumerable.Range(0, ties.Size).Where(axis => ties.Neighbours[axis].Length > Math.Max(least, ManyTies))];
        int[] declared = [.. space.CoordinatesOf(parameter => parameter.Length < FewValues || parameter.Variable.Shape.Length == 2)];
        int[] toAll = Tied(Math.Max(ties.Size / TimesUsual, 2 * usual));
        int[][] choices = [[.. declared.Union(Tied(TimesUsual * usual))], [.. declared.Union(toAll)], toAll];
        int[]? hubs = Array.Find(choices, some => some.Length is > 0 and <= MostHubs && some.Length < ties.Size);
        return density.Model.Effects?.Split ?? (hubs is null ? null : Split.Around(hubs, ties.Size));
    }

    /// <summary>One normal law for all the coordinates, from the Hessian where the ties are known and from the scales where not.</summary>
    private Anchor Whole(ConditionalDensity whole, Foothold first, HessianTies? ties)
    {
        var curvature = new Curvature(ties ?? HessianTies.Of(space.Dimension, []), execution.Cancellation);
        double[]? entries = ties is null ? null : curvature.At(whole, first.Point, first.Scales);

        // A coordinate that happens to be straight here is not much wider than its scale.
        for (int axis = 0; entries is not null && axis < space.Dimension; axis++)
        {
            entries[axis] = Math.Max(entries[axis], 0.01 / (first.Scales[axis] * first.Scales[axis]));
        }

        bool serves = entries is not null && curvature.MakeDefinite(entries, first.Scales);
        return new(density.Whole, curvature, first.Point, serves ? entries! : curvature.OfScales(first.Scales));
    }
}
