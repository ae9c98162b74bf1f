namespace Sbs.Models;

/// <summary>Adds to a finished fit the bridges from its posteriors that were asked for.</summary>
internal static class FitBridges
{
    public static bool AreAsked(Settings settings) => settings.Sensitivity || settings.Loo;

    /// <param name="fit">The fit, which is whole.</param>
    /// <param name="run">Its run.</param>
    /// <param name="execution">Tells a cancellation from the deadline.</param>
    public static Fin<TFit> Add<TFit>(TFit fit, RunContext run, Execution execution)
        where TFit : Fit
    {
        var (units, contents) = (new BridgeUnits(fit, run), fit.Contents);
        if (!fit.Partial)
        {
            contents = run.Settings.Sensitivity ? SensitivityRun.Add(contents, fit, units) : contents;
            contents = run.Settings.Loo ? LooRun.Add(contents, fit, units) : contents;
        }

        execution.Cancellation.ThrowIfCancellationRequested();
        if (fit.Partial || units.CutShort)
        {
            string lacking = run.Settings.Sensitivity && contents.Sensitivity.IsEmpty ? "sensitivity" : "leave-one-out score";
            contents =
                contents with { Partial = true, Warnings = contents.Warnings.Add($"The deadline came before the {lacking} was done.") };
            return run.Execution.Workload == Workload.All ? fit with { Contents = contents } : Execution.DeadlineCameFirst;
        }

        return units.MissingShards.Count > 0 ? run.Execution.Workload.Missing(units.MissingShards) : fit with { Contents = contents };
    }
}
