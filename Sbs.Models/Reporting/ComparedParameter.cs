namespace Sbs.Models;

/// <summary>A parameter's exact law beside the approximate one, whether for one model or averaged over g.</summary>
internal sealed record ComparedParameter(
    string Name, string Label, Summary Exact, Option<double> ApproximateMean, Option<double> ApproximateSd)
{
    /// <summary>The error of the approximate mean, in exact sds.</summary>
    public double Shift => (ApproximateMean.IfNone(Exact.Mean) - Exact.Mean) / Exact.Sd;

    /// <summary>The relative error of the approximate sd.</summary>
    public double Stretch => (ApproximateSd.IfNone(Exact.Sd) / Exact.Sd) - 1;

    /// <summary>The worst shift or stretch among these that Monte Carlo error alone would give an exact approximation.</summary>
    public static double Noise(ComparedParameter[] compared) =>
        (1 + Math.Sqrt(2 * Math.Log(2 * compared.Length))) * compared.Average(parameter => parameter.Exact.Mcse / parameter.Exact.Sd);

    public static ComparedParameter Of(ParameterSummary parameter) =>
        new(parameter.Name, parameter.Label, parameter, parameter.ApproximateMean, parameter.ApproximateSd);

    public static ComparedParameter Of(AveragedParameter parameter) =>
        new(parameter.Name, parameter.Name, parameter, parameter.ApproximateMean, parameter.ApproximateSd);

    public static ComparedParameter[] OfBest(Fit fit) => [.. fit.Best.Parameters.Select(Of)];

    public static ComparedParameter[] OfAveraged(Fit fit) => [.. fit.Averaged.Select(Of)];
}
