using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sbs.Shell;

/// <summary>What a stored run was made from: its seed, and each input by name, with a hash in place of a bulky one.</summary>
internal sealed record Manifest(long Seed, ImmutableSortedDictionary<string, string> Inputs)
{
    /// <summary>The version of every file that is written into a run's folder.</summary>
    public const int Format = 2;

    /// <summary>Two values that are together longer than this, such as hashes, are left out of a message.</summary>
    private const int MostQuotedLength = 80;

    /// <summary>Two units in the ninth digit.</summary>
    private const double LastDigits = 2e-8;

    /// <summary>A manifest keeps the format that its run was begun in, and with it the edition.</summary>
    public Edition Edition { get; init; }

    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
        Invariant.Say($"{Seed}")
        + string.Concat(Inputs.Select(input => $"\n{input.Key}={input.Value}"))
        + (Edition == Edition.FormatOne ? "" : "\nformat 2"))));

    private int OwnFormat => Edition == Edition.FormatOne ? 1 : Format;

    public static Manifest Of(long seed, Description description) => new(
        seed,
        description.Options.Concat(description.Contents.Select(content => (content.Name, Value: Hash(content.Feed))))
            .ToImmutableSortedDictionary(input => input.Name, input => input.Value, StringComparer.Ordinal))
    {
        Edition = description.Edition,
    };

    /// <summary>Null if the file is absent or damaged.</summary>
    public static Manifest? Read(string path) => ReadJson(path, root => new Manifest(
        root["seed"]!.GetValue<long>(),
        root["inputs"]!.AsObject()
            .ToImmutableSortedDictionary(input => input.Key, input => input.Value!.GetValue<string>(), StringComparer.Ordinal))
    {
        Edition = root["format"]!.GetValue<int>() == 1 ? Edition.FormatOne : Edition.Current,
    });

    /// <summary>Reads a versioned JSON file; null if it is absent or damaged. A format beyond the latest of its kind is refused.</summary>
    public static T? ReadJson<T>(string path, Func<JsonNode, T> read, int latest = Format)
        where T : class
    {
        try
        {
            var root = JsonNode.Parse(AtomicFile.Guard(path, "read", () => File.Exists(path) ? File.ReadAllText(path) : ""))!;
            RequireKnown(root["format"]!.GetValue<int>(), path, latest);
            return read(root);
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or FormatException or NullReferenceException or ArgumentException)
        {
            return null;
        }
    }

    public static void WriteJson(string path, JsonObject fields, int format = Format)
    {
        // Units of any version pool correctly. The version is there for a migration to know which defaults made them.
        fields.Insert(0, "format", format);
        fields.Insert(1, "version", Numerals.Version);
        AtomicFile.Write(path, stream =>
        {
            using var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" });
            fields.WriteTo(writer);
        });
    }

    public static void RequireKnown(int format, string path, int latest = Format)
    {
        if (format < 1 || format > latest)
        {
            throw Refusal.Of($"{path} has format {format}, and this version of Sbs reads up to format {latest}. Use a newer version.");
        }
    }

    public void Write(string path)
    {
        var inputs = new JsonObject(Inputs.Select(input => KeyValuePair.Create(input.Key, (JsonNode?)input.Value)));
        WriteJson(path, new() { ["seed"] = Seed, ["inputs"] = inputs }, OwnFormat);
    }

    /// <summary>This manifest with the stored text of each of these lists of numbers that differs from it only by rounding.</summary>
    public Manifest RoundedAs(Manifest? stored, IEnumerable<string> names)
    {
        static double[] Numbers(string text) => Array.ConvertAll(text.Split(' '), word =>
            double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);
        static bool Agree(double[] left, double[] right) => left.Length == right.Length
            && left.Zip(right, (a, b) => a == b || Math.Abs(a - b) <= LastDigits * Math.Max(1, Math.Min(Math.Abs(a), Math.Abs(b))))
                .All(same => same);
        var same = stored?.Inputs.Where(input => names.Contains(input.Key) && Agree(Numbers(input.Value), Numbers(Inputs[input.Key])));
        return this with { Inputs = Inputs.SetItems(same ?? []) };
    }

    /// <summary>What differs between this stored run and the one that is asked for.</summary>
    public IEnumerable<string> Differences(Manifest asked) => Inputs.Keys.Union(asked.Inputs.Keys)
        .Select(name => (Name: name, Stored: Inputs.GetValueOrDefault(name, "none"), Asked: asked.Inputs.GetValueOrDefault(name, "none")))
        .Prepend((Name: "seed", Stored: Invariant.Say($"{Seed}"), Asked: Invariant.Say($"{asked.Seed}")))
        .Append((Name: "format", Stored: Invariant.Say($"{OwnFormat}"), Asked: Invariant.Say($"{asked.OwnFormat}")))
        .Where(input => input.Stored != input.Asked)
        .Select(input => input.Stored.Length + input.Asked.Length > MostQuotedLength
            ? input.Name
            : $"{input.Name} (stored {input.Stored}, asked {input.Asked})");

    private static string Hash(Action<Action<ReadOnlySpan<byte>>> feed)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        feed(hash.AppendData);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
