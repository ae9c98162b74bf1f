namespace Sbs.Models;

/// <summary>A warning about what the data cannot tell.</summary>
/// <param name="Text">Empty if another warning has said it.</param>
/// <param name="PriorBound">The parameters that therefore rest on the prior.</param>
internal sealed record Caveat(string Text, params string[] PriorBound)
{
    public static Caveat[] Of(RegressionData data, RegressionFamily family, Execution execution) =>
    [
        .. new ResponseCaveats(data, family).Warnings(),
        .. new CoefficientCaveats(data, family).Warnings(execution),
        .. new GroupCaveats(data, family).Warnings(),
    ];

    /// <summary>These are not refused, so that the models of a comparison can share their options.</summary>
    public static IEnumerable<Caveat> OfUnusedPriors(RegressionModel model, RegressionDesign design)
    {
        if (model.PriorSd.IsSome && design.Fixed.Columns.Length == 0)
        {
            yield return new($"{new Setting(nameof(model.PriorSd))} changes nothing here, since the model has no coefficient.");
        }

        if (model.PriorScale.IsSome && design.Groups.Length == 0 && model.Family.Parameters().Length == 0)
        {
            yield return new(
                $"{new Setting(nameof(model.PriorScale))} changes nothing here, since the model has no group sd, sigma or dispersion.");
        }
    }
}
