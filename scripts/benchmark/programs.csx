// The speed of programs and of large densities as ratios within one run, with each result held against its known answer.
// dotnet script scripts/benchmark/programs.csx -c release -- DATA [SECTIONS [SIZE [FOLDER]]]   (from the checkout)
// SECTIONS is some of stan,gradient,large,growth,hard; all but the last by default, since one of its cases may not end.
// The first needs R with rstan.
#load "../study.csx"
#load "../reliability/published-programs.csx"
#load "../reliability/hard-programs.csx"
using System.Globalization;
using Sbs.Models;
using Sbs.Shell;

var study = new Study("benchmark-programs", Args.Skip(2));
bool IsAsked(string section) => Args.Count < 2 ? section != "hard" : Args[1].Split(',').Contains(section);

Fit[] FitSeeds(KnownAnswer known, int seeds) => LargeDensities.Many(seeds, index => known.Fit(new() { Seed = (100 * study.Seed) + index }));

string Right(KnownAnswer known, Fit[] fits) => $"{fits.Count(fit => fit.Reliable && known.Misses(fit).Length == 0)} of {fits.Length}";

double Stan(string name)
{
    string[] arguments = ["scripts/benchmark/programs.R", name, Args[0], $"{study.Scaled(5000, 100)}"];
    using var r = Process.Start(new ProcessStartInfo("Rscript", arguments) { RedirectStandardOutput = true });
    string line = r.StandardOutput.ReadToEnd().Split('\n').Single(one => one.StartsWith("rate\t"));
    return double.Parse(line.Split('\t')[1], CultureInfo.InvariantCulture);
}

// The first seconds go to compilation, and are thrown away.
void WarmUp(KnownAnswer known, double seconds)
{
    for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds * Math.Min(1, study.Size);)
    {
        known.Fit(new());
    }
}

(string[] Row, double Ratio, double BySpread) BesideStan(string name, int index)
{
    var known = PublishedPrograms.Named(name, Args[0]);
    double stan = Stan(name);
    WarmUp(known, index == 0 ? 3 : 1);

    // Effective draws: the posterior variance over the mean squared error against the reference, so bias counts.
    var fits = FitSeeds(known, study.Scaled(20, 2));
    double Effective(Func<string, double, double> truth) => 1 / known.Values.Average(value =>
        fits.Average(fit => Math.Pow((fit[value.Name].Mean - truth(value.Name, value.Mean)) / value.Sd, 2)));
    double effective = Effective((_, mean) => mean), seconds = fits.Average(fit => fit.Elapsed.TotalSeconds);

    // So does the reference's own error. The spread between seeds leaves out both.
    double bySpread = Effective((value, _) => fits.Average(fit => fit[value].Mean)) * (fits.Length - 1) / fits.Length / seconds / stan;
    double ratio = effective / seconds / stan;
    return ([name, Right(known, fits), $"{effective:N0}", $"{seconds:F3}", $"{stan:N0}", $"{ratio:F1}", $"{bySpread:F1}"], ratio, bySpread);
}

string[] GradientCost(string name)
{
    var known = PublishedPrograms.Named(name, Args[0]);
    var draw = known.Fit(new() { Seed = 1, Replicates = 1 }).Posterior.Resample(1, new(1))[0];
    double Microseconds(double[] gradient)
    {
        var clock = Stopwatch.StartNew();
        Array.ForEach(new int[500], _ => known.Program.LogDensity(draw, gradient));
        return clock.Elapsed.TotalMicroseconds / 500;
    }

    var rounds = LargeDensities.Many(study.Scaled(100, 1), _ => (Microseconds([]), Microseconds(new double[draw.Values.Length])));
    var (density, both) = (rounds.Min(round => round.Item1), rounds.Min(round => round.Item2));
    return [name, $"{density:F2}", $"{both:F2}", $"{both / density:F1}"];
}

(string[] Row, double Seconds) Timed(string name, KnownAnswer known, int seeds)
{
    long before = LargeDensities.Evaluations;
    var fits = FitSeeds(known, study.Scaled(seeds, 1));
    double seconds = fits.Average(fit => fit.Elapsed.TotalSeconds), calls = (LargeDensities.Evaluations - before) / (double)fits.Length;
    int misled = fits.Count(fit => fit.Reliable && known.Misses(fit).Length > 0);
    return ([name, Right(known, fits), $"{misled}", $"{seconds:F2}", calls > 0 ? $"{calls:N0}" : "", $"{fits[0].LogEvidence.Se:F3}"],
        seconds);
}

string Form(bool isCentred) => isCentred ? "centred" : "not centred";
string[] timedHeader = ["case", "right and reliable", "wrong and reliable", "seconds", "evaluations", "error of the log evidence"];
bool[] forms = [true, false];

if (IsAsked("stan"))
{
    var cases = PublishedPrograms.Names.Select(BesideStan).ToArray();
    string Mean(IEnumerable<double> ratios) => $"{Math.Exp(ratios.Average(Math.Log)):F1}";
    string[] means = ["geometric mean", "", "", "", "", Mean(cases.Select(one => one.Ratio)), Mean(cases.Select(one => one.BySpread))];
    study.Table(
        "Effective draws a second (targets: Stan's on each, and 10 times in the geometric mean)",
        ["case", "right and reliable", "effective draws", "seconds", "Stan, a second", "ratio", "ratio by the spread between seeds"],
        [.. cases.Select(one => one.Row), means]);
}

if (IsAsked("gradient"))
{
    study.Table(
        "Microseconds (target: a ratio of at most 4)", ["case", "density", "with its gradient", "ratio"],
        PublishedPrograms.Names.Select(GradientCost));
}

if (IsAsked("large"))
{
    var (numbers, counties) = PublishedPrograms.Columns("radon", Args[0]);
    var designs = new[] { 200, 1000 }.Select(groups => (Name: $"{groups:N0} groups", Data: LargeDensities.Simulate(groups)))
        .Prepend((Name: "radon", Data: (numbers("log_radon"), numbers("floor"), counties("county"))));
    var grouped = designs.SelectMany(design =>
        forms.Select(form => Timed($"{design.Name}, {Form(form)}", LargeDensities.Groups(design.Data, form), 2).Row));
    study.Table(
        "Densities with a gradient written by hand (targets: under a minute, and a million evaluations for radon)",
        timedHeader,
        [.. grouped, Timed("500 coefficients, 1,000 rows", LargeDensities.Conjugate(500, 1000), 1).Row]);
}

if (IsAsked("growth"))
{
    string[] Growth(bool isCentred)
    {
        KnownAnswer Of(int groups) => LargeDensities.Groups(LargeDensities.Simulate(study.Scaled(groups, 100)), isCentred);
        WarmUp(Of(100), study.Size < 1 ? 0 : 1);
        var (few, many) = (Timed("", Of(100), 4), Timed("", Of(1000), 2));
        return [Form(isCentred), many.Row[1], $"{few.Seconds:F2}", $"{many.Seconds:F2}", $"{many.Seconds / few.Seconds:F1}"];
    }

    study.Table(
        "Ten times the groups (target: at most 30 times the time)",
        ["form", "right and reliable", "seconds for 100", "for 1,000", "ratio"],
        forms.Take(study.Size < 1 ? 1 : 2).Select(Growth));
}

if (IsAsked("hard"))
{
    study.Table("Hard large models", timedHeader, HardPrograms.All.Select(one => Timed(one.Name, one.Make(), 2).Row));
}
