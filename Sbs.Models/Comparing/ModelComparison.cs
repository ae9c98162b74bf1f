using static Sbs.Core.Failures;

namespace Sbs.Models;

/// <summary>Fits of the same data, compared by their evidence and by how well they predict.</summary>
public sealed class ModelComparison
{
    private ModelComparison(Contender[] results)
    {
        var probabilities = ModelChoice.Probabilities(Array.ConvertAll(results, result => result.LogEvidence)).OrThrow();
        var best = results.MaxBy(result => result.LogEvidence.Value)!;
        var scored = Array.FindAll(results, result => result.Loo is not null);
        var predictor = scored.Length > 1 ? scored.MaxBy(result => result.Loo!.Elpd.Value) : null;
        Models = [.. results.Select((result, index) => WithLoo(predictor, new(result)
        {
            LogBayesFactor = ReferenceEquals(result, best) ? default : ModelChoice.LogBayesFactor(result.LogEvidence, best.LogEvidence),
            LogProbability = probabilities[index].LogProbability,
        }))];
        Sensitivity = [.. Curves([.. results.Where(result => result.Sensitivity.Length > 0)])];
        Unchecked = [.. results.Where(result => result.KnownDigest() is null).Select(result => result.Name)];
        Warnings = [.. Notes(results), .. results.SelectMany(result => result.Warnings.Select(warning => $"{result.Name}: {warning}"))];
    }

    /// <summary>The fits, in the order in which they were given.</summary>
    public IReadOnlyList<ComparedModel> Models { get; }

    /// <summary>The most probable of them.</summary>
    public ComparedModel Best => Models.MaxBy(model => model.LogEvidence.Value)!;

    /// <summary>The Bayes factors under other priors, among the fits that have a <see cref="Fit.Sensitivity"/>.</summary>
    public IReadOnlyList<ScaledBayesFactor> Sensitivity { get; }

    /// <summary>False if any of the fits is not reliable.</summary>
    public bool Reliable => Models.All(model => model.Reliable);

    /// <summary>Notes on the comparison, and then the warnings of each fit after its name.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The names of the fits whose data are not known.</summary>
    internal string[] Unchecked { get; }

    /// <summary>The fit of a name.</summary>
    /// <exception cref="KeyNotFoundException">No fit has that name.</exception>
    public ComparedModel this[string name] => Models.FirstOrDefault(model => model.Name == name)
        ?? throw new KeyNotFoundException(
            $"There is no fit {Wording.Quote(name)}. There are {Wording.List(Models.Select(model => model.Name))}.");

    /// <summary>Compares two fits or more, each under a name of its own.</summary>
    /// <returns>An <see cref="InputError"/> that names the difference, if they were not fitted to the same responses and rows.</returns>
    public static Fin<ModelComparison> Of(params IEnumerable<(string Name, Fit Fit)> fits) =>
        Of([.. fits.Select(one => Contender.Of(one.Name, one.Fit))]);

    /// <summary>The same for a sequence of fits of one type, which C# does not convert to one of <see cref="Fit"/>.</summary>
    public static Fin<ModelComparison> Of<TFit>(IEnumerable<(string Name, TFit Fit)> fits)
        where TFit : Fit => Of([.. fits.Select(one => Contender.Of(one.Name, one.Fit))]);

    /// <summary>The most probable fit.</summary>
    public override string ToString() =>
        $"Of {Models.Count} fits, the data favour {Best.Name} (probability {Numerals.Probability(Best.LogProbability.Value)})";

    internal static Fin<ModelComparison> Of(Contender[] results) =>
        from enough in All(
        [
            Require(results.Length >= 2, "A comparison needs two fits or more."),
            Require(!Array.Exists(results, result => string.IsNullOrWhiteSpace(result.Name)), "Each fit of a comparison needs a name."),
            .. results.Select(result => Require(
                result.HasEvidence,
                $"{result.Name} has a flat prior, so its evidence means nothing. Give it proper priors to compare it.")),
            .. results.CountBy(result => result.Name ?? "").Select(
                name => Require(name.Value == 1, $"{name.Key} is named twice. Name each fit once.")),
        ])
        from same in All(Differences(results).Take(1).Select(difference => Require(
            false, $"These fits are not of the same responses and rows, so their evidences cannot be compared. {difference}")))
        select new ModelComparison(results);

    internal Outline ToOutline() => ComparisonOutline.Of(this);

    private static IEnumerable<string> Differences(Contender[] results) =>
        results.SelectMany((one, index) => results.Skip(index + 1).Select(one.DifferenceFrom)).OfType<string>();

    /// <summary>Both scores are sums over the same rows, so their difference varies far less than either.</summary>
    private static ComparedModel WithLoo(Contender? predictor, ComparedModel model)
    {
        if ((model.Result.Loo, predictor?.Loo) is not ({ } own, { } best) || !own.Counts.SequenceEqual(best.Counts))
        {
            return model;
        }

        return model with
        {
            ElpdDifference = PredictiveScore.SumOf(
                [.. own.LogDensities.Zip(best.LogDensities, (one, other) => one - other)],
                own.Counts,
                mcse: ReferenceEquals(own, best) ? 0 : double.Hypot(own.Elpd.Se, best.Elpd.Se)),
        };
    }

    private static IEnumerable<ScaledBayesFactor> Curves(Contender[] results)
    {
        static (Estimate LogEvidence, bool Reliable) At(Contender result, string prior, double factor) =>
            Array.Find(result.Sensitivity, one => (one.Prior, one.Multiplier) == (prior, factor)) is { } found
                ? (found.LogEvidence, found.Reliable)
                : (result.LogEvidence, result.Reliable);
        var best = results.MaxBy(result => result.LogEvidence.Value)!;
        return from prior in results.SelectMany(result => result.Sensitivity).GroupBy(one => one.Prior, one => one.Multiplier)
               from result in results
               where !ReferenceEquals(result, best)
               from factor in prior.Distinct()
               let own = At(result, prior.Key, factor)
               let rival = At(best, prior.Key, factor)
               select new ScaledBayesFactor(result.Name, best.Name, prior.Key, factor)
               {
                   LogBayesFactor = ModelChoice.LogBayesFactor(own.LogEvidence, rival.LogEvidence),
                   Reliable = own.Reliable && rival.Reliable,
               };
    }

    private IEnumerable<string> Notes(Contender[] results)
    {
        if (Unchecked.Length > 0)
        {
            yield return $"The data of {Findings.Series(Unchecked)} are not known, "
                + "so it could not be checked that all the fits are of the same.";
        }

        if (results.SelectMany(result => result.AreMeasurements).Distinct().Count() > 1)
        {
            yield return "Some of the fits give the responses a density and others a probability. "
                + "That compares fairly only if the responses are whole numbers that spread over many values.";
        }
    }
}
