namespace Sbs.Properties;

/// <summary>One cheap fit of each kind, shared by the tests of output. Their names and ids are as awkward as users' can be.</summary>
internal static class SmallFits
{
    public const string Markup = "<script>alert(1)</script>";
    public const string Formula = "=cmd|' /C calc'!A0";
    public const string Escapes = "a\u001B[31m\u202Eb_{c\uD800";

    public static readonly string[] Ids = ["-3", Formula, "Smith, \"J\"", Markup, .. Enumerable.Range(5, 36).Select(row => $"r{row}")];

    private static readonly FitOptions Options = new() { Seed = -7, Particles = 100, Replicates = 4, Threads = 1 };

    public static TheoryData<string> Kinds => ["logistic", "lca", "network", "density"];

    public static LogisticFit Logistic => field ??= FitLogistic(Options);

    public static LogisticFit OtherLogistic => field ??= FitLogistic(Options with { Seed = 8, Particles = 4 });

    public static LatentClassFit Classes => field ??= Sampler.Fit(
        new LatentClassModel(Answers())
        {
            Id = "id",
            Groups = new(1, 2),
            Start = StartFrom.Variational,
        },
        Options).OrThrow();

    public static NetworkFit Network => field ??= Sampler.Fit(
        new NetworkModel(new NetworkSimulator { Nodes = 10, Covariates = 1, Directed = true }.Draw(new(1)).OrThrow().Data)
        {
            Groups = new(1, 2),
            Covariates = ["x1"],
            Start = StartFrom.Variational,
        },
        Options).OrThrow();

    /// <summary>Part of its start lies outside the support, and it is never resampled, so some draws have no weight.</summary>
    public static DensityFit Density => field ??= Sampler.Fit(
        new DensityModel(
            [Parameter.Real(Escapes), Parameter.Real(".log_weight"), Parameter.Real("in"), Parameter.Real("v", 70)],
            point => point["in"] < -1 ? double.NegativeInfinity : -0.5 * Spans.Dot(point.Values.AsSpan(), point.Values.AsSpan()))
        {
            Refine = false,
        },
        Options with { Tau2 = 0, Schedule = [1] }).OrThrow();

    public static CalibrationStudy Study => field ??= Sampler.Calibrate(
        Markup,
        (_, key, _) => new Rank[] { new("exact", key.Open().Uniform()), new("biased", key.Open().Uniform() / 2) },
        300,
        Options).OrThrow();

    public static Fit Of(string kind) => kind switch
    {
        "logistic" => Logistic,
        "lca" => Classes,
        "network" => Network,
        _ => Density,
    };

    public static LogisticFit FitLogistic(FitOptions? options = null)
    {
        var columns = new LogisticSimulator { Coefficients = [2, -2] }.Draw(new(1)).OrThrow().Data.Columns;
        Column Renamed(int index, string name) =>
            Column.Of(name, Enumerable.Range(0, columns[index].Length).Select(row => columns[index].NumberAt(row).IfNone(0)));
        var table = Table.Of(Renamed(0, Markup), Renamed(1, Formula), columns[2]).OrThrow();
        return Sampler.Fit(new LogisticModel(table, "y") { Start = StartFrom.Variational }, options ?? Options).OrThrow();
    }

    private static Table Answers()
    {
        var items = new LatentClassSimulator { Rows = Ids.Length, Items = 3, Levels = 3 }.Draw(new(1)).OrThrow().Data.Columns;
        return Table.Of([Column.Of("id", Ids), .. items]).OrThrow();
    }
}
