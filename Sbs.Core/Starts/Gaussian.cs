namespace Sbs.Core;

/// <summary>A multivariate normal law.</summary>
public sealed class Gaussian : Elliptical
{
    internal Gaussian(AffineMap affine)
        : base(affine, double.PositiveInfinity)
    {
    }

    /// <summary>The standard deviation of each coordinate.</summary>
    public ImmutableArray<double> Sd => Spans.Tabulate(Mean.Length, Affine.Sd).AsImmutable();

    /// <summary>The law with a mean and a covariance matrix.</summary>
    public static Fin<Gaussian> Create(IReadOnlyList<double> mean, double[,] covariance) =>
        Shape(mean, covariance).Map(shape => new Gaussian(shape));

    /// <summary>The law of independent coordinates with these means and standard deviations.</summary>
    public static Fin<Gaussian> Independent(IReadOnlyList<double> mean, IReadOnlyList<double> sd) => Failures.All(
            Failures.Require(mean.Count > 0 && mean.All(double.IsFinite), "The mean must hold one finite number or more."),
            Failures.Require(
                sd.Count == mean.Count && sd.All(value => value is > 0 and < double.PositiveInfinity),
                "Each mean needs one positive standard deviation."))
        .Map(_ => new Gaussian(AffineMap.FromSds([.. mean], sd)));

    /// <summary>The covariance of two coordinates.</summary>
    public double Covariance(int row, int column) => Affine.Covariance(row, column);
}
