namespace Sbs.Models;

/// <summary>What a regression from a formula gives to the bridges from its posterior, and to its predictive check.</summary>
internal static class RegressionBridges
{
    public static Observed Observed(RegressionData data, RegressionFamily family)
    {
        var (values, happened) = (data.Response.Values, data.Response.Event);
        Func<int, string>? show = happened is null
            ? null
            : row => data.Design.Formula.Response.Columns[0].TextAt(data.Rows[row]).IfNone("");
        return Models.Observed.OfNumbers(data.Response.Name, values, data.Rows, row => data.Counts[row], show) with
        {
            Table = data.Table,
            AreMeasurements = family == RegressionFamily.Gaussian,
        };
    }

    public static IEnumerable<ScaledPrior> Priors(RegressionFit fit, RunContext run)
    {
        var (problem, priors) = (fit.Problem, fit.Problem.Priors);
        return fit.Sampled is GlmDraws plain
            ? [Passages(plain).Prior(priors.Fixed.Scale, fit.Posterior, theta => problem.ToPoint(problem.Mixed.FromStandard(theta)))]
            : new MixedPassages((MixedDraws)fit.Sampled).Priors(
                priors.Fixed.Scale, priors.FamilyScale, fit.Posterior, problem.ToPoint, run);
    }

    public static RowSet Rows(RegressionFit fit, Key key) =>
        fit.Sampled is GlmDraws plain ? Passages(plain).Rows() : new MixedRows((MixedDraws)fit.Sampled, key).Set();

    /// <summary>New groups are welcome. A new level of a predictor is not, since the first fit has no prior for its coefficient.</summary>
    public static Fin<EnlargedModel> With(RegressionFit fit, Table rows)
    {
        var (model, data, formula) = (fit.Problem.Model, fit.Problem.Data, fit.Problem.Data.Design.Formula);
        Column[] needed =
        [
            .. formula.Response.Columns, .. formula.Trials?.Columns ?? [], .. data.Columns.Chosen.Used,
            .. model.Count.AsEnumerable().Concat(model.Complete).Select(name => data.Table.Find(name).OrThrow()),
        ];
        return from joined in JoinedRows.Of(data.Table, rows, needed)
               from known in data.Design.Read(rows)
               let whole = model with
               {
                   Data = joined,
                   Event = data.Response.Event is null ? model.Event : data.Response.Event,
                   FirstPriors = fit.Problem.Priors.Terms,
                   FirstRows = model.FirstRows ?? data.Table.RowCount,
               }
               select EnlargedModel.Of(whole, fit.Sampled);
    }

    /// <summary>Each row is simulated within its own groups, with their fitted effects.</summary>
    public static PredictiveCheck Check(RegressionFit fit)
    {
        var (data, draws, rows) = (fit.Problem.Data, fit.Draws, NewRows.Of(fit.Problem.Data));
        int count = Math.Min(PredictiveCheck.Draws, draws.Count);
        return new ResponseCheck(
            fit.Problem.Mixed.Family,
            data.Response.Name,
            data.Counts,
            row => (data.Response.Values[row], data.Response.Trials?[row] ?? 1),
            row => rows.Linear(row, draws, count),
            draws.Parameters[^1][..count]).Run(new Key(fit.Seed).Split("check"));
    }

    private static GlmPassages Passages(GlmDraws draws) => new(draws, GlmPassages.Refit);
}
