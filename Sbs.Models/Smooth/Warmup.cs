namespace Sbs.Models;

/// <summary>A start that has been fitted, and chains that then ran on the posterior with nothing more tuned.</summary>
/// <param name="Target">The start.</param>
/// <param name="Shift">What was added to the hubs' law; empty for nothing.</param>
/// <param name="Stride">The paths that suit the posterior.</param>
/// <param name="Witness">The chains.</param>
internal sealed record Warmed(SplitTarget Target, double[] Shift, Stride Stride, ChainRound Witness);

/// <summary>Runs Hamiltonian chains in rounds, and fits the start to each round's states and gradients until it stops improving.</summary>
internal sealed class Warmup(SplitTarget first, Key key, Execution execution)
{
    public const int Chains = 16;

    /// <summary>
    /// Chains have not seen the whole posterior if a larger share of their paths diverges, or of a variance lies between them.
    /// </summary>
    public const double MostDiverged = 0.005, MostDisagreement = 0.25;

    private const int FirstSweeps = 12, MostSweeps = 96, MostRounds = 12, WitnessSweeps = 64, MostWitnessSweeps = 1024;

    /// <summary>
    /// Another round follows only if this one cut the misfit to <see cref="Progress"/> times what it was, and left it above
    /// <see cref="Close"/>.
    /// </summary>
    private const double Progress = 0.8, Close = 0.5;

    /// <summary>Chains whose log density drifts by more sds than this within a round are still on their way to the mass.</summary>
    private const double Level = 0.5;

    /// <summary>
    /// Paths are lengthened, up to <see cref="LongestTurn"/> radians, while some effect's correlation from one sweep to the next exceeds
    /// <see cref="SlowMemory"/> and longer paths lower it enough.
    /// </summary>
    private const double SlowMemory = 0.7, LongestTurn = 32;

    /// <summary>From this size on, solving with a dense factor may take longer than a gradient.</summary>
    private const int DenseSize = 200;

    private readonly SplitTarget first = first;
    private SplitTarget target = first;
    private double[] shift = [];

    /// <summary>The law of the hubs, moved by what Laplace's approximation got wrong of them. A share of it stays where it was.</summary>
    public static RealStart? Shifted(RealStart? law, double[] shift) =>
        shift.Length == 0 ? law : new RealMixture((0.85, new ShiftedLaw(law!, shift)), (0.15, law!));

    /// <summary>Whether a few short rounds from the start's own draws lead to chains that renew every coordinate quickly.</summary>
    public bool Mixes()
    {
        const int Rounds = 6;
        var (stride, starts) = (Stride.First, Spans.Tabulate(Chains, chain => Near(target.Draw(key.Split(-1 - chain).Open()).Point)));
        for (int index = 0; index < Rounds; index++)
        {
            execution.Report("trying the moves", (double)index / Rounds);
            var round = new ChainRound(target, starts, stride, 2 * FirstSweeps, true, key.Split(index), execution);
            if (index > 1 && round is { Memory: < SlowMemory, Diverged: < MostDiverged } && Math.Abs(round.Rise) < Level)
            {
                return true;
            }

            (stride, starts) = (round.Stride, Refit(round, reconsiders: index == 1, key.Split("fit").Split(index).Open()));
        }

        return false;
    }

    public Warmed Run(SplitPoint[] draws)
    {
        var (stride, starts) = (Stride.First, execution.Map(draws.Length, chain => Near(draws[chain])));
        var (misfit, shorterRate, mayLengthen) = (double.PositiveInfinity, 0.0, true);
        for (int index = 0; ; index++)
        {
            execution.Report("tuning the moves", (double)index / MostRounds);
            var round =
                new ChainRound(target, starts, stride, Math.Min(MostSweeps, FirstSweeps << (index / 2)), true, key.Split(index), execution);
            double before = misfit, rate = 1 - round.Memory;
            (misfit, stride, starts) = (StartFit.MisfitOf(target.Shape, round.States, round.Scores), round.Stride, round.Ends);

            // Twice the length must renew the slowest effect nearly twice as fast.
            bool regrets = shorterRate > 0 && rate < 1.6 * shorterRate;
            mayLengthen &= !regrets;
            bool isFitted =
                index > (first.HubLaw is null ? 1 : 0) && (misfit < Close || misfit > Progress * before) && Math.Abs(round.Rise) < Level;
            bool lengthens = isFitted && mayLengthen && round.Memory > SlowMemory && stride.Turn < LongestTurn
                && 2 * stride.Steps <= Stride.MostSteps;
            (stride, shorterRate) = (stride with { Turn = stride.Turn * (regrets ? 0.5 : lengthens ? 2 : 1) }, lengthens ? rate : 0);
            if ((isFitted && !lengthens) || index == MostRounds)
            {
                return Witnessed(starts, stride);
            }

            starts = Refit(round, reconsiders: index is 1 or 4, key.Split("fit").Split(index).Open());
        }
    }

    /// <summary>A draw of the start, pulled towards its centre until it is no longer far below that.</summary>
    private SplitPoint Near(SplitPoint draw) => target.At(draw, walker =>
    {
        const int MostHalvings = 40;
        double lowest = walker.LogJoint(new double[target.Size]) - 10 - (2 * target.Size);
        for (int halving = 0; !(draw.LogJoint > lowest) && halving <= MostHalvings; halving++)
        {
            double[] nearer = Array.ConvertAll(draw.Standard, value => halving < MostHalvings ? value / 2 : 0);
            draw = new(draw.Hubs, nearer, walker.LogJoint(nearer));
        }

        return draw;
    });

    /// <summary>Steps are made finer while paths diverge, and the chains longer while they disagree.</summary>
    private Warmed Witnessed(SplitPoint[] starts, Stride stride)
    {
        for (int attempt = 0, sweeps = WitnessSweeps, halvings = 0; ; attempt++)
        {
            execution.Report("checking the moves", attempt / 4.0);
            var round = new ChainRound(target, starts, stride, sweeps, false, key.Split("witness").Split(attempt), execution);
            bool refines = round.Diverged > MostDiverged / 2 && halvings++ < 2;
            bool lengthens = !refines && round.Disagreement is > MostDisagreement / 2 and < 0.95 && sweeps < MostWitnessSweeps;
            if (!refines && !lengthens)
            {
                return new(target, shift, stride, round);
            }

            (starts, sweeps, stride) =
                (round.Ends, lengthens ? 4 * sweeps : sweeps, refines ? stride with { Angle = stride.Angle / 2 } : stride);
        }
    }

    /// <summary>Fits the start anew, and returns the chains' ends in its coordinates.</summary>
    private SplitPoint[] Refit(ChainRound round, bool reconsiders, RandomSource random)
    {
        shift = first.HubLaw is { } law ? HubShift(law, round.States, random) : [];
        var fit = StartFit.Of(
            target.With(Shifted(first.HubLaw, shift), target.Shape, target.Stretch), round.States, round.Scores, random, execution);
        StartFit Rival(Anchor? anchor, double toBeat) =>
            anchor is not null && fit.On(anchor, random, execution) is var other && other.Misfit < toBeat ? other : fit;
        if (first.HubLaw is null && reconsiders)
        {
            fit = Rival(fit.Misfit > Close ? fit.MeanHessian(first.Anchor.Curvature, execution) : null, fit.Misfit);

            // A dense factor costs its square at every step, so a diagonal one may be somewhat worse and still win.
            fit = Rival(
                fit.Target.Anchor is { Curvature.Pattern.TailSize: > DenseSize } dense ? Diagonal(dense) : null, (2 * fit.Misfit) + 1);
        }

        target = fit.Target;
        return [.. fit.States.Chunk(fit.States.Length / Chains).Select(chain => chain[^1])];
    }

    private Anchor Diagonal(Anchor anchor) =>
        anchor with { Curvature = new(HessianTies.Of(target.Size, []), execution.Cancellation), Entries = anchor.Entries[..target.Size] };

    /// <summary>The difference of the medians, along the hubs' own axes, if it makes the states clearly likelier.</summary>
    private double[] HubShift(RealStart law, SplitPoint[] states, RandomSource random)
    {
        const int Draws = 2000;
        const double LeastGain = 0.1;
        var shape = target.Anchor.HubShape!;
        double[] Medians(Reals[] points) =>
            CloudColumns.Of(new(Array.ConvertAll(points, shape.Standard), Weights.Equal(points.Length).Values, points.Length))
                .Middles().Medians;
        double[] gap = Medians(Array.ConvertAll(states, state => state.Hubs));
        Spans.AddScaled(gap, -1, Medians([.. Spans.Tabulate(Draws, _ => law.Sample(random)).Where(hubs => hubs.All(double.IsFinite))]));
        double[] found = [.. shape.Displace(new double[gap.Length], gap, 1)];
        var moved = Shifted(law, found)!;
        double gain = states.Average(state => moved.LogDensity(state.Hubs) - law.LogDensity(state.Hubs));
        return gain > LeastGain + (3.0 * gap.Length / states.Length) ? found : [];
    }

    private sealed class ShiftedLaw(RealStart law, double[] shift) : RealStart
    {
        internal override bool MayDecline => law.MayDecline;

        public override Reals Sample(RandomSource random) => Moved(law.Sample(random), 1);

        public override double LogDensity(Reals point) => law.LogDensity(Moved(point, -1));

        internal override (Reals Point, double LogDensity) Draw(RandomSource random)
        {
            var (point, logDensity) = law.Draw(random);
            return (Moved(point, 1), logDensity);
        }

        private Reals Moved(Reals point, int sign) =>
            Spans.Tabulate(shift.Length, axis => point[axis] + (sign * shift[axis])).AsImmutable();
    }
}
