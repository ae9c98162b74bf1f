namespace Sbs.Models;

/// <summary>Holds a finished run against what was seen before it, and looks at the ground next to its draws.</summary>
internal sealed class DensityReview(DensityModel model, ParameterSpace space, DensityApproximation found, Execution execution)
{
    /// <summary>
    /// Of <see cref="Looks"/> draws, <see cref="TooMany"/> must show a fault. That finds one which holds a thousandth of the mass.
    /// </summary>
    private const int Looks = 2000, TooMany = 2;

    /// <summary>A step from a draw is this share of the difference between two others.</summary>
    private const double Stride = 0.3;

    /// <summary>Where the log density has fallen by this much from a draw before it fails, the failure is out of the mass's way.</summary>
    private const double Fallen = 5;

    /// <summary>The share of the posterior that may lie where the start practically never draws.</summary>
    private const double MostUnseen = 0.005;

    /// <summary>
    /// The share of their time that the survey's chains may spend there. They favour the tails (see <see cref="TailBoost"/>), and this much
    /// leaves an sd about 5% too small.
    /// </summary>
    private const double MostUnseenTails = 0.05;

    /// <summary>The chains are short, so their share there may be this many times the draws' by chance.</summary>
    private const double Leeway = 2;

    /// <summary>
    /// How far the survey's estimate may lie from the run's, in errors of the run's and in all. Its own error is not known.
    /// </summary>
    private const double DriftErrors = 4, Drift = 0.25;

    /// <summary>A draw is at a bound if this multiple of its free coordinates is rounded onto it.</summary>
    private const double Outwards = 1.1;

    private readonly Objective objective = model.ObjectiveOn(space);

    /// <exception cref="SbsException">The density fails where the mass is.</exception>
    public Diagnostics Of(Posterior<Reals> posterior, Key key)
    {
        var draws = posterior.Resample(Looks, key);
        CheckFailures(draws);
        string?[] reasons = [.. found.Doubts, Unseen(posterior, draws), Drifted(posterior), Asymmetric(draws, key), AtBound(draws)];
        return Judged(posterior.Diagnostics, reasons, found.Failures + objective.Failures);
    }

    /// <summary>Only the checks of the ground next to some draws.</summary>
    /// <exception cref="SbsException">The density fails where the mass is.</exception>
    public string? Surroundings(ImmutableArray<Reals> draws)
    {
        CheckFailures(draws);
        return AtBound(draws);
    }

    /// <summary>Only the check against the survey's chains.</summary>
    public string? Unseen(Posterior<Reals> posterior, Key key) => Unseen(posterior, posterior.Resample(Looks, key));

    public static Diagnostics Judged(Diagnostics facts, string?[] reasons, long failures)
    {
        var diagnostics = reasons.OfType<string>().Aggregate(facts, (doubted, reason) => doubted.Doubting(reason));
        return failures == 0 ? diagnostics : diagnostics.Noting(
            $"The log density was NaN or overflowed at {Wording.Count(failures, "point")} that the search tried, "
            + "away from the posterior's mass. It was taken to be zero there.");
    }

    public static string Drifting(double drift) =>
        Invariant.Say($"the log evidence differs by {drift:F2} from an estimate by independent chains, so mass may be missing. ")
        + "Try another parametrisation.";

    private void CheckFailures(ImmutableArray<Reals> draws)
    {
        Reals[] edges = [.. execution.MapChunks(draws.Length, (first, end) => Spans.Tabulate(end - first, offset =>
        {
            Reals Draw(int ahead) => draws[(first + offset + ahead) % draws.Length];
            return FailureNear(Draw(0), [.. Draw(0).Select((value, axis) => value + (Stride * (Draw(1)[axis] - Draw(2)[axis])))]);
        })).SelectMany(chunk => chunk).Where(point => !point.IsDefault)];
        if (edges.Length >= TooMany)
        {
            string value = double.IsNaN(objective.Unguarded(edges[0])) ? "is NaN" : "overflows to +Infinity";
            throw new SbsException(new SamplerError(
                $"The log density {value} at {space.Constrain(edges[0]).Point}, where the posterior has mass. "
                + "It must be finite, or -Infinity outside the support."));
        }
    }

    /// <summary>
    /// A point between a draw and a step from it where the density fails without having fallen; the default if there is none.
    /// </summary>
    private Reals FailureNear(Reals draw, Reals step)
    {
        bool Fails(Reals point) => !(objective.Unguarded(point) < double.PositiveInfinity);
        if (double.IsFinite(objective.At(step)) || !Fails(step))
        {
            return default;
        }

        var (inside, outside) = (draw, step);
        for (int halving = 0; halving < 20; halving++)
        {
            var middle = Objective.Between(inside, outside, 0.5);
            (inside, outside) = Fails(middle) ? (inside, middle) : (middle, outside);
        }

        return objective.At(inside) > objective.At(draw) - Fallen ? outside : default;
    }

    /// <summary>
    /// A point whose weight would exceed a tenth of all the draws' together is one that the start practically never visits. Moves may
    /// still have led there, and then the draws show such weights too.
    /// </summary>
    private string? Unseen(Posterior<Reals> posterior, ImmutableArray<Reals> draws)
    {
        if (found is not { Start: { } start, Witness: { LogAlphas.Length: > 0 } witness })
        {
            return null;
        }

        double heavy = posterior.Draws.Length / Witness.Glimpses, logCells = found.Symmetry.LogCells;
        double missing = witness.MassBeyond(heavy), tails = witness.TailsBeyond(heavy);
        if (missing > 0 && posterior.Diagnostics.Path.Count > 1)
        {
            double[] logAlphas = execution.Map(draws.Length, index =>
                Survey.LogAlpha(start, draws[index], objective.At(draws[index]) + logCells));
            double reached = (double)logAlphas.Count(logAlpha => logAlpha - witness.LogEvidence > Math.Log(heavy)) / draws.Length;
            (missing, tails) = (missing - (Leeway * reached), tails * Math.Max(0, 1 - (Leeway * reached / missing)));
        }

        if (missing > Math.Max(MostUnseen, posterior.LogEvidence.Se))
        {
            return Invariant.Say($"independent chains spent {missing:P1} of their time where the sampler does not reach, ")
                + "as in the neck of a funnel. Try another parametrisation, such as a non-centred one.";
        }

        return tails > MostUnseenTails
            ? "independent chains found tails that the sampler does not reach, so some sds may be too small. "
                + "Try another parametrisation, such as a non-centred one."
            : null;
    }

    private string? Drifted(Posterior<Reals> posterior)
    {
        var (evidence, witness) = (posterior.LogEvidence, found.Witness);
        double drift = evidence.Value - (witness?.LogEvidence ?? evidence.Value);
        return Math.Abs(drift) > (DriftErrors * evidence.Se) + (Drift * Math.Max(1, Math.Log(witness?.Cost ?? 1)))
            ? Drifting(drift)
            : null;
    }

    private string? Asymmetric(ImmutableArray<Reals> draws, Key key)
    {
        bool Differs(int index) => !space.IsExtreme(draws[index])
            && !SymmetrySearch.Agree(objective.At(draws[index]),
                objective.At(found.Symmetry.UnfoldFree(draws[index], key.Split(index).Open())));
        return !found.Symmetry.IsTrivial && execution.Map(draws.Length, Differs).Count(differs => differs) >= TooMany
            ? "the density has the same shape at several modes, and was sampled as symmetric, but in its tails it is not. "
                + "Give a start that covers every mode."
            : null;
    }

    /// <summary>What lies nearer to a bound than a double can is lost, and under a shape near 0 that is much of the mass.</summary>
    private string? AtBound(ImmutableArray<Reals> draws)
    {
        var lost = draws.Select(draw => draw.Select(value => Outwards * value).ToImmutableArray())
            .Where(further => double.IsNegativeInfinity(space.Constrain(further).LogJacobian))
            .ToArray();
        int Culprit() => Array.FindIndex(space.Free([.. space.Constrain(lost[0]).Point.Values]), value => !double.IsFinite(value));
        return lost.Length > MostUnseen * draws.Length
            ? $"the mass of {Wording.Quote(space.NameOf(Math.Max(0, Culprit())))} goes on nearer to a bound than a double can hold, "
                + "so the evidence is too low. Write the density for its log or logit, or use a prior with less mass at the bound."
            : Unresolved(draws);
    }

    private string? Unresolved(ImmutableArray<Reals> draws)
    {
        bool IsLost(int axis) => Mode.IsUnresolved([draws[0][axis]], [draws.Max(draw => draw[axis]) - draws.Min(draw => draw[axis])]);
        return Enumerable.Range(0, space.Dimension).Where(IsLost).Select(axis =>
            $"the draws of {Wording.Quote(space.NameOf(axis))} differ only in their last digits, so rounding has set its spread. "
            + "Write the density for its distance from that value.").FirstOrDefault();
    }
}
