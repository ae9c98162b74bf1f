// The tutorial docs/tutorials/classes.md. From the checkout: dotnet script scripts/tutorials/classes.csx -c release
#load "../sbs.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var congress = TableFile.Read("scripts/tutorials/congress.csv").OrThrow();
var survey = new LatentClassModel(congress) { Groups = new(1, 6), Outcomes = ["party"] };
var fit = Sampler.Fit(survey, new FitOptions { Seed = 1 }).OrThrow();

Console.WriteLine($"{fit.Observations.IfNone(0)} members, reliable: {fit.Reliable}");
foreach (var model in fit.Models)
    Console.WriteLine($"g = {model.Groups}: {model.LogEvidence}, p {model.Probability.Value:F2}, BIC {fit.Criteria(model.Groups).Bic:F0}");

var parties = fit.Outcomes(5);
for (int k = 1; k <= 5; k++)
{
    var share = fit.For(5)[$"pi[{k}]"];
    var party = parties.Summarise(draw => draw[$"party=republican[{k}]"]);
    Console.WriteLine($"class {k}: share {share.Mean:F2}, Republican {party.Median:F2} ({party.Q025:F2} to {party.Q975:F2})");
}

var memberships = fit.Memberships(5);
Console.WriteLine($"first member: {string.Join(", ", memberships[0].Select(p => $"{p:F2}"))}");
Console.WriteLine($"{memberships.Count(row => row.Max() > 0.9)} members belong to one class with a probability above 0.9");
fit.Save("results/classes", overwrite: true).OrThrow();
