namespace Sbs.Models;

/// <summary>What a logistic regression gives to the bridges from its posterior, and to its predictive check.</summary>
internal sealed class LogisticBridges(LogisticModel model, LogisticData data, GlmJoint joint, Posterior<Reals> sampled, LevelWarp warp)
{
    private readonly GlmDraws draws = DrawsOf(joint, sampled, warp);

    public LogisticData Data => data;

    public ScaledPrior Prior(Posterior<Point> points) => new GlmPassages(draws, Refit).Prior(joint.PriorSd, points, data.ToPoint);

    public RowSet Rows() => new GlmPassages(draws, Refit).Rows();

    public Fin<EnlargedModel> With(Table rows)
    {
        var names = data.Predictors.Select(predictor => predictor.Name).Append(data.Response).Concat(model.Count).Concat(model.Complete);
        return from joined in JoinedRows.Of(data.Table, rows, names.Select(name => data.Table.Find(name).OrThrow()))
               from known in LogisticData.ReadTerms(data.Predictors, rows)
               select EnlargedModel.Of(
                   model with { Data = joined, Edition = Edition.Current, Event = data.Event, Scalings = data.Scalings }, draws);
    }

    public PredictiveCheck Check(Key key)
    {
        var thetas = sampled.Resample(PredictiveCheck.Draws, key.Split("draws")).Select(draws.ToCoefficients).ToArray();
        double[] Predictors(int row)
        {
            double[] values = Spans.Tabulate(data.Dimension, column => (data.Happened(row) ? -1 : 1) * data.Signed[row, column]);
            return Array.ConvertAll(thetas, theta => Spans.Dot(values, theta.AsSpan()));
        }

        double[] counts = joint.Likelihood.Counts[..data.Signed.Rows], scales = Array.ConvertAll(thetas, _ => 1.0);
        return new ResponseCheck(Family.Binomial, data.Response, counts, row => (data.Happened(row) ? 1 : 0, 1), Predictors, scales)
            .Run(key);
    }

    /// <summary>It holds nothing else of this fit, since an updated fit keeps it.</summary>
    private static GlmDraws DrawsOf(GlmJoint joint, Posterior<Reals> sampled, LevelWarp warp) =>
        new(joint, sampled, point => warp.Apply(point).Theta);

    private Posterior<Reals> Refit(GlmJoint other, Gaussian start, Journey journey)
    {
        var own = data.HasIntercept ? SkewedLevels.Find(other, start, journey.Execution) : LevelWarp.None;
        var plan = GlmPlan.Refined(other.Design, () => new WarpedJoint(other, own), () => own.Straighten(start), journey.Execution);
        return journey.Run(plan with { Watched = new(data.Schema.Names, point => own.Apply(point).Theta) })
            .Select(point => own.Apply(point).Theta);
    }
}
