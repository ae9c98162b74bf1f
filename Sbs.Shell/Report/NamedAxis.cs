using OxyPlot.Axes;

namespace Sbs.Shell;

/// <summary>An axis of rows or columns at 0, 1, 2 and so on, with names at some places along it. Rows run downwards.</summary>
internal sealed class NamedAxis : LinearAxis
{
    private readonly double[] places;

    public NamedAxis(AxisPosition position, int count, IEnumerable<(double Place, string Name)> names)
    {
        var nameAt = names.ToDictionary();
        places = [.. nameAt.Keys];
        (Position, Minimum, Maximum, TickStyle) = (position, -0.5, count - 0.5, TickStyle.None);
        (StartPosition, EndPosition) = IsVertical() ? (1, 0) : (0, 1);
        LabelFormatter = place => nameAt[place];
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = (places, places, []);
}
