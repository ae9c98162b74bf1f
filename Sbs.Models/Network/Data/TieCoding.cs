namespace Sbs.Models;

/// <summary>How the weights of a network's edges become ties. A missing weight always leaves its pair out of the likelihood.</summary>
public enum TieCoding
{
    /// <summary>1 is a tie and 0 is none. Any other weight is refused.</summary>
    Binary,

    /// <summary>Any weight above 0 is a tie, and any other is none.</summary>
    Positive,

    /// <summary>
    /// A weight is a count, for the Poisson block model. Negative and fractional ones are refused. Without weights each row counts 1.
    /// </summary>
    Counts,
}
