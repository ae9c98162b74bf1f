namespace Sbs.Models;

/// <summary>A step of a bridge, with the moves that follow it.</summary>
/// <param name="Rho">Where it ends.</param>
/// <param name="Stride">The paths that suit that ρ.</param>
/// <param name="Sweeps">How many a particle makes.</param>
/// <param name="Stuck">Whether even the most sweeps left log α as it was.</param>
internal sealed record Leg(double Rho, Stride Stride, int Sweeps, bool Stuck);

/// <summary>
/// Crosses the bridge backwards, from chains on the posterior down to the start, to fix its steps and moves. From that side the mass that
/// the start lacks is in plain view, so each step is as short as that mass needs. The replicates then tune nothing, and are unbiased.
/// </summary>
internal sealed class Rehearsal(SplitTarget target, double[] drawnLogAlphas, Key key, Execution execution)
{
    public const int Particles = 128, MostLegs = 500;

    /// <summary>The draws that each effective one may cost: in a bridge of one step, in the first of several, and in the others.</summary>
    private const double OneStepCost = 5, FirstStepCost = 2, StepCost = 1.6;

    /// <summary>The draws of a short run, which must reach the heavy weights if one step is to do.</summary>
    private const int ShortRun = 8000;

    /// <summary>
    /// Sweeps go on until log α's correlation with what it was falls to <see cref="Forgotten"/>. If it ends above <see cref="Unmoved"/>,
    /// the step is stuck.
    /// </summary>
    private const double Forgotten = 0.5, Unmoved = 0.9;

    private const int MostSweeps = 16;

    /// <summary>The legs in rising order, and what the way back says of the evidence and of the start's weights.</summary>
    public (Leg[] Legs, Witness Witness) Run(Warmed warmed)
    {
        var states = warmed.Witness.States;
        double[] logAlphas = LogAlphas(states);
        var whole = Survey.OfRatios(drawnLogAlphas, logAlphas);
        int sweeps =
            (int)Math.Clamp(Math.Ceiling(Math.Log(Forgotten) / Math.Log(Math.Clamp(warmed.Witness.Memory, 0.01, 0.99))), 1, MostSweeps);
        List<Leg> legs = [new(1, warmed.Stride, sweeps, false)];
        if (whole.Cost < OneStepCost && whole.Witness.MassIsReachedBy(ShortRun))
        {
            return ([.. legs], whole.Witness);
        }

        for (double logEvidence = 0; ;)
        {
            var (rho, stepKey) = (legs[^1].Rho, key.Split(legs.Count));
            execution.Report("rehearsing the bridge", 1 - rho);
            double step = Step(logAlphas, 0.7 * rho);
            var weights = Weights.FromLogs(Array.ConvertAll(logAlphas, logAlpha => -step * logAlpha));
            logEvidence -= weights.LogTotal - Math.Log(logAlphas.Length);
            int[] chosen = Resampler.Ancestors(weights.Values.AsSpan(), Particles, Resampling.Systematic, stepKey.Open());
            (var leg, states, logAlphas) =
                Moved(Array.ConvertAll(chosen, index => states[index]), legs[^1] with { Rho = rho - step }, stepKey);
            legs.Add(leg);
            double[] Tempered(double[] logs) => Array.ConvertAll(logs, log => leg.Rho * log);
            var rest = Survey.OfRatios(Tempered(drawnLogAlphas), Tempered(logAlphas));

            // Where the start draws outside the support, no step however short keeps more than the rest of its draws.
            double inside = drawnLogAlphas.Count(double.IsFinite) / (double)drawnLogAlphas.Length;
            if (rest.Cost * inside < FirstStepCost || legs.Count == MostLegs)
            {
                return ([.. Enumerable.Reverse(legs)], new(logEvidence + rest.LogEvidence, rest.Cost, [], []));
            }
        }
    }

    /// <summary>The longest step down from here whose way up again costs no more than is allowed.</summary>
    private static double Step(double[] logAlphas, double longest)
    {
        double LogMean(double power) => Spans.LogSumExp(Array.ConvertAll(logAlphas, log => power * log)) - Math.Log(logAlphas.Length);
        double step = longest;
        while (LogMean(step) + LogMean(-step) > Math.Log(StepCost) && step > 1e-12 * longest)
        {
            step *= 0.9;
        }

        return step;
    }

    private double[] LogAlphas(SplitPoint[] states) => Array.ConvertAll(states, target.LogAlpha);

    private (Leg Leg, SplitPoint[] States, double[] LogAlphas) Moved(SplitPoint[] states, Leg leg, Key stepKey)
    {
        double[] before = LogAlphas(states);
        for (int sweeps = 1; ; sweeps++)
        {
            var moved = execution.Map(states.Length, index =>
            {
                using var lease = target.Walkers.Rent();
                lease.Item.Enter(target, states[index]);
                double chance = lease.Item.Sweep(leg.Rho, leg.Stride, stepKey.Split(sweeps).Split(index).Open(), new());
                return (State: lease.Item.Current(), Chance: chance);
            });
            (states, leg) =
                (Array.ConvertAll(moved, one => one.State), leg with { Stride = leg.Stride.After(moved.Average(one => one.Chance), 2) });
            double[] after = LogAlphas(states);
            double memory = MathNet.Numerics.Statistics.Correlation.Spearman(before, after);
            if (!(memory > Forgotten) || sweeps == MostSweeps)
            {
                return (leg with { Sweeps = sweeps, Stuck = memory > Unmoved }, states, after);
            }
        }
    }
}
