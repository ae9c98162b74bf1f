// The tutorial docs/tutorials/network.md. From the checkout: dotnet script scripts/tutorials/network.csx -c release
#load "../sbs.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var members = TableFile.Read("Sbs.Shell/Demo/karate-nodes.csv").OrThrow();
var club = NetworkFile.Read("Sbs.Shell/Demo/karate-edges.csv", new NetworkOptions { Nodes = members }).OrThrow();
NetworkFit Fit(params string[] terms) =>
    Sampler.Fit(new NetworkModel(club) { Groups = new(1, 4), Covariates = terms }, new FitOptions { Seed = 1 }).OrThrow();

var (none, factions, both) = (Fit(), Fit("same:club"), Fit("same:club", "sum:leader"));
Console.WriteLine($"{both.Observations.IfNone(0)} pairs, reliable: {none.Reliable && factions.Reliable && both.Reliable}");

foreach (var (name, fit) in new[] { ("none", none), ("factions", factions), ("factions and leaders", both) })
    Console.WriteLine($"{name}: log evidence {fit.LogEvidence.Value:F1}, p(one group) {fit.For(1).Probability.Value:G1}");

foreach (var term in both.Averaged)
    Console.WriteLine($"{term.Name}: log odds ratio {term.Mean:F2}, sd {term.Sd:F2}");
both.Save("results/network", overwrite: true).OrThrow();
