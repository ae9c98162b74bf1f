namespace Sbs.Models;

/// <summary>A model's own parts of an outline. Each has a default, and <see cref="Complete"/> adds what all fits share.</summary>
/// <param name="Fit">The result.</param>
/// <param name="Kind">The <c>model</c> of the JSON.</param>
internal sealed record FitOutline(Fit Fit, string Kind)
{
    /// <summary>Null for a model without groups.</summary>
    public GroupNoun? Groups { get; init; }

    /// <summary>The sentences of the first paragraph. Without any, it gives the evidence.</summary>
    public string[] Conclusion { get; init; } = [];

    /// <summary>The parameters that the approximation is judged on.</summary>
    public ComparedParameter[] Headline { get; init; } = ComparedParameter.OfBest(Fit);

    /// <summary>They stand after the choice of g, and before the data and the sampler.</summary>
    public Func<Section[]> Sections { get; init; } = () => [Parameters("Parameters", Fit, ComparedParameter.OfBest(Fit))];

    /// <summary>More fields of the whole result.</summary>
    public Func<Fields> Fields { get; init; } = () => new();

    /// <summary>More fields of each of its models.</summary>
    public Func<ModelFit, Fields> ModelFields { get; init; } = _ => new();

    /// <summary>Files besides the draws.</summary>
    public Func<Sheet[]> Sheets { get; init; } = () => [];

    /// <summary>Simulates from the fit, for the report. Null for a model that cannot.</summary>
    public Func<PredictiveCheck>? Check { get; init; }

    /// <summary>False if it means nothing on which side of 0 the headline's parameters lie.</summary>
    public bool HasSigns { get; init; } = true;

    private SensitivityOutline? Sensitivity => Fit.Sensitivity.Count > 0 ? new(Fit, Headline, Groups ?? GroupNoun.Usual, HasSigns) : null;

    private LeaveOneOut? Loo => Fit.Loo.Case as LeaveOneOut;

    /// <summary>A table of some parameters of the best model, and their densities.</summary>
    public static Section Parameters(string heading, Fit fit, ComparedParameter[] parameters) =>
        new(heading, ParameterTables.Of(fit, parameters)) { Figures = () => [DensityFigures.OfBest("parameters", fit, parameters)] };

    public Outline Complete() => new(Kind, Fit.Title, Fit.Seed, Fit.Elapsed)
    {
        Doubts = [.. Findings.Doubts(Fit)],
        Findings = [.. Paragraphs().Select(sentences => string.Join(' ', sentences)).Where(paragraph => paragraph.Length > 0)],
        Warnings = Fit.Warnings,
        Sections = () => [.. AllSections()],
        Fields = () => FitFields.Of(Fit, Fields(), ModelFields).Concat(Sensitivity?.Fields() ?? new())
            .Concat(Loo is { } loo ? LooOutline.Fields(loo) : new()),
        Sheets = () => [.. DrawSheets.Of(Fit), .. Sheets(), .. Fit.Loo.Map(LooOutline.Sheet)],
    };

    private IEnumerable<string>[] Paragraphs() =>
    [
        Conclusion.DefaultIfEmpty($"The log evidence is {Fit.LogEvidence}.").Concat(Findings.PriorBound(Fit)),
        ApproximationVerdict.Of(Fit, Headline, Groups ?? GroupNoun.Usual),
        Fit.LogPredictiveDensity.Map(density => $"The earlier rows gave the latest ones a log predictive density of {density}."),
        .. Sensitivity?.Findings().Select(finding => new[] { finding }) ?? [],
        Loo is { } loo ? LooOutline.Findings(loo) : [],
    ];

    private IEnumerable<Section> AllSections()
    {
        if (Fit.Models.Count > 1)
        {
            yield return RunSections.Choice(Fit, Groups ?? GroupNoun.Usual);
        }

        foreach (var section in Sections().Concat(Sensitivity?.Sections() ?? []))
        {
            yield return section;
        }

        if (Loo is { } loo)
        {
            yield return LooOutline.Section(Fit, loo);
        }

        if (Check is not null)
        {
            yield return PredictiveCheck.Section(Check);
        }

        if (Fit.Contents.Reading is { } reading)
        {
            yield return ReadingSection.Of(reading);
        }

        yield return RunSections.Sampler(Fit, hasGroups: Groups is not null);
    }
}
