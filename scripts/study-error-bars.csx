// Are the stated errors honest? Default fits of five reference cases, over 100 seeds each.
// dotnet script scripts/study-error-bars.csx -c release -- DATA [SIZE [FOLDER]]
#load "study.csx"
#load "reference-cases.csx"
using MathNet.Numerics.Statistics;
using Sbs.Core;

var study = new Study("error-bars", Args.Skip(1));
string[] names = study.Size < 0.05 ? ["pima"] : ["pima", "sonar", "alzheimer-3", "karate-3", "tree-4"];
foreach (var reference in names.Select(name => new ReferenceCase(Args[0], name)))
{
    var fits = reference.FitSeeds(study.Scaled(100, 3));
    string[] Row(string quantity, Estimate[] estimates, Estimate truth)
    {
        double spread = estimates.Select(one => one.Value).StandardDeviation(), stated = estimates.Select(one => one.Se).RootMeanSquare();
        int covered = estimates.Count(one => Math.Abs(one.Value - truth.Value) <= 2 * double.Hypot(one.Se, truth.Se));
        double bias = estimates.Average(one => one.Value) - truth.Value;
        return [quantity, $"{covered} of {estimates.Length}", $"{stated:G2}", $"{spread:G2}", $"{stated / spread:F2}", $"{bias:G2}"];
    }

    // The reference means come without errors, so each run is held against the mean of all; the last column is the gap to the reference.
    study.Table(
        $"{reference.Name}: {fits.Count(fit => !fit.Reliable)} runs called unreliable",
        ["quantity", "within 2 errors", "stated error", "spread", "stated / spread", "mean less reference"],
        reference.Means.Select((mean, index) =>
        {
            var estimates = fits.Select(fit => new Estimate(fit.Parameters[index].Mean, fit.Parameters[index].Mcse)).ToArray();
            double centre = estimates.Average(one => one.Value);
            return (string[])[.. Row(mean.Name, estimates, new(centre, 0))[..^1], $"{centre - mean.Mean:G2}"];
        }).Prepend(Row("log evidence", fits.Select(fit => fit.LogEvidence).ToArray(), reference.LogEvidence)));
}
