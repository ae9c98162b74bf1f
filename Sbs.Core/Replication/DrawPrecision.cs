namespace Sbs.Core;

/// <summary>The values of a point whose means and sds a run must make precise.</summary>
/// <param name="Names">Their names, for a warning.</param>
/// <param name="Values">Reads them from a point.</param>
internal sealed record Watch<T>(IReadOnlyList<string> Names, Func<T, Reals> Values);

/// <summary>How precise the means and sds of some draws are. Each error is a share of its value's sd.</summary>
/// <param name="Rough">The values that fall short of the goal, the worst first.</param>
/// <param name="HeavyTailed">Those whose tails are too heavy for any number of draws to reach it.</param>
/// <param name="Draws">The number of draws.</param>
internal sealed record DrawPrecision((string Name, double Error)[] Rough, string[] HeavyTailed, int Draws)
{
    /// <summary>Four such errors stay within a tenth of an sd.</summary>
    private const double Goal = 0.025;

    /// <summary>Three such errors reach 15% of an sd, which changes how a result is read.</summary>
    private const double Doubtful = 0.05;

    /// <summary>A run of a size that the user fixed is doubted only if it is this much rougher than independent draws would be.</summary>
    private const double Allowance = 3;

    /// <summary>Under a long tail, most runs show an error that is about this many times too small.</summary>
    private const double Understated = 2;

    private const int MostNamed = 5;

    public bool IsReached => Rough.Length == 0 && Unresolved.Length == 0 && !Borderline;

    /// <summary>Whether a heavy tail may yet have a variance.</summary>
    private bool Borderline { get; init; }

    /// <summary>Values whose variance lies beyond the draws, so that their own spread understates its error.</summary>
    private string[] Unresolved { get; init; } = [];

    public static DrawPrecision Of<T>(Posterior<T> posterior, Watch<T> watch)
    {
        var watched = posterior.Select(watch.Values);
        double[] errors = MomentErrors.Of(watched);
        var tails = Enumerable.Range(0, errors.Length)
            .Where(index => !(errors[index] <= Goal / Understated))
            .Select(index => (Index: index, Values: watched.Evaluate(values => values[index])))
            .Where(one => !(errors[one.Index] <= Goal) || Tails.MayBeLong(one.Values, watched.Weights))
            .Select(one => (one.Index, Kind: Tails.Of(one.Values, watched.Weights)))
            .ToArray();
        Array.ForEach(tails, tail => errors[tail.Index] *= tail.Kind is Tail.Long or Tail.Unresolved ? Understated : 1);
        var byTail = tails.Where(tail => !(errors[tail.Index] <= Goal))
            .ToLookup(tail => tail.Kind == Tail.Long ? Tail.Light : tail.Kind, tail => tail.Index);
        return new(
            [.. byTail[Tail.Light].Select(index => (watch.Names[index], Error: errors[index])).OrderByDescending(value => value.Error)],
            [.. byTail[Tail.Heavy].Concat(byTail[Tail.Borderline]).Order().Select(index => watch.Names[index])],
            posterior.Draws.Length)
        {
            Borderline = byTail.Contains(Tail.Borderline),
            Unresolved = [.. byTail[Tail.Unresolved].Select(index => watch.Names[index])],
        };
    }

    public Diagnostics Review(Diagnostics diagnostics, bool sizeIsFixed)
    {
        if (HeavyTailed.Length > 0)
        {
            diagnostics = diagnostics.Noting(
                $"The tails of {List(HeavyTailed)} are so heavy that the mean and sd are not precise, and may not exist. "
                + "Read the median and the interval.");
        }

        if (Unresolved.Length > 0)
        {
            diagnostics = diagnostics.Doubting(
                $"the sd of {List(Unresolved)} comes from further out in the tails than the draws reach, and may be too small. "
                + "Read the median and the interval, or try another parametrisation, such as a non-centred one.");
        }

        double limit = sizeIsFixed ? Math.Max(Doubtful, Allowance / Math.Sqrt(Draws)) : Doubtful;
        var doubted = Array.FindAll(Rough, value => value.Error > limit);
        return doubted.Length == 0
            ? diagnostics
            : diagnostics.Doubting(
                $"the mean or sd of {List(Array.ConvertAll(doubted, value => value.Name))} is not precise: "
                + Invariant.Say($"its error is up to {100 * Math.Min(doubted[0].Error, 1):F0}% of the sd. Use more particles."));
    }

    private static string List(string[] names) => string.Join(", ", names.Take(MostNamed).Select(name => $"'{name}'"))
        + (names.Length > MostNamed ? Invariant.Say($" and {names.Length - MostNamed} more") : "");
}
