namespace Sbs.Models;

/// <summary>One row of the data, as a fit to all the others predicts it.</summary>
public sealed class LeftOutRow
{
    private readonly Observed observed;
    private readonly int entry;

    internal LeftOutRow(Observed observed, int entry, RowScore score) => (this.observed, this.entry, Score) = (observed, entry, score);

    /// <summary>Its position in the table, from 0.</summary>
    public int Row => observed.At(entry).Row;

    /// <summary>Its line in the file. Without a file, its number from 1.</summary>
    public int Line => observed.LineOf(entry);

    /// <summary>How many times it occurred. One occurrence is left out, and the others stay.</summary>
    public double Count => observed.At(entry).Count;

    /// <summary>log p(its response | all other rows), with its Monte Carlo error.</summary>
    public Estimate LogDensity => Score.LogDensity;

    /// <summary>How much higher that log density is under the fit that has seen the row: how far the row pulls the fit to itself.</summary>
    public double Influence => Score.LogFitted - Score.LogDensity.Value;

    /// <summary>False if its density may be wrong by more than its error.</summary>
    public bool Reliable => Score.Reliable;

    internal RowScore Score { get; }

    internal string Place => observed.PlaceOf(entry);

    internal string Response => observed.Show(entry);

    /// <summary>The line and the density.</summary>
    public override string ToString() => $"{Place}: log density {LogDensity}";
}
