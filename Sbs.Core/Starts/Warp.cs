namespace Sbs.Core;

/// <summary>
/// A smooth one-to-one map that makes a posterior look normal. A point is turned if there is a <paramref name="Turn"/>, standardised,
/// straightened by the <paramref name="Bends"/>, and rid of skew and heavy tails by a margin for each coordinate.
/// </summary>
internal sealed record Warp(TurnedAxes? Turn, double[] Medians, double[] Spreads, Bend[] Bends, MarginMap[] Margins)
{
    /// <summary>
    /// The most by which tails are widened. It doubles the reach at 4 sds, and costs 2% of the effective draws for each coordinate.
    /// </summary>
    private const double MostWidening = 0.6;

    /// <summary>Tails are widened by this over √dimension, which costs about a tenth of the effective draws in all.</summary>
    private const double SharedWidening = 1.5;

    private readonly double logStandardising = -Spreads.Sum(Math.Log) - (Turn?.LogVolume ?? 0);

    /// <summary>How the order of the bends was chosen, as a hint to the next fit. It is not stored.</summary>
    public ParentOrder ParentOrder { get; private init; }

    /// <summary>The numbers that were fitted to the points.</summary>
    public double Parameters => Margins.Length + Bends.Sum(bend => 2 * bend.Terms.Length) + (Turn?.Parameters ?? 0);

    public static Warp Fit(Cloud cloud, TurnedAxes? turn, ParentOrder parentOrder, Execution execution)
    {
        var columns = CloudColumns.Of(turn is null ? cloud : cloud with { Points = Array.ConvertAll(cloud.Points, turn.Forward) });
        var (medians, spreads) = columns.Middles();
        double[][] standard = Spans.Tabulate(medians.Length, axis =>
            Array.ConvertAll(columns.Values[axis], value => (value - medians[axis]) / spreads[axis]));
        var (bends, residuals) = BendSearch.Run(columns with { Values = standard }, parentOrder, execution);
        var margins = execution.Map(medians.Length, axis => MarginMap.Fit(residuals.Values[axis], residuals.Weights, residuals.Effective));
        return new(turn, medians, spreads, bends, margins) { ParentOrder = parentOrder };
    }

    /// <summary>The same with heavier tails than the points showed, above all in those coordinates that others follow.</summary>
    public Warp Widened()
    {
        double usual = Math.Min(MostWidening, SharedWidening / Math.Sqrt(Margins.Length));
        var children = Bends.SelectMany(bend => bend.Terms.Select(term => term.Parent).Distinct())
            .ToLookup(parent => parent);
        return this with
        {
            Margins = Spans.Tabulate(Margins.Length, axis =>
                Margins[axis].Widened(Math.Min(MostWidening, usual * Math.Sqrt(1 + children[axis].Count())))),
        };
    }

    /// <summary>z, and log |∂z/∂x|.</summary>
    public (Reals Point, double LogJacobian) Forward(Reals point)
    {
        double[] values = [.. Turn?.Forward(point) ?? point];
        double logJacobian = logStandardising;
        for (int axis = 0; axis < values.Length; axis++)
        {
            values[axis] = (values[axis] - Medians[axis]) / Spreads[axis];
        }

        // Children go first, while their parents still have the values that they follow.
        for (int index = Bends.Length - 1; index >= 0; index--)
        {
            logJacobian += Bends[index].Forward(values);
        }

        for (int axis = 0; axis < values.Length; axis++)
        {
            logJacobian += Margins[axis].Forward(ref values[axis]);
        }

        return (values.AsImmutable(), logJacobian);
    }

    /// <summary>x, and log |∂z/∂x|.</summary>
    public (Reals Point, double LogJacobian) Back(Reals warped)
    {
        double[] values = [.. warped];
        double logJacobian = logStandardising;
        for (int axis = 0; axis < values.Length; axis++)
        {
            logJacobian += Margins[axis].Back(ref values[axis]);
        }

        foreach (var bend in Bends)
        {
            logJacobian += bend.Back(values);
        }

        for (int axis = 0; axis < values.Length; axis++)
        {
            values[axis] = Medians[axis] + (values[axis] * Spreads[axis]);
        }

        return (Turn?.Back(values) ?? values.AsImmutable(), logJacobian);
    }
}
