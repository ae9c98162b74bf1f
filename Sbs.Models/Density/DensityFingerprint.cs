namespace Sbs.Models;

/// <summary>
/// Tells a stored run's model from others. Code cannot be hashed, so a density stands for itself by its values: at a few fixed points
/// before a run begins, and then at probes where that run found its mass.
/// </summary>
internal sealed class DensityFingerprint(DensityModel model, ParameterSpace space)
{
    /// <summary>So many draws all miss a region with 1% of the mass once in 20,000 times.</summary>
    private const int MostProbes = 1000;

    /// <summary>Large models get fewer probes, so that no file has more numbers than this.</summary>
    private const int MostNumbers = 400_000;

    /// <summary>Densities that agree this well give one posterior. The second term allows for rounding in a long sum.</summary>
    private const double Tolerance = 1e-6, RelativeTolerance = 1e-12;

    /// <summary>A probe so far below the median one, under both models, has no mass, and its value may be only rounding.</summary>
    private const double Irrelevant = 100;

    private const string Input = "log density";

    private static readonly Codec<double[][]> Codec = new(probes => UnitRecord.Of(probes), record => record.Arrays());

    public static string AtFirstStage { get; } = Shelf.Approximation("probes-first");

    public static string AtStart { get; } = Shelf.Approximation("probes-start");

    public static string AtPosterior { get; } = Shelf.Approximation("probes-posterior");

    public Description Describe(Description description, Option<RealStart> start)
    {
        // These points are part of the stored format. Their scales run from 1 to 1,000.
        Reals FixedPoint(int attempt) =>
            Spans.Tabulate(space.Dimension, axis => Math.Sin((1.0 + attempt) * (1 + axis)) * Math.Pow(10, attempt / 1000)).AsImmutable();
        var objective = model.ObjectiveOn(space);
        Reals[] points =
        [
            .. Enumerable.Range(0, 4000).Select(FixedPoint).Where(point => double.IsFinite(objective.At(point))).Take(8),
            .. start.Map(law => law.Sample(new Key(0).Open())),
        ];

        // Two constraints can give one density on the free scale and yet other natural values. Format 1 did not record them.
        string[] constraints = description.Edition == Edition.FormatOne ? [] : [.. model.Parameters.Select(Constraint)];
        return description
            .AddRounded(Input, points.Select(objective.At))
            .AddRounded("start", start.Case is RealStart law ? points.Select(law.LogDensity) : null)
            .AddAny("constraints", constraints)
            .AddProbes(Input, AtFirstStage, Agrees)
            .AddProbes(Input, AtStart, Agrees)
            .AddProbes(Input, AtPosterior, Agrees);
    }

    /// <summary>Stores the density at some draws, if the run is stored. A program needs none, since its graph is hashed.</summary>
    public void Leave(string name, Func<int, IEnumerable<Point>> draws, Execution execution)
    {
        if (execution.Store is not null && model is { Edition: not Edition.FormatOne, Presentation: null })
        {
            execution.Recall(name, Codec, () =>
            {
                Point[] points = [.. draws(Math.Min(MostProbes, MostNumbers / space.Schema.Names.Length))];
                return execution.Map<double[]>(points.Length, index => [ValueAt(points[index].Values), .. points[index].Values]);
            });
        }
    }

    private static string Constraint(Parameter parameter) =>
        parameter.Constraint is Interval(var lower, var upper) ? Invariant.Say($"({lower}, {upper})") : Kind(parameter.Constraint);

    private static string Kind(Constraint constraint) => constraint switch
    {
        Simplex => "simplex",
        Ordered(var isPositive) => isPositive ? "positive ordered" : "ordered",
        Correlations => "correlation",
        _ => "covariance",
    };

    private bool Agrees(UnitRecord record)
    {
        double[][] probes = Codec.Decode(record);
        double[] heights = [.. probes.Select(probe => probe[0]).Where(double.IsFinite).Order()];
        double floor = heights.Length == 0 ? double.NegativeInfinity : heights[heights.Length / 2] - Irrelevant;
        return Array.TrueForAll(probes, probe =>
        {
            double then = probe[0], now = ValueAt([.. probe.AsSpan(1)]);
            return now == then || Math.Max(now, then) < floor || Math.Abs(now - then) <= Tolerance
                + (RelativeTolerance * Math.Min(Math.Abs(now), Math.Abs(then)));
        });
    }

    /// <summary>Where the density fails, as it may far from its mass, it counts as 0.</summary>
    private double ValueAt(Reals natural) =>
        Failures.Guard<double>(() => model.LogDensity(new(space.Schema, natural))).IfFail(double.NaN) is var value && double.IsFinite(value)
            ? value
            : double.NegativeInfinity;
}
