namespace Sbs.Models;

/// <summary>What a fit says of one pair of nodes, whether its tie was observed or not.</summary>
public readonly record struct PairPrediction
{
    internal PairPrediction(double tieProbability, double expectedTie, double coMembership) =>
        (TieProbability, ExpectedTie, CoMembership) = (tieProbability, expectedTie, coMembership);

    /// <summary>The posterior probability of a tie, or of a count above 0.</summary>
    public double TieProbability { get; }

    /// <summary>The posterior mean of its count. For a binary tie this is its probability.</summary>
    public double ExpectedTie { get; }

    /// <summary>The probability that the two nodes share a group.</summary>
    public double CoMembership { get; }
}
