namespace Sbs.Models;

/// <summary>The JSON fields that every fit has, around those of its own model.</summary>
internal static class FitFields
{
    public static Fields Of(Fit fit, Fields own, Func<ModelFit, Fields> ownOfModel) => new Fields()
        .Text("start", fit.Start)
        .Text("approximation", fit.Best.Approximation?.Name)
        .Texts("priors", fit.Priors)
        .Flag("reliable", fit.Reliable)
        .Flag("partial", fit.Partial)
        .Whole("observations", fit.Observations)
        .Concat(Responses(fit.Observed))
        .Objects("dropped", fit.Contents.Reading?.Dropped.Where(dropped => dropped.Count > 0).Select(Dropped) ?? [])
        .Objects("columns", fit.Contents.Reading?.Columns.Select(Column) ?? [])
        .Texts("priorBound", fit.Contents.PriorBound)
        .Estimate("logEvidence", fit.LogEvidence)
        .Concat(fit.LogPredictiveDensity.IsSome ? new Fields().Estimate("logPredictiveDensity", fit.LogPredictiveDensity) : new())
        .Whole("bestGroups", fit.Best.Groups)
        .Concat(own)
        .Objects("models", fit.Models.Select(model => Model(model, ownOfModel(model))))
        .Objects("averaged", fit.Averaged.Select(Averaged));

    public static Fields Law(string name, Summary law) => new Fields()
        .Text("name", name)
        .Number("mean", law.Mean)
        .Number("sd", law.Sd)
        .Number("q025", law.Q025)
        .Number("median", law.Median)
        .Number("q975", law.Q975)
        .Number("mcse", law.Mcse);

    /// <summary>By these, a comparison of saved results knows that they are of the same data.</summary>
    private static Fields Responses(Observed? observed) => new Fields()
        .Texts("responses", observed?.Responses ?? [])
        .Text("responseKind", observed is null ? null : observed.AreMeasurements ? "measured" : "discrete")
        .Text("responseDigest", observed is { AreKnown: true } ? observed.Digest : null);

    private static Fields Dropped(Omission dropped) => new Fields().Whole("count", dropped.Count).Text("reason", dropped.Reason);

    private static Fields Column(ColumnReading column) =>
        new Fields().Text("name", column.Name).Text("role", column.Role).Text("description", column.Description);

    private static Fields Model(ModelFit model, Fields own)
    {
        var run = model.Diagnostics;
        var schema = model.Posterior.Draws[0].Schema;
        string[] stanNames = DrawNames.ForStan(schema);
        Fields Parameter(ParameterSummary parameter) =>
            Law(ComparedParameter.Of(parameter)).Text("label", parameter.Label)
                .Text("stanName", stanNames[schema.Find(parameter.Name).Offset]);
        return new Fields()
            .Whole("groups", model.Groups)
            .Estimate("probability", model.Probability)
            .Estimate("logProbability", model.LogProbability)
            .Estimate("logEvidence", model.LogEvidence)
            .Number("pathLogEvidence", run.PathLogEvidence)
            .Number("approximateLogEvidence", model.ApproximateLogEvidence)
            .Number("approximateProbability", Math.Exp(model.ApproximateLogProbability.IfNone(double.NaN)))
            .Number("approximateLogProbability", model.ApproximateLogProbability)
            .Number("paretoK", run.ParetoK)
            .Flag("reliable", run.Reliable)
            .Whole("replicates", run.Replicates)
            .Whole("particles", run.Particles)
            .Whole("generations", run.Path.Count)
            .Concat(own)
            .Concat(model.Loo.Case is LeaveOneOut loo ? LooOutline.Fields(loo) : new())
            .Objects("parameters", model.Parameters.Select(Parameter))
            .Objects("path", run.Path.Select(Step));
    }

    private static Fields Step(StepRecord step) => new Fields()
        .Number("rho", step.Rho)
        .Number("ess", step.Ess)
        .Number("conditionalEss", step.ConditionalEss)
        .Flag("resampled", step.Resampled)
        .Whole("moves", step.Moves)
        .Number("acceptance", step.Acceptance);

    private static Fields Averaged(AveragedParameter parameter) => Law(ComparedParameter.Of(parameter))
        .Number("withinVariance", parameter.WithinVariance)
        .Number("betweenVariance", parameter.BetweenVariance)
        .Number("ratio", parameter.Ratio)
        .Number("approximateWithinVariance", parameter.ApproximateWithinVariance)
        .Number("approximateBetweenVariance", parameter.ApproximateBetweenVariance)
        .Number("approximateRatio", parameter.ApproximateRatio);

    private static Fields Law(ComparedParameter parameter) => Law(parameter.Name, parameter.Exact)
        .Number("approximateMean", parameter.ApproximateMean)
        .Number("approximateSd", parameter.ApproximateSd);
}
