namespace Sbs.Models;

/// <summary>
/// Looks for the slopes of unknown modes. One evaluation is far cheaper than a climb, so thousands of points are tried, and those
/// that are higher than any known mode predicts are worth climbing from.
/// </summary>
internal sealed class Probes(Objective objective, ParameterSpace space, Mode[] modes, Symmetry symmetry, Rearrangement[] rearrangements)
{
    /// <summary>Points in one round. A mode that rules one in a thousand of them is then missed once in some tens of rounds.</summary>
    private const int PerRound = 7200;

    /// <summary>Each batch gives at most one start, so there are more batches where there are more modes.</summary>
    private const int FewestBatches = 12, MostBatches = 240;

    /// <summary>A point is a surprise if the density has fallen there by less than this share of what the modes predict.</summary>
    private const double Surprising = 0.98;

    /// <summary>Added to both falls, so that near a mode, where both are small, no little excess counts.</summary>
    private const double Slack = 5;

    /// <summary>The root mean square difference between two modes in each coordinate, and in sds of the first mode.</summary>
    private readonly (double[] Each, double Standard) spread = (
        Spans.Tabulate(space.Dimension, axis =>
            Math.Sqrt(modes.Average(mode =>
                Math.Pow(mode.Centre[axis] - modes[0].Centre[axis], 2) + Math.Pow(mode.Law.Affine.Sd(axis), 2)))),
        Math.Sqrt(modes.Sum(mode => modes[0].Law.Affine.Distance(mode.Centre.AsSpan()))
            / Math.Max(1, modes.Length - 1) / space.Dimension));

    /// <summary>
    /// Points where the density is positive: the origin, and random ones at scales from 10⁻⁸ to 1,000, or beyond if need be.
    /// </summary>
    public static Reals[] Scatter(Objective objective, ParameterSpace space, int wanted, Key key, CancellationToken cancellation)
    {
        var random = key.Open();
        bool[] isLogarithmic = Spans.Tabulate(
            space.Dimension, axis => space.IsExtreme(Objective.Along(new double[space.Dimension].AsImmutable(), axis, 1e9)));
        Reals Point(int attempt)
        {
            cancellation.ThrowIfCancellationRequested();
            double highest = attempt < 50 * wanted ? 0 : 9, common = Math.Pow(10, -8 + ((8 + highest) * random.Uniform()));

            // A far support is sought along plain coordinates. A large step in a logarithm would only round onto its bound.
            double Scale(int axis) => (attempt % 4, highest) switch
            {
                (_, > 0) when isLogarithmic[axis] => Math.Pow(10, random.Index(1 + (attempt % 3)) / 2.0),
                (3, _) or (2, > 0) => common,
                (_, > 0) => Math.Pow(10, -8 + (17 * random.Uniform())),
                _ => Math.Pow(10, random.Index(1 + (attempt % 7)) / 2.0),
            };
            return Spans.Tabulate(space.Dimension, axis => attempt == 0 ? 0 : random.Normal() * Scale(axis)).AsImmutable();
        }

        return [.. Enumerable.Range(0, 400 * wanted).Select(Point).Where(point => double.IsFinite(objective.At(point))).Take(wanted)];
    }

    /// <summary>The most surprising point of each batch that has one.</summary>
    public Reals[] Surprises(Key key, Execution execution)
    {
        int batches = Math.Min(MostBatches, FewestBatches * (1 + (modes.Length / 2)));
        var found = execution.Map(batches, batch =>
        {
            var random = key.Split(batch).Open();
            var propose = Proposal(batch, random);
            (Reals Point, double Score) best = (default, double.NegativeInfinity);
            for (int probe = 0; probe < PerRound / batches; probe++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                var home = modes[random.Index(modes.Length)];
                var near = propose(home);
                var point = symmetry.UnfoldFree(near, random);
                double height = objective.At(point);

                // Under heavy tails the farthest point is always the most surprising, so every other batch takes the highest.
                if (Fall(home, near, height) < Surprising && Fall(symmetry.Fold(near), height) is < Surprising and var fall)
                {
                    double score = batch / FewestBatches % 2 == batch % 2 ? -fall : height;
                    best = score > best.Score ? (point, score) : best;
                }
            }

            return best.Point;
        });
        return [.. found.Where(point => !point.IsDefault)];
    }

    private static double Fall(Mode mode, Reals point, double height) =>
        (mode.Height - height + Slack) / (mode.Height - mode.Predicts(point) + Slack);

    private double Fall(Reals point, double height) => Fall(modes.MaxBy(mode => mode.Predicts(point))!, point, height);

    /// <summary>One batch's way to go from a mode to a point.</summary>
    private Func<Mode, Reals> Proposal(int batch, RandomSource random)
    {
        int size = space.Dimension;
        Reals Other() => modes[random.Index(modes.Length)].Centre;
        Reals Each(Func<int, double> coordinate) => Spans.Tabulate(size, coordinate).AsImmutable();
        double Octaves(double first, double count) => Math.Pow(2, first + (count * random.Uniform()));
        Reals Shell(Mode home, double reach)
        {
            // Most go in a random direction; some go along one axis, and some move all coordinates together.
            var (kind, axis, common) = (random.Index(8), random.Index(size), random.Normal());
            double[] direction = Spans.Tabulate(size, index => kind > 1 ? random.Normal() : kind == 0 || index == axis ? common : 0);
            return kind == 1 && random.Index(2) == 0
                ? Objective.Along(home.Centre, axis, common * reach * home.Law.Affine.Sd(axis))
                : home.Law.Affine.Displace(home.Centre.AsSpan(), direction, reach);
        }

        Reals Crossed(Reals one, Reals another) => Each(axis => random.Index(2) == 0 ? one[axis] : another[axis]);
        Reals Scattered(Mode home, double reach) => Each(axis => home.Centre[axis] + (reach * spread.Each[axis] * random.Normal()));
        Reals AroundOrigin(Mode home, double reach) =>
            Each(axis => reach * double.Hypot(home.Centre[axis], spread.Each[axis]) * random.Normal());
        return (batch % FewestBatches, modes.Length > 1) switch
        {
            (0, _) when rearrangements.Length > 0 => home => rearrangements[random.Index(rearrangements.Length)].OfFree(home.Centre, space),
            (1, _) => home => AroundOrigin(home, Octaves(-3, 4)),
            (2, true) => home => Crossed(home.Centre, Other()),
            (3 or 4, true) => home => Scattered(home, Octaves(-1.5, 3)),
            (5 or 6 or 7, true) => home => home.Law.Affine.Jitter(home.Centre.AsSpan(), spread.Standard * Octaves(-1.5, 4), random),
            ( < 8 and var shell, _) => home => Shell(home, Octaves(Math.Max(0, shell - 2), 1)),
            var (shell, _) => home => Shell(home, Octaves(1 + (3 * (shell - 8)), 3)),
        };
    }
}
