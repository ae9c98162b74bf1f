using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbs.Core;

/// <summary>
/// An immutable matrix laid out for products with vectors: panels of 32 rows, column by column, so that a product
/// reads memory in order and keeps its sums in registers.
/// </summary>
internal sealed class PanelMatrix
{
    public const int PanelRows = 32;

    private readonly double[] cells;

    /// <summary>Where the matrix begins in <see cref="cells"/>. A vector that straddles two cache lines loads at half speed.</summary>
    private readonly int origin;

    public PanelMatrix(int rows, int columns, Func<int, int, double> cell)
    {
        (Rows, Columns) = (rows, columns);
        int length = checked(PaddedRows * columns);
        bool aligned = length >= 512;
        cells = GC.AllocateArray<double>(length + Simd.Width, pinned: aligned);
        origin = aligned ? (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) & 63) / sizeof(double) : 0;
        for (int first = 0; first < rows; first += PanelRows)
        {
            for (int column = 0; column < columns; column++)
            {
                for (int row = first; row < Math.Min(rows, first + PanelRows); row++)
                {
                    cells[Position(row, column)] = cell(row, column);
                }
            }
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The length of a product; the rows added are zero.</summary>
    public int PaddedRows => Simd.Padded(Rows, PanelRows);

    public double this[int row, int column] => cells[Position(row, column)];

    /// <summary>One column of the panel that begins at <paramref name="firstRow"/>.</summary>
    public ReadOnlySpan<double> PanelColumn(int firstRow, int column) => cells.AsSpan(Position(firstRow, column), PanelRows);

    /// <summary>Fills <paramref name="product"/>, a whole number of panels long, from <paramref name="firstRow"/> on.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product, int firstRow = 0) =>
        Simd.Run(new Product(cells.AsSpan(origin + (firstRow * Columns), product.Length * Columns), vector[..Columns], product));

    /// <summary>
    /// Adds factor·Aᵀ·vector over the rows from <paramref name="firstRow"/> on,
    /// for as many columns as <paramref name="sums"/> holds.
    /// </summary>
    public void AddTransposed(ReadOnlySpan<double> vector, double factor, Span<double> sums, int firstRow)
    {
        var panels = cells.AsSpan(origin + (firstRow * Columns), vector.Length * Columns);
        Simd.Run(new TransposedProduct(panels, Columns, vector, factor, sums));
    }

    /// <summary>For each label, the sum of the columns that have it: one padded product after another.</summary>
    public void SumColumnsBy(ReadOnlySpan<byte> labels, Span<double> sums) =>
        Simd.Run(new ColumnSums(cells.AsSpan(origin, PaddedRows * Columns), labels, sums, PaddedRows));

    private int Position(int row, int column) =>
        origin + (row / PanelRows * PanelRows * Columns) + (column * PanelRows) + (row % PanelRows);

    internal readonly ref struct Product(ReadOnlySpan<double> cells, ReadOnlySpan<double> vector, Span<double> product) : IVectorised
    {
        private readonly ReadOnlySpan<double> cells = cells, vector = vector;
        private readonly Span<double> product = product;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            int perPanel = PanelRows / T.Count;
            var sums = Simd.As<T>(product);
            ref var corner = ref MemoryMarshal.GetReference(Simd.Read<T>(cells));
            for (int first = 0; first < sums.Length; first += 4)
            {
                // Multiply sliced the cells to the product's panels, so every offset is in range.
                nint offset = (first / perPanel * perPanel * vector.Length) + (first % perPanel);
                T a = default, b = default, c = default, d = default;
                foreach (double coordinate in vector)
                {
                    var factor = T.Of(coordinate);
                    ref var cell = ref Unsafe.Add(ref corner, offset);
                    a = T.MultiplyAdd(cell, factor, a);
                    b = T.MultiplyAdd(Unsafe.Add(ref cell, 1), factor, b);
                    c = T.MultiplyAdd(Unsafe.Add(ref cell, 2), factor, c);
                    d = T.MultiplyAdd(Unsafe.Add(ref cell, 3), factor, d);
                    offset += perPanel;
                }

                (sums[first], sums[first + 1], sums[first + 2], sums[first + 3]) = (a, b, c, d);
            }

            return 0;
        }
    }

    private readonly ref struct TransposedProduct(
        ReadOnlySpan<double> cells, int columns, ReadOnlySpan<double> vector, double factor, Span<double> sums) : IVectorised
    {
        private readonly ReadOnlySpan<double> cells = cells, vector = vector;
        private readonly Span<double> sums = sums;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            int perPanel = PanelRows / T.Count;
            ReadOnlySpan<T> matrix = Simd.Read<T>(cells), weights = Simd.Read<T>(vector);
            ref T corner = ref MemoryMarshal.GetReference(matrix), firstWeight = ref MemoryMarshal.GetReference(weights);
            for (int column = 0; column < Math.Min(columns, sums.Length); column++)
            {
                T a = default, b = default, c = default, d = default;
                for (uint first = 0; first < weights.Length; first += 4)
                {
                    // AddTransposed sliced the cells to the vector's panels, so every offset is in range.
                    uint panelColumn = (first / (uint)perPanel * (uint)columns) + (uint)column;
                    ref T x = ref Unsafe.Add(ref corner, (panelColumn * (uint)perPanel) + (first % (uint)perPanel));
                    ref T y = ref Unsafe.Add(ref firstWeight, first);
                    a = T.MultiplyAdd(x, y, a);
                    b = T.MultiplyAdd(Unsafe.Add(ref x, 1), Unsafe.Add(ref y, 1), b);
                    c = T.MultiplyAdd(Unsafe.Add(ref x, 2), Unsafe.Add(ref y, 2), c);
                    d = T.MultiplyAdd(Unsafe.Add(ref x, 3), Unsafe.Add(ref y, 3), d);
                }

                sums[column] += factor * T.Sum(a + b + (c + d));
            }

            return 0;
        }
    }

    private readonly ref struct ColumnSums(ReadOnlySpan<double> cells, ReadOnlySpan<byte> labels, Span<double> sums, int rows) : IVectorised
    {
        private readonly ReadOnlySpan<double> cells = cells;
        private readonly ReadOnlySpan<byte> labels = labels;
        private readonly Span<double> sums = sums;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Run<T>()
            where T : unmanaged, ILanes<T>
        {
            sums.Clear();
            int perPanel = PanelRows / T.Count, perLabel = rows / T.Count, next = 0;
            var matrix = Simd.Read<T>(cells);
            var totals = Simd.As<T>(sums);
            for (int panel = 0; panel < perLabel; panel += perPanel)
            {
                foreach (byte label in labels)
                {
                    for (int end = next + perPanel, total = (label * perLabel) + panel; next < end; next++, total++)
                    {
                        totals[total] += matrix[next];
                    }
                }
            }

            return 0;
        }
    }
}
