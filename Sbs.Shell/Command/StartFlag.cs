namespace Sbs.Shell;

/// <summary>The <c>--start</c> option of one model.</summary>
internal sealed class StartFlag
{
    private readonly (string Name, StartFrom Value)[] choices;

    /// <param name="offered">The model's starts, with its default first.</param>
    public StartFlag(StartFrom[] offered)
    {
        choices = [.. offered.Select(start => (NameOf(start), start))];
        string names = string.Join(", ", choices.Select(choice => choice.Name));
        Flag = Flags.Text("--start", "NAME", $"What the sampler starts from: {names}. The first is the default.");
    }

    public Flag Flag { get; }

    /// <summary>The start named by this option, or by another that stands in for it.</summary>
    public StartFrom Read(ParseResult parsed, Flag? other = null) => parsed.Choice(other ?? Flag, choices).IfNone(StartFrom.Refined);

    private static string NameOf(StartFrom start) => start switch
    {
        StartFrom.Variational => "vb",
        StartFrom.Laplace => "laplace",
        StartFrom.MaximumLikelihood => "ml",
        StartFrom.Prior => "prior",
        StartFrom.PaperPlain => "paper-plain",
        StartFrom.PaperSymmetrised => "paper-symmetrised",
        _ => "refined",
    };
}
