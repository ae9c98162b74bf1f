namespace Sbs.Models;

/// <summary>What is said about a logistic regression.</summary>
internal static class LogisticOutline
{
    public static Outline Of(LogisticFit fit)
    {
        var slopes = fit.Averaged.Where(parameter => parameter.Name != "intercept");
        return new FitOutline(fit, "logistic")
        {
            Conclusion = [.. Findings.Effects(fit, slopes, $"The odds of {fit.Response} = {fit.Event}")],
            Sections = () => [Coefficients(fit, ComparedParameter.OfBest(fit))],
            Check = () => fit.Bridges.Check(new Key(fit.Seed).Split("check")),
            Fields = () => new Fields().Text("response", fit.Response).Text("event", fit.Event),
        }.Complete();
    }

    public static Sheet Predictions(ImmutableArray<Option<double>> probabilities) =>
        PredictionSheet.Of(["probability"], probabilities.Select(probability => ImmutableArray.Create(probability.IfNone(double.NaN))));

    private static Section Coefficients(LogisticFit fit, ComparedParameter[] all) =>
        new("Coefficients (log odds)", ParameterTables.Of(fit, all))
        {
            Figures = () => [CoefficientFigure.Of(fit, all), DensityFigures.OfBest("parameters", fit, all)],
        };
}
