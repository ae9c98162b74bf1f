using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Models;

/// <summary>
/// Coordinates w, with effects = V·w, in which two dense precisions are both diagonal. So then is every combination of the two, and in
/// a regression whose coefficients share an unknown sd that is the precision at any hubs.
/// </summary>
internal sealed class Eigenbasis
{
    /// <summary>The eigenvectors of a larger matrix would take longer than all else.</summary>
    public const int MostSize = 1000;

    private readonly PanelMatrix axes;

    /// <param name="numbers">log |det V|, and then V row by row. The layout is part of the stored format.</param>
    public Eigenbasis(double[] numbers)
    {
        int size = (int)Math.Sqrt(numbers.Length - 1);
        (Numbers, axes) = (numbers, new(size, size, (row, column) => numbers[1 + (row * size) + column]));
    }

    public double[] Numbers { get; }

    /// <summary>From two whole matrices, of which the first becomes the identity; null if that is not positive definite.</summary>
    public static Eigenbasis? Of(double[] first, double[] second, int size)
    {
        if (!Cholesky.Factor(first, size))
        {
            return null;
        }

        // With first = L·Lᵀ and L⁻¹·second·L⁻ᵀ = Q·Λ·Qᵀ, V is L⁻ᵀ·Q.
        double[] Solved(double[] vector)
        {
            Cholesky.SolveLower(first, vector);
            return vector;
        }

        double[][] half = [.. second.Chunk(size).Select(Solved)];
        double[][] whitened = Spans.Tabulate(size, column => Solved(Array.ConvertAll(half, row => row[column])));
        if (!double.IsFinite(whitened.Sum(row => Spans.Dot(row, row))))
        {
            return null;
        }

        double[][] columns = Matrix<double>.Build.Dense(size, size, (row, column) => whitened[Math.Max(row, column)][Math.Min(row, column)])
            .Evd(Symmetricity.Symmetric).EigenVectors.ToColumnArrays();
        Array.ForEach(columns, column => Cholesky.SolveUpper(first, column));
        return new([-Cholesky.LogDeterminant(first, size), .. Spans.Tabulate(size * size, cell => columns[cell % size][cell / size])]);
    }

    public double[] Effects(ReadOnlySpan<double> turned)
    {
        var effects = new double[axes.PaddedRows];
        axes.Multiply(turned, effects);
        return effects[..axes.Rows];
    }

    /// <summary>Vᵀ times a vector.</summary>
    public double[] Pull(double[] vector)
    {
        var pulled = new double[axes.Rows];
        axes.AddTransposed([.. vector, .. new double[axes.PaddedRows - axes.Rows]], 1, pulled, 0);
        return pulled;
    }

    /// <summary>A density of the effects as one of w.</summary>
    public ConditionalDensity Turn(ConditionalDensity density) => new Turned(density, axes, Numbers[0]);

    private sealed class Turned(ConditionalDensity density, PanelMatrix axes, double logVolume) : ConditionalDensity
    {
        private readonly double[] effects = new double[axes.PaddedRows], gradient = new double[axes.PaddedRows];

        public override void Hold(ReadOnlySpan<double> hubs) => density.Hold(hubs);

        public override double Height(ReadOnlySpan<double> turned)
        {
            axes.Multiply(turned, effects);
            return density.Height(effects.AsSpan(0, axes.Rows)) + logVolume;
        }

        public override bool Slopes(ReadOnlySpan<double> turned, Span<double> slopes)
        {
            axes.Multiply(turned, effects);
            bool isFinite = density.Slopes(effects.AsSpan(0, axes.Rows), gradient.AsSpan(0, axes.Rows));
            slopes.Clear();
            axes.AddTransposed(gradient, 1, slopes, 0);
            return isFinite;
        }
    }
}
