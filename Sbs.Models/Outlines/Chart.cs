namespace Sbs.Models;

/// <summary>One panel of a <see cref="ChartFigure"/>. It has a legend if any of its marks has a name.</summary>
/// <param name="Number">Ends its anchor, so it differs within a figure.</param>
/// <param name="Horizontal">The axis below.</param>
/// <param name="Vertical">The axis on the left.</param>
/// <param name="Marks">Each is drawn over those before it.</param>
internal sealed record Chart(int Number, Scale Horizontal, Scale Vertical, params Mark[] Marks)
{
    public string? Title { get; init; }
}

/// <summary>An axis. An end that is NaN fits the data.</summary>
internal sealed record Scale(string? Title, double Low = double.NaN, double High = double.NaN)
{
    /// <summary>Whether it has ticks at whole numbers alone.</summary>
    public bool Whole { get; private init; }

    /// <summary>The labels of the places 0, 1, 2 and so on; empty if numbers label themselves.</summary>
    public string[] Labels { get; private init; } = [];

    public static Scale Named(string? title, string[] labels) => Counting(title, 0, labels.Length - 1) with { Labels = labels };

    public static Scale Counting(string? title, int first, int last) => new(title, first - 0.5, last + 0.5) { Whole = true };
}

/// <summary>A place in a panel. One with a NaN is left out.</summary>
internal readonly record struct Vertex(double X, double Y);

/// <summary>The colours that captions may name. Blue is for what is exact, and orange for what is approximate or amiss.</summary>
internal enum Hue
{
    Blue,
    Orange,
    Green,
    Pink,
    Grey,
}

/// <summary>What is drawn at each vertex of a line.</summary>
internal enum Symbol
{
    None,
    Dot,
    Diamond,
}

/// <param name="Name">For the legend; null to be left out of it.</param>
internal abstract record Mark(string? Name);

internal sealed record LineMark(string? Name, Hue Hue, Vertex[] Vertices, double Thickness, Symbol Symbol = Symbol.None) : Mark(Name);

/// <summary>Thin strokes that are not joined to each other, such as error bars.</summary>
internal sealed record StrokesMark(string? Name, Hue Hue, (Vertex From, Vertex To)[] Strokes) : Mark(Name);

/// <summary>Bars that rise from 0.</summary>
internal sealed record BarsMark(string? Name, Hue Hue, (double From, double To, double Height)[] Bars) : Mark(Name);

/// <summary>A pale grey area between two lines.</summary>
internal sealed record BandMark(string? Name, Vertex[] Upper, Vertex[] Lower) : Mark(Name);
