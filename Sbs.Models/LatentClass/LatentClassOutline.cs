using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What is said about latent classes.</summary>
internal static class LatentClassOutline
{
    /// <summary>Up to this many answers get an interval each. Beyond it, a bar for each item shows them all.</summary>
    private const int MostIntervals = 24;

    private const int MostBars = 60;

    private static readonly GroupNoun Classes = new("class", "classes");

    public static Outline Of(LatentClassFit fit)
    {
        var profiles = Profiles(fit);
        ComparedParameter[] parameters =
            [.. GroupOutline.Shares(fit), .. profiles.SelectMany(profile => profile.Classes).Select(ComparedParameter.Of)];
        var tables = new ClassSections(fit);
        var covariates = fit is { Best.Groups: > 1, Data.Covariates: { } read } ? new CovariateSections(fit, read) : null;
        var outcomes = fit.Data.Side.Outcomes is [_, ..] columns ? new OutcomeSections(fit, columns) : null;
        Section?[] AllSections() =>
        [
            tables.Criteria(),
            .. Sections(fit, profiles, parameters),
            fit.Best.Groups > 1 ? tables.Classification() : null,
            covariates?.Section(),
            outcomes?.Section(),
            fit.Items.Length > 1 ? tables.Dependence() : null,
        ];
        return new FitOutline(fit, "lca")
        {
            Groups = Classes,
            Conclusion =
            [
                .. Findings.Choice(fit, Classes),
                .. GroupOutline.SharesFinding(fit, Classes, "respondents"),
                .. covariates?.Finding() ?? [],
            ],
            Headline = parameters,
            Sections = () => [.. AllSections().OfType<Section>()],
            Fields = () => new Fields().Objects("items", fit.Items.Select(FieldsOf))
                .Concat(tables.Fields())
                .Objects("oddsRatios", covariates?.Fields() ?? [])
                .Objects("outcomes", outcomes?.Fields() ?? []),
            ModelFields = model => FieldsOf(model).Concat(tables.Fields(model)),
            Check = () => PatternCheck.Of(fit.ResultAt(default).Draws, new Key(fit.Seed).Split("check")),
            Sheets = () => [.. GroupOutline.Memberships(fit)],
        }.Complete();
    }

    /// <summary>Of two levels, the second says all.</summary>
    private static Profile[] Profiles(LatentClassFit fit)
    {
        var best = fit.Best;
        var named = best.Parameters.ToDictionary(parameter => parameter.Name);
        ParameterSummary[] InEachClass(int column) => Spans.Tabulate(best.Groups, row => named[$"gamma[{row + 1},{column}]"]);
        return
        [
            .. from item in fit.Items
               from level in Enumerable.Range(0, item.Levels.Length).Skip(item.Levels.Length == 2 ? 1 : 0)
               select new Profile($"{item.Name} = {item.Levels[level]}", InEachClass(item.FirstColumn + level)),
        ];
    }

    private static IEnumerable<Section> Sections(LatentClassFit fit, Profile[] profiles, ComparedParameter[] parameters)
    {
        if (fit.Best.Groups > 1)
        {
            yield return new($"Shares of the {Classes.Count(fit.Best.Groups)}", ParameterTables.Of(fit, GroupOutline.Shares(fit)));
        }

        static string Cell(ParameterSummary law) => $"{Fixed(law.Mean, 2)} ({Fixed(law.Q025, 2)}-{Fixed(law.Q975, 2)})";
        var table = new Tabular(
            ["", .. Enumerable.Range(1, fit.Best.Groups).Select(group => $"class {group}")],
            [.. profiles.Select(profile => (string[])[profile.Answer, .. profile.Classes.Select(Cell)])]);
        yield return new("Probability of each answer, with its 95% interval", table)
        {
            Figures = () => fit.Best.Approximation is null
                ? [Profiled(fit, profiles)]
                : [Profiled(fit, profiles), DensityFigures.OfBest("parameters", fit, parameters)],
        };
    }

    private static Figure Profiled(LatentClassFit fit, Profile[] profiles)
    {
        var shares = GroupOutline.Shares(fit);
        string NameOfClass(int group) => $"class {group + 1} ({Percent(shares.Length == 0 ? 1 : shares[group].Exact.Mean)})";
        if (profiles.Length > MostIntervals)
        {
            return Stacked(fit, NameOfClass);
        }

        Whisker[] OfClass(int group) =>
            [.. profiles.Select(profile => profile.Classes[group]).Select(law => new Whisker(law.Q025, law.Mean, law.Q975))];
        return new IntervalFigure(
            "profiles",
            "Class profiles: means and 95% intervals.",
            new("probability of the answer", -0.01, 1.01),
            Array.ConvertAll(profiles, profile => profile.Answer),
            Spans.Tabulate(fit.Best.Groups, group => (NameOfClass(group), OfClass(group))));
    }

    private static StackFigure Stacked(LatentClassFit fit, Func<int, string> nameOfClass)
    {
        var best = fit.Best;
        int levels = fit.Data.Patterns.Width - 1;
        double[] Answers(Item item, int group) =>
            Spans.Tabulate(item.Levels.Length, level =>
                best.Parameters[best.Groups + (group * levels) + item.FirstColumn - 1 + level].Mean);
        double Contrast(Item item) => Enumerable.Range(0, best.Groups)
            .Max(group => Answers(item, group).Zip(Answers(item, 0), (own, first) => Math.Abs(own - first)).Sum());
        var shown = Figure.Foremost([.. fit.Items], MostBars, Contrast);
        string selection = fit.Items.Length > shown.Length
            ? $" These are the {shown.Length} of {Count(fit.Items.Length)} items that tell the classes apart best."
            : "";
        return new(
            "profiles",
            "Class profiles. Each bar is divided by the probabilities of the item's answers, "
                + $"from the first in orange to the last in blue.{selection}",
            Array.ConvertAll(shown, item => (item.Name, item.Levels.ToArray())),
            Spans.Tabulate(best.Groups, group => (nameOfClass(group), Array.ConvertAll(shown, item => Answers(item, group)))));
    }

    private static Fields FieldsOf(Item item) =>
        new Fields().Text("name", item.Name).Texts("levels", item.Levels).Whole("firstColumn", item.FirstColumn);

    private static Fields FieldsOf(ModelFit model)
    {
        var concentration = model[ClassPosterior.Concentration];
        return new Fields().Estimate("sumSquaredWeights", new Estimate(concentration.Mean, concentration.Mcse));
    }

    /// <summary>An answer, with its probability in each class of the best model.</summary>
    private sealed record Profile(string Answer, ParameterSummary[] Classes);
}
