namespace Sbs.Models;

/// <summary>The fields of a JSON object, in order. Other programs rely on their names: add freely, and rename none.</summary>
internal sealed record Fields
{
    /// <summary>A value is null, a string, a bool, a long, a finite double, a <see cref="Fields"/>, or an array of values.</summary>
    public ImmutableArray<(string Name, object? Value)> Items { get; private init; } = [];

    public Fields Text(string name, string? value) => With(name, value);

    public Fields Flag(string name, bool value) => With(name, value);

    public Fields Whole(string name, long value) => With(name, value);

    public Fields Whole(string name, Option<long> value) => With(name, value.Case);

    public Fields Number(string name, double value) => With(name, FiniteOrNull(value));

    public Fields Number(string name, Option<double> value) => Number(name, value.IfNone(double.NaN));

    /// <summary>The value, and its standard error under the same name followed by <c>Se</c>.</summary>
    public Fields Estimate(string name, Option<Estimate> estimate)
    {
        var (value, se) = estimate.IfNone(new Estimate(double.NaN, double.NaN));
        return Number(name, value).Number($"{name}Se", se);
    }

    public Fields Texts(string name, IEnumerable<string> values) => List(name, values);

    public Fields Numbers(string name, IEnumerable<double> values) => List(name, values.Select(FiniteOrNull));

    public Fields Object(string name, Fields fields) => With(name, fields);

    public Fields Objects(string name, IEnumerable<Fields> objects) => List(name, objects);

    public Fields Concat(Fields others) => new() { Items = Items.AddRange(others.Items) };

    private static object? FiniteOrNull(double value) => double.IsFinite(value) ? value : null;

    private Fields List(string name, IEnumerable<object?> values) => With(name, values.ToArray());

    private Fields With(string name, object? value) => new() { Items = Items.Add((name, value)) };
}
