using static Sbs.Shell.Numerals;

namespace Sbs.Shell;

/// <summary>The sections and tables of a fit.</summary>
internal static class FitOutline
{
    private const int MembersWidth = 72;
    private const int IdWidth = 24;
    private const string PathCaveat = "a rough check, biased when generations are few";

    public static Outline Of(Fit fit) => new(fit.Title, Findings.Doubt(fit), Findings.Of(fit), [.. Sections(fit)], fit.Seed, fit.Elapsed);

    /// <summary>The most probable group of each row or node, from 0.</summary>
    public static int[] LikeliestGroups(GroupedFit fit) => fit.Best.Groups == 1
        ? new int[fit.Ids.Count]
        : [.. fit.Memberships().Select(MembershipFiles.Likeliest)];

    private static IEnumerable<Section> Sections(Fit fit)
    {
        if (fit.Models.Count > 1)
        {
            yield return new(Topic.Evidence, $"Number of {(fit is LatentClassFit ? "classes" : "groups")}", Evidence(fit));
        }

        string best = Findings.GroupCount(fit, fit.Best.Groups);
        if (fit is NetworkFit network)
        {
            if (fit is { Models.Count: > 1, Averaged.Count: > 0 })
            {
                var note = new Prose("The variance is the sum of its parts within and between the values of g.");
                yield return new(Topic.Averaged, "Coefficients, averaged over g", Averaged(fit), note);
            }

            string heading = $"Parameters with {best} (effects are log odds of a tie)";
            yield return new(Topic.Parameters, heading, Parameters(Comparison.OfBest(fit)));
            yield return new(Topic.Groups, "Nodes by most probable group", Members(network));
        }
        else if (fit is LatentClassFit classes)
        {
            if (fit.Best.Groups > 1)
            {
                yield return new(Topic.Groups, $"Shares of the {best}", Parameters(Comparison.Shares(classes)));
            }

            yield return new(Topic.Profiles, "Probability of each answer, with its 95% interval", Profiles(classes));
        }
        else
        {
            string heading = fit is LogisticFit ? "Coefficients (log odds)" : "Parameters";
            yield return new(Topic.Parameters, heading, Parameters(Comparison.OfBest(fit)));
        }

        (string, string)[] setting = [("Start", fit.Start), ("Priors", string.Join(' ', fit.Priors))];
        yield return fit.Models is [var only]
            ? new(Topic.Sampler, "Evidence and sampler", new Facts([.. Run(only), .. setting]))
            : new(Topic.Sampler, "Sampler", Runs(fit), new Facts([("Path sampling", PathCaveat), .. setting]));
    }

    private static Tabular Evidence(Fit fit) => new Tabular(
        ["g", "log evidence", "p(g | Y)", "variational bound", "variational p(g | Y)", ""],
        [.. fit.Models.Select(model => new[]
        {
            Count(model.Groups),
            WithError(model.LogEvidence),
            Probability(model.LogProbability.Value),
            Fixed(model.ApproximateLogEvidence, 3),
            model.ApproximateLogProbability.Case is double log ? Probability(log) : "",
            model.Diagnostics.Reliable ? "" : "not reliable",
        })])
    {
        WordColumns = [5],
    }.WithoutEmptyColumns();

    /// <summary>With the same decimals in every row, unlike an estimate's own text.</summary>
    private static string WithError(Estimate estimate) => $"{Fixed(estimate.Value, 3)} ± {Fixed(estimate.Se, 3)}";

    private static Tabular Averaged(Fit fit) => new(
        ["", "", "mean", "sd", "2.5%", "97.5%", "within", "between", "mean/sd"],
        [.. fit.Averaged.SelectMany(AveragedRows)])
    {
        WordColumns = [1],
    };

    private static IEnumerable<string[]> AveragedRows(AveragedParameter parameter)
    {
        yield return
        [
            parameter.Name,
            "exact",
            .. Law(parameter),
            Brief(parameter.WithinVariance),
            Brief(parameter.BetweenVariance),
            Fixed(parameter.Ratio, 2),
        ];
        if (parameter.ApproximateMean.IsSome)
        {
            yield return
            [
                "",
                "variational",
                Beside(parameter.ApproximateMean, parameter.Sd),
                Beside(parameter.ApproximateSd, parameter.Sd),
                "",
                "",
                Brief(parameter.ApproximateWithinVariance.IfNone(0)),
                Brief(parameter.ApproximateBetweenVariance.IfNone(0)),
                Fixed(parameter.ApproximateRatio, 2),
            ];
        }
    }

    private static string[] Law(Summary law) =>
        [Beside(law.Mean, law.Sd), Beside(law.Sd, law.Sd), Beside(law.Q025, law.Sd), Beside(law.Q975, law.Sd)];

    private static Tabular Parameters(Comparison[] parameters) => new Tabular(
        ["", "mean", "sd", "2.5%", "97.5%", "mcse", "approx. mean", "approx. sd"],
        Array.ConvertAll<Comparison, string[]>(parameters, parameter =>
        [
            parameter.Label, .. Law(parameter.Exact), Brief(parameter.Exact.Mcse),
            Beside(parameter.ApproximateMean, parameter.Exact.Sd), Beside(parameter.ApproximateSd, parameter.Exact.Sd),
        ])).WithoutEmptyColumns();

    private static Tabular Profiles(LatentClassFit fit)
    {
        static string Cell(ParameterSummary law) => $"{Fixed(law.Mean, 2)} ({Fixed(law.Q025, 2)}-{Fixed(law.Q975, 2)})";
        return new(
            ["", .. Enumerable.Range(1, fit.Best.Groups).Select(group => $"class {group}")],
            [.. Comparison.Profiles(fit).Select(profile => (string[])[profile.Answer, .. profile.Classes.Select(Cell)])]);
    }

    private static Tabular Members(NetworkFit fit)
    {
        int[] groups = LikeliestGroups(fit);
        string[] Row(int group)
        {
            string[] ids = [.. fit.Ids.Where((_, node) => groups[node] == group).Select(id => TerminalText.Shorten(id, IdWidth))];
            string[] shown = [.. TerminalText.Fitting(ids, MembersWidth, id => id.Length + ", ".Length)];
            return [Count(group + 1), Count(ids.Length), string.Join(", ", shown) + (shown.Length < ids.Length ? ", …" : "")];
        }

        return new(["group", "nodes", "members"], Spans.Tabulate(fit.Best.Groups, Row)) { WordColumns = [2] };
    }

    private static IEnumerable<(string, string)> Run(ModelFit model) => new (string Name, string Value)[]
    {
        ("Log evidence", WithError(model.LogEvidence)),
        ("By path sampling", model.Diagnostics.PathLogEvidence.Case is double path ? $"{Fixed(path, 3)} ({PathCaveat})" : ""),
        ("By the approximation", Fixed(model.ApproximateLogEvidence, 3)),
        ("Work", Work(model.Diagnostics)),
        ("Pareto k", Fixed(model.Diagnostics.ParetoK, 2)),
    }.Where(fact => fact.Value.Length > 0);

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
