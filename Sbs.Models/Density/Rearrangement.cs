namespace Sbs.Models;

/// <summary>A map that puts natural values in another order and mirrors some: about 0, or about the middle of their bounds.</summary>
/// <param name="Sources">For each place, the place that its value comes from.</param>
/// <param name="Mirrored">For each place, whether that value is mirrored.</param>
internal sealed record Rearrangement(int[] Sources, bool[] Mirrored)
{
    /// <summary>Longer vectors are effects rather than labels, and would give too many swaps to try.</summary>
    private const int MostLabels = 16;

    public static Rearrangement Identity(int length) => new([.. Enumerable.Range(0, length)], new bool[length]);

    public static Rearrangement FromNumbers(double[] numbers) =>
        new(Array.ConvertAll(numbers, number => (int)Math.Abs(number) - 1), Array.ConvertAll(numbers, number => number < 0));

    /// <summary>What models are often blind to: the sign of a value, of a vector or of a label, and the order of two labels.</summary>
    public static Rearrangement[] Usual(ParameterSpace space)
    {
        int count = space.Schema.Names.Length;
        Rearrangement Mirror(IEnumerable<int> places) =>
            Identity(count) with { Mirrored = Spans.Tabulate(count, place => space.CanMirror(place) && places.Contains(place)) };
        Rearrangement Swap(int[] offsets, int first, int second)
        {
            var swap = Identity(count);
            Array.ForEach(offsets, at => (swap.Sources[at + first], swap.Sources[at + second]) = (at + second, at + first));
            return swap;
        }

        var vectors = space.Schema.Declared.Where(one => one.Parameter is { Length: > 1, Constraint: Interval or Simplex }).ToArray();
        var labelled =
            from alike in vectors.GroupBy(one => one.Parameter.Length, one => one.Offset)
            where alike.Key <= MostLabels
            from offsets in alike.Count() == 1 ? [[.. alike]] : alike.Select(offset => new[] { offset }).Prepend([.. alike])
            select (Length: alike.Key, Offsets: offsets);
        IEnumerable<Rearrangement> all =
        [
            .. Enumerable.Range(0, count).Select(place => Mirror([place])),
            .. vectors.Select(one => Mirror(Enumerable.Range(one.Offset, one.Parameter.Length))),
            Mirror(Enumerable.Range(0, count)),
            .. from set in labelled
               where set.Offsets.Length > 1
               from label in Enumerable.Range(0, set.Length)
               select Mirror([.. set.Offsets.Select(offset => offset + label)]),
            .. from set in labelled
               from second in Enumerable.Range(0, set.Length)
               from first in Enumerable.Range(0, second)
               select Swap(set.Offsets, first, second),
        ];
        return [.. all.Where(map => map.Moved.Any())];
    }

    /// <summary>The rearrangement that takes one point to another, to within a tolerance for each value; none if there is none.</summary>
    public static Rearrangement? Between(Reals origin, Reals to, double[] tolerances, ParameterSpace space)
    {
        var map = Identity(to.Length);
        var taken = new bool[to.Length];
        foreach (int place in Enumerable.Range(0, to.Length).OrderBy(place => Math.Abs(origin[place] - to[place]) > tolerances[place]))
        {
            var matches =
                from source in Enumerable.Range(0, taken.Length).Prepend(place)
                where !taken[source] && (source == place || space.CanExchange(source, place))
                from mirrored in space.CanMirror(place) ? (bool[])[false, true] : [false]
                where Math.Abs((mirrored ? space.Mirror(source, origin[source]) : origin[source]) - to[place]) <= tolerances[source]
                select (source, mirrored);
            if (matches.Take(1).ToArray() is not [var match])
            {
                return null;
            }

            (map.Sources[place], map.Mirrored[place], taken[match.source]) = (match.source, match.mirrored, true);
        }

        return map;
    }

    /// <summary>The places that it changes.</summary>
    public IEnumerable<int> Moved => Enumerable.Range(0, Sources.Length).Where(place => Sources[place] != place || Mirrored[place]);

    /// <summary>For each place its source, counted from 1, and negative if it is mirrored.</summary>
    public double[] ToNumbers() => Spans.Tabulate(Sources.Length, place => (Sources[place] + 1.0) * (Mirrored[place] ? -1 : 1));

    public Rearrangement Inverse()
    {
        var inverse = Identity(Sources.Length);
        for (int place = 0; place < Sources.Length; place++)
        {
            (inverse.Sources[Sources[place]], inverse.Mirrored[Sources[place]]) = (place, Mirrored[place]);
        }

        return inverse;
    }

    /// <summary>This map, and then another.</summary>
    public Rearrangement Then(Rearrangement next) => new(
        Array.ConvertAll(next.Sources, source => Sources[source]),
        Spans.Tabulate(Sources.Length, place => next.Mirrored[place] ^ Mirrored[next.Sources[place]]));

    public Reals Of(Reals natural, ParameterSpace space) => Spans.Tabulate(natural.Length, place =>
        Mirrored[place] ? space.Mirror(place, natural[Sources[place]]) : natural[Sources[place]]).AsImmutable();

    /// <summary>The same on free coordinates.</summary>
    public Reals OfFree(Reals free, ParameterSpace space) => space.Free([.. Of(space.Constrain(free).Point.Values, space)]).AsImmutable();
}
