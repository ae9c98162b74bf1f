namespace Sbs.Models;

/// <summary>Holds a survey's patterns of answers against those of surveys that are simulated from its fit, with the same gaps.</summary>
internal static class PatternCheck
{
    private const int Commonest = 15;

    /// <summary>The answers that all simulated surveys together may have, while there are at least the second number of surveys.</summary>
    private const double MostAnswers = 1e7, FewestDraws = 50;

    public static PredictiveCheck Of(ClassDraws fitted, Key key)
    {
        var (layout, patterns) = (fitted.Layout, fitted.Layout.Patterns);
        int most = (int)Math.Max(100, MostAnswers / FewestDraws / patterns.Items.Length);
        var (respondents, note) = PredictiveCheck.Occurrences(patterns.Counts[..patterns.Count], "respondent", key.Split(-1), most);
        int[][] seen = Array.ConvertAll(respondents, patterns.Answers);
        int count = (int)Math.Clamp(MostAnswers / seen.Length / patterns.Items.Length, FewestDraws, PredictiveCheck.Draws);
        var (observed, draws) = (Measure(seen), fitted.Sampled.Resample(count, key.Split(-2)));
        return new(
            [
                "different patterns", "respondents with a pattern of their own", "respondents with the commonest pattern",
                "sd of the sum of the answers' positions", "sd of the answers that two respondents share",
            ],
            new(
                "How many respondents share each of the commonest patterns of answers, in each data set's own order.",
                Scale.Counting("rank of the pattern", 1, observed.Profile.Length),
                "respondents",
                Spans.Tabulate(observed.Profile.Length, rank => rank + 1.0)),
            note,
            Spans.Tabulate(count, draw => (observed, Measure(Simulate(layout, draws[draw], respondents, seen, key.Split(draw).Open())))));
    }

    private static int[][] Simulate(ClassLayout layout, Reals point, int[] respondents, int[][] seen, RandomSource random)
    {
        double[] chances = [.. point.AsSpan()[..layout.Length]], shifts = new double[layout.Regression is null ? 0 : layout.TableLength];
        Simd.Exp(chances);
        layout.Regression?.Adjust(point.AsSpan(), shifts);
        var (items, stride, shares) = (layout.Patterns.Items, layout.Patterns.Counts.Length, new double[layout.Groups]);
        return Spans.Tabulate(seen.Length, respondent =>
        {
            for (int group = 0; group < shares.Length; group++)
            {
                int cell = group * layout.Width;
                shares[group] = shifts.Length == 0
                    ? chances[cell]
                    : Math.Exp(point[cell] + shifts[(group * stride) + respondents[respondent]]);
            }

            int first = random.Category(shares) * layout.Width;
            return Spans.Tabulate(items.Length, item =>
                seen[respondent][item] < 0
                    ? -1
                    : random.Category(chances.AsSpan(first + items[item].FirstColumn, items[item].Levels.Length)));
        });
    }

    /// <summary>The respondents come in random order, so neighbours are random pairs.</summary>
    private static Measured Measure(int[][] answers)
    {
        static double Sd(double[] values) =>
            Math.Sqrt(Math.Max(0, (Spans.Dot(values, values) / values.Length) - Math.Pow(values.Average(), 2)));
        var sizes = new Dictionary<Key, double>();
        double[] sums = new double[answers.Length], shared = new double[answers.Length];
        for (int respondent = 0; respondent < answers.Length; respondent++)
        {
            int[] own = answers[respondent], next = answers[(respondent + 1) % answers.Length];
            var pattern = default(Key);
            for (int item = 0; item < own.Length; item++)
            {
                pattern = pattern.Split(own[item]);
                sums[respondent] += Math.Max(0, own[item]);
                shared[respondent] += own[item] >= 0 && own[item] == next[item] ? 1 : 0;
            }

            sizes[pattern] = sizes.GetValueOrDefault(pattern) + 1;
        }

        double[] largest = [.. sizes.Values.OrderDescending().Concat(Enumerable.Repeat(0.0, Commonest)).Take(Commonest)];
        return new([sizes.Count, sizes.Values.Count(size => size == 1), largest[0], Sd(sums), Sd(shared)], largest);
    }
}
