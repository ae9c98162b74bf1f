// The cases of networks.json by default settings, the blog network over several seeds, and the calibration of counts.
// DATA is the folder of reference data.
// dotnet script scripts/study-networks.csx -c release -- DATA [cases | NAME,NAME | blog [SEEDS] | counts [NETWORKS]]
#load "sbs.csx"
using System.Text.Json.Nodes;
using LanguageExt;
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

if (Args.Count == 0)
{
    Console.Error.WriteLine("Name the folder of reference data.");
    return 2;
}

NetworkModel ModelOf(string[] arguments)
{
    string Flag(string flag) => Array.IndexOf(arguments, flag) is >= 0 and var index ? arguments[index + 1] : null;
    Option<Table> Side(string flag) => Flag(flag) is { } path ? TableFile.Read(Path.Combine(Args[0], path)).OrThrow() : Option<Table>.None;
    var coding = Flag("--ties") == "counts" ? TieCoding.Counts : TieCoding.Binary;
    var options = new NetworkOptions { Nodes = Side("--nodes"), Pairs = Side("--pairs"), Ties = coding };
    int[] groups = Flag("--groups").Split('-').Select(int.Parse).ToArray();
    return new(NetworkFile.Read(Path.Combine(Args[0], arguments[1]), options).OrThrow())
    {
        Groups = new(groups[0], groups[^1]),
        Covariates = Flag("--covariates")?.Split(',') ?? [],
        PriorSd = int.Parse(Flag("--prior-sd")),
    };
}

// The rule of the data's README.
bool Matches(JsonNode reference, NetworkFit fit)
{
    var (value, se) = fit.LogEvidence;
    bool ofEvidence = reference["logEvidenceAtLeast"] is { } least
        ? value >= (double)least
        : Math.Abs(value - (double)reference["logEvidence"]) <= 0.02 + (3.5 * double.Hypot(se, (double)reference["se"]));
    return ofEvidence && se <= 0.15 && (reference["parameters"]?.AsObject() ?? []).All(term =>
        Math.Abs(fit[term.Key].Mean - (double)term.Value["mean"]) <= 0.2 * (double)term.Value["sd"]
        && Math.Abs((fit[term.Key].Sd / (double)term.Value["sd"]) - 1) <= 0.15);
}

string asked = Args.ElementAtOrDefault(1) ?? "cases";
if (asked == "blog")
{
    var blog = ModelOf(("network networks/blog/edges.csv --nodes networks/blog/nodes.csv --covariates same:party,sum:analyst "
        + "--prior-sd 2 --groups 1-12").Split(' '));
    foreach (int seed in Enumerable.Range(1, int.Parse(Args.ElementAtOrDefault(2) ?? "3")))
    {
        var fit = Sampler.Fit(blog, new FitOptions { Seed = seed }).OrThrow();
        Console.WriteLine($"Seed {seed}, {fit.Elapsed.TotalSeconds:F0} s: g, log evidence, reliable, log Bayes factor from empty groups");
        foreach (var model in fit.Models)
        {
            string second = fit.LogBayesFactorFromEmptyGroups(model.Groups).Match(ratio => $"{ratio}", "");
            Console.WriteLine($"  {model.Groups,2}  {model.LogEvidence}  {model.Diagnostics.Reliable}  {second}");
        }
    }

    return 0;
}

if (asked == "counts")
{
    foreach (bool directed in new[] { false, true })
    {
        var (simulator, name) = (new NetworkSimulator { Counts = true, Directed = directed }, directed ? "directed" : "undirected");
        var options = new FitOptions { Seed = 1, Replicates = 4, Particles = 60 };
        int networks = int.Parse(Args.ElementAtOrDefault(2) ?? "300");
        foreach (var result in Sampler.Calibrate(name, simulator.Trial, networks, options).OrThrow().Results)
        {
            Console.WriteLine($"{name,-10} {result.Name,-24} p = {result.PValue:G2}, coverage {result.Coverage().Value:P1}");
        }
    }

    return 0;
}

JsonArray Cases(string file) => JsonNode.Parse(File.ReadAllText(Path.Combine(Args[0], file))).AsArray();
var chosen = asked == "cases"
    ? Cases("networks.json")
    : Cases("networks.json").Concat(Cases("references.json")).Where(one => asked.Split(',').Contains((string)one["name"]));
int missed = 0;
foreach (var reference in chosen)
{
    var fit =
        Sampler.Fit(ModelOf(reference["arguments"].AsArray().Select(one => (string)one).ToArray()), new FitOptions { Seed = 1 }).OrThrow();
    missed += Matches(reference, fit) && fit.Reliable ? 0 : 1;
    Console.WriteLine($"{reference["name"],-22} {fit.LogEvidence} against {reference["logEvidence"] ?? reference["logEvidenceAtLeast"]}: "
        + $"{(Matches(reference, fit) ? "matched" : "MISSED")}, {(fit.Reliable ? "reliable" : "NOT RELIABLE")}, "
        + $"{fit.Elapsed.TotalSeconds:F1} s");
}

return missed > 0 ? 1 : 0;
