using static MathNet.Numerics.SpecialFunctions;

namespace Sbs.Properties;

/// <summary>Small bridges and tables whose answers are known.</summary>
internal static class Toys
{
    public static FitOptions Seeded { get; } = new() { Seed = 1 };

    /// <summary>For tests of plumbing rather than of accuracy.</summary>
    public static FitOptions Quick { get; } = new() { Seed = 1, Replicates = 4, Particles = 100 };

    public static Gaussian Normal(double mean = 0, double sd = 1, int dimension = 1) =>
        Gaussian.Independent([.. Enumerable.Repeat(mean, dimension)], [.. Enumerable.Repeat(sd, dimension)]).OrThrow();

    public static Bridge<Reals> Bridge(Start<Reals> start, Func<Reals, double> logJoint) => new(start, logJoint, Kernels.Adaptive());

    public static Posterior<T> Sample<T>(Bridge<T> bridge) => Sampler.Sample(bridge, Seeded).OrThrow();

    public static TFit Fit<TFit>(Model<TFit> model, FitOptions? options = null)
        where TFit : Fit => Sampler.Fit(model, options ?? Seeded).OrThrow();

    public static Table Csv(params IEnumerable<string> lines) =>
        TableFile.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines))), "test.csv").OrThrow();

    public static double[] Numbers(Column column) =>
        [.. Enumerable.Range(0, column.Length).Select(row => column.NumberAt(row).IfNone(double.NaN))];

    /// <summary>Every way to put some things into g groups.</summary>
    public static IEnumerable<int[]> Labellings(int things, int groups) => Enumerable.Range(0, (int)Math.Pow(groups, things))
        .Select(code => Enumerable.Range(0, things).Select(thing => code / (int)Math.Pow(groups, thing) % groups).ToArray());

    /// <summary>The log probability of one sequence with these counts, under a symmetric Dirichlet prior.</summary>
    public static double LogUrn(IEnumerable<int> counts, double shape)
    {
        int[] all = [.. counts];
        return all.Sum(count => GammaLn(shape + count) - GammaLn(shape))
            + GammaLn(all.Length * shape) - GammaLn((all.Length * shape) + all.Sum(count => count));
    }

    public static void KeepsTheBound(Fit fit, double size) => Assert.All(fit.Models.Skip(1), model =>
    {
        var gain = ModelChoice.LogBayesFactor(model.LogEvidence, fit.Models[model.Groups - fit.Models[0].Groups - 1].LogEvidence);
        double bound = Math.Log((model.Groups - 1) / (size + model.Groups - 1));
        Assert.True(gain.Value + (3 * gain.Se) >= bound, $"g = {model.Groups} gains only {gain}.");
    });
}
