using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>What a check measures of one data set.</summary>
/// <param name="Statistics">One for each row of its table.</param>
/// <param name="Profile">One for each place in its figure.</param>
internal sealed record Measured(double[] Statistics, double[] Profile);

/// <summary>The figure of a check.</summary>
/// <param name="Caption">What it shows.</param>
/// <param name="Horizontal">The axis below.</param>
/// <param name="Height">The title of the other.</param>
/// <param name="Places">Where each value of a profile is drawn.</param>
internal sealed record CheckProfile(string Caption, Scale Horizontal, string Height, double[] Places);

/// <summary>The data beside data sets that were simulated from their fit, one for each of some draws.</summary>
/// <param name="Names">The statistics.</param>
/// <param name="Profile">The figure.</param>
/// <param name="Note">A sentence on what was left out; it may be empty.</param>
/// <param name="Trials">For each draw, the data and its simulated data. A statistic of residuals depends on the draw in both.</param>
internal sealed record PredictiveCheck(string[] Names, CheckProfile Profile, string Note, (Measured Seen, Measured Simulated)[] Trials)
{
    public const int Draws = 200;

    /// <summary>A check of so many observations takes a fraction of a second, and sees all but the slightest misfit.</summary>
    private const int MostObservations = 10_000;

    /// <summary>A statistic is unlike the simulated ones if no more than this share of them lie beyond it.</summary>
    private const double Level = 0.01;

    /// <summary>It is worked out only for a report.</summary>
    public static Section Section(Func<PredictiveCheck> make)
    {
        var check = new Lazy<PredictiveCheck>(make);
        return new("Predictive check") { InReport = () => check.Value.Blocks(), Figures = () => [check.Value.Figure()] };
    }

    /// <summary>
    /// The row of each observation in random order, or of a random sample of them if they are many, and a note that says so.
    /// </summary>
    public static (int[] Rows, string Note) Occurrences(double[] counts, string noun, Key key, int most = MostObservations)
    {
        var (random, total) = (key.Open(), Spans.Sum(counts));
        int size = (int)Math.Min(total, Math.Min(most, MostObservations));
        int[] rows = size == total
            ? [.. counts.SelectMany((count, row) => Enumerable.Repeat(row, (int)count))]
            : total >= 100.0 * size ? Resampler.Ancestors(counts, size, Resampling.Multinomial, random) : Sampled(counts, size, random);
        return (
            Array.ConvertAll(random.Permutation(size), place => rows[place]),
            size == total ? "" : $" The check uses a random {Count(size)} of the {Wording.Count((long)total, noun)}.");
    }

    /// <summary>The share of the draws in which the simulated statistic is the larger. A tie counts as a half.</summary>
    public double ShareAbove(int statistic) => Trials.Average(trial =>
        (trial.Simulated.Statistics[statistic] - trial.Seen.Statistics[statistic]) switch { > 0 => 1, < 0 => 0, _ => 0.5 });

    /// <summary>Without replacement, since an observation that came twice would make the data look more alike than they are.</summary>
    private static int[] Sampled(double[] counts, int size, RandomSource random)
    {
        List<int> rows = [];
        double left = Spans.Sum(counts);
        for (int row = 0; row < counts.Length; row++)
        {
            for (int occurrence = 0; occurrence < counts[row]; occurrence++)
            {
                if (random.Uniform() * left-- < size - rows.Count)
                {
                    rows.Add(row);
                }
            }
        }

        return [.. rows];
    }

    private static double[] Middle(IEnumerable<double> sample)
    {
        double[] values = [.. sample.Where(double.IsFinite)];
        return values.Length == 0 ? [0, 0, 0] : Quantiles.Weighted(values, Array.ConvertAll(values, _ => 1.0), 0.025, 0.5, 0.975);
    }

    /// <summary>A few simulations may all lie to one side by chance, so they must also lie three of their sds away.</summary>
    private bool MayBeChance(int statistic)
    {
        double[] gaps = Array.ConvertAll(Trials, trial => trial.Simulated.Statistics[statistic] - trial.Seen.Statistics[statistic]);
        double mean = gaps.Average();
        return gaps.Length < 1 / Level && mean * mean < 9 * gaps.Average(gap => (gap - mean) * (gap - mean));
    }

    private Block[] Blocks()
    {
        string Verdict(int statistic) =>
            MayBeChance(statistic) ? "" : ShareAbove(statistic) switch { <= Level => "higher", >= 1 - Level => "lower", _ => "" };
        string[] Row(int statistic)
        {
            double[] simulated = Middle(Trials.Select(trial => trial.Simulated.Statistics[statistic]));
            double[] values =
                [Middle(Trials.Select(trial => trial.Seen.Statistics[statistic]))[1], simulated[1], simulated[0], simulated[2]];
            bool isWhole = Array.TrueForAll(values, value => double.IsInteger(value) && Math.Abs(value) < 1e15);
            return
            [
                Names[statistic],
                .. values.Select(value => isWhole ? Count((long)value) : Beside(value, simulated[2] - simulated[0])),
                Fixed(ShareAbove(statistic), 2),
                Verdict(statistic) is [_, ..] side ? $"{side} in the data" : "",
            ];
        }

        string[] unlike = [.. Names.Index().Where(name => Verdict(name.Index).Length > 0).Select(name => Wording.Quote(name.Item))];
        string finding = unlike.Length == 0
            ? "The data are like the simulated ones in all of these."
            : $"The model does not reproduce the data in {Findings.Series(unlike)}.";
        return
        [
            new Prose($"The data beside {Count(Trials.Length)} data sets that were simulated from the fit. {finding}{Note}"),
            new Tabular(["", "data", "simulated", "2.5%", "97.5%", "P(simulated > data)", ""], Spans.Tabulate(Names.Length, Row))
            {
                WordColumns = [6],
            }.WithoutEmptyColumns(),
        ];
    }

    private ChartFigure Figure()
    {
        double[][] bands = Spans.Tabulate(Profile.Places.Length, place => Middle(Trials.Select(trial => trial.Simulated.Profile[place])));
        Vertex[] Line(Func<int, double> height) => Spans.Tabulate(bands.Length, place => new Vertex(Profile.Places[place], height(place)));
        var chart = new Chart(
            1,
            Profile.Horizontal,
            new(Profile.Height),
            new BandMark("95% of simulations", Line(place => bands[place][2]), Line(place => bands[place][0])),
            new LineMark("their median", Hue.Grey, Line(place => bands[place][1]), 1),
            new LineMark("data", Hue.Blue, Line(place => Trials[0].Seen.Profile[place]), 1.5, Symbol.Dot));
        return new("check", Profile.Caption, chart);
    }
}
