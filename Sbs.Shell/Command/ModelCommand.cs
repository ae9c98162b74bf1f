namespace Sbs.Shell;

/// <summary>A command that runs something, and how to make its job from the parsed line.</summary>
internal sealed record JobCommand(Command Command, Func<ParseResult, InputFiles, Fin<Job>> Prepare)
{
    /// <summary>Whether it gives one fit, and so can take <c>--sensitivity</c> and <c>--loo</c>.</summary>
    public bool IsFit { get; init; } = true;
}

/// <summary>A calibration study of a model: its design in words, and one trial.</summary>
internal sealed record Study(string Title, Func<Settings, Key, Execution, Fin<IReadOnlyList<Rank>>> Trial);

/// <summary>All that the <c>sbs</c> command knows of one model. It only turns options into the library's records.</summary>
/// <param name="Fit">The model's own command, whose name also serves for <c>demo</c> and <c>calibrate</c>.</param>
/// <param name="Demo">Its demo, from the start that an option names.</param>
/// <param name="Study">Its calibration study.</param>
internal sealed record ModelCommand(JobCommand Fit, Func<ParseResult, Flag, Job> Demo, Func<Study> Study)
{
    public string Name => Fit.Command.Name;

    public static Job Fitting<TFit>(Model<TFit> model, Func<TFit, Outcome>? present = null)
        where TFit : Fit => new(options => Sampler.Fit(model, options).Map(present ?? Outcome.Of))
        {
            ReadObserved = edition => (model with { Edition = edition }).ReadObserved(),
        };
}
