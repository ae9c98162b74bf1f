namespace Sbs.Models;

/// <summary>A local maximum of the log density.</summary>
/// <param name="Height">The log density there.</param>
/// <param name="Law">Its Laplace approximation.</param>
/// <param name="Regular">Whether Newton's steps settled on it, as they do not at a kink, on an edge or in an endless neck.</param>
internal sealed record Mode(double Height, Gaussian Law, bool Regular)
{
    /// <summary>The squared distance, in sds, within which a summit is this mode.</summary>
    private const double Same = 2;

    /// <summary>A width below this share of a value spans only some dozens of doubles.</summary>
    private const double Resolution = 1e-14;

    public Reals Centre => Law.Mean;

    /// <summary>The Laplace estimate of the log of its mass.</summary>
    public double LogMass => Height - Law.LogDensity(Centre);

    /// <summary>Whether draws from <see cref="Law"/> fall far short of the density that it promises them, as in a funnel's neck.</summary>
    public bool Atypical { get; init; }

    /// <summary>Its height and its shape say nothing of where its mass is, or how much.</summary>
    public bool Rough => Atypical && !Regular;

    /// <summary>The covariance in units of each coordinate's conditional sd, row by row.</summary>
    public double[] ScaledCovariance { get; } = Scaled(Law.Affine);

    /// <summary>Whether some width is lost in the rounding of its value, as deep in a neck, where all draws look typical.</summary>
    public static bool IsUnresolved(IEnumerable<double> values, IEnumerable<double> widths) =>
        values.Zip(widths, (value, width) => width < Resolution * Math.Abs(value)).Contains(true);

    public bool Holds(Reals point) => Law.Affine.Distance(point.AsSpan()) <= Same;

    /// <summary>
    /// Whether a climb is so far inside this mode's bulk, and below its top, that any mode it could find is covered by this one.
    /// </summary>
    public bool Claims(Reals point, double height) =>
        height <= Height && Law.Affine.Distance(point.AsSpan()) <= Math.Max(Same, Atypical ? 0 : Centre.Length / 4.0);

    /// <summary>The log density at a point, if this mode were normal and alone.</summary>
    public double Predicts(Reals point) => Height - (Law.Affine.Distance(point.AsSpan()) / 2);

    private static double[] Scaled(AffineMap shape)
    {
        int size = shape.Dimension;
        double[] precisions = Spans.Tabulate(size, shape.Precision);
        return Spans.Tabulate(size * size, cell =>
            shape.Covariance(cell / size, cell % size) * Math.Sqrt(precisions[cell / size]) * Math.Sqrt(precisions[cell % size]));
    }
}
