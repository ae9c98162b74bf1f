using System.Diagnostics.CodeAnalysis;

namespace Sbs.Shell;

/// <summary>Turns a result into text, JSON, a report or a folder of files. None of them depends on the locale.</summary>
public static class ResultFormats
{
    /// <summary>Where the text sends a user of the library for the rows that it leaves out.</summary>
    private const string Advice = $"See {nameof(Save)} and {nameof(ToJson)}.";

    /// <summary>
    /// What the <c>sbs</c> command prints: the finding and its tables, as aligned plain text. It leaves out <see cref="Fit.Warnings"/>.
    /// </summary>
    public static string ToText(this Fit fit) => TerminalText.Render(fit.ToOutline(), Advice);

    /// <summary>What the <c>sbs</c> command prints: the tests of uniformity and the coverage, as aligned plain text.</summary>
    public static string ToText(this CalibrationStudy study) => TerminalText.Render(study.ToOutline(), Advice);

    /// <summary>The content of <c>summary.json</c>. For one seed, only its <c>seconds</c> vary.</summary>
    public static string ToJson(this Fit fit) => SummaryJson.Of(fit.ToOutline());

    /// <summary>The content of <c>summary.json</c>. For one seed, only its <c>seconds</c> vary.</summary>
    public static string ToJson(this CalibrationStudy study) => SummaryJson.Of(study.ToOutline());

    /// <summary>The content of <c>report.html</c>: one page with figures, which works offline.</summary>
    public static string ToHtml(this Fit fit) => HtmlPage.Render(fit.ToOutline());

    /// <summary>The content of <c>report.html</c>: one page with figures, which works offline.</summary>
    public static string ToHtml(this CalibrationStudy study) => HtmlPage.Render(study.ToOutline());

    /// <summary>
    /// Writes <c>summary.json</c>, <c>report.html</c>, the draws, and the model's own CSV files. Each file is whole or absent.
    /// </summary>
    /// <param name="fit">The result.</param>
    /// <param name="folder">It is created if need be. Files in it that are not results are left alone.</param>
    /// <param name="overwrite">Whether other results of Sbs in the folder are replaced. A file of your own never is.</param>
    /// <returns>
    /// An <see cref="InputError"/> if the folder is in use or a file is in the way,
    /// or a <see cref="StorageError"/> if it cannot be written.
    /// </returns>
    public static Fin<Unit> Save(this Fit fit, string folder, bool overwrite = false) => Save(fit.ToOutline(), folder, overwrite);

    /// <summary>Writes <c>summary.json</c> and <c>report.html</c>. Each file is whole or absent.</summary>
    /// <param name="study">The result.</param>
    /// <param name="folder">It is created if need be. Files in it that are not results are left alone.</param>
    /// <param name="overwrite">Whether other results of Sbs in the folder are replaced. A file of your own never is.</param>
    /// <returns>
    /// An <see cref="InputError"/> if the folder is in use or a file is in the way,
    /// or a <see cref="StorageError"/> if it cannot be written.
    /// </returns>
    public static Fin<Unit> Save(this CalibrationStudy study, string folder, bool overwrite = false) =>
        Save(study.ToOutline(), folder, overwrite);

    /// <summary>What <c>sbs compare</c> prints, as aligned plain text. It leaves out <see cref="ModelComparison.Warnings"/>.</summary>
    public static string ToText(this ModelComparison comparison) => TerminalText.Render(comparison.ToOutline(), Advice);

    /// <summary>The content of <c>summary.json</c>.</summary>
    public static string ToJson(this ModelComparison comparison) => SummaryJson.Of(comparison.ToOutline());

    /// <summary>The content of <c>report.html</c>: one page with figures, which works offline.</summary>
    public static string ToHtml(this ModelComparison comparison) => HtmlPage.Render(comparison.ToOutline());

    /// <summary>Writes <c>summary.json</c> and <c>report.html</c>, as for a fit.</summary>
    /// <param name="comparison">The result.</param>
    /// <param name="folder">It is created if need be. Files in it that are not results are left alone.</param>
    /// <param name="overwrite">Whether other results of Sbs in the folder are replaced. A file of your own never is.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads extend unrelated types, so no call is ambiguous.")]
    public static Fin<Unit> Save(this ModelComparison comparison, string folder, bool overwrite = false) =>
        Save(comparison.ToOutline(), folder, overwrite);

    /// <summary>Saves with one more file, such as the predictions.</summary>
    internal static Fin<Unit> Save(this Fit fit, string folder, bool overwrite, Sheet more) =>
        Save(fit.ToOutline(), folder, overwrite, more);

    private static Fin<Unit> Save(Outline outline, string folder, bool overwrite, params Sheet[] more) => ResultFolder.Save(
        folder, overwrite, SummaryJson.Of(outline), [.. outline.Sheets().Concat(more).Select(ResultFile.Of), ResultFile.Report(outline)]);
}
