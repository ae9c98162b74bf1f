namespace Sbs.Shell;

/// <summary>A command's model with its data read.</summary>
/// <param name="Run">Runs the model with some options.</param>
internal sealed record Job(Func<FitOptions, Fin<Outcome>> Run)
{
    /// <summary>The responses that it explains, read by the rules of one release.</summary>
    public Func<Edition, Fin<Option<Observed>>> ReadObserved { get; init; } = _ => Option<Observed>.None;
}

/// <summary>A result, as the command prints and saves it.</summary>
/// <param name="Render">Gives JSON if its argument is true, and otherwise text.</param>
/// <param name="Warnings">For standard error.</param>
/// <param name="Save">Writes the files into a folder, over others if its second argument is true.</param>
internal sealed record Outcome(Func<bool, string> Render, IReadOnlyList<string> Warnings, Func<string, bool, Fin<Unit>> Save)
{
    /// <summary>Where the text sends its reader for the rows that it leaves out.</summary>
    public const string Advice = "See --out and --json.";

    /// <summary>Whether a deadline cut the run short.</summary>
    public bool Partial { get; init; }

    public static Outcome Of(Fit fit)
    {
        var worded = fit.Worded(FlagWords.Of);
        return new(json => json ? worded.ToJson() : TerminalText.Render(worded.ToOutline(), Advice), fit.Warnings, worded.Save)
        {
            Partial = fit.Partial,
        };
    }

    public static Outcome Of(CalibrationStudy study) =>
        new(json => json ? study.ToJson() : TerminalText.Render(study.ToOutline(), Advice), [], study.Save) { Partial = study.Partial };

    /// <summary>A fit with predictions for new rows. If those fail, the fit is still saved.</summary>
    public static Outcome Of(Fit fit, Fin<Sheet> predictions) => Of(fit) with
    {
        Save = (folder, overwrite) => predictions.Case is Sheet sheet
            ? fit.Worded(FlagWords.Of).Save(folder, overwrite, sheet)
            : Of(fit).Save(folder, overwrite).Bind(_ => predictions.Map(_ => Unit.Default)),
    };
}
