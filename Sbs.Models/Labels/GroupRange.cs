namespace Sbs.Models;

/// <summary>The numbers of groups to try, both ends included. A single number converts to a range.</summary>
/// <param name="First">The fewest groups.</param>
/// <param name="Last">The most groups; at most 16.</param>
public readonly record struct GroupRange(int First, int Last)
{
    /// <summary>The sum over labellings takes g·2^g steps.</summary>
    internal const int Most = 16;

    /// <summary>The range of one number.</summary>
    public static implicit operator GroupRange(int groups) => new(groups, groups);

    /// <summary>As on the command line: <c>3</c> or <c>1-5</c>.</summary>
    public override string ToString() => First == Last ? Invariant.Say($"{First}") : Invariant.Say($"{First}-{Last}");

    internal int[] ToArray() => [.. Enumerable.Range(First, Last - First + 1)];

    internal Validation<string, Unit> Check() => Failures.Require(
        First >= 1 && First <= Last && Last <= Most,
        $"The number of groups must be between 1 and {Most}, the smaller first, not {this}.");
}
