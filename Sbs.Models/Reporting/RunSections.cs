using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>The sections on the evidence and on how the sampler fared, which every fit has.</summary>
internal static class RunSections
{
    private const string PathCaveat = "a rough check, biased when generations are few";
    private const string HarmlessTail = "high, but the other checks found no harm from it";

    public static Section Choice(Fit fit, GroupNoun noun) =>
        new($"Number of {noun.Plural}", Evidence(fit)) { Figures = () => [RunFigures.Evidence(fit)] };

    public static Section Sampler(Fit fit, bool hasGroups)
    {
        (string, string)[] setting = [("Start", fit.Start), ("Priors", string.Join(' ', fit.Priors))];
        Section section = fit.Models is [var only]
            ? new("Evidence and sampler", new Facts([.. Run(only), .. setting]))
            : new("Sampler", Runs(fit), new Facts([("Path sampling", PathCaveat), .. setting]));
        return section with { Figures = () => [RunFigures.Paths(fit, hasGroups)] };
    }

    private static Tabular Evidence(Fit fit) => new Tabular(
        ["g", "log evidence", "p(g | Y)", "variational bound", "variational p(g | Y)", ""],
        [.. fit.Models.Select(model => new[]
        {
            Count(model.Groups),
            WithError(model.LogEvidence),
            Probability(model.LogProbability.Value),
            RunFigures.HasBounds(fit) ? Fixed(model.ApproximateLogEvidence, 3) : "",
            model.ApproximateLogProbability.Case is double log ? Probability(log) : "",
            model.Diagnostics.Reliable ? "" : "not reliable",
        })])
    {
        WordColumns = [5],
    }.WithoutEmptyColumns();

    /// <summary>With the same decimals in every row, unlike an estimate's own text.</summary>
    public static string WithError(Estimate estimate) => $"{Fixed(estimate.Value, 3)} ± {Fixed(estimate.Se, 3)}";

    private static IEnumerable<(string, string)> Run(ModelFit model) => new (string Name, string Value)[]
    {
        ("Log evidence", WithError(model.LogEvidence)),
        ("By path sampling", model.Diagnostics.PathLogEvidence.Case is double path ? $"{Fixed(path, 3)} ({PathCaveat})" : ""),
        ("By the approximation", Fixed(model.ApproximateLogEvidence, 3)),
        ("Work", Work(model.Diagnostics)),
        ("Pareto k", Fixed(model.Diagnostics.ParetoK, 2) + (IsHarmlesslyHigh(model.Diagnostics) ? $" ({HarmlessTail})" : "")),
    }.Where(fact => fact.Value.Length > 0);

    private static bool IsHarmlesslyHigh(Diagnostics run) => run.Reliable && run.ParetoK.Exists(k => k > ParetoTail.LargestTrusted);

    private static string Work(Diagnostics run) =>
        $"{Wording.Count(run.Replicates, "replicate")} of {Wording.Count(run.Particles, "particle")}, "
        + Wording.Count(run.Path.Count, "generation");

    private static Tabular Runs(Fit fit) => new Tabular(
        ["g", "log evidence by path sampling", "replicates", "particles", "generations", "Pareto k"],
        [.. fit.Models.Select(model => new[]
        {
            Count(model.Groups),
            Fixed(model.Diagnostics.PathLogEvidence, 3),
            Count(model.Diagnostics.Replicates),
            Count(model.Diagnostics.Particles),
            Count(model.Diagnostics.Path.Count),
            Fixed(model.Diagnostics.ParetoK, 2),
        })]).WithoutEmptyColumns();
}
