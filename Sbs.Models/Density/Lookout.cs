namespace Sbs.Models;

/// <summary>
/// Looks for mass that a refined start has missed altogether, by two routes that owe nothing to the modes: a tempered run from a
/// wide start, which finds what is broad and low, and long leaps along one coordinate, which find what is like the known but elsewhere.
/// </summary>
internal sealed class Lookout(Objective objective, Surveyed known, Execution execution)
{
    private const int Particles = 128, MostGenerations = 80, Leaps = 6000;

    /// <summary>The wide start is this many times as wide as the posterior, in equal parts.</summary>
    private static readonly ImmutableArray<double> Widths = [3, 20, 300];

    /// <summary>Where the log of a weight would be this far above that of the mean, the start practically never draws.</summary>
    public const double LogUnseenWeight = 9;

    /// <summary>A leap counts if the log density dips by this much on the way. What lies on this side, chains find.</summary>
    private const double Valley = 1;

    /// <summary>The least share of the mass that is worth a region. It is low because a short tempered run mostly underrates.</summary>
    private const double Worthwhile = 1e-4;

    /// <summary>Unseen particles of the tempered run, and their mass as a multiple of the known.</summary>
    public (Reals[] Points, double Mass) Tempered(Key key)
    {
        var cloud = PooledSample.Of(known.Survey).Thinned(2000, key.Split("pool").Open()).Cloud;
        var shape = StudentFit.Robust(cloud, null).Affine;
        var wide = new RealMixture([.. Widths.Select(width => (1.0, (RealStart)new Gaussian(shape.Scaled(width))))]);
        var bridge = new Bridge<Reals>(wide, objective.At, DifferenceKernel.Family(6 + (shape.Dimension / 2)));
        var settings = DensityBridge.Tempered with { Particles = Particles, MaxGenerations = MostGenerations };
        var last = bridge.Generations(settings, key, execution).Last();
        execution.Cancellation.ThrowIfCancellationRequested();

        // A witness that did not arrive has nothing to say. An exception from the density must still reach the caller.
        if (last.Match(_ => false, error => error is SamplerError { Cause.IsNone: true }))
        {
            return ([], 0);
        }

        var (population, logEvidence) = (last.OrThrow().Population, last.OrThrow().LogEvidence);
        var unseen = Enumerable.Zip(population.Particles, population.Weights)
            .Where(one => IsUnseen(one.First.Value, one.First.LogJoint)).ToArray();
        double mass = Math.Exp(Math.Min(logEvidence - known.Survey.LogEvidence, 100)) * unseen.Sum(one => one.Second);
        return mass > Worthwhile ? ([.. unseen.OrderByDescending(one => one.Second).Select(one => one.First.Value)], mass) : ([], 0);
    }

    /// <summary>Unseen points that Metropolis leaps of 2 to 250 sds reach from the posterior.</summary>
    public Reals[] Leapt(Key key)
    {
        var states = known.Survey.Chains;
        var (_, spreads) = CloudColumns.Of(PooledSample.Of(states).Cloud).Middles();
        return [.. execution.MapChunks(Leaps, (first, end) =>
        {
            var random = key.Split(first).Open();
            List<Reals> reached = [];
            for (int leap = first; leap < end; leap++)
            {
                var (state, axis) = (random.Index(states.Points.Length), random.Index(spreads.Length));
                double step = spreads[axis] * Math.Pow(2, 1 + (7 * random.Uniform() * random.Uniform())) * ((2 * random.Index(2)) - 1);
                var point = Objective.Along(states.Points[state], axis, step);
                double height = objective.At(point);
                if (random.Accepts(height - states.Heights[state]) && IsUnseen(point, height)
                    && objective.At(Objective.Along(point, axis, -step / 2)) < Math.Min(height, states.Heights[state]) - Valley)
                {
                    reached.Add(point);
                }
            }

            return reached;
        }, 200).SelectMany(chunk => chunk)];
    }

    private bool IsUnseen(Reals point, double height) =>
        Survey.LogAlpha(known.Regions, point, height) > known.Survey.LogEvidence + LogUnseenWeight;
}
