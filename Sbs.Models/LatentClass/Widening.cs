namespace Sbs.Models;

/// <summary>How much wider than its draws a component of the start is made.</summary>
internal static class Widening
{
    /// <summary>Of the variance. Widening costs about dimension × share² / 4 nats, so the share shrinks as the dimension grows.</summary>
    public static double Share(int dimension) => Math.Min(0.1, 0.5 / Math.Sqrt(dimension));
}
