// The paper's section 3.1: five starts by three schemes.
// dotnet script scripts/study-logistic.csx -c release -- [SIZE [FOLDER [SEED]]]
#load "study.csx"
using System.Collections.Immutable;
using OxyPlot;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var study = new Study("logistic", Args);
var data = new LogisticSimulator { Rows = 200, Coefficients = [0.5, -0.6, 0, -1] }.Draw(new Key(study.Seed)).OrThrow().Data;
var parts = new LogisticModel(data, "y") { Intercept = false, PriorSd = 10 }.Parts().OrThrow();
var variational = parts.Variational();
var likeliest = parts.MaximumLikelihood().OrThrow();
Gaussian Diagonal(double shift, double factor) => Gaussian.Independent(
    variational.Mean.Select(mean => mean + shift).ToArray(),
    variational.Sd.Select(sd => sd * Math.Sqrt(factor)).ToArray()).OrThrow();
(string Name, Gaussian Law)[] starts =
[
    ("VB", variational),
    ("ML", likeliest),
    ("narrow", Diagonal(0, 0.2)),
    ("wide", Diagonal(0, 10)),
    ("shifted", Diagonal(0.5, 0.2)),
];

// The three schemes are one bridge with different starts.
var classical = new Bridge<ImmutableArray<double>>(parts.Prior(), parts.LogJoint, Kernels.ThreeScaleRandomWalk(likeliest));
var options = new FitOptions
{
    Seed = study.Seed,
    Particles = study.Scaled(10_000, 100),
    Replicates = 1,
    Tau1 = 0.9,
    Tau2 = 0.8,
    Resampling = Resampling.Multinomial,
};
var runs = starts.Select(start => (Scheme: "SBS", Start: start.Name, Bridge: classical with { Start = start.Law }))
    .Concat(starts.Select(start => (Scheme: "CBS+IS", Start: start.Name, Bridge: classical with { ImportanceProposal = start.Law })))
    .Prepend((Scheme: "CBS", Start: "prior", Bridge: classical))
    .Select(run => (run.Scheme, run.Start, Posterior: Sampler.Sample(run.Bridge, options).OrThrow()))
    .ToArray();

string[] header = ["scheme", "start", "generations", "mean", "sd", "log evidence", "path sampling"];
study.Table("The second coefficient and the evidence", header, runs.Select(run =>
{
    var summary = run.Posterior.Summarise(theta => theta[1]);
    var diagnostics = run.Posterior.Diagnostics;
    return new[]
    {
        run.Scheme,
        run.Start,
        $"{diagnostics.Path.Count}",
        $"{summary.Mean:F3}",
        $"{summary.Sd:F3}",
        $"{run.Posterior.LogEvidence}",
        $"{diagnostics.PathLogEvidence.IfNone(0):F2}",
    };
}));

IEnumerable<DataPoint> Curve(IEnumerable<ImmutableArray<double>> draws) =>
    Study.Density(draws.Select(theta => theta[1]), variational.Mean[1] - 1, variational.Mean[1] + 1);
IEnumerable<DataPoint> RhoPath(Diagnostics diagnostics) =>
    diagnostics.Path.Select((step, index) => new DataPoint(index + 1, step.Rho)).Prepend(new(0, 0));
study.Lines("starts", "The five starts", "second coefficient", "density", starts.Select(start =>
    (start.Name, Curve(Enumerable.Range(0, study.Scaled(5000, 100)).Select(draw => start.Law.Sample(new Key(draw).Open()))))));
study.Lines("paths", "The path of rho", "generation", "rho", runs.Where(run => run.Scheme != "CBS+IS" || run.Start == "wide").Select(run =>
    ($"{run.Scheme} {run.Start}", RhoPath(run.Posterior.Diagnostics))));
foreach (string scheme in new[] { "CBS+IS", "SBS" })
{
    study.Lines(scheme == "SBS" ? "posterior-sbs" : "posterior-cbs-is", $"Posterior by {scheme}", "second coefficient", "density", runs
        .Where(run => run.Scheme == scheme || run.Scheme == "CBS")
        .Select(run => ($"{run.Scheme} {run.Start}", Curve(run.Posterior.Resample(study.Scaled(5000, 100), new Key(0))))));
}
