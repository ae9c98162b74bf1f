namespace Sbs.Core;

/// <summary>A <see cref="Warp"/> as numbers. The layout is part of the stored format.</summary>
internal static class WarpCodec
{
    /// <summary>The dimension, each coordinate's standardisation and margin, the bends, and the turn if there is one.</summary>
    public static double[] ToNumbers(Warp warp) =>
    [
        warp.Margins.Length,
        .. warp.Medians,
        .. warp.Spreads,
        .. warp.Margins.SelectMany(margin => margin.LogSlopes.Prepend(margin.Median)),
        warp.Bends.Length,
        .. warp.Bends.SelectMany(bend => (double[])
        [
            bend.Child, bend.Centre, bend.LogScale, bend.Offset, bend.Terms.Length,
            .. bend.Terms.SelectMany(term => (double[])[term.Parent, term.Form, term.Reach, term.Centre, term.LogScale, term.Offset]),
        ]),
        .. warp.Turn is { } turn
            ? [1, .. turn.Affine.Centre, .. turn.Affine.Factor, .. turn.Axes.SelectMany(axis => axis)]
            : (double[])[0],
    ];

    public static Warp Read(Queue<double> numbers)
    {
        double Next() => numbers.Dequeue();
        double[] Take(int count) => Spans.Tabulate(count, _ => Next());
        BendTerm Term() => new((int)Next(), (int)Next(), Next(), Next(), Next(), Next());
        int size = (int)Next();
        double[] medians = Take(size), spreads = Take(size);
        var margins = Spans.Tabulate(size, _ => new MarginMap(Next(), Take(MarginMap.Knots)));
        var bends = Spans.Tabulate((int)Next(), _ => new Bend(
            (int)Next(), Next(), Next(), Next(), Spans.Tabulate((int)Next(), _ => Term())));
        var turn = Next() == 1
            ? new TurnedAxes(new(Take(size).AsImmutable(), Take(size * size).AsImmutable()), Spans.Tabulate(size, _ => Take(size)))
            : null;
        return new(turn, medians, spreads, bends, margins);
    }
}
