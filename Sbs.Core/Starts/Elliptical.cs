using static Sbs.Core.Failures;

namespace Sbs.Core;

/// <summary>A <see cref="Gaussian"/> or a <see cref="MultivariateT"/> law on real vectors.</summary>
public abstract class Elliptical : Start<ImmutableArray<double>>
{
    private readonly double logNormaliser;

    private protected Elliptical(AffineMap affine, double freedom)
    {
        (Affine, Freedom) = (affine, freedom);
        logNormaliser = Special.LogStudentPeak(freedom, affine.Dimension) - affine.LogVolume;
    }

    /// <summary>The centre: the mean, where there is one.</summary>
    public ImmutableArray<double> Mean => Affine.Centre;

    internal AffineMap Affine { get; }

    /// <summary>ν; infinite for a Gaussian.</summary>
    internal double Freedom { get; }

    private bool IsNormal => double.IsPositiveInfinity(Freedom);

    /// <inheritdoc/>
    public override ImmutableArray<double> Sample(RandomSource random) => Draw(random).Point;

    /// <inheritdoc/>
    public override double LogDensity(ImmutableArray<double> point) => point.Length == Affine.Dimension
        ? LogDensityAt(Affine.Distance(point.AsSpan()))
        : throw new ArgumentException($"The law has {Affine.Dimension} coordinates, not {point.Length}.", nameof(point));

    internal override (ImmutableArray<double> Point, double LogDensity) Draw(RandomSource random)
    {
        Span<double> standard = stackalloc double[Affine.Dimension];
        random.FillNormal(standard);
        double scale = NoiseScale(0, 0, random);
        return (Affine.Displace(Mean.AsSpan(), standard, scale), LogDensityAt(scale * scale * Spans.Dot(standard, standard)));
    }

    /// <summary>The log density at squared standard distance |z|².</summary>
    internal double LogDensityAt(double distance) => logNormaliser - Special.StudentFall(distance, Freedom, Affine.Dimension);

    /// <summary>E[1/scale² | z]: the weight of a point in an EM step, and the slope of the log density.</summary>
    internal double PrecisionAt(double distance) => IsNormal ? 1 : (Freedom + Affine.Dimension) / (Freedom + distance);

    /// <summary>A t law is a normal one with a random scale. This draws the scale, given some coordinates' |z|².</summary>
    internal double NoiseScale(int given, double distance, RandomSource random)
    {
        if (IsNormal)
        {
            return 1;
        }

        double shape = (Freedom + given) / 2;
        double gamma = shape >= 1 ? random.Gamma(shape) : Math.Exp(random.LogGamma(shape));
        return Math.Sqrt((Freedom + distance) / 2 / gamma);
    }

    private protected static Fin<AffineMap> Shape(IReadOnlyList<double> mean, double[,] matrix)
    {
        int size = mean.Count;
        double[] factor = [.. matrix.Cast<double>()];
        bool square = matrix.GetLength(0) == size && matrix.GetLength(1) == size;
        bool Mirrored(int cell) => Math.Abs(factor[cell] - matrix[cell % size, cell / size])
            <= 1e-8 * Math.Sqrt(Math.Abs(matrix[cell % size, cell % size] * matrix[cell / size, cell / size]));
        bool factored = square && Enumerable.Range(0, factor.Length).All(Mirrored) && Cholesky.Factor(factor, size);
        return All(
                Require(size > 0 && mean.All(double.IsFinite), "The mean must hold one finite number or more."),
                Require(square, $"The mean has {size} entries, so the matrix must be {size} by {size}."),
                Require(!square || factored, "The matrix must be symmetric and positive definite."))
            .Map(_ => new AffineMap([.. mean], factor.AsImmutable()));
    }
}
