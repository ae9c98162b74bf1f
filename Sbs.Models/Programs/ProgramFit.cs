namespace Sbs.Models;

/// <summary>The result of a <see cref="ProgramModel"/>.</summary>
public sealed record ProgramFit : Fit
{
    internal ProgramFit(FitContents contents, ProgramModel program)
        : base(contents) => Program = program;

    /// <summary>False if a prior is flat. The draws are then right, and the evidence is not that of any model.</summary>
    public bool HasEvidence => Program.Compiled.FlatPriors.Length == 0;

    internal ProgramModel Program { get; }

    internal override bool HasProperPriors => HasEvidence;

    internal override Observed? Observed => ProgramBridges.Observed(Program);

    internal override IReadOnlyList<ScaledPrior> PriorsOf(int model, RunContext run) =>
        [.. new ProgramBridges(Program, Posterior).Priors(run.Execution)];

    internal override RowSet RowsOf(int model, Key key) => new ProgramBridges(Program, Posterior).Rows(key);

    internal override Outline ToOutline() => new FitOutline(this, "program")
    {
        Conclusion = HasEvidence ? [] : ["A prior is flat, so the evidence means nothing."],
        Fields = () => new Fields().Flag("hasEvidence", HasEvidence),
    }.Complete();
}
