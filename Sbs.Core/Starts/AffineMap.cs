using System.Runtime.CompilerServices;

namespace Sbs.Core;

/// <summary>The map x = centre + L·z between standard coordinates z and a law's own, with L lower triangular.</summary>
internal sealed class AffineMap
{
    /// <summary>Up to this dimension a panel is mostly padding, and plain loops are faster.</summary>
    private const int Small = 5;

    private readonly PanelMatrix colouring, whitening;
    private readonly double[] inverseColumns;

    public AffineMap(ImmutableArray<double> centre, ImmutableArray<double> factor)
    {
        (Centre, Factor) = (centre, factor);
        int size = centre.Length;
        inverseColumns = new double[size * size];
        for (int column = 0; column < size; column++)
        {
            inverseColumns[(column * size) + column] = 1;
            Cholesky.SolveLower(factor.AsSpan(), inverseColumns.AsSpan(column * size, size));
        }

        colouring = new(size, size, (row, column) => factor[(row * size) + column]);
        whitening = new(size, size, (row, column) => inverseColumns[(column * size) + row]);
        LogVolume = Cholesky.LogDeterminant(factor.AsSpan(), size);
    }

    public ImmutableArray<double> Centre { get; }

    /// <summary>L, row by row.</summary>
    public ImmutableArray<double> Factor { get; }

    public int Dimension => Centre.Length;

    /// <summary>The length of the buffers that <see cref="Whiten"/> fills.</summary>
    public int BufferLength => colouring.PaddedRows;

    /// <summary>log det L.</summary>
    public double LogVolume { get; }

    public static AffineMap FromCovariance(ReadOnlySpan<double> centre, ReadOnlySpan<double> covariance) =>
        new([.. centre], Cholesky.FactorWithRidge(covariance, centre.Length).AsImmutable());

    public static AffineMap FromSds(ReadOnlySpan<double> centre, IReadOnlyList<double> sds)
    {
        int size = sds.Count;
        double[] diagonal = Spans.Tabulate(size * size, cell => cell % (size + 1) == 0 ? sds[cell / size] : 0);
        return new([.. centre], diagonal.AsImmutable());
    }

    /// <summary>From a precision matrix without inverting it, which would square its condition number.</summary>
    public static AffineMap FromPrecision(ReadOnlySpan<double> centre, ReadOnlySpan<double> precision)
    {
        // With J the reversal, J·P·J = R·Rᵀ gives P⁻¹ = L·Lᵀ for the lower triangular L = J·R⁻ᵀ·J.
        int size = centre.Length;
        double[] reversed = precision.ToArray();
        Array.Reverse(reversed);
        double[] root = Cholesky.FactorWithRidge(reversed, size), factor = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            factor[(row * size) + row] = 1;
            Cholesky.SolveLower(root, factor.AsSpan(row * size, size));
        }

        Array.Reverse(factor);
        return new([.. centre], factor.AsImmutable());
    }

    public double Covariance(int row, int column) =>
        Spans.Dot(Factor.AsSpan().Slice(row * Dimension, Dimension), Factor.AsSpan()[(column * Dimension)..]);

    /// <summary>A diagonal entry of the inverse covariance.</summary>
    public double Precision(int index) =>
        Spans.Dot(inverseColumns.AsSpan(index * Dimension, Dimension), inverseColumns.AsSpan(index * Dimension));

    /// <summary>A column of L.</summary>
    public double[] Axis(int column) => Spans.Tabulate(Dimension, row => Factor[(row * Dimension) + column]);

    public double Sd(int index) => Math.Sqrt(Covariance(index, index));

    public AffineMap Scaled(double factor) => new(Centre, Spans.Tabulate(Factor.Length, cell => Factor[cell] * factor).AsImmutable());

    /// <summary>The map that applies <paramref name="inner"/> and then this one.</summary>
    public AffineMap Compose(AffineMap inner)
    {
        int size = Dimension;
        var product = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            for (int middle = 0; middle <= row; middle++)
            {
                var innerRow = inner.Factor.AsSpan()[(middle * size)..];
                Spans.AddScaled(product.AsSpan(row * size, middle + 1), Factor[(row * size) + middle], innerRow);
            }
        }

        return new(Colour(inner.Centre.AsSpan()), product.AsImmutable());
    }

    public ImmutableArray<double> Colour(ReadOnlySpan<double> standard) => Displace(Centre.AsSpan(), standard, 1);

    /// <summary>A normal step from a point, of this shape times a scale.</summary>
    public ImmutableArray<double> Jitter(ReadOnlySpan<double> point, double scale, RandomSource random)
    {
        Span<double> noise = stackalloc double[Dimension];
        random.FillNormal(noise);
        return Displace(point, noise, scale);
    }

    /// <summary>point + scale·L·direction.</summary>
    [SkipLocalsInit]
    public ImmutableArray<double> Displace(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, double scale)
    {
        double[] moved = point.ToArray();
        if (Dimension > Small)
        {
            Span<double> offset = stackalloc double[BufferLength];
            colouring.Multiply(direction, offset);
            Spans.AddScaled(moved, scale, offset);
            return moved.AsImmutable();
        }

        for (int row = 0; row < moved.Length; row++)
        {
            double sum = 0;
            for (int column = 0; column <= row; column++)
            {
                sum += Factor[(row * Dimension) + column] * direction[column];
            }

            moved[row] += scale * sum;
        }

        return moved.AsImmutable();
    }

    /// <summary>Writes z = L⁻¹(x − centre) and returns |z|².</summary>
    public double Whiten(ReadOnlySpan<double> point, Span<double> standard)
    {
        Span<double> centred = stackalloc double[Dimension];
        point.CopyTo(centred);
        Spans.AddScaled(centred, -1, Centre.AsSpan());
        whitening.Multiply(centred, standard);
        return Spans.Dot(standard[..Dimension], standard);
    }

    /// <summary>z.</summary>
    public ImmutableArray<double> Standard(ImmutableArray<double> point)
    {
        Span<double> standard = stackalloc double[BufferLength];
        Whiten(point.AsSpan(), standard);
        return [.. standard[..Dimension]];
    }

    /// <summary>|z|².</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> point)
    {
        if (Dimension > Small)
        {
            return Whiten(point, stackalloc double[BufferLength]);
        }

        double sum = 0;
        for (int row = 0; row < Dimension; row++)
        {
            double standard = 0;
            for (int column = 0; column <= row; column++)
            {
                standard += inverseColumns[(column * Dimension) + row] * (point[column] - Centre[column]);
            }

            sum += standard * standard;
        }

        return sum;
    }

    /// <summary>Adds factor·L⁻ᵀ·z, which takes a gradient from standard coordinates to the law's own.</summary>
    public void AddDual(Span<double> gradient, double factor, ReadOnlySpan<double> standard) =>
        whitening.AddTransposed(standard, factor, gradient, 0);

    /// <summary>Adds factor·Lᵀ·g, which takes a padded gradient the other way.</summary>
    public void AddStandardDual(Span<double> standard, double factor, ReadOnlySpan<double> gradient) =>
        colouring.AddTransposed(gradient, factor, standard, 0);
}
