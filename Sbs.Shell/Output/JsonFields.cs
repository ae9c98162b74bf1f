using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Sbs.Shell;

/// <summary>Writes the fields of JSON objects, with null for what is absent or not finite.</summary>
internal sealed class JsonFields(Utf8JsonWriter writer)
{
    /// <summary>
    /// One object in pure ASCII, so that no console encoding can spoil it and no user's text can reorder a terminal's line.
    /// </summary>
    public static string Document(Action<JsonFields> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            writer.WriteStartObject();
            write(new(writer));
            writer.WriteEndObject();
        }

        string text = Encoding.UTF8.GetString(bytes.WrittenSpan);
        static string Escape(char letter) => char.IsAscii(letter) ? $"{letter}" : $"\\u{(int)letter:X4}";
        return (Ascii.IsValid(text) ? text : string.Concat(text.Select(Escape))) + "\n";
    }

    public JsonFields Text(string name, string? value)
    {
        writer.WriteString(name, value);
        return this;
    }

    public JsonFields Flag(string name, bool value)
    {
        writer.WriteBoolean(name, value);
        return this;
    }

    public JsonFields Whole(string name, long value)
    {
        writer.WriteNumber(name, value);
        return this;
    }

    public JsonFields Number(string name, Option<double> value) => Number(name, value.IfNone(double.NaN));

    public JsonFields Number(string name, double value)
    {
        if (!double.IsFinite(value))
        {
            return Text(name, null);
        }

        writer.WriteNumber(name, value);
        return this;
    }

    /// <summary>The value, and its standard error under the same name followed by <c>Se</c>.</summary>
    public JsonFields Estimate(string name, Option<Estimate> estimate)
    {
        var (value, se) = estimate.IfNone(new Estimate(double.NaN, double.NaN));
        return Number(name, value).Number($"{name}Se", se);
    }

    public JsonFields Texts(string name, IEnumerable<string> values) => List(name, values, writer.WriteStringValue);

    public JsonFields Numbers(string name, IEnumerable<double> values) => List(name, values, writer.WriteNumberValue);

    public JsonFields Objects<T>(string name, IEnumerable<T> items, Action<T> write) => List(name, items, item =>
    {
        writer.WriteStartObject();
        write(item);
        writer.WriteEndObject();
    });

    private JsonFields List<T>(string name, IEnumerable<T> items, Action<T> write)
    {
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        writer.WriteEndArray();
        return this;
    }
}
