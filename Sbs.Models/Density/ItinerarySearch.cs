namespace Sbs.Models;

/// <summary>Corrects the start of an <see cref="Opening"/> by chains, looks for mass that it lacks, and rehearses the bridge.</summary>
internal sealed class ItinerarySearch(SmoothDensity density, Opening opening, Key key, Execution execution)
{
    /// <summary>Up to this dimension the usual search ends within minutes.</summary>
    private const int MostForUsualSearch = 100;

    private const int Draws = 512;

    /// <summary>
    /// Gaussian effects need no chains if the hubs' start costs under <see cref="MostCost"/> draws for each effective one,
    /// <see cref="ShortRun"/> draws reach its heavy weights, and Laplace's law misses the log density by under <see cref="NoGap"/>.
    /// </summary>
    private const double MostCost = 6, NoGap = 0.01, ShortRun = 16_000;

    /// <summary>Mass beyond the sampler's reach that is a reason for doubt: about the usual error of the evidence.</summary>
    private const double Noticeable = 0.03;

    /// <summary>
    /// Effects are nearly lost to rounding when their <see cref="Placement.Graininess"/> is within this factor of its limit, which is at a
    /// hundred times the sd at which they are lost.
    /// </summary>
    private const double NearlyLost = 1e4;

    public Itinerary Run()
    {
        var first = new SplitTarget(opening.Anchor, density.Opener(opening.Anchor.Split), opening.Hubs?.Start);
        execution.Report("trying the start", 0);
        var (drawn, logAlphas) = Draw(first, first.HubLaw is null ? Warmup.Chains : Draws, key.Split("first"));
        Itinerary found;
        if (IsExact(first, drawn) && opening.Hubs?.Witness is { Cost: < MostCost } witness && witness.MassIsReachedBy(ShortRun))
        {
            found =
                new(null, [], first.Shape, first.Stretch, [new(1, Stride.First, 3, false)], witness with { LogAlphas = [], Boosts = [] });
            found = found with { Doubts = [.. Looks(first, Resampled(drawn, logAlphas), Stride.First)] };
        }
        else
        {
            var warmed = new Warmup(first, key.Split("warm-up"), execution).Run(Better(drawn, logAlphas));
            var (target, chains) = (warmed.Target, warmed.Witness);
            string[] doubts = [.. Faults(chains), .. Looks(target, chains.States, warmed.Stride)];
            var (legs, seen) = IsAbandoned(doubts)
                ? ([], new(0, 0, [], []))
                : new Rehearsal(target, Draw(target, Draws, key.Split("last")).LogAlphas, key.Split("rehearsal"), execution).Run(warmed);
            var better = target.Anchor == first.Anchor ? null : target.Anchor;
            found = new(better, warmed.Shift, target.Shape, target.Stretch, legs, seen) { Doubts = doubts };
        }

        return found with { IsAbandoned = IsAbandoned(found.Doubts), Failures = opening.Failures + density.Objective.Failures };
    }

    private bool IsAbandoned(string[] doubts) => doubts.Length > 0 && density.Space.Dimension <= MostForUsualSearch;

    private (SplitPoint[] Points, double[] LogAlphas) Draw(SplitTarget target, int count, Key drawKey)
    {
        var draws = execution.Map(count, index => target.Draw(drawKey.Split(index).Open()));
        return (
            Array.ConvertAll(draws, draw => draw.Point),
            Array.ConvertAll(
                draws, draw => double.IsFinite(draw.LogDensity) ? draw.Point.LogJoint - draw.LogDensity : double.NegativeInfinity));
    }

    /// <summary>The start's tails reach hubs where rounding makes a gap, so a few draws may have one.</summary>
    private bool IsExact(SplitTarget target, SplitPoint[] drawn)
    {
        double Gap(SplitPoint draw) =>
            draw.LogJoint - target.LogNormal(draw.Standard) - target.At(draw, walker => walker.Placement.LogMarginal);
        return target.Anchor.IsGaussian
            && execution.Map(drawn.Length, index => Gap(drawn[index])).Count(gap => Math.Abs(gap) > NoGap) < drawn.Length / 50;
    }

    private SplitPoint[] Resampled(SplitPoint[] drawn, double[] logAlphas) => Array.ConvertAll(
        Resampler.Ancestors(Weights.FromLogs([.. logAlphas]).Values.AsSpan(), Draws, Resampling.Systematic, key.Open()),
        index => drawn[index]);

    /// <summary>One draw for each chain, from the quarter that has the highest weights.</summary>
    private static SplitPoint[] Better(SplitPoint[] drawn, double[] logAlphas)
    {
        int[] best = [.. Enumerable.Range(0, drawn.Length).OrderByDescending(index => logAlphas[index])];
        return Spans.Tabulate(Warmup.Chains, chain => drawn[best[chain * Math.Max(1, drawn.Length / Warmup.Chains / 4)]]);
    }

    private IEnumerable<string> Faults(ChainRound chains)
    {
        if (chains.Disagreement > Warmup.MostDisagreement)
        {
            yield return $"independent chains disagree about {Wording.Quote(density.Space.NameOf(chains.Slowest))}, so the posterior has "
                + "several modes, or a shape that the moves cross too slowly. Fix labels and signs, or try another parametrisation.";
        }

        if (chains.Diverged > Warmup.MostDiverged)
        {
            yield return Invariant.Say(
                $"{chains.Diverged:P1} of the Hamiltonian paths diverged even in fine steps, as at a wall or in the ")
                + "neck of a funnel, so mass may be missing. "
                + "Declare all bounds, or try another parametrisation, such as a non-centred one.";
        }
    }

    /// <exception cref="SbsException">The density fails where the mass is.</exception>
    private IEnumerable<string> Looks(SplitTarget target, SplitPoint[] states, Stride stride)
    {
        execution.Report("looking for mass that the start lacks", 0);
        var mixed = Array.ConvertAll(key.Split("order").Open().Permutation(states.Length), index => states[index]);
        var review = new DensityReview(density.Model, density.Space, new(null, null, default, Symmetry.None(density.Space)), execution);
        var seen = execution.Map(Math.Min(Draws, mixed.Length), index =>
            target.At(mixed[index], walker => (Free: walker.Free(), walker.Placement.Graininess)));
        if (review.Surroundings([.. seen.Select(one => one.Free)]) is { } atBound)
        {
            yield return atBound;
        }

        if (seen.Count(one => one.Graininess > Placement.MostGraininess / NearlyLost) > Noticeable / 3 * seen.Length)
        {
            yield return "the mass goes on into a funnel where the effects differ by less than a double can hold, so the evidence is "
                + "too low. Write the model in non-centred form, or use a prior with less mass at an sd of 0.";
        }

        if (density.KnownAt(target.Anchor.Split) is { IsConcave: true })
        {
            yield break;
        }

        var outskirts = new Outskirts(target, mixed, execution);
        if (outskirts.Rival(opening.Anchor.Curvature.Ties, stride, key.Split("rivals")) is { } effect)
        {
            string name = Wording.Quote(density.Space.NameOf(target.Anchor.Split.Effects[effect]));
            yield return $"the posterior has another mode, where {name} differs, and with so many parameters only one is sampled. "
                + "The evidence is a lower bound. "
                + "If the modes differ only by labels or signs, fix those with an ordered or a positive parameter.";
        }
        else if (outskirts.MassAlongAxes(key.Split("axes")) + outskirts.MassAlongRays(key.Split("rays")) > Noticeable)
        {
            yield return "there is mass far out where the sampler does not reach, as with very heavy tails or another mode, "
                + "so the evidence is a lower bound. Use priors with lighter tails, or try another parametrisation.";
        }
    }
}
