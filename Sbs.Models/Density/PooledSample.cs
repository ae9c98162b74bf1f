namespace Sbs.Models;

/// <summary>The weighted sample of the posterior that starts are fitted to.</summary>
internal sealed record PooledSample(EvaluatedPoints Trace, double[] Weights, double Effective)
{
    /// <summary>
    /// Points lighter than this share of a typical one are merged into few, which spares the fits most of a poor start's draws.
    /// </summary>
    private const double Light = 0.3;

    public Cloud Cloud => new(Trace.Points, Weights.AsImmutable(), Effective);

    public static PooledSample Of(EvaluatedPoints chains) =>
        new(chains, Array.ConvertAll(chains.Heights, _ => 1.0 / chains.Heights.Length), chains.Heights.Length / Survey.StatesPerDraw);

    public static PooledSample Of(Survey survey) => new(survey.All, survey.Weights, survey.Effective);

    /// <summary>This pool with a share of another.</summary>
    public PooledSample With(double share, PooledSample other) => new(
        EvaluatedPoints.Join(Trace, other.Trace),
        [.. Weights.Select(weight => weight * (1 - share)), .. other.Weights.Select(weight => weight * share)],
        1 / ((Math.Pow(1 - share, 2) / Effective) + (share * share / other.Effective)));

    /// <summary>The points that have a share of each weight, and their total weight.</summary>
    public (PooledSample Part, double Mass) Part(Func<int, double> shareOf)
    {
        double[] shares = Spans.Tabulate(Weights.Length, index => Weights[index] * shareOf(index));
        int[] kept = [.. Enumerable.Range(0, shares.Length).Where(index => shares[index] > 0)];
        double mass = Spans.Sum(shares);
        double effective = Effective * Spans.Dot(Weights, Weights) * mass * mass / Math.Max(Spans.Dot(shares, shares), double.Epsilon);
        return (new(Trace.Pick(kept), Array.ConvertAll(kept, index => shares[index] / mass), effective), mass);
    }

    /// <summary>The same law on fewer points: light ones are resampled systematically among themselves, sparing those far out.</summary>
    public PooledSample Thinned(int most, RandomSource random)
    {
        var (medians, spreads) = CloudColumns.Of(Cloud).Middles();
        double[] worths = Spans.Tabulate(Weights.Length, index =>
        {
            double farthest = 0;
            for (int axis = 0; axis < medians.Length; axis++)
            {
                farthest = double.MaxNumber(farthest, Math.Abs(Trace.Points[index][axis] - medians[axis]) / spreads[axis]);
            }

            return Weights[index] * CloudColumns.Tilt(farthest);
        });
        double least = Math.Max(Light * Spans.Dot(Weights, Weights), worths.Length > most ? Spans.Sum(worths) / most : 0);
        double gathered = least * random.Uniform();
        var shares = new double[worths.Length];
        for (int index = 0; index < shares.Length; index++)
        {
            gathered += worths[index] < least ? worths[index] : 0;
            shares[index] = worths[index] >= least ? 1 : gathered >= least ? least / worths[index] : 0;
            gathered -= gathered >= least ? least : 0;
        }

        var part = Part(index => shares[index]).Part;
        return part with { Effective = Math.Min(Effective, 1 / Spans.Dot(part.Weights, part.Weights)) };
    }
}
