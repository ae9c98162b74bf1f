// The tutorial docs/tutorials/program.md. From the checkout: dotnet script scripts/tutorials/program.csx -c release
#load "../sbs.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;
using static Sbs.Models.Expr;

var table = TableFile.Read("Sbs.Shell/Demo/nitrofen.csv").OrThrow();
var brood = table.Find("brood").OrThrow();
var third = table.Subset(Enumerable.Range(0, table.RowCount).Where(row => brood.TextAt(row) == "third"));
var (dose, young) = (third.NumbersIn("concentration").OrThrow(), third.NumbersIn("young").OrThrow());

var curve =
    from top in Prior.From("top", Law.LogNormal(Math.Log(10), 1))
    from middle in Prior.Normal("middle", 150, 100)
    from width in Prior.From("width", Law.LogNormal(Math.Log(50), 0.7))
    let mean = top * Logistic((middle - dose) / width)
    from seen in Observe.From("young", young, Law.Poisson(mean))
    select Report.Value("halving", width * Log(2 + Exp(middle / width)));

var options = new FitOptions { Seed = 1 };
var check = Sampler.Calibrate("dose curve", curve.Trial, 100, options with { Particles = 200, Replicates = 2 }).OrThrow();
foreach (var result in check.Results)
    Console.WriteLine($"{result.Name}: p-value {result.PValue:F2}, coverage {result.Coverage().Value:F2}");

var fit = Sampler.Fit(curve, options).OrThrow();
var halving = fit["halving"];
Console.WriteLine($"reliable: {fit.Reliable}, log evidence {fit.LogEvidence}");
Console.WriteLine($"halved at {halving.Median:F0} ({halving.Q025:F0} to {halving.Q975:F0}), from {fit["top"].Mean:F1} young");
fit.Save("results/program", overwrite: true).OrThrow();
