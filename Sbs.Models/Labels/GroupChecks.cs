namespace Sbs.Models;

/// <summary>Checks across the numbers of groups.</summary>
internal static class GroupChecks
{
    /// <summary>A group may be empty, so log p(Y | g) is at least log p(Y | g − 1) plus this.</summary>
    public static double LogEmptyGroupFactor(int groups, double priorWeight, double size) =>
        Special.LogRising((groups - 1) * priorWeight, size) - Special.LogRising(groups * priorWeight, size);

    /// <summary>
    /// Adds the models, with a doubt on each that breaks the empty-group bound and a warning if more groups should be tried.
    /// After a deadline the models may end before the range that was asked for, and then it is too early to call that narrow.
    /// </summary>
    public static FitContents WithGroups(
        this FitContents contents,
        ModelFit[] models,
        GroupRange asked,
        IEnumerable<string> common,
        double priorWeight,
        double size)
    {
        ModelFit Checked(int index) => index == 0
            ? models[0]
            : CheckSearch(CheckBound(models[index], models[index - 1], priorWeight, size), models[..index]);
        var complete = contents.With(Spans.Tabulate(models.Length, Checked), common);
        var last = complete.Models[^1];
        if (models.Length > 1 && last.Groups == asked.Last && last.Probability.Value > 0.05)
        {
            string warning =
                Invariant.Say($"The largest number of groups tried, {last.Groups}, has probability {last.Probability.Value:F2}, ")
                + $"so more may be plausible. Try a wider range with {Setting.Groups}.";
            return complete with { Warnings = [.. complete.Warnings, warning] };
        }

        return complete;
    }

    public static string DescribePrior(GroupRange range, double priorWeight) =>
        Invariant.Say($"Group weights: Dirichlet({priorWeight:G}).")
        + (range.Last > range.First ? $" Number of groups: uniform on {range}." : "");

    /// <summary>The caveat that a start without pilot runs calls for.</summary>
    public static IEnumerable<string> StartWarning(StartFrom start, GroupRange range)
    {
        const string Warning = "This start makes no search for rival partitions, "
            + "and the error of the evidence does not cover any that it misses. The default start makes one.";
        return range.Last > 1 && start != StartFrom.Refined ? [Warning] : [];
    }

    public static ModelFit CheckStart(ModelFit model, StartFrom start) => start == StartFrom.PaperPlain && model.Groups > 1
        ? model.Doubting("this start covers one labelling, so the evidence may be too low by as much as log g!. It is for comparison only.")
        : model;

    /// <summary>
    /// A partition that was missed with fewer groups is also one with more, so scouts that agree here may agree by chance.
    /// </summary>
    private static ModelFit CheckSearch(ModelFit model, ModelFit[] smaller) =>
        model.Diagnostics.Reliable && Array.FindLast(smaller, other => other.Diagnostics.SearchUnsettled) is { } unsettled
            ? model.Doubting(
                $"the search had not settled with {unsettled.Groups} groups, and is harder with more. Read it as a lower bound.")
            : model;

    private static ModelFit CheckBound(ModelFit model, ModelFit smaller, double priorWeight, double size)
    {
        var gain = ModelChoice.LogBayesFactor(model.LogEvidence, smaller.LogEvidence);
        double least = LogEmptyGroupFactor(model.Groups, priorWeight, size);
        double bound = smaller.LogEvidence.Value + least;
        double found = model.LogEvidence.Value;
        return gain.Value + (3 * gain.Se) + 1e-6 >= least
            ? model
            : model.Doubting(Invariant.Say(
                $"it has missed mass. With one group left empty the log evidence is already {bound:F2}, and this run found {found:F2}."));
    }

    private static ModelFit Doubting(this ModelFit model, string reason) => model with { Posterior = model.Posterior.Doubting(reason) };
}
