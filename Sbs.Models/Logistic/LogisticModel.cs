namespace Sbs.Models;

/// <summary>Logistic regression: logit P(event) = x·β. Rows with a missing value are dropped, and counted in a warning.</summary>
/// <param name="Data">The table. A text column becomes an indicator for each level but the first.</param>
/// <param name="Response">A column of any two values.</param>
public sealed record LogisticModel(Table Data, string Response) : Model<LogisticFit>
{
    /// <summary>The predictors. By default all the other columns; an empty list leaves the intercept alone.</summary>
    public IReadOnlyList<string>? Predictors { get; init => field = value is null ? null : [.. value]; }

    /// <summary>
    /// The value of the response whose probability is modelled. By default the larger, the true one, or the later in the alphabet.
    /// </summary>
    public Option<string> Event { get; init; }

    /// <summary>Whether there is an intercept.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Puts N(0, sd²) on every coefficient, in the data's units. Without it, weak priors are scaled to each predictor.</summary>
    public Option<double> PriorSd { get; init; }

    /// <summary>Where the bridge starts.</summary>
    public StartFrom Start { get; init; }

    /// <summary>The default comes first.</summary>
    internal static StartFrom[] OfferedStarts =>
        [StartFrom.Refined, StartFrom.Variational, StartFrom.Laplace, StartFrom.MaximumLikelihood, StartFrom.Prior];

    /// <summary>Any Gaussian on the coefficients, in the data's units, to bridge from as it is, in place of <see cref="Start"/>.</summary>
    public Option<Gaussian> GivenStart { get; init; }

    /// <summary>The densities and approximations, to build a <see cref="Bridge{T}"/> of your own from.</summary>
    public Fin<LogisticParts> Parts() => Failures.Guard(() => Prepare().Map(data => new LogisticParts(data, JointOf(data))));

    internal override Description Describe(Description description) => description
        .Add("model", "logistic").Add("data", Data.Describe).Add("response", Response).Add("event", Event).Add("predictors", Predictors)
        .Add("intercept", Intercept).Add("prior-sd", PriorSd).Add("start", Start)
        .Add("given start", GivenStart.Map(law => law.Mean.AddRange(law.Ellipse.Factor)));

    private protected override Fin<LogisticFit> Run(Settings settings, Key key, Execution execution) => Prepare().Bind(data =>
    {
        var joint = JointOf(data);
        return Approximate(data, joint, execution).Bind(approximation =>
            Sampling.Run([PlanFor(joint, approximation.Law, execution)], settings, key, execution)
                .Map(posteriors => Summarise(data, joint, approximation, posteriors[0], key, execution)));
    });

    private Fin<LogisticData> Prepare() => Failures.All(
            Checks.Between(PriorSd.IfNone(1), 1e-50, 1e50, "The prior sd"),
            Checks.Start(Start, "logistic regression", OfferedStarts),
            Failures.Require(GivenStart.IsNone || Start == StartFrom.Refined, "Set either Start or GivenStart, not both."))
        .Bind(_ => LogisticData.From(this));

    private LogisticJoint JointOf(LogisticData data) => new(data.Signed, PriorSd.IfNone(Scaling.DefaultPriorSd));

    private Fin<GaussianFit> Approximate(LogisticData data, LogisticJoint joint, Execution execution) => (GivenStart.Case, Start) switch
    {
        (Gaussian given, _) when given.Mean.Length == data.Dimension =>
            new GaussianFit("given Gaussian", LogisticParts.Transform(given, data.FromDataUnits), default),
        (Gaussian given, _) => new InputError(
            $"The given start has {given.Mean.Length} coordinates, and the model has {data.Dimension}: {Wording.List(data.Schema.Names)}."),
        (_, StartFrom.Variational) => LogisticApproximations.Variational(joint, execution),
        (_, StartFrom.MaximumLikelihood) => LogisticApproximations.MaximumLikelihood(joint, execution),
        _ => LogisticApproximations.Laplace(joint, execution),
    };

    private Plan<Reals> PlanFor(LogisticJoint joint, Gaussian approximation, Execution execution)
    {
        Func<Reals, double> logJoint = joint.LogJoint;
        var bridge = new Bridge<Reals>(approximation, logJoint, AdaptiveKernel.Family(joint.AddGradient))
        {
            Batch = (logJoint, joint.LogJoints),
        };

        // Weights grow uneven with the dimension.
        // With many rows each particle is dear, and the approximation is so good that few are needed.
        int particles = (int)Math.Clamp(2e8 / joint.Signed.Rows / joint.Dimension, 200, Math.Clamp(40 * joint.Dimension, 500, 2500));
        if (Start != StartFrom.Refined || GivenStart.IsSome)
        {
            var direct = Start == StartFrom.Prior ? bridge with { Start = joint.Prior } : bridge;
            return RealPlans.Direct(direct, joint.Dimension, Math.Min(particles, 500));
        }

        // The posterior is log-concave, so weights that keep a tenth of the draws effective are safe, and cost less than moves.
        var first = RealPlans.WithHeavyTails(new((1, LogisticApproximations.Recentred(joint, approximation, execution))));
        return RealPlans.Refined(
            bridge with { Start = first },
            joint.Dimension,
            particles,
            threshold: 0.1,
            (rounds, _) => StudentMixture.Refit(first, Cloud.Of(rounds[^1]), iterations: 1, execution));
    }

    private LogisticFit Summarise(
        LogisticData data, LogisticJoint joint, GaussianFit fitted, Posterior<Reals> posterior, Key key, Execution execution)
    {
        Point InDataUnits(Reals theta) => new(data.Schema, data.IsStandardised ? data.ToDataUnits(theta.AsSpan()).AsImmutable() : theta);
        if (LogisticApproximations.IsIllConditioned(fitted.Law))
        {
            posterior = posterior.Doubting(
                "predictors repeat each other on a scale where rounding swamps the prior. "
                + "Drop one, rescale them, or use the default priors.");
        }

        var law = LogisticParts.Transform(fitted.Law, data.ToDataUnits);
        var approximation = new Approximation(fitted.Name, fitted.LogEvidence, random => InDataUnits(fitted.Law.Sample(random)))
        {
            Moments = index => (law.Mean[index], law.Ellipse.Sd(index)),
        };
        var contents = new FitContents(
            key.Seed,
            $"Logistic regression of {data.Response} = {data.Event} on {Wording.Count(data.Signed.Rows, "row")} of {Data.Source}",
            Start switch
            {
                StartFrom.Prior => "the prior",
                StartFrom.Refined when GivenStart.IsNone => "Laplace, refitted to a pilot run",
                _ => fitted.Name,
            },
            [Scaling.DescribePrior(PriorSd, Intercept ? "the intercept" : "", Scaling.DefaultPriorSd)],
            [.. data.Notes, .. DesignWarnings(data, joint, fitted.Law, execution)]);
        var points = posterior.Select((theta, _) => InDataUnits(theta), execution);
        var model = FitContents.Summarise(groups: 1, points, approximation, execution);
        return new(contents.With([model], data.Schema.Names), data);
    }

    private static IEnumerable<string> DesignWarnings(LogisticData data, LogisticJoint joint, Gaussian approximation, Execution execution)
    {
        if (data.Dimension > data.Signed.Rows)
        {
            yield break;
        }

        if (LogisticApproximations.Aliased(joint, execution) is [_, ..] aliased)
        {
            string names = Wording.List(aliased.Select(column => data.Schema.Names[column]));
            yield return $"The other columns determine {names}, so only the prior tells their effects apart.";
            yield break;
        }

        // The search for a maximum is worth its time only if nearly every response is already predicted.
        var margins = new double[data.Signed.PaddedRows];
        data.Signed.Multiply(approximation.Mean.AsSpan(), margins);
        int mispredicted = margins.Count(margin => margin > 0);
        if (mispredicted < (0.05 * data.Signed.Rows) + 1 && LogisticApproximations.MaximumLikelihood(joint, execution).IsFail)
        {
            yield return "The predictors separate the responses, so only the prior bounds the size of some coefficients.";
        }
    }
}
