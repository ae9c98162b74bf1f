namespace Sbs.Core;

/// <summary>Writes the log likelihood of one occurrence of each of some rows. The span is padded to whole panels.</summary>
internal delegate void RowLikelihoods<in T>(T draw, Span<double> logs);

/// <summary>Leaves out each row in turn, whatever the type of a draw.</summary>
internal interface IRowScorer
{
    /// <param name="first">The first row, at the start of a panel.</param>
    /// <param name="end">The row after the last.</param>
    /// <param name="journey">The effort for each row.</param>
    /// <param name="report">Hears the share that is done.</param>
    ScoredRows Score(int first, int end, Journey journey, Action<double> report);
}

/// <summary>Exact leave-one-out: a row's density is Z₀ / Z₁, where p₁ is the model without one occurrence of it.</summary>
/// <param name="From">The draws. All have weight.</param>
/// <param name="Counts">How many times each row occurred.</param>
/// <param name="Block">The likelihoods of the rows from one up to another.</param>
/// <param name="Without">The passage to the model without a row, for those that reweighting does not serve.</param>
internal sealed record RowScorer<T>(
    Departure<T> From, double[] Counts, Func<int, int, RowLikelihoods<T>> Block, Func<int, Passage<T>> Without)
    : IRowScorer
{
    /// <summary>The rows whose likelihoods under all draws are held at once: a whole number of panels.</summary>
    public int BlockRows { get; init; } = PanelMatrix.PanelRows;

    /// <summary>Whether the model without a row may have mass so far from the draws that even weights would not show it.</summary>
    public Func<int, bool> IsOutOfSight { get; init; } = _ => false;

    public ScoredRows Score(int first, int end, Journey journey, Action<double> report)
    {
        List<ScoredRows> blocks = [];
        for (int start = first; start < end; start += BlockRows)
        {
            journey.Execution.Cancellation.ThrowIfCancellationRequested();
            var tried = Reweigh(start, Math.Min(end, start + BlockRows));
            var rows = journey.Execution.Map(tried.Length, index => Settle(start + index, tried[index], journey));
            blocks.Add(ScoredRows.Join(rows));
            report((double)(start + tried.Length - first) / (end - first));
        }

        return ScoredRows.Join(blocks);
    }

    private (Reweighting Step, double LogFitted)[] Reweigh(int first, int end)
    {
        int draws = From.Count, rows = end - first;
        using var scratch = new Scratch<double>(checked((rows + 1) * draws));
        var (cells, likelihoods, logs) = (scratch, Block(first, end), new double[Simd.Padded(rows, PanelMatrix.PanelRows)]);
        var table = cells.Span;
        for (int draw = 0; draw < draws; draw++)
        {
            likelihoods(From.Posterior.Draws[draw], logs);
            for (int row = 0; row < rows; row++)
            {
                table[(row * draws) + draw] = -logs[row];
            }
        }

        return Spans.Tabulate(rows, row =>
        {
            Span<double> ratios = cells.Span.Slice(row * draws, draws), fitted = cells.Span.Slice(rows * draws, draws);
            From.LogWeights.CopyTo(fitted);
            Spans.AddScaled(fitted, -1, ratios);
            return (Reweighting.Of(From, ratios), VectorSpans.Softmax(fitted));
        });
    }

    private ScoredRows Settle(int row, (Reweighting Step, double LogFitted) tried, Journey journey)
    {
        // The log of an unbiased estimate is too low by half its variance, which over many rows adds up.
        ScoredRows Scored(double logRatio, RatioError error, Way way, bool reliable) => new(
            [new(new(-logRatio - (Math.Pow(Math.Min(error.Se, 1), 2) / 2), error.Se), tried.LogFitted, tried.Step.ParetoK, way, reliable)],
            RatioError.None.Plus(Counts[row], error));
        bool isOutOfSight = IsOutOfSight(row);
        if (Counts[row] == 0 || (!isOutOfSight && journey.Accepts(From, tried.Step)))
        {
            return Scored(tried.Step.LogRatio, tried.Step.Error, Way.Reweighted, reliable: true);
        }

        // The row is stored as one unit, and its populations are not.
        var own = journey.Part(Invariant.Say($"row{row}"));
        var unstored = own with { Execution = own.Execution with { Store = null } };
        return own.Execution.Recall(own.Name, ScoredRows.Codec, () =>
        {
            try
            {
                var (posterior, way, error) = isOutOfSight ? unstored.Refit(From, Without(row)) : unstored.Reach(From, Without(row));
                double logRatio = posterior.LogEvidence.Value - From.Posterior.LogEvidence.Value;
                return Scored(logRatio, error, way, way != Way.Refitted || posterior.Diagnostics.Reliable);
            }
            catch (SbsException failure) when (failure.Error is SamplerError && double.IsFinite(tried.Step.LogRatio))
            {
                return Scored(tried.Step.LogRatio, tried.Step.Error, Way.Reweighted, reliable: false);
            }
        });
    }
}
