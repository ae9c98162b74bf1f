namespace Sbs.Core;

/// <summary>Chooses the number of moves: trial particles move until they have forgotten where they began.</summary>
/// <param name="MaxMoves">The most moves in one generation.</param>
/// <param name="Features">Functions of a point that must decorrelate, besides its log densities.</param>
internal sealed record Mixing<T>(int MaxMoves, Func<T, double[]> Features)
{
    private const int DensityFeatures = 2;

    /// <summary>A weighted sample of the posterior holds no copies, so moving it would gain nothing.</summary>
    public static bool IsFinished(Tuning<T> tuning) => tuning.Rho == 1 && !tuning.Population.JustResampled;

    public Kernel<T> Repeat(Transition<T> transition, Tuning<T> tuning)
    {
        // Copies made by resampling must part; particles that were only reweighted need a nudge.
        double allowed = tuning.Population.JustResampled ? 0.4 : 0.8;
        var particles = tuning.TrialParticles();
        if (particles.Length > 1 && Array.TrueForAll(particles, particles[0].Equals))
        {
            // Copies of one particle give nothing to correlate, and have the farthest to go.
            return new(transition, MaxMoves);
        }

        var sources = Spans.Tabulate(particles.Length, index => tuning.Key.Split(index).Open());
        double[][] before = Ranks(particles);
        bool[] forgotten = Array.ConvertAll(before, ranks => !Array.Exists(ranks, rank => rank != 0));
        var tally = new Tally();
        int moves = 0;
        do
        {
            int more = Math.Min(Math.Max(1, moves / 3), MaxMoves - moves);
            var kernel = new Kernel<T>(transition, more);
            for (int index = 0; index < particles.Length; index++)
            {
                tuning.Execution.Cancellation.ThrowIfCancellationRequested();
                particles[index] = kernel.Apply(particles[index], false, sources[index], tally);
            }

            moves += more;
            double[][] after = Ranks(particles);
            for (int feature = 0; feature < Math.Min(before.Length, after.Length); feature++)
            {
                forgotten[feature] |= Spans.Dot(before[feature], after[feature]) < allowed;
            }
        }
        while (moves < MaxMoves && Array.Exists(forgotten, done => !done));

        return new(transition, moves, stuck: forgotten.AsSpan(0, DensityFeatures).Contains(false));
    }

    /// <summary>For each feature, ranks centred and of unit length, so that a dot product is Spearman's correlation.</summary>
    private double[][] Ranks(Particle<T>[] particles)
    {
        double[][] rows = Array.ConvertAll<Particle<T>, double[]>(
            particles, particle => [particle.LogJoint, particle.LogAlpha, .. Features(particle.Value)]);
        var column = new double[rows.Length];
        double rounding = 1e-12 * (1 + Math.Abs(particles[0].LogJoint));
        return Spans.Tabulate(rows.Min(row => row.Length), feature =>
        {
            double tie = feature < DensityFeatures && double.IsFinite(rounding) ? rounding : 0;
            for (int index = 0; index < rows.Length; index++)
            {
                column[index] = rows[index][feature];
            }

            var ranks = new double[rows.Length];
            for (int index = 0; index < rows.Length; index++)
            {
                int rank = 0;
                foreach (double other in column)
                {
                    rank += (column[index] > other + tie ? 1 : 0) - (column[index] < other - tie ? 1 : 0);
                }

                ranks[index] = rank;
            }

            Spans.Scale(ranks, 1 / Math.Sqrt(Math.Max(1, Spans.Dot(ranks, ranks))));
            return ranks;
        });
    }
}
