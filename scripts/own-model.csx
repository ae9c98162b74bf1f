// dotnet script scripts/own-model.csx -c release [-- FOLDER (--slurm N | --shard I/N)]
// A robust estimate of a location, and its Bayes factor against a normal model.
#load "sbs.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

double[] readings = [9.8, 10.1, 10.0, 9.7, 10.4, 10.2, 9.9, 13.5, 10.1, 9.6];
var centre = Parameter.Real("centre");
var spread = Parameter.Positive("spread");
DensityModel With(Func<double, double, double, double> noise) => new([centre, spread], p =>
    LogPdf.Normal(p[centre], 10, 5) + LogPdf.HalfNormal(p[spread], 2) + readings.Sum(y => noise(y, p[centre], p[spread])));

if (Args is [var shared, "--slurm", var shards])
{
    string[] command = ["dotnet", "script", "scripts/own-model.csx", "-c", "release", "--", shared];
    var jobs = Slurm.Submit(command, int.Parse(shards), shared).OrThrow();
    Console.WriteLine($"The result will be in the log of job {jobs.MergeId}.");
    return;
}

var options = new FitOptions { Seed = 1 };
var robust = Sampler.Fit(
    With((y, location, scale) => LogPdf.StudentT(y, 3, location, scale)),
    Args is [var folder, "--shard", var shard] ? options with { Folder = folder, Shard = Shard.Parse(shard).OrThrow() } : options);

string Report(Fit fit)
{
    var normal = Sampler.Fit(With(LogPdf.Normal), options).OrThrow();
    return $"{fit.ToText()}\nLog Bayes factor over normal noise: {ModelChoice.LogBayesFactor(fit.LogEvidence, normal.LogEvidence)}";
}

Console.WriteLine(robust.Match(fit => Report(fit), error => error.Message));
