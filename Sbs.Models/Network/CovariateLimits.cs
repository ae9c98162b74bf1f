using static Sbs.Models.Wording;

namespace Sbs.Models;

/// <summary>The covariates whose effects the ties cannot judge, so that only the prior holds them.</summary>
internal sealed record CovariateLimits(ImmutableArray<string> PriorBound, ImmutableArray<string> Warnings)
{
    /// <summary>If this many of the pairs fix every coefficient then so do all, which spares a large network the whole climb.</summary>
    private const int SampledRows = 50_000;

    public static CovariateLimits Of(PairDesign design, Execution execution)
    {
        if (design.Covariates.IsEmpty)
        {
            return new([], []);
        }

        int[] all = [.. Enumerable.Range(0, design.Terms)];
        int[] constant = [.. all.Where(term => design.Scalings[term].Constant)], varying = [.. all.Except(constant)];
        int[] rare = [.. varying.Where(term => HasRareValue(design, term))];
        var separation = varying.Length == 0 ? new([], [], []) : Separate(design, varying, execution);

        // Column 0 is the block effect of one group.
        int[] Terms(int[] columns) => [.. columns.Where(column => column > 0).Select(column => varying[column - 1])];
        string Names(IEnumerable<int> terms) => List(terms.Select(term => design.Covariates[term].Name));
        var (unbounded, aliased) = (Terms(separation.Unbounded), Terms(separation.Aliased));
        (int[] Terms, string Text)[] warnings =
        [
            .. constant.Select(term =>
                (new[] { term }, $"The covariate {Names([term])} is the same for every pair, so the data cannot tell its effect.")),
            (aliased, $"The covariates {Names(aliased)} determine each other, so only the prior tells their effects apart."),
            (unbounded, $"Tied and untied pairs are separated by {Names(unbounded)}: at some values "
                + (design.Network.HasCounts ? "every count is 0. " : "every pair is tied, or none is. ")
                + "Only the prior bounds the size of such an effect."),
            (rare, $"Fewer than {Separation.FewestRows} pairs bear on {Names(rare)}, which is too rare to judge."),
        ];
        return new(
            [.. warnings.SelectMany(warning => warning.Terms).Distinct().Order().Select(term => design.Covariates[term].Name)],
            [.. warnings.Where(warning => warning.Terms.Length > 0).Select(warning => warning.Text)]);
    }

    private static bool HasRareValue(PairDesign design, int term)
    {
        var sizes = new Dictionary<double, double>();
        foreach (var (from, to, pairs, _) in design.Patterns().TakeWhile(_ => sizes.Count <= 2))
        {
            double value = design.X(term, from, to);
            sizes[value] = sizes.GetValueOrDefault(value) + pairs;
        }

        return sizes.Count == 2 && sizes.Values.Min() < Separation.FewestRows;
    }

    // A row for each pattern that bounds its linear predictor from below, marked by its sign, and one for each that does from above.
    private static Separation Separate(PairDesign design, int[] terms, Execution execution)
    {
        var patterns = design.Patterns();
        var tied = patterns.Where(pattern => pattern.Tied > 0).Select(pattern => (pattern.From, pattern.To, Sign: -1));
        var untied = patterns.Where(pattern => design.Network.HasCounts || pattern.Tied < pattern.Pairs)
            .Select(pattern => (pattern.From, pattern.To, Sign: 1));
        var scalings = Array.ConvertAll(terms, term => Scaling.Of(
            patterns.Select(pattern => design.X(term, pattern.From, pattern.To)), "a covariate", standardise: true, centre: true));
        double Cell((int From, int To, int Sign) row, int column) =>
            row.Sign * (column == 0 ? 1 : scalings[column - 1].Apply(design.X(terms[column - 1], row.From, row.To)));
        Separation Of((int From, int To, int Sign)[] rows) =>
            Separation.Of(new PanelMatrix(rows.Length, 1 + terms.Length, (row, column) => Cell(rows[row], column)), execution);
        var (below, above) = (tied.Count(), untied.Count());
        static IEnumerable<T> Sample<T>(IEnumerable<T> rows, int count) =>
            rows.Where((_, index) => index % ((2 * count / SampledRows) + 1) == 0);
        return below + above > SampledRows && Of([.. Sample(tied, below), .. Sample(untied, above)]) is { Unbounded: [], Aliased: [] } none
            ? none
            : Of([.. tied, .. untied]);
    }
}
