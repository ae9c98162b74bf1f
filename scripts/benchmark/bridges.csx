// What bridges from a posterior cost beside refits, and whether they agree with them. Times are processor seconds on one thread.
// dotnet script scripts/benchmark/bridges.csx -c release -- DATA [CASES [SIZE [FOLDER]]]   (CASES is all, or some names between commas)
#load "../study.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var study = new Study("bridges", Args.Skip(2));
var usual = new FitOptions { Seed = study.Seed, Threads = 1 };
bool IsAsked(string name) => Args.Count < 2 || Args[1] == "all" || Args[1].Split(',').Contains(name);
Table Read(string path) => TableFile.Read(Path.Combine(Args[0], path)).OrThrow();

// The median over seeds, for as many as fit in about a second. The first half is left out, since it still compiles code.
(Fit Fit, double Seconds) Timed(Func<FitOptions, Fit> fit, FitOptions options)
{
    (Fit Fit, double Seconds) Once(int shift)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = fit(options with { Seed = options.Seed.Map(seed => seed + shift) });
        return (result, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
    }

    var first = Once(0);
    int repeats = study.Scaled(Math.Min(40, (int)Math.Round(1 / first.Seconds)), 0);
    var later = Enumerable.Range(1, repeats).Select(Once).ToArray()[(repeats / 2)..];
    double[] times = later.DefaultIfEmpty(first).Select(one => one.Seconds).Order().ToArray();
    return (first.Fit, times[times.Length / 2]);
}

Func<FitOptions, Fit> Fitting<T>(Model<T> model) where T : Fit => options => Sampler.Fit(model, options).OrThrow();

RegressionModel Regression(string name, string formula, RegressionFamily family, double sd = 2.5, double scale = 1) =>
    new(Read($"regression/{name}.csv"), formula) { Family = family, PriorSd = sd, PriorScale = scale };

Case Of(string name, RegressionModel model) => new(name, Fitting(model), variant =>
    Fitting(variant.Prior == "prior-sd" ? model with { PriorSd = variant.Value } : model with { PriorScale = variant.Value }));

Case Classes(string name, int groups)
{
    var model = new LatentClassModel(Read($"lca/{name}.csv")) { Groups = groups };
    return new(name, Fitting(model), variant =>
        Fitting(variant.Prior == "prior-items" ? model with { PriorItems = variant.Value } : model with { PriorWeights = variant.Value }));
}

Case Blocks(string name, int groups)
{
    var network = Network.FromEdges(Read($"networks/{name}/edges.csv"), new() { Nodes = Read($"networks/{name}/nodes.csv") }).OrThrow();
    var model = new NetworkModel(network) { Groups = groups, PriorSd = 3 };
    return new(name, Fitting(model), HasRows: false, Under: variant =>
        Fitting(variant.Prior == "prior-sd" ? model with { PriorSd = variant.Value } : model with { PriorWeights = variant.Value }));
}

var pima = new LogisticModel(Read("logistic/pima.csv"), "diabetes") { PriorSd = 10 };
Case[] cases =
[
    new("pima", Fitting(pima), variant => Fitting(pima with { PriorSd = variant.Value })),
    Of("roaches", Regression("roaches", "y ~ roach1 + treatment + senior + offset(log(exposure))", RegressionFamily.Poisson)),
    Of("quine", Regression("quine", "days ~ eth + sex + age + lrn", RegressionFamily.NegativeBinomial)),
    Of("cbpp", Regression("cbpp", "cases | trials(size) ~ period + (1 | herd)", RegressionFamily.Binomial)),
    Of("dyestuff2", Regression("dyestuff2", "yield ~ 1 + (1 | batch)", RegressionFamily.Gaussian, 10, 5)),
    Of("sleepstudy", Regression("sleepstudy", "reaction ~ days + (days | subject)", RegressionFamily.Gaussian, 300, 50)),
    Classes("carcinoma", 3),
    Classes("house-votes", 3),
    Blocks("karate", 2),
];
cases = cases.Where(one => IsAsked(one.Name)).ToArray();

string[] Sensitivity(Case one)
{
    // A short case would otherwise time its own compiling, which its first fit is too slow to show.
    one.Fit(usual);
    for (int round = 0; round < study.Scaled(16, 1) && one.Fit(usual).Elapsed.TotalSeconds < 0.15; round++)
    {
        one.Fit(usual with { Sensitivity = true, Loo = one.HasRows });
    }

    var (fit, seconds) = Timed(one.Fit, usual with { Sensitivity = true });
    double alone = Timed(one.Fit, usual).Seconds, whole = alone, matched = alone, worst = 0;
    foreach (var variant in fit.Sensitivity.Where(variant => variant.Multiplier != 1))
    {
        var other = usual with { Seed = study.Seed + 100 };
        var (refit, time) = Timed(one.Under(variant), other);
        var gap = ModelChoice.LogBayesFactor(variant.LogEvidence, refit.LogEvidence);

        // The same error needs this many replicates, and an error bar needs two.
        double share = Math.Pow(refit.LogEvidence.Se / variant.LogEvidence.Se, 2);
        int replicates = Math.Max(2, (int)Math.Round(refit.Best.Diagnostics.Replicates * share));
        whole += time;
        matched += Timed(one.Under(variant), other with { Replicates = replicates }).Seconds;
        worst = Math.Max(worst, variant.Reliable && refit.Reliable ? Math.Abs(gap.Value / gap.Se) : 0);
    }

    return
    [
        one.Name, $"{fit.Sensitivity.Count(variant => variant.Reliable)} of {fit.Sensitivity.Count}", $"{seconds:F3}",
        $"{fit.Sensitivity.Max(variant => variant.LogEvidence.Se):F3}", $"{seconds / whole:F2}", $"{seconds / matched:F2}", $"{worst:F1}",
    ];
}

string[] Loo(Case one)
{
    var (fit, seconds) = Timed(one.Fit, usual with { Loo = true });
    var loo = (LeaveOneOut)fit.Loo;
    double each = seconds / loo.Rows.Count / Timed(one.Fit, usual).Seconds;
    var elpd = new Estimate(loo.Elpd.Value, loo.Elpd.Mcse);
    return [one.Name, $"{elpd}", $"{loo.Bridged} of {loo.Rows.Count}", $"{seconds:F3}", $"{each:F3}"];
}

study.Table(
    "The fit and its sensitivity, as a share of a fit at each scale (the target is 0.5)",
    ["case", "reliable", "seconds", "largest error", "of usual fits", "of fits at the same error", "largest gap, in errors"],
    cases.Select(Sensitivity));
study.Table(
    "The fit and leave-one-out, in fits for each row (the target is 0.1)",
    ["case", "elpd", "bridged", "seconds", "fits for each row"],
    cases.Where(one => one.HasRows).Select(Loo));

/// <summary>A model, and the same under another prior.</summary>
sealed record Case(string Name, Func<FitOptions, Fit> Fit, Func<PriorVariant, Func<FitOptions, Fit>> Under, bool HasRows = true);
