namespace Sbs.Models;

/// <summary>What a program gives to the bridges from its posterior. A variant of it is another program on the same coordinates.</summary>
internal sealed class ProgramBridges(ProgramModel program, Posterior<Point> posterior)
{
    private const int TransportDraws = 800, Probes = 2000;

    /// <summary>One pass gives all the observations, so as many are scored at once as the memory for their draws allows.</summary>
    private const int MostAtOnce = 512;

    /// <summary>
    /// An observation walls a point off if its log likelihood falls there by over <see cref="Wall"/>, and that of all the others by under
    /// <see cref="Gentle"/>.
    /// </summary>
    private const double Wall = 30, Gentle = 15;

    /// <summary>
    /// The observations in the order of their log likelihoods. A single number has the value that it has in a regression.
    /// </summary>
    public static Observed? Observed(ProgramModel program)
    {
        var (sites, names) = (program.Compiled.Observations, program.Walker.Units.Names);
        double[][] values = [.. sites.SelectMany(site => site.Law is null
            ? Spans.Tabulate(site.Units.Length, _ => Array.Empty<double>())
            : site.Data.Chunk(Math.Max(1, site.Data.Length / Math.Max(1, site.Units.Length))))];
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        long Bits(int row) =>
            values[row].Aggregate(default(Key), (key, one) => Models.Observed.Mix(key, BitConverter.DoubleToInt64Bits(one))).Seed;
        var observed = Array.TrueForAll(values, one => one.Length == 1)
            ? Models.Observed.OfNumbers("", Array.ConvertAll(values, one => one[0]), rows, _ => 1)
            : new([], values.Length, row => new(row, Bits(row), 1), row => Invariant.List(values[row], most: 4));
        return values.Length == 0 ? null : observed with
        {
            Responses = Array.ConvertAll(sites, site => site.Name),
            Noun = "observation",
            Names = names,
            AreKnown = Array.TrueForAll(sites, site => site.Law is not null),
            AreMeasurements = Array.Exists(sites, site => site.Law?.Support.IsDiscrete == false),
        };
    }

    /// <summary>One for each statement whose law has a constant scale. Nothing is known of the modes of a program.</summary>
    public IEnumerable<ScaledPrior> Priors(Execution execution) => program.Compiled.Scaled.Select(site =>
        ScaledPrior.Of($"scale({site.Name})", ScaleOf(site.Prior), posterior, posterior, point => point, (from, to) =>
        {
            Expr LogPrior(double factor) => (site with { Law = site.Prior.Widened(factor) }).LogPrior();
            var logRatio = new Lazy<Func<Point, double>>(() => program.Walker.Reader(LogPrior(to) - LogPrior(from)));
            return Between(program.WithPriorScale(from, site.Name), program.WithPriorScale(to, site.Name), execution) with
            {
                LogRatio = point => logRatio.Value(point),
                NeedsSearch = true,
            };
        }));

    public RowSet Rows(Key key)
    {
        double[] counts = Spans.Tabulate(program.Walker.Units.Names.Length, _ => 1.0);
        int unit = Math.Min(MostAtOnce, Simd.Padded(1 + (counts.Length / 8), PanelMatrix.PanelRows));
        RowLikelihoods<Point> Block(int first, int end) =>
            (draw, logs) => program.Walker.LogLikelihoods(draw).Values.AsSpan()[first..end].CopyTo(logs);
        RowScorer<Point> Prepare(Execution execution) => new(
            new Departure<Point>(posterior).Thinned(RowSet.EnoughDraws), counts, Block,
            row => Between(program, program.Without(row), execution))
        {
            BlockRows = unit,
            IsOutOfSight = Walls(key, execution).Contains,
        };
        return new(counts, Prepare) { LeastUnit = unit };
    }

    /// <summary>The scale of a law that has one for all its values, and otherwise 1, so that a value of it is the factor.</summary>
    private static double ScaleOf(Law law)
    {
        var (own, doubled) = law.Arguments.Zip(law.Widened(2)!.Arguments, (before, after) => (before.Values, After: after.Values))
            .FirstOrDefault(pair => pair is ({ } before, { } after) && !before.SequenceEqual(after));
        return own?.Distinct().ToArray() is [var only] ? Math.Pow(only, 1 / Math.Round(Math.Log2(doubled![0] / only))) : 1;
    }

    private static Posterior<Point> Refit(ProgramModel variant, Journey journey)
    {
        var store = journey.Execution.Store is { } outer ? new InnerStore(outer, journey.Name) : null;
        var fit =
            variant.Fit(journey.Settings with { Sensitivity = false, Loo = false }, journey.Key, journey.Execution with { Store = store });
        journey.Execution.Cancellation.ThrowIfCancellationRequested();
        return fit.OrThrow().Posterior;
    }

    private Passage<Point> Between(ProgramModel from, ProgramModel to, Execution execution)
    {
        Transport<Point>? Transported(Posterior<Point> departure)
        {
            var space = program.Compiled.Space;
            var (before, after) = (from.Compiled.Density.ObjectiveOn(space), to.Compiled.Density.ObjectiveOn(space));
            var sample = departure.Resample(TransportDraws, default).Select(program.Walker.Free);
            return space.Dimension > TransportFit.MostDimensions
                || TransportFit.Of([.. sample], before.At, after.At, execution) is not { } transport
                ? null
                : draws => Array.ConvertAll(draws, draw =>
                {
                    var free = program.Walker.Free(draw);
                    var moved = transport.Apply(free);
                    return (program.Compiled.Show(moved), after.At(moved) + transport.LogJacobian - before.At(free));
                });
        }

        return new((journey, _) => Refit(to, journey)) { Transports = [Transported] };
    }

    /// <summary>
    /// The observations that alone keep the posterior out of some region, as the largest does under a uniform law. No draw lies
    /// there, so no weight can tell of it. They are sought a little beyond the draws.
    /// </summary>
    private System.Collections.Generic.HashSet<int> Walls(Key key, Execution execution)
    {
        var draws = posterior.Resample(Probes + 1, key);
        return [.. execution.Map(Probes, probe =>
        {
            double reach = Math.Pow(50, -key.Split(probe).Open().Uniform());
            var beyond = Objective.Between(program.Walker.Free(draws[probe]), program.Walker.Free(draws[probe + 1]), -reach);
            double[] falls = [.. program.Walker.LogLikelihoods(draws[probe]).Values];
            Spans.AddScaled(falls, -1, program.Walker.LogLikelihoods(program.Compiled.Show(beyond)).Values.AsSpan());
            int steepest = Spans.IndexOfMax(falls);
            return falls[steepest] > Wall && falls.Where((_, other) => other != steepest).Sum() < Gentle ? steepest : -1;
        })];
    }
}
