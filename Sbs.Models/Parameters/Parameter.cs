namespace Sbs.Models;

/// <summary>
/// A named parameter of a <see cref="DensityModel"/>, with its constraint.
/// The library adds the transform and its Jacobian.
/// </summary>
public abstract class Parameter
{
    private protected Parameter(string name, int length, Constraint constraint) => (Name, Length, Constraint) = (name, length, constraint);

    /// <summary>Its name in results.</summary>
    public string Name { get; }

    /// <summary>The number of values that it holds.</summary>
    public int Length { get; }

    internal Constraint Constraint { get; }

    internal Variable Variable => (this, Constraint) switch
    {
        (ScalarParameter, _) => new(Name),
        (_, Correlations(var size)) => new(Name, size, size),
        (_, CovarianceMatrix(var size)) => new(Name, size, size),
        _ => new(Name, Length),
    };

    /// <summary>Any real number.</summary>
    public static ScalarParameter Real(string name) => Bounded(name, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>A vector of real numbers.</summary>
    public static VectorParameter Real(string name, int length) => Bounded(name, double.NegativeInfinity, double.PositiveInfinity, length);

    /// <summary>A number above zero.</summary>
    public static ScalarParameter Positive(string name) => Bounded(name, 0, double.PositiveInfinity);

    /// <summary>A vector of numbers above zero.</summary>
    public static VectorParameter Positive(string name, int length) => Bounded(name, 0, double.PositiveInfinity, length);

    /// <summary>A number above a bound.</summary>
    public static ScalarParameter Above(string name, double lower) => Bounded(name, lower, double.PositiveInfinity);

    /// <summary>A vector of numbers above a bound.</summary>
    public static VectorParameter Above(string name, double lower, int length) => Bounded(name, lower, double.PositiveInfinity, length);

    /// <summary>A number below a bound.</summary>
    public static ScalarParameter Below(string name, double upper) => Bounded(name, double.NegativeInfinity, upper);

    /// <summary>A vector of numbers below a bound.</summary>
    public static VectorParameter Below(string name, double upper, int length) => Bounded(name, double.NegativeInfinity, upper, length);

    /// <summary>A number strictly between two bounds, of which either may be infinite.</summary>
    public static ScalarParameter Bounded(string name, double lower, double upper) => new(name, new Interval(lower, upper));

    /// <summary>A vector of numbers strictly between two bounds.</summary>
    public static VectorParameter Bounded(string name, double lower, double upper, int length) =>
        new(name, length, new Interval(lower, upper));

    /// <summary>Positive numbers that sum to 1. A density on them is one on all but the last, as the Dirichlet's is.</summary>
    public static VectorParameter Simplex(string name, int length) => new(name, length, new Simplex());

    /// <summary>Strictly rising real numbers. A prior of K independent values cut to this order needs + log K! to be normalised.</summary>
    public static VectorParameter Ordered(string name, int length) => new(name, length, new Ordered());

    /// <summary>Strictly rising numbers above zero. The same + log K! applies.</summary>
    public static VectorParameter PositiveOrdered(string name, int length) => new(name, length, new Ordered(IsPositive: true));

    /// <summary>
    /// A correlation matrix, read whole and row by row. A density on it is one on the entries below the diagonal, as the LKJ law's is.
    /// </summary>
    public static VectorParameter Correlation(string name, int size) => new(name, Cells(size), new Correlations(size));

    /// <summary>
    /// A covariance matrix, read whole and row by row. A density on it is one on its lower triangle, as the Wishart's is.
    /// </summary>
    public static VectorParameter Covariance(string name, int size) => new(name, Cells(size), new CovarianceMatrix(size));

    /// <summary>A size that makes no matrix gives a length that the model refuses.</summary>
    private static int Cells(int size) => size is > 0 and <= short.MaxValue ? size * size : 0;
}
