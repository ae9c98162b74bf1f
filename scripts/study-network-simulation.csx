// The paper's section 3.3: calibration, model choice and averaging on simulated networks.
// dotnet script scripts/study-network-simulation.csx -c release -- [SIZE [FOLDER [SEED]]]
#load "study.csx"
using Sbs.Core;
using Sbs.Models;
using Sbs.Shell;

var study = new Study("network-simulation", Args);
int most = study.Size < 0.1 ? 2 : 5;

// Averaging is exact only if the true g comes from its prior, so a fifth design, with Groups = 0, draws it from there.
(string Name, int Nodes, int Groups)[] designs =
[
    ("n = 20, g = 1", 20, 1),
    ("n = 20, g = 2", 20, 2),
    ("n = 50, g = 1", 50, 1),
    ("n = 50, g = 2", 50, 2),
    ("n = 20, g from its prior", 20, 0),
];
string[] methods = ["VB", "SBS"];

// What one method says of one network. The ranks are of the three coefficients, given the true g and then averaged over g.
record Answer(int Groups, double[] Probabilities, double[] Means, double[] Sds, Rank[] Known, Rank[] Averaged);

Answer[] Analyse(int nodes, int groups, Key key)
{
    var simulator = new NetworkSimulator { Nodes = nodes, Groups = groups > 0 ? groups : 1 + key.Split("groups").Open().Index(most) };
    var simulation = simulator.Draw(key.Split("data")).OrThrow();
    var model = new NetworkModel(simulation.Data) { Groups = new(1, most), Covariates = simulator.Terms, PriorSd = 1 };
    var fit = model.Fit(new Settings { Particles = 60, Replicates = 4 }, key).OrThrow();
    return methods.Select(method =>
    {
        bool exact = method == "SBS";
        double[] probabilities = fit.Models
            .Select(one => Math.Exp(exact ? one.LogProbability.Value : one.ApproximateLogProbability.IfNone(0)))
            .ToArray();
        double Mean(ModelFit one, string term) => exact ? one[term].Mean : one[term].ApproximateMean.IfNone(0);
        double Sd(ModelFit one, string term) => exact ? one[term].Sd : one[term].ApproximateSd.IfNone(0);
        Rank In(ModelFit one, string term) => exact
            ? one.Posterior.Rank(method, point => point[term], simulation.Truth[term])
            : new Rank(method, MathNet.Numerics.Distributions.Normal.CDF(Mean(one, term), Sd(one, term), simulation.Truth[term]));
        double Average(Func<ModelFit, double> value) => fit.Models.Select((one, index) => probabilities[index] * value(one)).Sum();
        Rank AveragedRank(string term) => new(method, Average(one => In(one, term).Below), Average(one => In(one, term).Tied));
        var known = fit.For(simulator.Groups);
        return new Answer(
            simulator.Groups,
            probabilities,
            simulator.Terms.Select(term => Mean(known, term)).ToArray(),
            simulator.Terms.Select(term => Sd(known, term)).ToArray(),
            simulator.Terms.Select(term => In(known, term)).ToArray(),
            simulator.Terms.Select(AveragedRank).ToArray());
    }).ToArray();
}

int datasets = study.Scaled(100, 2);
var answers = new Answer[designs.Length * datasets][];
Sampler.Parallel().ForEach(answers.Length, index =>
{
    var design = designs[index / datasets];
    answers[index] = Analyse(design.Nodes, design.Groups, new Key(study.Seed).Split(index));
});

IEnumerable<Answer> Of(int method, params int[] chosen) =>
    chosen.SelectMany(design => answers.Skip(design * datasets).Take(datasets)).Select(pair => pair[method]);
IEnumerable<Answer> OfFirstFour(int method) => Of(method, 0, 1, 2, 3);
CalibrationResult Test(IEnumerable<Answer> some, Func<Answer, Rank[]> ranks) =>
    Calibration.Test(some.SelectMany(ranks), new Key(study.Seed)).OrThrow()[0];
void ByDesign(string title, Func<IEnumerable<Answer>, string> cell) => study.Table(
    title,
    ["method", .. designs.Select(design => design.Name), "the first four together"],
    methods.Select((method, index) =>
        (string[])[method, .. designs.Select((_, design) => cell(Of(index, design))), cell(OfFirstFour(index))]));
string Percent(Estimate share) => $"{100 * share.Value:F1} ± {100 * share.Se:F1}";

(string, Func<Answer, Rank[]>)[] kinds = [("given the true g", answer => answer.Known), ("averaged over g", answer => answer.Averaged)];
foreach (var (name, ranks) in kinds)
{
    ByDesign($"Kolmogorov-Smirnov p-values, {name}", some => $"{Test(some, ranks).PValue:G2}");
    ByDesign($"Coverage of 95% intervals, {name}", some => Percent(Test(some, ranks).Coverage()));
    var results = methods.Select((_, index) => Test(OfFirstFour(index), ranks));
    study.Ranks($"ranks-{name.Split(' ')[0]}", $"Ranks of the true coefficients, {name}", results);
}

bool PicksTheTruth(Answer answer) => answer.Probabilities[answer.Groups - 1] == answer.Probabilities.Max();
ByDesign("How often the true g is the likeliest (%)", some => $"{some.Average(answer => PicksTheTruth(answer) ? 100 : 0):F0}");
ByDesign("Mean probability of the true g", some => $"{some.Average(answer => answer.Probabilities[answer.Groups - 1]):F3}");

(string, Func<int, IEnumerable<double>>)[] Both(Func<int, int, IEnumerable<double>> values) =>
    methods.Select((method, index) => (method, (Func<int, IEnumerable<double>>)(category => values(index, category)))).ToArray();
string[] four = designs.Take(4).Select(design => design.Name).ToArray();
study.Boxes("means", "Posterior means of the coefficients", four,
    Both((method, design) => Of(method, design).SelectMany(answer => answer.Means)));
study.Boxes("sds", "Posterior sds of the coefficients", four,
    Both((method, design) => Of(method, design).SelectMany(answer => answer.Sds)));
string[] groupLabels = Enumerable.Range(1, most).Select(groups => $"g = {groups}").ToArray();
for (int design = 0; design < 4; design++)
{
    study.Boxes($"probabilities-{design + 1}", $"p(g | Y) for {four[design]}", groupLabels,
        Both((method, position) => Of(method, design).Select(answer => answer.Probabilities[position])));
}
