namespace Sbs.Models;

/// <summary>Chains that ran side by side on the posterior for one round, and what they show. Their states never enter a result.</summary>
internal sealed class ChainRound
{
    /// <summary>The most numbers that a round keeps, and the most states of each chain.</summary>
    private const int MostNumbers = 8_000_000, MostKept = 64;

    private readonly (SplitPoint[] States, double[]?[] Scores, Stride Stride, int Diverged)[] chains;
    private readonly int thinning;

    /// <param name="target">The posterior, and the start whose coordinates the chains move in.</param>
    /// <param name="starts">One for each chain.</param>
    /// <param name="stride">The first stride.</param>
    /// <param name="sweeps">For each chain.</param>
    /// <param name="learns">Whether each chain tunes its stride, drops its first states, and keeps the gradient at the others.</param>
    /// <param name="key">The source of randomness.</param>
    /// <param name="execution">Threads.</param>
    public ChainRound(SplitTarget target, SplitPoint[] starts, Stride stride, int sweeps, bool learns, Key key, Execution execution)
    {
        int dropped = learns ? sweeps / 4 : 0, kept = Math.Clamp(MostNumbers / target.Size / starts.Length, 8, MostKept);
        thinning = (sweeps - dropped + kept - 1) / kept;
        chains = execution.Map(starts.Length, chain =>
        {
            using var lease = target.Walkers.Rent();
            var (walker, random, own, diverged) = (lease.Item, key.Split(chain).Open(), stride, 0);
            List<SplitPoint> states = [];
            List<double[]?> scores = [];
            walker.Enter(target, starts[chain]);
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                double chance = walker.Sweep(1, own, random, new());
                own = learns ? own.After(chance, walker.Diverged && sweep < sweeps / 2 ? 1.5 : 2 / Math.Sqrt(sweep + 4)) : own;
                diverged += walker.Diverged ? 1 : 0;
                if (sweep >= dropped && (sweeps - 1 - sweep) % thinning == 0)
                {
                    states.Add(walker.Current());
                    scores.Add(learns ? walker.Score() : null);
                }
            }

            return (states.ToArray(), scores.ToArray(), own, diverged);
        });
        States = [.. chains.SelectMany(chain => chain.States)];
        Diverged = chains.Sum(chain => chain.Diverged) / (double)(sweeps * starts.Length);
        (Memory, Slowest, Disagreement) = Compare(target);
    }

    public SplitPoint[] States { get; }

    /// <summary>The gradient in standard coordinates at each state; null where it is not finite.</summary>
    public double[]?[] Scores => [.. chains.SelectMany(chain => chain.Scores)];

    public SplitPoint[] Ends => Array.ConvertAll(chains, chain => chain.States[^1]);

    /// <summary>The middle one of the chains' last strides.</summary>
    public Stride Stride => chains.Select(chain => chain.Stride).OrderBy(stride => stride.Angle).ElementAt(chains.Length / 2);

    /// <summary>The share of the paths that diverged.</summary>
    public double Diverged { get; }

    /// <summary>The correlation from one sweep to the next of the effect that moves slowest.</summary>
    public double Memory { get; }

    /// <summary>The largest share of a coordinate's variance that lies between the halves of the chains. It is 1 − 1/R̂².</summary>
    public double Disagreement { get; }

    /// <summary>The free coordinate that has that share.</summary>
    public int Slowest { get; }

    /// <summary>How much higher the chains stood in their second halves, in sds of the log density there.</summary>
    public double Rise
    {
        get
        {
            double[] Heights(int half) =>
                [.. chains.SelectMany(chain => chain.States.Skip(half * (chain.States.Length / 2)).Take(chain.States.Length / 2))
                    .Select(state => state.LogJoint)];
            double[] first = Heights(0), second = Heights(1);
            double mean = second.Average();
            return (mean - first.Average()) / Math.Sqrt(second.Average(height => (height - mean) * (height - mean)) + 1e-12);
        }
    }

    private (double Memory, int Slowest, double Disagreement) Compare(SplitTarget target)
    {
        var split = target.Anchor.Split;
        int size = split.Dimension, length = chains[0].States.Length;
        double[] Row(SplitPoint state) => [.. state.Standard, .. state.Hubs];
        double[] mean = new double[size], variance = new double[size], jumps = new double[size], between = new double[size];
        Array.ForEach(States, state => Spans.AddScaled(mean, 1.0 / States.Length, Row(state)));
        void AddSquares(double[] sums, double weight, double[] values, double[] from)
        {
            for (int axis = 0; axis < size; axis++)
            {
                sums[axis] += weight * (values[axis] - from[axis]) * (values[axis] - from[axis]);
            }
        }

        foreach (var half in chains.SelectMany(chain => chain.States.Chunk((length + 1) / 2)))
        {
            double[] own = new double[size], last = [];
            foreach (double[] row in half.Select(Row))
            {
                Spans.AddScaled(own, 1.0 / half.Length, row);
                AddSquares(variance, 1.0 / States.Length, row, mean);
                AddSquares(jumps, 1.0 / (States.Length - (2 * chains.Length)), row, last.Length == 0 ? row : last);
                last = row;
            }

            AddSquares(between, (double)half.Length / States.Length, own, mean);
        }

        double memory = Enumerable.Range(0, target.Size).Max(axis => variance[axis] > 0 ? 1 - (jumps[axis] / variance[axis] / 2) : 1);
        double[] shares = Spans.Tabulate(size, axis => variance[axis] > 0 ? between[axis] / variance[axis] : 1);
        int worst = Spans.IndexOfMax(shares);
        int coordinate = worst < target.Size
            ? split.Effects[Array.IndexOf(target.Anchor.Curvature.Pattern.FirstOf, worst)]
            : split.Hubs[worst - target.Size];

        // The largest of many correlations is some three standard errors by chance, which the root must not blow up.
        memory -= thinning > 1 ? 3 / Math.Sqrt(States.Length) : 0;
        return (Math.Pow(Math.Max(0, memory), 1.0 / thinning), coordinate, shares[worst]);
    }
}
