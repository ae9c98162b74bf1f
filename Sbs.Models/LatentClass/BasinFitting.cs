namespace Sbs.Models;

/// <summary>Sorts the draws of some chains into basins, fits a Gaussian to each, and weighs the basins one by one.</summary>
internal sealed class BasinFitting(MarginalClasses model, ClassLayout layout, Reals[] draws, Key key, Execution execution)
{
    private const int MostBasins = 8;

    /// <summary>A Gaussian wants this many draws for each coordinate, and can do with the second number.</summary>
    private const double WantedDraws = 5, FewestDraws = 1.5;

    /// <summary>The draws that place the basins, and those on either side that weigh each one.</summary>
    private const int Placing = 1000, Weighing = 40;

    /// <summary>A basin this many nats below the best is left out.</summary>
    private const double Negligible = 7;

    /// <summary>The Dirichlet laws keep at least this share, since they alone bound the weights.</summary>
    private const double LeastShare = 0.05;

    private readonly ClassProfile[] profiles = Array.ConvertAll(draws, point => ClassProfile.Of(layout, point.AsSpan()));

    /// <summary>The better start; the Dirichlet mixture alone if it explains the draws that were held out far better.</summary>
    public RealStart Fit(RealStart dirichlets)
    {
        var centres = Centres();
        int[] NearestIn(int first, int end) => Array.ConvertAll(profiles[first..end], profile => Nearest(centres, profile));
        int[] nearest = [.. execution.MapChunks(draws.Length, NearestIn).SelectMany(chunk => chunk)];

        // Neighbouring draws are relatives, so they are held out in runs.
        var members = Enumerable.Range(0, draws.Length).ToLookup(index => (Centre: nearest[index], HeldOut: index / 8 % 8 == 7));
        int[] filled = [.. Enumerable.Range(0, centres.Length)
            .Where(centre => members[(centre, false)].Count() >= 10 + (FewestDraws * layout.Dimension) && members[(centre, true)].Any())];
        if (filled.Length == 0)
        {
            return dirichlets;
        }

        var basins = execution.Map(filled.Length, index => BasinOf(centres[filled[index]], [.. members[(filled[index], false)]]));
        var even = new CorrelatedStart(layout, basins, dirichlets, Weights.Equal(basins.Length + 1));
        var evidence = execution.Map(basins.Length, index => (
            Inside: Evaluate(even, Thinned([.. members[(filled[index], true)]], Weighing).Select(draw => draws[draw])),
            Drawn: Evaluate(even, Spans.Tabulate(Weighing, draw => basins[index].Draw(key.Split(index).Split(draw).Open()))
                .OfType<double[]>().Select(point => point.AsImmutable()))));
        double[] logMasses = Weigh(evidence), shares = [.. logMasses];
        Spans.Softmax(shares);
        double ofDirichlets = DirichletShare(Array.ConvertAll(evidence, basin => basin.Inside), shares);

        // A small basin's share is known only roughly, and too little of it costs far more than too much.
        int[] kept = [.. Enumerable.Range(0, basins.Length).Where(basin => logMasses[basin] > logMasses.Max() - Negligible)];
        var flattened = Weights.FromLogs(Array.ConvertAll(kept, basin => 0.7 * logMasses[basin]));
        return ofDirichlets > 1 - LeastShare
            ? dirichlets
            : new CorrelatedStart(layout, Array.ConvertAll(kept, basin => basins[basin]), dirichlets, Weights.FromLogs(
                [.. flattened.Logs.Select(log => log + Math.Log(1 - ofDirichlets)), Math.Log(ofDirichlets)]));
    }

    private static int Nearest(ClassProfile[] centres, ClassProfile profile) =>
        Spans.IndexOfMax(Array.ConvertAll(centres, centre => -centre.Match(profile).Distance));

    private static T[] Thinned<T>(T[] items, int most) =>
        items.Length <= most ? items : Spans.Tabulate(most, index => items[(int)((long)index * items.Length / most)]);

    /// <summary>The log of a weighted sum of the basins' densities at a point.</summary>
    private static double LogMixed(Seen point, double[] logWeights) =>
        Spans.LogSumExp(Spans.Tabulate(logWeights.Length, basin => logWeights[basin] + point.Parts[basin]));

    /// <summary>
    /// Log weights under which log α is the same in every basin. Its median is too high under the posterior and too low under a
    /// Gaussian's own draws, by about as much.
    /// </summary>
    private static double[] Weigh((Seen[] Inside, Seen[] Drawn)[] basins)
    {
        var logWeights = new double[basins.Length];
        for (int round = 0; round < 3; round++)
        {
            double[] present = logWeights;
            double Median(Seen[] points) =>
                points.Select(point => point.LogJoint - LogMixed(point, present)).Order().ElementAt(points.Length / 2);
            logWeights = Spans.Tabulate(basins.Length, basin =>
                present[basin] + (basins[basin] is (var inside, [_, ..] drawn) ? (Median(inside) + Median(drawn)) / 2 : double.NaN));
            logWeights = Array.ConvertAll(logWeights, log => double.IsFinite(log) ? log : -1e100);
            logWeights = [.. Weights.FromLogs(logWeights).Logs];
        }

        return logWeights;
    }

    /// <summary>A few steps of EM for one weight, on the draws that were held out.</summary>
    private static double DirichletShare(Seen[][] inside, double[] shares)
    {
        double[] logShares = Array.ConvertAll(shares, Math.Log);
        double share = 0.5;
        for (int round = 0; round < 10; round++)
        {
            double logOdds = Math.Log(share / (1 - share));
            double Responsibility(Seen point) => Spans.Logistic(logOdds + point.Parts[^1] - LogMixed(point, logShares));
            share = Math.Clamp(inside.Select((points, basin) => shares[basin] * points.Average(Responsibility)).Sum(), LeastShare, 0.999);
        }

        return share;
    }

    private Seen[] Evaluate(CorrelatedStart start, IEnumerable<Reals> points) =>
        [.. points.Select(point => new Seen(model.LogJoint(point), start.LogParts(point)))];

    /// <summary>k-means over labellings, from centres that are drawn far from each other.</summary>
    private ClassProfile[] Centres()
    {
        var (sample, random) = (Thinned(profiles, Placing), key.Split("centres").Open());
        List<ClassProfile> chosen = [sample[random.Index(sample.Length)]];
        double[] gaps = Array.ConvertAll(sample, _ => double.PositiveInfinity);
        while (chosen.Count < Math.Clamp(draws.Length / (WantedDraws * (layout.Dimension + 20)), 1, MostBasins))
        {
            // Any two draws are far apart in so many dimensions, so only a high power of the distance tells a new basin.
            gaps = Spans.Tabulate(sample.Length, index => Math.Min(gaps[index], chosen[^1].Match(sample[index]).Distance));
            chosen.Add(sample[random.Category(Array.ConvertAll(gaps, gap => 1e-100 + Math.Pow(gap, 4)))]);
        }

        ClassProfile[] centres = [.. chosen];
        double fewest = (FewestDraws + 0.5) * layout.Dimension * sample.Length / draws.Length;
        for (int iteration = 0; iteration < 8; iteration++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            var present = centres;
            var clusters = sample.GroupBy(profile => Nearest(present, profile)).OrderByDescending(cluster => cluster.Count()).ToArray();
            int kept = iteration >= 3 && clusters.Length > 1 && clusters[^1].Count() < fewest ? clusters.Length - 1 : clusters.Length;
            centres = Array.ConvertAll(clusters[..kept], cluster => present[cluster.Key].MeanOf([.. cluster]));
        }

        return centres;
    }

    private Basin BasinOf(ClassProfile centre, int[] members)
    {
        var aligned = Array.ConvertAll(members, member => layout.Permute(draws[member].AsSpan(), centre.Match(profiles[member]).Source));
        double[] means = new double[layout.Length], buffer = new double[layout.Length];
        foreach (var point in aligned)
        {
            point.CopyTo(0, buffer, 0, layout.Length);
            Simd.Exp(buffer);
            Spans.AddScaled(means, 1.0 / aligned.Length, buffer);
        }

        var chart = new ClassChart(layout, means, aligned);
        double[][] free = Array.ConvertAll(aligned, _ => new double[chart.Dimension]);
        double[][] gradients = [.. execution.MapChunks(aligned.Length, (first, end) => Spans.Tabulate(end - first, offset =>
        {
            chart.ToFree(aligned[first + offset].AsSpan(), free[first + offset]);
            return chart.Gradient(free[first + offset], layout.Slopes(aligned[first + offset].AsSpan()));
        })).SelectMany(chunk => chunk)];

        // Where a posterior bends, score matching is a little too narrow.
        double widening = 1 + Widening.Share(chart.Dimension);
        return new(layout, centre, chart, new(ScoreMatching.Fit(free, gradients).Scaled(Math.Sqrt(widening))));
    }

    /// <summary>A point's log joint, and its log density under each part of the start.</summary>
    private sealed record Seen(double LogJoint, double[] Parts);
}
