// Every speed target as a ratio within one run. The peers need R with rstanarm, bridgesampling, MCMCpack and rjags.
// dotnet script scripts/benchmark.csx -c release -- DATA [SIZE [FOLDER]]   (from the checkout: Sbs beside its peers)
// dotnet script scripts/benchmark.csx -c release -- own [SIZE [FOLDER]]    (or some of likelihood,threads,paper,growth,classes,networks)
#load "study.csx"
#load "reference-cases.csx"
#load "surveys.csx"
#load "benchmark/own.csx"
using System.Globalization;
using MathNet.Numerics.Statistics;
using Sbs.Core;
using Sbs.Shell;

var study = new Study("benchmark", Args.Skip(1));
bool IsAsked(string name) => Args.Count == 0 || Args[0] == "own" || Args[0].Split(',').Contains(name);
var chosen = new OwnBenchmarks(study).Sections.Where(section => IsAsked(section.Name)).ToList();
if (chosen.Count > 0)
{
    chosen.ForEach(section => study.Table(section.Name, ["measure", "first", "second", "ratio", "target"], section.Rows()));
    return;
}

Dictionary<string, double> Peer(string[] arguments)
{
    using var r = Process.Start(new ProcessStartInfo("Rscript", ["scripts/benchmark/peers.R", .. arguments])
    {
        RedirectStandardOutput = true,
    });
    return r.StandardOutput.ReadToEnd().Split('\n').Select(line => line.Split('\t')).Where(cells => cells.Length == 2)
        .ToDictionary(cells => cells[0], cells => double.Parse(cells[1], CultureInfo.InvariantCulture));
}

string[][] PeerCalls(ReferenceCase reference)
{
    string data = reference.Arguments[1], intercept = $"{!reference.Arguments.Contains("--no-intercept")}";
    string[] regression = [data, reference.Flag("--response"), reference.Flag("--prior-sd"), intercept];
    return reference.Arguments[0] switch
    {
        "logistic" => [["stan", .. regression], ["mcmcpack", .. regression]],
        "lca" => [["jags-lca", data]],
        _ => [["jags-network", data, reference.Flag("--nodes")]],
    };
}

// The squared error of a mean is itself noisy: with 60 seeds, a rate is known to about a fifth.
int seeds = study.Scaled(60, 2);
List<string[]> rates = [], evidences = [];
foreach (string name in new[] { "simulated", "pima", "sonar", "alzheimer-3", "karate-3" })
{
    var reference = new ReferenceCase(Args[0], name);
    var peers = PeerCalls(reference).Select(call => (Name: call[0], Figures: Peer(call))).ToArray();

    // The first seconds go to compilation, and are thrown away.
    var fit = reference.Prepare();
    for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 4;)
    {
        fit(new FitOptions());
    }

    // Effective draws: the posterior variance over the mean squared error against the reference, so bias counts.
    var fits = reference.FitSeeds(seeds);
    double RelativeError(double truth, int index) =>
        fits.Select(one => one.Parameters[index]).Average(parameter => Math.Pow((parameter.Mean - truth) / parameter.Sd, 2));
    double effective = 1 / reference.Means.Select((mean, index) => RelativeError(mean.Mean, index)).Average();
    double seconds = fits.Average(one => one.Seconds), rate = effective / seconds, best = peers.Max(peer => peer.Figures["rate"]);
    string peerRates = string.Join("; ", peers.Select(peer => $"{peer.Name} {peer.Figures["rate"]:N1}"));

    // So does the reference's own error. The spread between seeds leaves out both.
    double Spread(int index) => RelativeError(fits.Average(one => one.Parameters[index].Mean), index) * seeds / (seeds - 1);
    double bySpread = 1 / Enumerable.Range(0, reference.Means.Length).Average(Spread) / seconds;
    rates.Add([name, $"{effective:N0}", $"{seconds:F3}", $"{rate:N0}", peerRates, $"{rate / best:N1}", $"{bySpread / best:N1}"]);
    study.Log("rates.tsv", string.Join('\t', rates[^1]));

    if (reference.Arguments[0] == "logistic")
    {
        var precise = Enumerable.Range(1, seeds)
            .Select(seed => fit(new FitOptions { Seed = seed, Precision = 0.02 }))
            .Select(one => (Error: one.LogEvidence.Value - reference.LogEvidence.Value, Seconds: one.Elapsed.TotalSeconds))
            .ToArray();
        double ours = precise.Average(one => one.Seconds), theirs = peers[0].Figures["secondsToEvidence"];
        double error = precise.Select(one => one.Error).RootMeanSquare();
        evidences.Add([name, $"{ours:F4}", $"{error:F4}", $"{theirs:F3}", $"{theirs / ours:F1}"]);
    }
}

// Election has no reference mean, so its error is the spread between seeds, and it gets fewer since each takes seconds.
var election = SurveyCase.All(Args[0]).Single(one => one.Name == "election-4");
var concentrations = Enumerable.Range(1, study.Scaled(20, 2))
    .Select(seed => Sampler.Fit(election.Model, new FitOptions { Seed = seed }).OrThrow())
    .Select(one => (Law: one["sumSquaredWeights"], Seconds: one.Elapsed.TotalSeconds))
    .ToArray();
double draws = concentrations.Average(one => one.Law.Sd * one.Law.Sd) / concentrations.Select(one => one.Law.Mean).Variance();
double taken = concentrations.Average(one => one.Seconds);
double jags = Peer(["jags-survey", election.Path, string.Join(',', election.Model.Items)])["rate"];
string ratio = $"{draws / taken / jags:N1}";
rates.Add([election.Name, $"{draws:N0}", $"{taken:F3}", $"{draws / taken:N0}", $"jags-survey {jags:N1}", ratio, ratio]);

study.Table(
    "Effective draws a second", ["case", "effective draws", "seconds", "Sbs", "peers", "ratio to the best", "by the seeds' spread"], rates);
study.Table(
    "Seconds to a log evidence with error 0.02", ["case", "Sbs", "its true error", "Stan with bridge sampling", "ratio"], evidences);
