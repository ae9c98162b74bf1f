namespace Sbs.Models;

/// <summary>
/// The parts of a binomial or Poisson regression without groups: those of a logistic regression, on coefficients that are measured
/// from their prior means in prior sds.
/// </summary>
internal sealed class GlmRecipe<TFit>(MixedProblem problem, RunContext run, Func<MixedPosterior, Execution, TFit> summarise)
    : Recipe<(LaplaceFit Laplace, Gaussian Start), Reals, TFit>(run)
    where TFit : Fit
{
    private const int AffordableDraws = 4000;

    private readonly GlmJoint joint = JointOf(problem);

    protected override Codec<(LaplaceFit Laplace, Gaussian Start)> Codec { get; } = new(
        fitted => UnitRecord.Of([fitted.Laplace.ToNumbers(), StartCodec.ToNumbers(fitted.Start)]),
        record => (LaplaceFit.FromNumbers(record.Arrays()[0]), (Gaussian)StartCodec.FromNumbers(record.Arrays()[1])));

    protected override (LaplaceFit Laplace, Gaussian Start) Approximate(int variant)
    {
        var laplace = GlmApproximations.Laplace(joint, Run.Execution);
        var maximum = GlmApproximations.MaximumLikelihood(joint, Run.Execution);
        var shown = AffineMap.FromSds(problem.PriorMeans, problem.PriorSds).Compose(maximum.IfFail(laplace).Law.Affine);
        var start = joint.Likelihood.Family.IsLogistic ? GlmApproximations.Recentred(joint, laplace.Law, Run.Execution) : laplace.Law;
        return (new(new(shown), maximum.IsFail, laplace.LogEvidence.IfNone(0)), start);
    }

    protected override Plan<Reals> PlanFor(int variant, Lazy<(LaplaceFit Laplace, Gaussian Start)> approximation)
    {
        var plan = GlmPlan.Refined(joint.Design, () => joint, () => approximation.Value.Start, Run.Execution);
        return plan with
        {
            Pilot = plan.Pilot! with { NeedsRound = StartRefit.NeedsRound },
            Watched = new(problem.ParameterNames, theta => theta),
        };
    }

    protected override Continuation<Reals>? Continue(
        int variant, object earlier, Lazy<(LaplaceFit Laplace, Gaussian Start)> approximation) =>
        earlier is GlmDraws draws ? GlmPassages.Continue(draws, joint) : null;

    protected override TFit Summarise(
        ((LaplaceFit Laplace, Gaussian Start) Approximation, Posterior<Reals> Posterior)[] results, Execution execution)
    {
        var ((laplace, start), standard) = results[0];
        var posterior = standard.Select(problem.FromStandard);
        if (GlmApproximations.IsIllConditioned(start) || Integral.Epsilon * joint.Likelihood.Magnitude > InnerNoise.DoubtfulRounding)
        {
            posterior = posterior.Doubting(
                "rounding shows in the likelihood. Its predictors repeat each other, or its counts are too large.");
        }

        IEnumerable<EffectDraw> Effects(int count, Key key, Execution _) =>
            posterior.Resample(count, key).Select(draw => new EffectDraw(draw, []));
        var sampled = new GlmDraws(joint, standard, static theta => theta);
        return summarise(new(posterior, laplace, "Laplace, refitted to a pilot run", Effects, AffordableDraws, sampled), execution);
    }

    private static GlmJoint JointOf(MixedProblem problem)
    {
        var design = new PanelMatrix(
            problem.Rows, problem.Coefficients, (row, column) => problem.Design[column][row] * problem.PriorSds[column]);
        double[] offset = [.. problem.LinearPredictors(new([.. problem.PriorMeans], [])), .. new double[design.PaddedRows - problem.Rows]];
        var likelihood = new CountLikelihood((CountFamily)problem.Family, problem.Response, problem.Trials, problem.Counts);
        return new(design, likelihood, priorSd: 1, offset.ContainsAnyExcept(0) ? offset : null);
    }
}
