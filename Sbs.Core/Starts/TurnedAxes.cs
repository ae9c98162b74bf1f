namespace Sbs.Core;

/// <summary>A linear change of coordinates: to the standard ones of an affine map, and then to orthonormal axes among those.</summary>
internal sealed class TurnedAxes(AffineMap affine, double[][] axes)
{
    private const int Iterations = 20, IterationsFromEarlier = 8;

    /// <summary>The variances, for a normal y, of y/√(1 + y²) and of √(1 + y²) beyond what a line explains.</summary>
    private const double OddVariance = 0.025, EvenVariance = 0.165;

    public AffineMap Affine => affine;

    public double[][] Axes => axes;

    public double LogVolume => affine.LogVolume;

    public double Parameters => axes.Length * (axes.Length - 1) / 2.0;

    /// <summary>
    /// Axes along which the points are as far from normal as can be (Hyvärinen's FastICA). If they are a linear mixture of independent
    /// coordinates, these are the coordinates.
    /// </summary>
    public static TurnedAxes Fit(Cloud cloud, Elliptical law, TurnedAxes? earlier, Execution execution)
    {
        // Far points count as little as in the fit of the law, or a few of them would choose the axes.
        double[] weights = Spans.Tabulate(cloud.Points.Length, point =>
            cloud.Weights[point] * law.PrecisionAt(law.Affine.Distance(cloud.Points[point].AsSpan())));
        Spans.Scale(weights, 1 / Spans.Sum(weights));
        int size = cloud.Dimension;
        double[][] Whitened(AffineMap shape) =>
            CloudColumns.Of(cloud with { Points = Array.ConvertAll(cloud.Points, shape.Standard) }).Values;
        var affine = law.Affine.Compose(Moments(Whitened(law.Affine), weights));
        double[][] columns = Whitened(affine), axes = Orthonormal(earlier?.AxesIn(affine) ?? [], size);
        for (int iteration = 0; iteration < (earlier is null ? Iterations : IterationsFromEarlier); iteration++)
        {
            double[][] last = axes;
            double[][] improved = execution.Map(size, axis => Improved(last[axis], columns, weights));
            axes = Orthonormal([.. improved.OrderBy(axis => -Spans.Dot(axis, axis))], size);
        }

        return new(affine, axes);
    }

    public Reals Forward(Reals point)
    {
        Span<double> standard = stackalloc double[affine.BufferLength];
        affine.Whiten(point.AsSpan(), standard);
        var turned = new double[axes.Length];
        for (int axis = 0; axis < turned.Length; axis++)
        {
            turned[axis] = Spans.Dot(axes[axis], standard);
        }

        return turned.AsImmutable();
    }

    public Reals Back(ReadOnlySpan<double> turned)
    {
        Span<double> standard = stackalloc double[axes.Length];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            Spans.AddScaled(standard, turned[axis], axes[axis]);
        }

        return affine.Colour(standard);
    }

    /// <summary>The same axes, in the standard coordinates of another map.</summary>
    private double[][] AxesIn(AffineMap other) => Array.ConvertAll(axes, axis =>
    {
        double[] padded = new double[affine.BufferLength], own = new double[padded.Length], standard = new double[padded.Length];
        axis.CopyTo(padded, 0);
        affine.AddDual(own, 1, padded);
        other.AddStandardDual(standard, 1, own);
        return standard[..axis.Length];
    });

    private static AffineMap Moments(double[][] columns, double[] weights)
    {
        int size = columns.Length;
        double[] means = Array.ConvertAll(columns, column => Spans.Dot(column, weights));
        double[][] centred = Spans.Tabulate(size, axis =>
            Spans.Tabulate(weights.Length, point => (columns[axis][point] - means[axis]) * Math.Sqrt(weights[point])));
        return AffineMap.FromCovariance(means, Spans.Tabulate(size * size, cell =>
            Spans.Dot(centred[cell / size], centred[cell % size]) + (cell % (size + 1) == 0 ? 1e-12 : 0)));
    }

    /// <summary>One fixed-point step, with an odd and an even contrast, each weighted by how far it is from its normal value.</summary>
    private static double[] Improved(double[] axis, double[][] columns, double[] weights)
    {
        double[] along = Stepwise.Fitted(columns, axis), pulls = new double[along.Length];
        double odd = 0, even = 0, oddSlope = 0, evenSlope = 0;
        for (int point = 0; point < along.Length; point++)
        {
            double y = along[point], root = Math.Sqrt(1 + (y * y)), inverse = 1 / root, weight = weights[point];
            (odd, even) = (odd + (weight * y * y * inverse), even + (weight * y * root));
            (oddSlope, evenSlope) = (oddSlope + (weight * inverse * inverse * inverse), evenSlope + (weight * y * inverse));
            pulls[point] = root;
        }

        (odd, even) = ((odd - oddSlope) / OddVariance, (even - evenSlope) / EvenVariance);
        for (int point = 0; point < along.Length; point++)
        {
            pulls[point] = weights[point] * ((odd * along[point] / pulls[point]) + (even * pulls[point]));
        }

        return Spans.Tabulate(axis.Length, index =>
            Spans.Dot(pulls, columns[index]) - (((odd * oddSlope) + (even * evenSlope)) * axis[index]));
    }

    /// <summary>
    /// Gram and Schmidt, twice over for rounding. A vector that adds no direction gives way to a coordinate axis that does.
    /// </summary>
    private static double[][] Orthonormal(double[][] vectors, int size)
    {
        List<double[]> basis = [];
        var spares = Enumerable.Range(0, size).Select(row => Spans.Tabulate(size, column => row == column ? 1.0 : 0));
        foreach (double[] vector in vectors.Concat(spares).TakeWhile(_ => basis.Count < size))
        {
            double whole = Spans.Dot(vector, vector);
            foreach (double[] earlier in basis.Concat(basis))
            {
                Spans.AddScaled(vector, -Spans.Dot(vector, earlier), earlier);
            }

            if (Spans.Dot(vector, vector) is var left && left > 1e-12 * whole)
            {
                Spans.Scale(vector, 1 / Math.Sqrt(left));
                basis.Add(vector);
            }
        }

        return [.. basis];
    }
}
