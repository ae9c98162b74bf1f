namespace Sbs.Core;

/// <summary>Compares and averages any models of the same data by their evidence.</summary>
public static class ModelChoice
{
    /// <summary>The log Bayes factor of one model over another, from independent runs.</summary>
    public static Estimate LogBayesFactor(Estimate logEvidence, Estimate rivalLogEvidence) =>
        new(logEvidence.Value - rivalLogEvidence.Value, double.Hypot(logEvidence.Se, rivalLogEvidence.Se));

    /// <summary>The posterior probability of each model, under a uniform prior unless prior weights are given.</summary>
    public static Fin<ImmutableArray<ModelProbability>> Probabilities(
        IReadOnlyList<Estimate> logEvidences, IReadOnlyList<double>? priorWeights = null)
    {
        bool evidencesValid = logEvidences.Count > 0 && logEvidences.All(evidence => double.IsFinite(evidence.Value + evidence.Se));
        bool weightsValid = priorWeights is null
            || (priorWeights.Count == logEvidences.Count && priorWeights.All(weight => weight is > 0 and < double.PositiveInfinity));
        return Failures.All(
                Failures.Require(evidencesValid, "Give at least one log evidence, and only finite ones."),
                Failures.Require(weightsValid, "Each model needs one positive prior weight."))
            .Map(_ => Normalise(logEvidences, priorWeights));
    }

    /// <summary>The law of one function averaged over models, each with its posterior probability.</summary>
    public static Fin<AveragedSummary> Average<T>(
        IReadOnlyList<Posterior<T>> models, Func<T, double> statistic, IReadOnlyList<double>? priorWeights = null) =>
        Probabilities([.. models.Select(model => model.LogEvidence)], priorWeights).Map(probabilities =>
        {
            double[] shares = [.. probabilities.Select(probability => probability.Probability.Value)];
            var summaries = models.Select(model => model.Summarise(statistic)).ToArray();
            var (mean, within, between) = Moments(shares, [.. summaries.Select(summary => (summary.Mean, summary.Sd))]);
            double[] quantiles = Quantiles.Weighted(
                [.. models.SelectMany(model => model.Evaluate(statistic))],
                [.. models.SelectMany((model, index) => model.Weights.Select(weight => weight * shares[index]))],
                0.025, 0.5, 0.975);
            double error = summaries.Select((summary, index) =>
                Math.Pow(shares[index] * double.Hypot(summary.Mcse, (summary.Mean - mean) * models[index].LogEvidence.Se), 2)).Sum();
            return new AveragedSummary
            {
                Mean = mean,
                Sd = Math.Sqrt(within + between),
                Q025 = quantiles[0],
                Median = quantiles[1],
                Q975 = quantiles[2],
                Mcse = Math.Sqrt(error),
                WithinVariance = within,
                BetweenVariance = between,
            };
        });

    /// <summary>log p(Y) of a choice among models that are equally likely beforehand.</summary>
    internal static Estimate LogMeanEvidence(Estimate[] logEvidences)
    {
        var weights = Weights.FromLogs(Array.ConvertAll(logEvidences, evidence => evidence.Value));
        double[] errors = Spans.Tabulate(logEvidences.Length, model => weights.Values[model] * logEvidences[model].Se);
        return logEvidences is [var only] ? only : new(weights.LogTotal - Math.Log(errors.Length), Math.Sqrt(Spans.Dot(errors, errors)));
    }

    internal static (double Mean, double Within, double Between) Moments(double[] shares, (double Mean, double Sd)[] models)
    {
        double Over(Func<(double Mean, double Sd), double> term) => Spans.Dot(shares, Array.ConvertAll(models, model => term(model)));
        double mean = Over(model => model.Mean);
        return (mean, Over(model => model.Sd * model.Sd), Over(model => (model.Mean - mean) * (model.Mean - mean)));
    }

    private static ImmutableArray<ModelProbability> Normalise(IReadOnlyList<Estimate> logEvidences, IReadOnlyList<double>? priorWeights)
    {
        int count = logEvidences.Count;
        var weights = Weights.FromLogs(Spans.Tabulate(count, model => logEvidences[model].Value + Math.Log(priorWeights?[model] ?? 1)));

        // The delta method: ∂ log p_m / ∂ log Z_j = [j = m] − p_j.
        double LogSe(int model) => Math.Sqrt(logEvidences
            .Select((evidence, other) => Math.Pow(((other == model ? 1 : 0) - weights.Values[other]) * evidence.Se, 2))
            .Sum());
        return Spans.Tabulate(count, model => new ModelProbability(new Estimate(weights.Logs[model], LogSe(model)))).AsImmutable();
    }
}
