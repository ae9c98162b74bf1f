namespace Sbs.Models;

/// <summary>
/// All that is said about a result, as plain data. The shell lays it out as text, JSON, a report and files, and never asks what made it.
/// Each form needs only some parts, so the costly ones are made on demand.
/// </summary>
/// <param name="Kind">The <c>model</c> of the JSON, such as "logistic".</param>
/// <param name="Title">The model and its data.</param>
/// <param name="Seed">The seed of the run; none for what is worked out from other results.</param>
/// <param name="Elapsed">Left out of the report, so that one seed gives one file.</param>
internal sealed record Outline(string Kind, string Title, Option<long> Seed, TimeSpan Elapsed)
{
    /// <summary>The first of the <see cref="Doubts"/> about a result whose run was cut short.</summary>
    public const string PartialDoubt =
        "This result is partial: the deadline ended the run before its work was done, so do not rely on it yet. "
        + "A run that is stored in a folder can be resumed.";

    /// <summary>Why the result must not be taken at its word. They come before all else.</summary>
    public string[] Doubts { get; init; } = [];

    /// <summary>Paragraphs in plain words.</summary>
    public string[] Findings { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>For text and the report.</summary>
    public Func<Section[]> Sections { get; init; } = () => [];

    /// <summary>For JSON, beside the kind, title, seed, time and warnings.</summary>
    public Func<Fields> Fields { get; init; } = () => new();

    /// <summary>The files to save beside the summary and the report.</summary>
    public Func<Sheet[]> Sheets { get; init; } = () => [];
}
