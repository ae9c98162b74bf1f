using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What is said about a network.</summary>
internal static class NetworkOutline
{
    private const int MembersWidth = 72;
    private const int IdWidth = 24;

    public static Outline Of(NetworkFit fit)
    {
        bool hasCovariates = fit.Averaged.Count > 0;
        return new FitOutline(fit, "network")
        {
            Groups = GroupNoun.Usual,
            Conclusion =
            [
                .. Findings.Choice(fit, GroupNoun.Usual),
                .. GoodnessOfFit(fit),
                .. hasCovariates
                    ? Findings.Effects(fit, fit.Averaged, fit.Network.HasCounts ? "Expected counts" : "The odds of a tie")
                    : GroupOutline.SharesFinding(fit, GroupNoun.Usual, "nodes"),
            ],
            Headline = hasCovariates ? ComparedParameter.OfAveraged(fit) : OfBest(fit),
            HasSigns = hasCovariates,
            Check = () => TieCheck.Of(fit.Results.First(one => one.Sampler.Groups == fit.Best.Groups), new Key(fit.Seed).Split("check")),
            Sections = () => [.. Sections(fit)],
            Fields = () => new Fields()
                .Whole("nodes", fit.Ids.Count)
                .Whole("ties", fit.Network.TieCount)
                .Flag("directed", fit.Network.Directed)
                .Whole("totalCount", fit.Network.HasCounts ? fit.Network.Total : Option<long>.None)
                .Estimate("logProbabilityOfOneGroup", fit.LogProbabilityOfOneGroup),
            ModelFields = model => new Fields().Estimate("logBayesFactorFromEmptyGroups", fit.LogBayesFactorFromEmptyGroups(model.Groups)),
            Sheets = () => [.. GroupOutline.Memberships(fit), NetworkSheets.Pairs(fit), NetworkSheets.Graphon(fit)],
        }.Complete();
    }

    /// <summary>The best model's parameters, without those that are fixed or that are shown averaged over g.</summary>
    private static ComparedParameter[] OfBest(NetworkFit fit) =>
        [.. ComparedParameter.OfBest(fit).Skip(fit.Models.Count > 1 ? fit.Averaged.Count : 0).Where(parameter => parameter.Exact.Varies)];

    private static IEnumerable<string> GoodnessOfFit(NetworkFit fit)
    {
        if (fit.LogProbabilityOfOneGroup.Case is Estimate one)
        {
            string structure = fit.Averaged.Count > 0 ? "structure that the covariates do not explain" : "group structure";
            string verdict = Math.Exp(one.Value) switch
            {
                < 0.05 => "The network has",
                < 0.5 => "The network may have",
                _ => "There is little sign of",
            };
            yield return $"{verdict} {structure}: p(g = 1 | Y) {ProbabilityIs(one.Value)}.";
        }
    }

    private static IEnumerable<Section> Sections(NetworkFit fit)
    {
        Figure Intervals() => CoefficientFigure.Of(fit, ComparedParameter.OfAveraged(fit));
        if (SecondRoute(fit) is { Rows: [_, ..] } routes)
        {
            var note = new Prose("The second comes from how often a group is empty, and is given where enough draws have one.");
            yield return new("Two routes to log p(Y | g) − log p(Y | g − 1)", routes, note);
        }

        if (fit is { Models.Count: > 1, Averaged.Count: > 0 })
        {
            var note = new Prose("The variance is the sum of its parts within and between the values of g.");
            yield return new("Coefficients, averaged over g", ParameterTables.Averaged(fit), note)
            {
                Figures = () => [DensityFigures.Averaged("coefficients", fit), Intervals()],
            };
        }

        string scale = fit.Network.HasCounts ? "logs of expected counts" : "log odds of a tie";
        string heading = $"Parameters with {GroupNoun.Usual.Count(fit.Best.Groups)} (effects are {scale})";
        var parameters = FitOutline.Parameters(heading, fit, OfBest(fit));
        yield return fit is { Models.Count: 1, Averaged.Count: > 0 }
            ? parameters with { Figures = () => [Intervals(), .. parameters.Figures()] }
            : parameters;

        int[] groups = GroupOutline.LikeliestGroups(fit);
        yield return new("Nodes by most probable group", Members(fit, groups))
        {
            Figures = () => fit.Models[^1].Groups > 1
                ? [AdjacencyFigure.Of(fit.Network, groups), GraphonFigure(fit)]
                : [AdjacencyFigure.Of(fit.Network, groups)],
        };
    }

    private static Tabular SecondRoute(NetworkFit fit)
    {
        IEnumerable<string[]> Row(ModelFit smaller, ModelFit model) => fit.LogBayesFactorFromEmptyGroups(model.Groups).Map(second =>
        {
            var direct = ModelChoice.LogBayesFactor(model.LogEvidence, smaller.LogEvidence);
            return new[] { Count(model.Groups), Fixed(direct.Value, 3), Fixed(direct.Se, 3), Fixed(second.Value, 3), Fixed(second.Se, 3) };
        });
        return new(["g", "by the evidences", "error", "by empty groups", "error"],
            [.. fit.Models.Zip(fit.Models.Skip(1), Row).SelectMany(row => row)]);
    }

    private static ChartFigure GraphonFigure(NetworkFit fit)
    {
        var (exact, approximate) = (fit.ResidualGraphon(), fit.ApproximateResidualGraphon());
        double[] all = [.. exact.Concat(approximate).SelectMany(row => row)];

        // The colours span at least 1, so that a flat surface looks flat.
        double margin = Math.Max(0, 1 - (all.Max() - all.Min())) / 2;
        var colours = new Scale(fit.Network.HasCounts ? "log expected count" : "log odds", all.Min() - margin, all.Max() + margin);
        var (across, up) = fit.Network.Directed ? ("sender", "receiver") : ("one node", "the other");
        Chart Panel(int number, string title, ImmutableArray<Reals> values) =>
            new(number, new($"place of {across}", 0, 1), new($"place of {up}", 0, 1), new SurfaceMark(values, colours)) { Title = title };
        return new(
            "graphon",
            "The residual graphon: the mean block effect of two nodes, by their places among the groups from the lowest mean degree to "
            + $"the highest{(fit.Models.Count > 1 ? ", averaged over g" : "")}. "
            + $"It is flat if {(fit.Averaged.Count > 0 ? "the covariates leave no structure" : "there are no groups")}.",
            Panel(1, "exact posterior", exact),
            Panel(2, "variational Bayes", approximate))
        {
            Height = 400,
        };
    }

    private static Tabular Members(NetworkFit fit, int[] groups)
    {
        string[] Row(int group)
        {
            string[] ids = [.. fit.Ids.Where((_, node) => groups[node] == group).Select(id => PlainText.Shorten(id, IdWidth))];
            string[] shown = [.. PlainText.Fitting(ids, MembersWidth, id => id.Length + ", ".Length)];
            return [Count(group + 1), Count(ids.Length), string.Join(", ", shown) + (shown.Length < ids.Length ? ", …" : "")];
        }

        return new(["group", "nodes", "members"], Spans.Tabulate(fit.Best.Groups, Row)) { WordColumns = [2] };
    }
}
