namespace Sbs.Core;

/// <summary>How a posterior was reached from another. The numbers are part of the stored format.</summary>
internal enum Way
{
    /// <summary>The same draws with other weights.</summary>
    Reweighted = 0,

    /// <summary>The draws were moved as well.</summary>
    Bridged = 1,

    /// <summary>From a start of its own, so that its evidence does not rest on the first.</summary>
    Refitted = 2,
}

/// <summary>The end of a <see cref="Journey"/>.</summary>
/// <param name="Posterior">p₁, with its own evidence.</param>
/// <param name="Way">How it was reached.</param>
/// <param name="Error">That of log Z₁ − log Z₀.</param>
internal sealed record Arrival<T>(Posterior<T> Posterior, Way Way, RatioError Error);

/// <summary>The Monte Carlo error of a log ratio of evidences, in parts that add up rightly over ratios from one posterior.</summary>
/// <param name="Batches">What each batch of that posterior's draws adds. It is empty if the draws are not shared.</param>
/// <param name="Shared">What the error of that posterior's own evidence adds.</param>
/// <param name="Own">What is independent of all other ratios.</param>
internal sealed record RatioError(double[] Batches, double Shared = 0, double Own = 0)
{
    public static RatioError None { get; } = new([]);

    public double Se => Math.Sqrt(Spans.Dot(Batches, Batches) + (Shared * Shared) + (Own * Own));

    public static RatioError FromNumbers(double[] numbers) => new(numbers[2..], numbers[0], numbers[1]);

    public double[] ToNumbers() => [Shared, Own, .. Batches];

    /// <summary>The error of this ratio plus a multiple of another.</summary>
    public RatioError Plus(double times, RatioError other) => new(
        Spans.Tabulate(Math.Max(Batches.Length, other.Batches.Length), batch => At(batch) + (times * other.At(batch))),
        Shared + (times * other.Shared),
        double.Hypot(Own, times * other.Own));

    private double At(int batch) => batch < Batches.Length ? Batches[batch] : 0;
}
