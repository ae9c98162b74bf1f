namespace Sbs.Models;

/// <summary>Follows each model of a fit over the scales of its priors. A unit is one prior of one model, in one direction.</summary>
internal static class SensitivityRun
{
    /// <summary>The usual error of a log evidence, and the share of it that a bridge may add in quadrature.</summary>
    private const double UsualPrecision = 0.03, AddedShare = 0.7;

    /// <summary>The mean of so many effective draws is within a tenth of an sd, nearly always.</summary>
    private const double Effective = 1200;

    /// <summary>A stored unit has six numbers for each parameter: its mean, sd, three quantiles and Monte Carlo error.</summary>
    private const int Width = 6;

    /// <summary>A stored unit does not name its factors, so these are part of its layout.</summary>
    private static readonly ImmutableArray<double> Narrower = [0.4, 0.2, 0.1], Wider = [2, 4, 10];

    /// <summary>The contents with the sensitivity; as they were if units are missing.</summary>
    public static FitContents Add(FitContents contents, Fit fit, BridgeUnits units)
    {
        var priors = Spans.Tabulate(contents.Models.Length, index => fit.PriorsOf(index, units.Run));
        var curves = Spans.Tabulate(priors.Length, index => CurveOf(contents.Models[index], priors[index], units));
        if (Array.Exists(curves, curve => curve is null))
        {
            return contents;
        }

        var points = Spans.Tabulate(curves[0]!.Length, point => AcrossModels(contents, priors, [.. curves.Select(curve => curve![point])]));
        int best = contents.Models.IndexOf(fit.Best);
        return contents with
        {
            Models = [.. contents.Models.Select((model, index) => model with { Sensitivity = [.. points.Select(point => point[index])] })],
            Sensitivity = [.. points.Select(point => point[best] with
            {
                LogEvidence = ModelChoice.LogMeanEvidence(Array.ConvertAll(point, variant => variant.LogEvidence)),
                Reliable = Array.TrueForAll(point, variant => variant.Reliable),
            })],
            Warnings = [.. contents.Warnings, .. points.SelectMany(point => point.SelectMany((variant, index) =>
                Warnings(variant, point.Length > 1 ? $"g = {contents.Models[index].Groups}: " : "")))],
        };
    }

    private static PriorVariant[]? CurveOf(ModelFit model, IReadOnlyList<ScaledPrior> priors, BridgeUnits units)
    {
        double[] Factors(int unit) => [.. unit % 2 == 0 ? Narrower : Wider];
        double precision = AddedShare * Math.Max(units.Run.Settings.Precision.IfNone(UsualPrecision), model.LogEvidence.Se);
        UnitRecord Walk(int unit, Journey journey, Action<double> report) =>
            Encode(model, priors[unit / 2].Walk(Factors(unit), journey, report), journey.Execution);

        // A wider range of g may bring more priors, and the units then stand for other ones.
        string kind = Invariant.Say($"scales{priors.Count}");
        var codec = new Codec<UnitRecord>(record => record, record => record);
        var records = units.Gather(model, kind, 2 * priors.Count, (codec, "other priors"), (precision, Effective), () => Walk);
        return records is null ? null :
        [
            .. priors.SelectMany((prior, index) => Enumerable.Range(2 * index, 2)
                .SelectMany(unit => Decode(model, prior, Factors(unit), records[unit]))
                .Append(new PriorVariant(prior.Name, 1, prior.Value)
                {
                    LogEvidence = model.LogEvidence,
                    Parameters = model.Parameters,
                    Reliable = model.Diagnostics.Reliable,
                })
                .OrderBy(variant => variant.Multiplier)),
        ];
    }

    /// <summary>For each factor, an array of the evidence, the way and the summaries, and a text of its doubts.</summary>
    private static UnitRecord Encode(ModelFit model, Arrival<Point>[] arrivals, Execution execution)
    {
        var shown = model.Parameters.Select(parameter => parameter.Name).ToHashSet();
        var names = model.Posterior.Draws[0].Names;
        double[] Numbers(Arrival<Point> arrival) =>
        [
            arrival.Posterior.LogEvidence.Value, arrival.Posterior.LogEvidence.Se, (int)arrival.Way,
            arrival.Posterior.Diagnostics.Reliable ? 1 : 0,
            .. FitContents.Summaries(
                arrival.Posterior, [.. Enumerable.Range(0, names.Length).Where(index => shown.Contains(names[index]))], execution)
                .SelectMany(law => new[] { law.Mean, law.Sd, law.Q025, law.Median, law.Q975, law.Mcse }),
        ];
        string Doubts(Arrival<Point> arrival) => string.Join(
            '\n', Diagnostics.ReasonsIn(
                arrival.Posterior.Diagnostics.Warnings.Except(arrival.Way == Way.Refitted ? [] : model.Diagnostics.Warnings)));
        return UnitRecord.Of(arrivals.Select(Numbers), Array.ConvertAll(arrivals, Doubts));
    }

    private static IEnumerable<PriorVariant> Decode(ModelFit model, ScaledPrior prior, double[] factors, UnitRecord record)
    {
        static ParameterSummary Law(double[] law, ParameterSummary like) =>
            new(new() { Mean = law[0], Sd = law[1], Q025 = law[2], Median = law[3], Q975 = law[4], Mcse = law[5] }, like.Name)
            {
                Label = like.Label,
            };

        // A product such as 0.1 × 3 is rounded to the number that a user would write.
        static double Tidy(double value) => double.Parse(Invariant.Say($"{value:G14}"), System.Globalization.CultureInfo.InvariantCulture);
        return record.Arrays().Select((numbers, index) => new PriorVariant(prior.Name, factors[index], Tidy(factors[index] * prior.Value))
        {
            LogEvidence = new(numbers[0], numbers[1]),
            Way = (Way)numbers[2],
            Reliable = numbers[3] == 1 && model.Diagnostics.Reliable,
            Parameters = [.. numbers[4..].Chunk(Width).Zip(model.Parameters, Law)],
            Doubts = record.Texts[index].Split('\n', StringSplitOptions.RemoveEmptyEntries),
        });
    }

    /// <summary>
    /// One prior at one scale for each number of groups, with their probabilities and the bound that an empty group gives.
    /// </summary>
    private static PriorVariant[] AcrossModels(FitContents contents, IReadOnlyList<ScaledPrior>[] priors, PriorVariant[] variants)
    {
        var probabilities = ModelChoice.Probabilities(Array.ConvertAll(variants, variant => variant.LogEvidence)).OrThrow();
        int best = contents.Models[Spans.IndexOfMax(Array.ConvertAll(variants, variant => variant.LogEvidence.Value))].Groups;
        return Spans.Tabulate(variants.Length, index =>
        {
            var variant = variants[index] with { BestGroups = best, LogProbability = probabilities[index].LogProbability };
            var gain = ModelChoice.LogBayesFactor(variant.LogEvidence, variants[Math.Max(0, index - 1)].LogEvidence);
            double least = priors[index].First(prior => prior.Name == variant.Prior).LeastGain(variant.Multiplier);
            return index == 0 || variant.Multiplier == 1 || gain.Value + (3 * gain.Se) + 1e-6 >= least ? variant : variant with
            {
                Reliable = false,
                Doubts = [.. variant.Doubts, "it has missed mass, since it has less evidence than one group left empty would give."],
            };
        });
    }

    private static IEnumerable<string> Warnings(PriorVariant variant, string opening) => variant.Doubts.Select(reason =>
        Invariant.Say($"{opening}The result for {variant.Prior} {variant.Value:G4} is not reliable: {reason}"));
}
