namespace Sbs.Models;

/// <summary>One entry of what a model explains.</summary>
/// <param name="Row">Its position in its table, from 0.</param>
/// <param name="Value">Bits that are the same for the same response.</param>
/// <param name="Count">How many times it occurred.</param>
internal readonly record struct ObservedEntry(int Row, long Value, double Count);

/// <summary>The data whose probability a model's evidence is. Two evidences can be compared only if these are the same.</summary>
/// <param name="Responses">The names of the response or the items.</param>
/// <param name="Length">The number of entries.</param>
/// <param name="At">Each entry, in the order of the data.</param>
/// <param name="Show">An entry's value in words.</param>
internal sealed record Observed(string[] Responses, int Length, Func<int, ObservedEntry> At, Func<int, string> Show)
{
    /// <summary>Null if the entries are no rows of a table.</summary>
    public Table? Table { get; init; }

    /// <summary>What an entry is called.</summary>
    public string Noun { get; init; } = "row";

    /// <summary>The size of the data in words, if that is not a count of the entries.</summary>
    public string? Extent { get; init; }

    /// <summary>The name of each entry; empty if they are known by their places.</summary>
    public ImmutableArray<string> Names { get; init; } = [];

    /// <summary>False if the model has only the likelihoods of its entries, and not their values.</summary>
    public bool AreKnown { get; init; } = true;

    /// <summary>Whether the evidence is a density, and not a probability.</summary>
    public bool AreMeasurements { get; init; }

    /// <summary>
    /// A hash of the values, and after a colon one of their places in the table. Saved results hold it, so it must never change.
    /// </summary>
    public string Digest
    {
        get
        {
            var (values, places) = (new Key(Length), new Key(Table?.RowCount ?? 0));
            foreach (var (row, value, count) in Entries)
            {
                (values, places) = (Mix(Mix(values, value), (long)count), places.Split(row));
            }

            return Invariant.Say($"{values.Seed:x16}:{places.Seed:x16}");
        }
    }

    private IEnumerable<ObservedEntry> Entries => Enumerable.Range(0, Length).Select(At);

    public static Key Mix(Key key, long value) => new Key(key.Seed ^ value).Split(0);

    /// <summary>A response of numbers. One of 0 and 1 is the same whichever value is the event.</summary>
    public static Observed OfNumbers(string name, double[] values, int[] rows, Func<int, double> countAt, Func<int, string>? show = null)
    {
        bool isFlipped = values is [1, ..] && !values.AsSpan().ContainsAnyExcept(0, 1);
        ObservedEntry At(int entry) =>
            new(rows[entry], BitConverter.DoubleToInt64Bits((isFlipped ? 1 - values[entry] : values[entry]) + 0.0), countAt(entry));
        return new([name], values.Length, At, show ?? (entry => Invariant.Say($"{values[entry] + 0.0}")));
    }

    /// <summary>The line of an entry in its file; without a file, its number from 1.</summary>
    public int LineOf(int entry) => Table?.Origin.LineNumber(At(entry).Row) ?? At(entry).Row + 1;

    /// <summary>Such as "line 17" or "y[3]".</summary>
    public string PlaceOf(int entry) => Table?.Line(At(entry).Row) ?? Names[entry];

    /// <summary>How the data of two named fits differ, in words; null if they do not.</summary>
    public static string? Difference((string Name, Observed Data) one, (string Name, Observed Data) other)
    {
        var (left, right) = (one.Data, other.Data);
        int shared = Math.Min(left.Length, right.Length);
        int First(Func<ObservedEntry, ObservedEntry, bool> differ) =>
            Enumerable.Range(0, shared).FirstOrDefault(
                entry => differ(left.At(entry), right.At(entry)), left.Length == right.Length ? -1 : shared);

        // Only in tables of one length does a row's place say which row it is.
        int moved = left.Table is { } table && table.RowCount == right.Table?.RowCount ? First((a, b) => a.Row != b.Row) : -1;
        int changed = First((a, b) => (a.Value, a.Count) != (b.Value, b.Count));
        if (changed < 0 && moved < 0)
        {
            return null;
        }

        if (!left.Responses.Select(Wording.Fold).ToHashSet().SetEquals(right.Responses.Select(Wording.Fold)))
        {
            return $"{one.Name} explains {Wording.List(left.Responses)}, and {other.Name} explains {Wording.List(right.Responses)}.";
        }

        string sizes = $"{one.Name} has {left.Size()} and {other.Name} has {right.Size()}";
        if (moved >= 0)
        {
            bool isLeft = moved == right.Length || (moved < left.Length && left.At(moved).Row < right.At(moved).Row);
            var (has, lacks) = isLeft ? (one, other) : (other, one);
            return $"{sizes}: {has.Data.PlaceOf(moved)} of {has.Data.Table!.Source} is in {has.Name} and not in {lacks.Name}. "
                + $"To keep both to the same rows, name the columns with missing values in {new Setting("Complete")}.";
        }

        // Values are coded, so one other response may change the code of rows that are the same.
        bool ReadsOtherwise(int entry) => left.Show(entry) != right.Show(entry) || left.At(entry).Count != right.At(entry).Count;
        changed = Enumerable.Range(changed, shared - changed).FirstOrDefault(ReadsOtherwise, shared);
        bool isShuffled = left.Entries.Select(entry => (entry.Value, entry.Count)).Order()
            .SequenceEqual(right.Entries.Select(entry => (entry.Value, entry.Count)).Order());
        string opening = isShuffled ? $"The {left.Noun}s of {one.Name} and {other.Name} are in another order, or are other ones"
            : left.Size() != right.Size() ? sizes : $"The {left.Noun}s of {one.Name} and {other.Name} differ";
        return changed == shared
            ? $"{opening}."
            : $"{opening}. The first difference: {one.Name} has {left.Describe(changed)}, and {other.Name} has {right.Describe(changed)}.";
    }

    private string Size()
    {
        long total = (long)Entries.Sum(entry => entry.Count);
        return Extent ?? (Wording.Count(total, Noun) + (total == Length ? "" : $" in {Wording.Count(Length, "line")} with counts"));
    }

    private string Describe(int entry) =>
        Show(entry) + (At(entry).Count == 1 ? "" : $" {Wording.Count((long)At(entry).Count, "time")}")
            + (Table is null && Names.IsEmpty ? "" : $" at {PlaceOf(entry)}");
}
