namespace Sbs.Shell;

/// <summary>How far a run has come.</summary>
public sealed record RunProgress
{
    internal RunProgress(string stage, double fraction) => (Stage, Fraction) = (stage, fraction);

    /// <summary>The present stage, in words for a reader, such as <c>g = 3: pilot runs</c>. The words may change.</summary>
    public string Stage { get; }

    /// <summary>The share of that stage that is done, from 0 to 1.</summary>
    public double Fraction { get; }
}
