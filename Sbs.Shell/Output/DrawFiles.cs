namespace Sbs.Shell;

/// <summary>The draws of one model, in the two forms that R reads.</summary>
internal static class DrawFiles
{
    private const int MostEqualDraws = 4000;

    /// <summary>For the package <c>posterior</c>. Draws without weight are left out: their values may not even be finite.</summary>
    public static void WriteWeighted(TextWriter writer, Posterior<Point> posterior)
    {
        var csv = new CsvWriter(writer);
        csv.Rows([.. DrawNames.ForPosterior(posterior.Draws[0].Schema), DrawNames.LogWeight]);
        foreach (var (index, weight) in posterior.Weights.Index().Where(draw => draw.Item > 0))
        {
            foreach (double value in posterior.Draws[index].Values)
            {
                csv.Number(value);
            }

            csv.Number(Math.Log(weight)).EndRow();
        }
    }

    /// <summary>
    /// As one chain of Stan CSV.
    /// Its readers insist on the settings, a column <c>lp__</c> and the times, so the last two are there as zeros.
    /// </summary>
    public static void WriteStan(TextWriter writer, ModelFit model, long seed)
    {
        var weights = model.Posterior.Weights.AsSpan();
        int count = (int)Math.Clamp(Math.Round(1 / Spans.Dot(weights, weights)), 1, MostEqualDraws);
        var draws = model.Posterior.Resample(count, new Key(seed).Split("stan").Split(model.Groups));
        string[] names = DrawNames.ForStan(draws[0].Schema);
        int[] order = DrawNames.ColumnMajor(draws[0].Schema);
        Comment(
            writer,
            $"Equally weighted draws in random order, from Sbs {Numerals.Version}",
            "model = sbs",
            "method = sample",
            $"num_samples = {count}",
            "num_warmup = 0",
            "save_warmup = 0",
            "thin = 1",
            "algorithm = fixed_param",
            "sampler_t = SMC",
            "id = 1",
            Invariant.Say($"seed = {seed}"));
        var csv = new CsvWriter(writer);
        csv.Rows(["lp__", .. order.Select(position => names[position])]);
        foreach (var draw in draws)
        {
            csv.Number(0);
            Array.ForEach(order, position => csv.Number(draw.Values[position]));
            csv.EndRow();
        }

        Comment(
            writer,
            "",
            " Elapsed Time: 0 seconds (Warm-up)",
            "               0 seconds (Sampling)",
            "               0 seconds (Total)",
            "");
    }

    private static void Comment(TextWriter writer, params string[] lines) => Array.ForEach(lines, line => writer.Write($"# {line}\n"));
}
