// The tutorial docs/tutorials/mixed-model.md. From the checkout: dotnet script scripts/tutorials/mixed-model.csx -c release
#load "../sbs.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var fleas = TableFile.Read("Sbs.Shell/Demo/nitrofen.csv").OrThrow();
var options = new FitOptions { Seed = 1, Sensitivity = true };
RegressionFit Fit(string formula) =>
    Sampler.Fit(new RegressionModel(fleas, formula) { Family = RegressionFamily.Poisson }, options).OrThrow();

var alike = Fit("young ~ concentration + brood + (1 | animal)");
var growing = Fit("young ~ concentration * brood + (1 | animal)");
Console.WriteLine($"{growing.Observations.IfNone(0)} broods, reliable: {alike.Reliable && growing.Reliable}");

// The factor by which 100 µg/l multiplies the size of a brood.
foreach (string brood in new[] { "first", "second", "third" })
{
    double Slope(Point draw) => draw["concentration"] + (brood == "first" ? 0 : draw[$"concentration:brood={brood}"]);
    var factor = growing.Posterior.Summarise(draw => Math.Exp(100 * Slope(draw)));
    Console.WriteLine($"{brood} brood: {factor.Median:F2} ({factor.Q025:F2} to {factor.Q975:F2})");
}

var comparison = ModelComparison.Of(("alike", alike), ("growing", growing)).OrThrow();
Console.WriteLine($"log Bayes factor of alike against growing: {comparison["alike"].LogBayesFactor}");

foreach (var point in comparison.Sensitivity.Where(point => point.Prior == "prior-sd"))
    Console.WriteLine($"prior sd times {point.Multiplier}: {point.LogBayesFactor}");
growing.Save("results/mixed-model", overwrite: true).OrThrow();
comparison.Save("results/comparison", overwrite: true).OrThrow();
