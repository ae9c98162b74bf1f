namespace Sbs.Models;

/// <summary>Leaves out each row of each model of a fit. A unit is a run of rows.</summary>
internal static class LooRun
{
    private const int MostUnits = 256;

    /// <summary>The contents with the scores; as they were if units are missing.</summary>
    public static FitContents Add(FitContents contents, Fit fit, BridgeUnits units)
    {
        var (observed, sets) =
            (fit.Observed!, Spans.Tabulate(contents.Models.Length, index => fit.RowsOf(index, units.Run.Key.Split("rows"))));
        var scored = Spans.Tabulate(sets.Length, index => Score(contents.Models[index], sets[index], units));
        if (Array.Exists(scored, rows => rows is null))
        {
            return contents;
        }

        ModelFit[] models = [.. contents.Models.Select((model, index) => model with
        {
            Loo = new LeaveOneOut(observed, sets[index], scored[index]!.Scores, scored[index]!.Error.Se, model.Diagnostics.Reliable),
        })];
        var whole = models is [var only] ? (LeaveOneOut)only.Loo : Averaged(observed, sets[0], models);
        return contents with { Models = [.. models], Loo = whole, Warnings = [.. contents.Warnings, .. Warnings(whole)] };
    }

    private static ScoredRows? Score(ModelFit model, RowSet set, BridgeUnits units)
    {
        int rows = set.Counts.Length, size = RowsInUnit(model, set, units.Run.Execution);
        var parts = units.Gather<ScoredRows>(
            model,
            Invariant.Say($"rows{size}"),
            (rows + size - 1) / size,
            (ScoredRows.Codec, "leaving out each row"),
            (units.Run.Settings.Precision.IfNone(set.Precision), Effective: 0),
            () =>
            {
                units.Run.Execution.Report("preparing to leave out each row", 0);
                var scorer = set.Prepare(units.Run.Execution);
                return (unit, journey, report) => scorer.Score(unit * size, Math.Min(rows, (unit + 1) * size), journey, report);
            });
        return parts is null ? null : ScoredRows.Join(parts);
    }

    /// <summary>The units are found by their size, so it is a stored decision.</summary>
    private static int RowsInUnit(ModelFit model, RowSet set, Execution execution) => execution.Recall(
        Shelf.Decision(Invariant.Say($"g{model.Groups}-rows")),
        new Codec<int>(size => new([size], []), record => (int)record.Numbers[0]),
        () => (int)Math.Ceiling(execution.Rigour)
            * Simd.Padded(Math.Max(1, (set.Counts.Length + MostUnits - 1) / MostUnits), set.LeastUnit));

    /// <summary>Without a row the numbers of groups have other probabilities too: 1 / p(row | rest) is the mean of each one's.</summary>
    private static LeaveOneOut Averaged(Observed observed, RowSet set, ModelFit[] models)
    {
        var each = Array.ConvertAll(models, model => (LeaveOneOut)model.Loo);
        double[] logShares = Array.ConvertAll(models, model => model.LogProbability.Value);
        double[] slopes = new double[models.Length], weights = new double[models.Length];
        var scores = Spans.Tabulate(set.Counts.Length, row =>
        {
            var own = Array.ConvertAll(each, loo => loo.Scores[row]);
            double[] without = Spans.Tabulate(own.Length, model => logShares[model] - own[model].LogDensity.Value);
            double logDensity = -Spans.Softmax(without);
            double[] errors = Spans.Tabulate(own.Length, model => without[model] * own[model].LogDensity.Se);
            Spans.AddScaled(weights, set.Counts[row] / Spans.Sum(set.Counts), without);
            Spans.AddScaled(slopes, set.Counts[row], Spans.Tabulate(own.Length, model => Math.Exp(logShares[model]) - without[model]));
            return own[Spans.IndexOfMax(without)] with
            {
                LogDensity = new(logDensity, Math.Sqrt(Spans.Dot(errors, errors))),
                LogFitted = Spans.LogSumExp(Spans.Tabulate(own.Length, model => logShares[model] + own[model].LogFitted)),
                Reliable = Array.TrueForAll(own, score => score.Reliable),
            };
        });
        double variance = models.Select((model, index) =>
            Math.Pow(weights[index] * each[index].Elpd.Mcse, 2) + Math.Pow(slopes[index] * model.LogEvidence.Se, 2)).Sum();
        return new(observed, set, scores, Math.Sqrt(variance), Array.TrueForAll(models, model => model.Diagnostics.Reliable));
    }

    private static IEnumerable<string> Warnings(LeaveOneOut loo)
    {
        if (!Array.TrueForAll(loo.Scores, score => score.Reliable))
        {
            LeftOutRow[] doubted = [.. loo.Rows.Where(row => !row.Reliable)];
            yield return $"The leave-one-out score is not reliable: "
                + $"the fit without a row is in doubt for {Wording.Count(doubted.Length, "row")}, "
                + $"the first at {doubted[0].Place}. Raise {Setting.Particles}.";
        }
    }
}
