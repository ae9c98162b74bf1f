namespace Sbs.Models;

/// <summary>A particle with a draw of the effects that go with it.</summary>
internal sealed record JointDraw(MixedPoint Point, double[][] Effects);

/// <summary>
/// Leaves out the rows of a regression with variances. Most are served by reweighting draws that hold the effects. A row that decides its
/// own group's effect has that integrated out, and one that moves the variances has all effects integrated out again without it.
/// </summary>
internal sealed class MixedRows(MixedDraws fitted, Key key)
{
    /// <summary>200 MB of effects. More groups get fewer draws, down to <see cref="FewestDraws"/>.</summary>
    private const double MostCells = 25e6, FewestDraws = 1000;

    /// <summary>A row's own effect is cheap to integrate out, so that is done before its weights grow very uneven.</summary>
    private const double RowPrecision = 0.025;

    private readonly MixedProblem problem = fitted.Problem;
    private readonly double[] counts = fitted.Problem.Counts ?? Spans.Tabulate(fitted.Problem.Rows, _ => 1.0);

    public RowSet Set() => new(counts, Prepare) { Precision = RowPrecision };

    private RowScorer<JointDraw> Prepare(Execution execution)
    {
        double effects = problem.Terms.Sum(term => (double)term.Levels * term.Width);
        var points =
            new Departure<MixedPoint>(fitted.Sampled).Thinned(Math.Clamp(MostCells / effects / 2, FewestDraws, RowSet.EnoughDraws));
        var target = effects == 0
            ? null
            : new MixedTarget(new(problem, execution.Cancellation), fitted.Approximation.Setup, execution.Cancellation);
        var draws = points.Posterior.Select(
            (point, index) => new JointDraw(point, target?.WithEffects(point, key.Split(index).Open()).Effects ?? []), execution);
        var own = new OwnEffect(problem, counts);
        var few =
            draws.Resample(RowTerms.SightDraws, default).Select(draw => problem.LinearPredictors(new(draw.Point.Parameters, draw.Effects)));
        return new(new(draws), counts, Block, row => Without(row, own, execution))
        {
            IsOutOfSight = problem.Family is CountFamily ? RowTerms.OutOfSight(problem.Rows, few) : _ => false,
        };
    }

    private RowLikelihoods<JointDraw> Block(int first, int end)
    {
        var terms = new RowTerms(problem.Family, end - first, row => (problem.Response[first + row], problem.Trials?[first + row] ?? 1));
        return (draw, logs) =>
        {
            logs.Clear();
            problem.AddPredictors(new(draw.Point.Parameters, draw.Effects), first, logs[..(end - first)]);
            terms.Apply(logs, problem.ScaleIn(draw.Point.Parameters));
        };
    }

    private Passage<JointDraw> Without(int row, OwnEffect own, Execution execution)
    {
        var end = new Lazy<MixedPassages.End>(() => new MixedPassages(fitted).EndOf(
            problem with { Counts = Spans.Tabulate(counts.Length, other => counts[other] - (other == row ? 1 : 0)) },
            key.Split("row").Split(row),
            execution));
        static Transport<JointDraw>? Lifted(Transport<MixedPoint>? transport) => transport is null ? null : draws => Array.ConvertAll(
            transport(Array.ConvertAll(draws, draw => draw.Point)), moved => (new JointDraw(moved.Point, []), moved.LogRatio));
        return new((journey, _) => end.Value.Refit(journey).Select(point => new JointDraw(point, [])))
        {
            Transports =
            [
                _ => own.Without(row),
                _ => Lifted(
                    MixedPassages.Reintegrate(
                        new(end.Value.Parts.Value, fitted.Approximation.Setup, execution.Cancellation), transport: null)),
            ],
        };
    }
}
