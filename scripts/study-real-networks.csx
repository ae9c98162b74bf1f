// The paper's section 4. DATA holds a folder for each network below, with edges.csv, nodes.csv and perhaps pairs.csv.
// dotnet script scripts/study-real-networks.csx -c release -- DATA [SIZE [FOLDER [SEED]]]
#load "study.csx"
using LanguageExt;
using OxyPlot;
using OxyPlot.Axes;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

string[] florentine = ["absdiff:wealth", "absdiff:priorates", "absdiff:ties"];
(string Name, int Most, string[] Terms)[] networks =
[
    ("florentine-marriage", 5, florentine),
    ("florentine-business", 5, florentine),
    ("karate", 5, ["same:club", "sum:leader"]),
    ("tree", 8, ["genetic", "geographic", "taxonomic"]),
    ("blog", 12, ["same:party", "sum:analyst"]),
];
var present = networks.Where(network => Args.Count > 0 && Directory.Exists(Path.Combine(Args[0], network.Name))).ToArray();
if (present.Length == 0)
{
    Console.Error.WriteLine($"Name a folder that holds some of: {string.Join(", ", networks.Select(network => network.Name))}.");
    return 2;
}

var study = new Study("real-networks", Args.Skip(1));
var options = study.Size < 1 ? new FitOptions { Particles = study.Scaled(250, 50), Replicates = study.Scaled(16, 2) } : new FitOptions();
var fits = present.Select(network =>
{
    string File(string name) => Path.Combine(Args[0], network.Name, name);
    Option<Table> Side(string name) => System.IO.File.Exists(File(name)) ? TableFile.Read(File(name)).OrThrow() : Option<Table>.None;
    var data = NetworkFile.Read(File("edges.csv"), new NetworkOptions { Nodes = Side("nodes.csv"), Pairs = Side("pairs.csv") }).OrThrow();
    var model = new NetworkModel(data) { Groups = new(1, study.Scaled(network.Most, 2)), Covariates = network.Terms, PriorSd = 2 };
    return (network.Name, Fit: Sampler.Fit(model, options with { Seed = study.Seed, ShowProgress = true }).OrThrow());
}).ToArray();

string Probability(double log) => log > -7 ? $"{Math.Exp(log):G3}" : $"10^{log / Math.Log(10):F1}";
string[] fitHeader = ["network", "p(g = 1), VB", "p(g = 1), SBS", "likeliest g", "not reliable", "seconds"];
study.Table("Goodness of fit", fitHeader, fits.Select(one => new[]
{
    one.Name,
    Probability(one.Fit.For(1).ApproximateLogProbability.IfNone(0)),
    Probability(one.Fit.For(1).LogProbability.Value),
    $"{one.Fit.Best.Groups}",
    string.Join(", ", one.Fit.Models.Where(model => !model.Diagnostics.Reliable).Select(model => model.Groups)),
    $"{one.Fit.Elapsed.TotalSeconds:F0}",
}));
study.Table("Log evidence", ["network", "g", "SBS", "VB bound"], fits.SelectMany(one => one.Fit.Models.Select(model =>
    new[] { one.Name, $"{model.Groups}", $"{model.LogEvidence}", $"{model.ApproximateLogEvidence.IfNone(0):F1}" })));

double ApproximateRatio(AveragedParameter term) => term.ApproximateMean.IfNone(0) / term.ApproximateSd.IfNone(1);
string[] termHeader = ["network", "term", "method", "mean", "within variance", "between variance", "sd", "mean / sd"];
study.Table("Coefficients averaged over g", termHeader, fits.SelectMany(one => one.Fit.Averaged.SelectMany(term =>
{
    string[] Row(string method, params double[] values) => [one.Name, term.Name, method, .. values.Select(value => $"{value:G3}")];
    return new[]
    {
        Row(
            "VB",
            term.ApproximateMean.IfNone(0),
            term.ApproximateWithinVariance.IfNone(0),
            term.ApproximateBetweenVariance.IfNone(0),
            term.ApproximateSd.IfNone(0),
            ApproximateRatio(term)),
        Row("SBS", term.Mean, term.WithinVariance, term.BetweenVariance, term.Sd, term.Ratio),
    };
})));

double SignedLog(double ratio) => Math.Sign(ratio) * Math.Log(1 + Math.Abs(ratio));
LinearAxis Axis(string title) => new() { Title = title, MinimumPadding = 0.05, MaximumPadding = 0.05 };
study.Dots("sd-ratios", "How much VB understates the sd", Axis("nodes"), Axis("VB sd / SBS sd"), fits.Select(one =>
    (one.Name, one.Fit.Averaged.Select(term => new DataPoint(one.Fit.Ids.Count, term.ApproximateSd.IfNone(0) / term.Sd)))));
double[] significant = [SignedLog(-1.96), SignedLog(1.96)];
LinearAxis Marked(string title) => new() { Title = title, MinimumPadding = 0.05, MaximumPadding = 0.05, ExtraGridlines = significant };
study.Dots("significance", "Mean over sd, as sign × log(1 + size), with lines at 1.96", Marked("VB"), Marked("SBS"), fits.Select(one =>
    (one.Name, one.Fit.Averaged.Select(term => new DataPoint(SignedLog(ApproximateRatio(term)), SignedLog(term.Ratio))))));
return 0;
