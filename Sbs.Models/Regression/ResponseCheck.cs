namespace Sbs.Models;

/// <summary>Holds the responses of a regression against responses that are simulated from its fit.</summary>
/// <param name="Family">The law of a response.</param>
/// <param name="Name">The response, for an axis.</param>
/// <param name="Counts">How many times each row occurred.</param>
/// <param name="RowAt">A row's response and trials.</param>
/// <param name="Predictors">A row's linear predictor under each draw.</param>
/// <param name="Scales">The family's own scale in each draw.</param>
internal sealed record ResponseCheck(
    Family Family,
    string Name,
    double[] Counts,
    Func<int, (double Response, double Trials)> RowAt,
    Func<int, double[]> Predictors,
    double[] Scales)
{
    private const int MostBins = 20, Tenths = 10;

    /// <summary>A histogram reaches this far into each tail, and its outer bins hold what lies beyond.</summary>
    private const double Tail = 0.01;

    public PredictiveCheck Run(Key key)
    {
        var (all, note) =
            PredictiveCheck.Occurrences([.. Counts.Select((count, row) => RowAt(row).Trials > 0 ? count : 0)], "row", key.Split(-1));
        var (rows, etas) = (Array.ConvertAll(all, row => RowAt(row)), Array.ConvertAll(all, row => Predictors(row)));
        double[] seen = Array.ConvertAll(rows, row => row.Response), trials = Array.ConvertAll(rows, row => row.Trials);
        var design = Family is BinomialFamily && !trials.AsSpan().ContainsAnyExcept(1) ? OfEvents(etas) : OfValues(seen, trials);
        return new(design.Names, design.Profile, note, Spans.Tabulate(Scales.Length, draw =>
        {
            var random = key.Split(draw).Open();
            double[] simulated = Spans.Tabulate(rows.Length, row => Family.Draw(trials[row], etas[row][draw], Scales[draw], random));
            var moments = Spans.Tabulate(rows.Length, row => Moments(trials[row], etas[row][draw], Scales[draw]));
            return (design.Measure(seen, moments), design.Measure(simulated, moments));
        }));
    }

    /// <summary>Responses of yes or no say little one by one, so the rows are pooled by their fitted probability.</summary>
    private Design OfEvents(double[][] etas)
    {
        int[] order = [.. Enumerable.Range(0, etas.Length).OrderBy(row => etas[row].Average(Family.Mean))];
        int count = Math.Clamp(order.Length / 5, 1, Tenths);
        int[][] bins = Spans.Tabulate(count, bin => order[(bin * order.Length / count)..((bin + 1) * order.Length / count)]);
        double[] places = Array.ConvertAll(bins, bin => bin.Average(row => etas[row].Average(Family.Mean)));
        Measured Measure(double[] events, (double Mean, double Variance)[] laws)
        {
            double[] shares = Array.ConvertAll(bins, bin => bin.Average(row => events[row]));
            double misfit = bins.Sum(bin =>
                Math.Pow(bin.Sum(row => events[row] - laws[row].Mean), 2) / Math.Max(bin.Sum(row => laws[row].Variance), 1e-9));
            return new([events.Average(), shares[0], shares[count / 2], shares[^1], misfit], shares);
        }

        string caption = $"The share of events in {count} equal groups of rows, by their fitted probability.";
        return new(
            [
                "share of events", "where they are least likely", "where they are middling", "where they are most likely",
                "misfit of the curve (χ²)",
            ],
            new(caption, new("fitted probability"), "share of events", places),
            Measure);
    }

    private Design OfValues(double[] seen, double[] trials)
    {
        double[] Shown(double[] values) => Spans.Tabulate(values.Length, row => values[row] / trials[row]);
        double[] ends = Quantiles.Weighted(Shown(seen), Array.ConvertAll(seen, _ => 1.0), Tail, 1 - Tail);
        bool isWhole = Family is CountFamily and not BinomialFamily;
        double reach = ends[1] > ends[0] ? ends[1] - ends[0] : 1;
        int wanted = (int)Math.Clamp(Math.Sqrt(seen.Length), 4, MostBins);
        double width = isWhole ? Math.Ceiling((reach + 1) / wanted) : reach / wanted, low = ends[0] - (isWhole ? 0.5 : 0);
        int bins = isWhole ? (int)Math.Ceiling((reach + 1) / width) : wanted;

        (string Name, Func<double[], double[], double> Of)[] statistics = Family switch
        {
            BinomialFamily =>
            [
                ("share of rows without a success", (shares, _) => Share(shares, 0)),
                ("share of rows without a failure", (shares, _) => Share(shares, 1)),
                ("sd of the shares", (shares, _) => Sd(shares)),
                ("mean squared Pearson residual", (_, residuals) => Moment(residuals, 2)),
            ],
            CountFamily =>
            [
                ("share of zeros", (counts, _) => Share(counts, 0)),
                ("sd", (counts, _) => Sd(counts)),
                ("largest count", (counts, _) => counts.Max()),
                ("mean squared Pearson residual", (_, residuals) => Moment(residuals, 2)),
            ],
            _ =>
            [
                ("smallest value", (values, _) => values.Min()),
                ("largest value", (values, _) => values.Max()),
                ("skewness of the residuals", (_, residuals) => Moment(residuals, 3) / Math.Pow(Moment(residuals, 2), 1.5)),
                ("kurtosis of the residuals", (_, residuals) => Moment(residuals, 4) / Math.Pow(Moment(residuals, 2), 2)),
            ],
        };
        Measured Measure(double[] responses, (double Mean, double Variance)[] laws)
        {
            double[] values = Shown(responses), histogram = new double[bins];
            double[] residuals =
                Spans.Tabulate(values.Length, row => (responses[row] - laws[row].Mean) / Math.Sqrt(laws[row].Variance + 1e-300));
            Array.ForEach(values, value => histogram[(int)Math.Clamp((value - low) / width, 0, bins - 1)] += 1.0 / values.Length);
            return new(Array.ConvertAll(statistics, statistic => statistic.Of(values, residuals)), histogram);
        }

        return new(
            Array.ConvertAll(statistics, statistic => statistic.Name),
            new(
                "The share of the rows in each range of the response. The outer ranges hold all that lies beyond them.",
                new(Family is BinomialFamily ? $"share of {Name}" : Name),
                "share of rows",
                Spans.Tabulate(bins, bin => low + ((bin + 0.5) * width))),
            Measure);
    }

    private (double Mean, double Variance) Moments(double trials, double eta, double scale)
    {
        double mean = Family.Mean(eta);
        return Family switch
        {
            BinomialFamily => (trials * mean, trials * mean * Family.Mean(-eta)),
            NegativeBinomialFamily => (mean, mean + Math.Pow(scale * mean, 2)),
            CountFamily => (mean, mean),
            _ => (mean, scale * scale),
        };
    }

    private static double Share(double[] values, double value) => (double)values.AsSpan().Count(value) / values.Length;

    private static double Moment(double[] values, int power) =>
        values.Average(value => power == 2 ? value * value : value * value * value * (power == 3 ? 1 : value));

    private static double Sd(double[] values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
    }

    private sealed record Design(string[] Names, CheckProfile Profile, Func<double[], (double Mean, double Variance)[], Measured> Measure);
}
