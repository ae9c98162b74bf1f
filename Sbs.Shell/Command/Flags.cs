using System.Globalization;

namespace Sbs.Shell;

/// <summary>Declares options and reads their values.</summary>
internal static class Flags
{
    public static Flag Text(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static ListFlag Repeated(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static SwitchFlag Switch(string name, string help) =>
        new(name) { Description = help, Arity = System.CommandLine.ArgumentArity.Zero };

    public static Option<string> Given(this ParseResult parsed, Flag flag) =>
        parsed.GetValue(flag) is { } text ? text : Option<string>.None;

    /// <summary>The value of an option; a refusal that says what it takes if <paramref name="parse"/> gives null.</summary>
    public static Option<T> Given<T>(this ParseResult parsed, Flag flag, string expected, Func<string, T?> parse)
        where T : struct => parsed.GetValue(flag) is { } text
            ? parse(text) ?? throw Refusal.Of($"{flag.Name} takes {expected}, not {Wording.Quote(text)}.")
            : Option<T>.None;

    public static Option<int> Whole(this ParseResult parsed, Flag flag) => parsed.Given(flag, "a whole number", ParseWhole);

    public static Option<double> Number(this ParseResult parsed, Flag flag) => parsed.Given(flag, "a number", ParseFinite);

    public static Option<T> Choice<T>(this ParseResult parsed, Flag flag, params (string Name, T Value)[] choices)
        where T : struct
    {
        T? Find(string text)
        {
            int index = Array.FindIndex(choices, choice => choice.Name.Equals(text, StringComparison.OrdinalIgnoreCase));
            return index >= 0 ? choices[index].Value : null;
        }

        return parsed.Given(flag, $"one of {string.Join(", ", choices.Select(choice => choice.Name))}", Find);
    }

    /// <summary>Names between commas, or null without the option. A name that holds a comma is written in double quotes.</summary>
    public static string[]? Names(this ParseResult parsed, ListFlag flag) =>
        parsed.GetValue(flag) is [_, ..] lists ? [.. lists.SelectMany(list => SplitNames(list, flag))] : null;

    public static int? ParseWhole(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) ? value : null;

    public static Command With(this Command command, params IEnumerable<System.CommandLine.Option> flags)
    {
        foreach (var flag in flags)
        {
            command.Options.Add(flag);
        }

        return command;
    }

    private static double? ParseFinite(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static string[] SplitNames(string list, ListFlag flag)
    {
        // The even parts lie outside quotes, so only their commas separate names.
        string marked = string.Concat(list.Split('"').Select((part, index) => index % 2 == 0 ? part.Replace(',', '\0') : part));
        string[] names = marked.Split('\0', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return names.Length > 0 ? names : throw Refusal.Of($"{flag.Name} needs at least one name.");
    }
}
