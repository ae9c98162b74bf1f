using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Sbs.Shell;

/// <summary>Writes <c>summary.json</c>, and what a command prints in its place.</summary>
internal static class SummaryJson
{
    /// <summary>Counted apart from that of a stored run. Added fields leave it as it is.</summary>
    public const int Format = 1;

    private static Fields Opening => new Fields().Whole("format", Format).Text("version", Numerals.Version);

    public static string Of(Outline outline) => Document(Opening
        .Text("model", outline.Kind)
        .Text("title", outline.Title)
        .Concat(outline.Seed.IsSome ? new Fields().Whole("seed", outline.Seed).Number("seconds", outline.Elapsed.TotalSeconds) : new())
        .Concat(outline.Fields())
        .Texts("warnings", outline.Warnings));

    /// <summary>What a command prints in place of a result that is still to come.</summary>
    public static string Status(string status, Func<Fields, Fields> details) => Document(details(Opening.Text("status", status)));

    /// <summary>
    /// One object in pure ASCII, so that no console encoding can spoil it and no user's text can reorder a terminal's line.
    /// </summary>
    public static string Document(Fields fields)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            Write(writer, fields);
        }

        string text = Encoding.UTF8.GetString(bytes.WrittenSpan);
        static string Escape(char letter) => char.IsAscii(letter) ? $"{letter}" : $"\\u{(int)letter:X4}";
        return (Ascii.IsValid(text) ? text : string.Concat(text.Select(Escape))) + "\n";
    }

    private static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case Fields fields:
                writer.WriteStartObject();
                foreach (var field in fields.Items)
                {
                    writer.WritePropertyName(field.Name);
                    Write(writer, field.Value);
                }

                writer.WriteEndObject();
                break;
            case object?[] list:
                writer.WriteStartArray();
                Array.ForEach(list, item => Write(writer, item));
                writer.WriteEndArray();
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case long whole:
                writer.WriteNumberValue(whole);
                break;
            case double number:
                writer.WriteNumberValue(number);
                break;
            default:
                writer.WriteStringValue((string?)value);
                break;
        }
    }
}
