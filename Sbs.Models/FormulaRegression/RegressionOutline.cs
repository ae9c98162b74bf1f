namespace Sbs.Models;

/// <summary>What is said about a regression from a formula.</summary>
internal static class RegressionOutline
{
    /// <summary>A title has room for this much of a formula. The JSON has all of it.</summary>
    private const int FormulaWidth = 200;

    public static string Title(RegressionProblem problem)
    {
        var (model, data) = (problem.Model, problem.Data);
        string family = model.Family == RegressionFamily.NegativeBinomial ? "Negative binomial" : $"{model.Family}";
        string[] words = model.Formula.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string formula = PlainText.Shorten(string.Join(' ', words), FormulaWidth);
        string without = data.Columns.Overruled is [_, ..] left ? $", without {Wording.List(left.Select(column => column.Name))}" : "";
        string happened = data.Response.Event is null ? "" : $" of {data.Response.Name} = {data.Response.Event}";
        return $"{family} regression{happened} on {Wording.Count(data.Observations, "row")} of {data.Table.Source}: {formula}{without}";
    }

    public static Outline Of(RegressionFit fit)
    {
        var (model, data) = (fit.Problem.Model, fit.Problem.Data);
        return new FitOutline(fit, "regress")
        {
            Conclusion = [.. RegressionFindings.Of(fit)],
            Sections = () => [.. Sections(fit)],
            Fields = () => new Fields()
                .Text("formula", model.Formula)
                .Text("family", model.Family.Word())
                .Text("response", data.Response.Name)
                .Text("event", data.Response.Event)
                .Objects("groupTerms", data.Design.Groups.Select(group => new Fields()
                    .Text("factor", group.Grouping.Name)
                    .Whole("levels", group.Grouping.Count)
                    .Texts("terms", group.Matrix.Names)
                    .Flag("correlated", group.Pairs.Length > 0))),
            Check = () => RegressionBridges.Check(fit),
            Sheets = () => [.. GroupEffectOutline.Sheets(fit)],
        }.Complete();
    }

    private static IEnumerable<Section> Sections(RegressionFit fit)
    {
        var (all, family, design) = (ComparedParameter.OfBest(fit), fit.Problem.Model.Family, fit.Problem.Data.Design);
        var (coefficients, spreads) = (all[..design.Fixed.Columns.Length], all[design.Fixed.Columns.Length..]);
        string scale = family switch { RegressionFamily.Gaussian => "", RegressionFamily.Binomial => " (log odds)", _ => " (log rates)" };
        if (coefficients.Length > 0)
        {
            yield return new($"Coefficients{scale}", ParameterTables.Of(fit, coefficients), new Prose(DescribeApproximation(fit)))
            {
                Figures = () =>
                [
                    CoefficientFigure.Of(fit, coefficients),
                    .. new FittedCurves(fit).OfPopulation(),
                    DensityFigures.OfBest("parameters", fit, coefficients),
                ],
            };
        }

        if (spreads.Length > 0)
        {
            yield return new("Variation", ParameterTables.Of(fit, spreads))
            {
                Figures = () => [DensityFigures.OfBest("variation", fit, spreads)],
            };
        }

        if (design.Groups.Length > 0)
        {
            yield return GroupEffectOutline.Section(fit);
        }
    }

    private static string DescribeApproximation(RegressionFit fit) => (fit.Laplace.UsesPriors, fit.Problem.Model.Family) switch
    {
        (true, _) => "The likelihood has no single maximum, so the approximation is the mode under the priors, with its curvature.",
        (_, RegressionFamily.Gaussian) => "The approximation is the REML estimate with its standard error, which uses no prior.",
        _ => "The approximation is the maximum of the Laplace likelihood with its standard error, which uses no prior.",
    };
}
