namespace Sbs.Models;

/// <summary>
/// The expectation of Σ A(α + x·β) over the pairs under a variational fit, or for binary ties its Jaakkola–Jordan bound, with the
/// derivatives that an ascent needs. A spread is twice a derivative in a variance.
/// </summary>
internal sealed class BoundSums(int blocks, int terms)
{
    public double Value { get; set; }

    public double[] Slopes { get; } = new double[blocks];

    public double[] Curvatures { get; } = new double[blocks];

    public double[] Spreads { get; } = new double[blocks];

    /// <summary>The mixed second derivatives, block by block.</summary>
    public double[] Coupling { get; } = new double[blocks * terms];

    public double[] BetaSlopes { get; } = new double[terms];

    /// <summary>The lower triangle.</summary>
    public double[] BetaCurvature { get; } = new double[terms * terms];

    /// <summary>The lower triangle.</summary>
    public double[] BetaSpread { get; } = new double[terms * terms];
}

/// <summary>The part of the variational bound that runs over all pairs. Here τ is laid out node by node.</summary>
internal interface IPairBound
{
    /// <summary>The Newton steps that the parameters can afford between two updates of the labels.</summary>
    int ParameterSteps { get; }

    /// <summary>The sums as a function of the parameters, for these labels.</summary>
    Func<BlockVariational, BoundSums> Given(double[] tau, int groups);

    /// <summary>Offers each node in turn its cost in each group. <paramref name="update"/> then changes its row of τ.</summary>
    void Visit(BlockVariational fit, double[] tau, Action<int, double[]> update);
}
