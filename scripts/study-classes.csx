// The paper's section 3.2: variational Bayes, its symmetrised version, and SBS from each, on 500 simulated surveys.
// dotnet script scripts/study-classes.csx -c release -- [SIZE [FOLDER [SEED]]]
#load "study.csx"
using LanguageExt;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var study = new Study("classes", Args);

var options = new FitOptions
{
    Particles = study.Scaled(5000, 100),
    Replicates = 1,
    Tau1 = 0.9,
    Tau2 = 0.9,
    Resampling = Resampling.Multinomial,
};
(string Name, Func<double, double> Of)[] functions = [("gap", first => Math.Abs((2 * first) - 1)), ("pi1", first => first)];
string[] methods = ["VB", "symmetrised VB", "SBS from VB", "SBS from symmetrised VB"];

// The true first weight, and equally weighted draws of it by each method.
(double Truth, double[][] Draws) Simulate(Settings settings, Key key, Execution execution)
{
    var simulation = new LatentClassSimulator().Draw(key.Split("data")).OrThrow();
    var model = new LatentClassModel(simulation.Data) { Groups = 2, PriorWeights = 2, PriorItems = 2 };
    var fits = new[] { StartFrom.PaperPlain, StartFrom.PaperSymmetrised }
        .Select(start => (model with { Start = start }).Fit(settings, key, execution).OrThrow())
        .ToArray();
    var approximate = fits[0].Best.ApproximateDraws(1000, key.Split("approximation"));
    return (simulation.Truth["pi[1]"],
    [
        approximate.Select(point => point["pi[1]"]).ToArray(),
        approximate.Select((point, index) => point.Vector("pi")[index % 2]).ToArray(),
        .. fits.Select(fit => fit.Unrelabelled(2).Resample(1000, key.Split("draws")).Select(point => point["pi[1]"]).ToArray()),
    ]);
}

Fin<IReadOnlyList<Rank>> Trial(Settings settings, Key key, Execution execution)
{
    var (truth, draws) = Simulate(settings, key, execution);
    var ranks = functions.SelectMany(function => methods.Select((method, index) =>
        Rank.Among($"{method}, {function.Name}", draws[index].Select(function.Of), function.Of(truth))));
    return ranks.ToArray();
}

var seeded = options with { Seed = study.Seed, ShowProgress = true };
var results = Sampler.Calibrate("the paper's latent class study", Trial, study.Scaled(500, 4), seeded).OrThrow().Results;
CalibrationResult Result(string method, string function) => results.Single(result => result.Name == $"{method}, {function}");
study.Table("Kolmogorov-Smirnov p-values", ["method", "abs(pi1 - pi2)", "pi1"], methods.Select(method =>
    functions.Select(function => $"{Result(method, function.Name).PValue:G2}").Prepend(method).ToArray()));

var example = Simulate(options, new Key(study.Seed).Split(0), Sampler.Parallel()).Draws;
foreach (var (name, of) in functions)
{
    study.Ranks($"ranks-{name}", $"Ranks of the true {name}", methods.Select(method => Result(method, name)));
    var densities = methods.Select((method, index) => (method, Study.Density(example[index].Select(of), 0, 1)));
    study.Lines($"posterior-{name}", "The first data set", name, "density", densities);
}
