namespace Sbs.Models;

/// <summary>All that a logistic regression works out before it samples.</summary>
/// <param name="Fit">The approximation that the result is compared with.</param>
/// <param name="Start">The law that the first bridge starts from, unless that is the prior, on the warped scale.</param>
/// <param name="Separation">What the design does not let the data tell.</param>
/// <param name="Warp">The way from the scale of the draws to that of the design.</param>
internal sealed record LogisticApproximation(GaussianFit Fit, Gaussian Start, Separation Separation, LevelWarp Warp);

/// <summary>The parts of a <see cref="LogisticModel"/>.</summary>
internal sealed class LogisticRecipe(LogisticModel model, LogisticData data, GlmJoint joint, RunContext run)
    : Recipe<LogisticApproximation, Reals, LogisticFit>(run)
{
    protected override Codec<LogisticApproximation> Codec { get; } = new(
        fitted => UnitRecord.Of(
            [
                StartCodec.ToNumbers(fitted.Fit.Law), StartCodec.ToNumbers(fitted.Start), [.. fitted.Fit.LogEvidence],
                .. fitted.Separation.ToNumbers(), .. fitted.Warp.ToNumbers(),
            ],
            [fitted.Fit.Name]),
        record =>
        {
            double[][] arrays = record.Arrays();
            Gaussian Law(int index) => (Gaussian)StartCodec.FromNumbers(arrays[index]);
            var fit = new GaussianFit(record.Texts[0], Law(0), arrays[2].HeadOrNone());
            return new(fit, Law(1), Separation.FromNumbers(arrays[3..6]), LevelWarp.FromNumbers(arrays[6..]));
        });

    private bool IsRefined => model.Start == StartFrom.Refined && model.GivenStart.IsNone;

    protected override LogisticApproximation Approximate(int variant)
    {
        var fit = (model.GivenStart.Case, model.Start) switch
        {
            (Gaussian given, _) => new GaussianFit("given Gaussian", LogisticParts.Transform(given, data.FromDataUnits), default),
            (_, StartFrom.Variational) => LogisticVariational.Fit(joint, Run.Execution),
            (_, StartFrom.MaximumLikelihood) => GlmApproximations.MaximumLikelihood(joint, Run.Execution).OrThrow(),
            _ => GlmApproximations.Laplace(joint, Run.Execution),
        };
        var start = IsRefined ? GlmApproximations.Recentred(joint, fit.Law, Run.Execution) : fit.Law;
        var separation = Separation.Of(data.Signed, Run.Execution, near: model.GivenStart.IsNone ? fit.Law.Mean : default);

        // Release 1.0.0 stored its draws on the scale of the design.
        var warp = IsRefined && data.HasIntercept && model.Edition != Edition.FormatOne
            ? SkewedLevels.Find(joint, start, Run.Execution)
            : LevelWarp.None;
        return new(fit, warp.Straighten(start), separation, warp);
    }

    protected override Plan<Reals> PlanFor(int variant, Lazy<LogisticApproximation> approximation)
    {
        ISmoothJoint Warped() => new WarpedJoint(joint, approximation.Value.Warp);
        var plan = IsRefined
            ? GlmPlan.Refined(joint.Design, Warped, () => approximation.Value.Start, Run.Execution)
            : GlmPlan.Direct(joint.Design, Warped, () => model.Start == StartFrom.Prior ? joint.Prior : approximation.Value.Start);
        return plan with { Watched = new(data.Schema.Names, point => approximation.Value.Warp.Apply(point).Theta) };
    }

    /// <summary>Draws that come from the earlier fit are on the scale of the design, so they serve only if there is no warp.</summary>
    protected override Continuation<Reals>? Continue(int variant, object earlier, Lazy<LogisticApproximation> approximation) =>
        earlier is GlmDraws draws && !approximation.Value.Warp.ToNumbers().Any() ? GlmPassages.Continue(draws, joint) : null;

    protected override LogisticFit Summarise(
        (LogisticApproximation Approximation, Posterior<Reals> Posterior)[] results, Execution execution)
    {
        var ((fitted, _, separation, warp), posterior) = results[0];
        var bridges = new LogisticBridges(model, data, joint, posterior, warp);
        if (GlmApproximations.IsIllConditioned(fitted.Law))
        {
            posterior = posterior.Doubting(
                "predictors repeat each other on a scale where rounding swamps the prior. "
                + "Drop one, rescale them, or use the default priors.");
        }

        var law = LogisticParts.Transform(fitted.Law, data.ToDataUnits);
        var approximation = new Approximation(fitted.Name, fitted.LogEvidence, random => data.ToPoint(fitted.Law.Sample(random)))
        {
            Moments = index => (law.Mean[index], law.Affine.Sd(index)),
        };
        var contents = new FitContents(
            Run.Key.Seed,
            $"Logistic regression of {data.Response} = {data.Event} "
                + $"on {Wording.Count(data.Reading.Observations, "row")} of {model.Data.Source}",
            model.Start switch
            {
                StartFrom.Prior => "the prior",
                _ when IsRefined => "Laplace, refitted to a pilot run",
                _ => fitted.Name,
            },
            data.Priors,
            [.. data.Notes, .. Warnings(separation)])
        {
            Reading = data.Reading,
            PriorBound =
                [.. data.Schema.Names.Intersect([.. Slopes(separation.Unbounded), .. Slopes(separation.Aliased), .. data.TooRare])],
        };
        var points = posterior.Select((point, _) => data.ToPoint(warp.Apply(point).Theta), execution);
        var summary = FitContents.Summarise(groups: 1, points, approximation, execution);
        return new(contents.With([summary], data.Schema.Names), bridges);
    }

    /// <summary>The intercept of the sampler's scale is not the one that is reported, so nothing is said of it.</summary>
    private string[] Slopes(int[] columns) =>
        [.. columns.Where(column => column > 0 || !data.HasIntercept).Select(column => data.Schema.Names[column])];

    private IEnumerable<string> Warnings(Separation separation) =>
        data.Dimension > data.Reading.Observations ? [] : separation.Warnings(Slopes, data.HasOneOutcome ? null : data.Response);
}
