namespace Sbs.Models;

/// <summary>A sparse square matrix, which takes coefficients or effects from the scale of their prior to the data's units.</summary>
internal sealed class CoefficientMap
{
    private readonly (int Row, int Column, double Value)[] cells;

    public CoefficientMap(double[][] columns)
    {
        Size = columns.Length;
        var all = columns.SelectMany((values, column) => values.Select((value, row) => (row, column, value)));
        cells = [.. all.Where(cell => cell.value != 0)];
    }

    private CoefficientMap(int size) => (Size, cells) = (size, Spans.Tabulate(size, index => (index, index, 1.0)));

    public int Size { get; }

    public static CoefficientMap Identity(int size) => new(size);

    /// <summary>The image of the first <see cref="Size"/> values.</summary>
    public double[] Apply(ReadOnlySpan<double> vector) => ApplyToEach(vector[..Size]);

    /// <summary>The images of vectors that lie one after another.</summary>
    public double[] ApplyToEach(ReadOnlySpan<double> vectors)
    {
        var images = new double[vectors.Length];
        for (int first = 0; first < vectors.Length; first += Size)
        {
            foreach (var (row, column, value) in cells)
            {
                images[first + row] += value * vectors[first + column];
            }
        }

        return images;
    }

    /// <summary>The columns of a design on the prior's scale, from those in the data's units.</summary>
    public double[][] Mix(double[][] columns)
    {
        double[][] mixed = Array.ConvertAll(columns, column => new double[column.Length]);
        Array.ForEach(cells, cell => Spans.AddScaled(mixed[cell.Column], cell.Value, columns[cell.Row]));
        return mixed;
    }
}
