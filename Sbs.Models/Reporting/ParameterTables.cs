using static Sbs.Models.Numerals;

namespace Sbs.Models;

/// <summary>Tables of exact laws beside their approximations.</summary>
internal static class ParameterTables
{
    public static Tabular Of(Fit fit, ComparedParameter[] parameters) => new Tabular(
        ["", "mean", "sd", "2.5%", "97.5%", "mcse", "approx. mean", "approx. sd", ""],
        Array.ConvertAll<ComparedParameter, string[]>(parameters, parameter =>
        [
            parameter.Label, .. Law(parameter.Exact), Brief(IsFixed(parameter.Exact) ? 0 : parameter.Exact.Mcse),
            Beside(parameter.ApproximateMean, SdOf(parameter.Exact)), Beside(parameter.ApproximateSd, SdOf(parameter.Exact)),
            Remark(fit, parameter.Name),
        ]))
    {
        WordColumns = [8],
    }.WithoutEmptyColumns();

    public static Tabular Averaged(Fit fit) => new Tabular(
        ["", "", "mean", "sd", "2.5%", "97.5%", "within", "between", "mean/sd", ""],
        [.. fit.Averaged.SelectMany(parameter => AveragedRows(parameter, Remark(fit, parameter.Name)))])
    {
        WordColumns = [1, 9],
    }.WithoutEmptyColumns();

    private static string Remark(Fit fit, string name) => fit.Contents.PriorBound.Contains(name) ? "prior-bound" : "";

    private static IEnumerable<string[]> AveragedRows(AveragedParameter parameter, string remark)
    {
        yield return
        [
            parameter.Name,
            "exact",
            .. Law(parameter),
            Brief(parameter.WithinVariance),
            Brief(parameter.BetweenVariance),
            Fixed(parameter.Ratio, 2),
            remark,
        ];
        if (parameter.ApproximateMean.IsSome)
        {
            yield return
            [
                "",
                "variational",
                Beside(parameter.ApproximateMean, parameter.Sd),
                Beside(parameter.ApproximateSd, parameter.Sd),
                "",
                "",
                Brief(parameter.ApproximateWithinVariance.IfNone(0)),
                Brief(parameter.ApproximateBetweenVariance.IfNone(0)),
                Fixed(parameter.ApproximateRatio, 2),
                "",
            ];
        }
    }

    public static string[] Law(Summary law) => [.. new[] { law.Mean, SdOf(law), law.Q025, law.Q975 }.Select(one => Beside(one, SdOf(law)))];

    /// <summary>Such as the diagonal of a correlation matrix, whose sd is only the rounding of the weights.</summary>
    private static bool IsFixed(Summary law) => !law.Varies && law.Q025 == law.Q975;

    private static double SdOf(Summary law) => IsFixed(law) ? 0 : law.Sd;
}
