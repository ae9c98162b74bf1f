namespace Sbs.Models;

/// <summary>
/// The result of a <see cref="RegressionModel"/>. Its parameters have names such as <c>intercept</c>, <c>period=p2</c>,
/// <c>sd(days|subject)</c>, <c>cor(intercept,days|subject)</c>, <c>sigma</c> and <c>dispersion</c>.
/// </summary>
public sealed record RegressionFit : Fit
{
    private readonly Lazy<JointDraws> draws;
    private readonly Lazy<ImmutableArray<GroupEffect>> effects;
    private readonly RowPredictor predictor;

    internal RegressionFit(FitContents contents, RegressionProblem problem, MixedPosterior posterior, Key key, Execution execution)
        : base(contents)
    {
        // Effects are drawn when they are first asked for, which may be long after the run and its cancellation have ended.
        var threads = new Execution { ForEach = execution.ForEach };
        (Problem, Laplace, Sampled) = (problem, posterior.Laplace, posterior.Sampled);
        draws = new(() => new(problem, posterior, key.Split("effects"), threads));
        effects = new(() => [.. problem.Data.Design.Groups.SelectMany((group, term) => Summarise(group, term, threads))]);
        predictor = new(problem, draws, key.Split("predict"), threads);
    }

    /// <summary>The effect of every group, by term, then by what varies, and then by level. They are drawn when first asked for.</summary>
    public IReadOnlyList<GroupEffect> GroupEffects => effects.Value;

    internal RegressionProblem Problem { get; }

    internal LaplaceFit Laplace { get; }

    /// <inheritdoc cref="MixedPosterior.Sampled"/>
    internal object Sampled { get; }

    internal override Observed Observed => RegressionBridges.Observed(Problem.Data, Problem.Model.Family);

    internal JointDraws Draws => draws.Value;

    /// <summary>
    /// The prediction for each row of a table; None where a predictor or an offset is missing. A group that the data did not have,
    /// or that the row does not name, counts as a new one.
    /// </summary>
    public Fin<ImmutableArray<Option<Prediction>>> Predict(Table rows) => predictor.Of(rows);

    internal static RegressionFit Of(RegressionProblem problem, MixedPosterior result, Key key, Execution execution)
    {
        var (data, family) = (problem.Data, problem.Model.Family);
        var points = result.Parameters.Select((parameters, _) => problem.ToPoint(parameters), execution);
        var summary = FitContents.Summarise(groups: 1, points, problem.Compare(result.Laplace), execution);
        double[] coefficients = [.. summary.Parameters.Take(data.Design.Fixed.Columns.Length).Select(parameter => parameter.Mean)];
        Caveat[] caveats =
        [
            .. Caveat.Of(data, family, execution),
            .. new ResponseCaveats(data, family).Overdispersion(coefficients),
            .. Caveat.OfUnusedPriors(problem.Model, data.Design),
        ];
        var contents = new FitContents(
            key.Seed,
            RegressionOutline.Title(problem),
            result.Start,
            problem.Priors.Words,
            [.. data.Columns.Notes, .. caveats.Select(caveat => caveat.Text).Where(text => text.Length > 0).Distinct()])
        {
            Reading = data.Describe(),
            PriorBound = [.. problem.Schema.Names.Intersect(caveats.SelectMany(caveat => caveat.PriorBound))],
        };
        return new(contents.With([summary], problem.Schema.Names), problem, result, key, execution);
    }

    internal Fin<Sheet> Predictions(Table rows) => Predict(rows).Map(RowPredictor.ToSheet);

    internal IEnumerable<string> PredictionNotes(Table rows) => predictor.Notes(rows);

    /// <summary>The part of <see cref="GroupEffects"/> for each column of each group term.</summary>
    internal IEnumerable<(int Term, GroupEffect[] Effects)> EffectsByColumn()
    {
        int first = 0;
        foreach (var (term, group) in Problem.Data.Design.Groups.Index())
        {
            for (int column = 0; column < group.Width; column++, first += group.Grouping.Count)
            {
                yield return (term, [.. effects.Value.AsSpan(first, group.Grouping.Count)]);
            }
        }
    }

    internal override Outline ToOutline() => RegressionOutline.Of(this);

    internal override IReadOnlyList<ScaledPrior> PriorsOf(int model, RunContext run) => [.. RegressionBridges.Priors(this, run)];

    internal override RowSet RowsOf(int model, Key key) => RegressionBridges.Rows(this, key);

    internal override Fin<EnlargedModel> With(Table rows) => RegressionBridges.With(this, rows);

    private IEnumerable<GroupEffect> Summarise(GroupDesign group, int term, Execution execution)
    {
        var (joint, grouping) = (Draws, group.Grouping);
        return group.Matrix.Names.SelectMany((name, column) => execution.MapChunks(
            grouping.Count,
            (first, end) => Spans.Tabulate(end - first, index => new GroupEffect(
                joint.Summarise(joint.Effects[term][((first + index) * group.Width) + column]),
                grouping.Name,
                grouping.Label(first + index),
                name)),
            size: 256).SelectMany(chunk => chunk));
    }
}
