namespace Sbs.Core;

/// <summary>A multivariate Student t law: a start with heavier tails than a <see cref="Gaussian"/>.</summary>
public sealed class MultivariateT : Elliptical
{
    internal MultivariateT(AffineMap affine, double freedom)
        : base(affine, freedom)
    {
    }

    /// <summary>The law with a centre, a scale matrix and at least one degree of freedom.</summary>
    public static Fin<MultivariateT> Create(IReadOnlyList<double> centre, double[,] scale, double degreesOfFreedom) =>
        Failures.All(Failures.Require(
                degreesOfFreedom is >= 1 and < double.PositiveInfinity, "The degrees of freedom must be a number from 1 up."))
            .Bind(_ => Shape(centre, scale))
            .Map(shape => new MultivariateT(shape, degreesOfFreedom));
}
