namespace Sbs.Models;

/// <summary>Which bridges from its posterior a model has.</summary>
/// <param name="Sensitivity">Whether it knows the scales of its priors.</param>
/// <param name="Loo">Whether it knows its rows.</param>
internal readonly record struct Offers(bool Sensitivity, bool Loo)
{
    public Fin<Unit> Check(Settings settings) => Failures.All(
        Failures.Require(
            Sensitivity || !settings.Sensitivity,
            $"No prior of this model has a scale that Sbs can see, so it cannot take {new Setting(nameof(Sensitivity))}. "
            + "Fit it under each prior, and compare the fits."),
        Failures.Require(
            Loo || !settings.Loo,
            $"This model has no rows that can be left out one at a time, so it cannot take {new Setting(nameof(Loo))}. "
            + "Compare fits by their evidence."));
}
