using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Models;

/// <summary>
/// Climbs a function of a few coordinates by Newton steps on finite differences. They are taken along the axes of a frame that
/// follows the curvature, so they suit any units.
/// </summary>
/// <param name="height">The function, −∞ where it cannot be computed.</param>
/// <param name="frame">Where to begin, with a guess at the sds.</param>
/// <param name="logs">How many of the coordinates, the first ones, are on a log scale.</param>
/// <param name="execution">Evaluates the differences side by side.</param>
internal sealed class FrameClimb(Func<Reals, double> height, AffineMap frame, int logs, Execution execution) : INewtonProblem
{
    /// <summary>
    /// Along a coordinate on a log scale a parabola fits only nearby. So these bound a Newton step there, and a finite difference.
    /// </summary>
    private const double LongestStep = 2, LongestDifference = 0.5;

    /// <summary>Where the function is flat, the frame widens about threefold at each step.</summary>
    private const double LeastBend = 0.1;

    /// <summary>The frame is right once each of its axes has a curvature within this factor of 1.</summary>
    private const double SettledBend = 5;

    /// <summary>Beyond this many coordinates, the frame is trusted for the ties between those that are not logs.</summary>
    private const int MostAllTied = 16;

    private double[] step = [];
    private (double Share, double Height) tried;

    /// <summary>The length of a difference, in sds.</summary>
    public double Stride { get; init; } = 0.1;

    /// <summary>Hears each point that the climb moves to, and says whether to go on.</summary>
    public Func<Reals, bool> Visit { get; init; } = _ => true;

    /// <summary>The present point, with the curvature that was last measured.</summary>
    public AffineMap Frame { get; private set; } = frame;

    public double Height { get; private set; }

    public bool IsSettled { get; private set; }

    /// <summary>Whether <see cref="Visit"/> ended the climb.</summary>
    public bool WasCalledOff { get; private set; }

    /// <summary>The log of the integral of the function's exponential, if that were normal.</summary>
    public double LogMass => Height + Frame.LogVolume + (Frame.Dimension * MathNet.Numerics.Constants.LogSqrt2Pi);

    public NewtonEnd Climb(double leastGain, int mostSteps, Action<double>? progress = null)
    {
        (WasCalledOff, Height) = (!Visit(Frame.Centre), height(Frame.Centre));
        var self = this;
        return new Newton(leastGain, mostSteps) { Cancellation = execution.Cancellation, Progress = progress }.Climb(ref self);
    }

    public double Solve()
    {
        if (WasCalledOff || !double.IsFinite(Height) || Differences() is not var (slopes, curvature))
        {
            return double.NaN;
        }

        int size = slopes.Length;
        IsSettled = Enumerable.Range(0, size).All(axis => curvature[axis * (size + 1)] is > 1 / SettledBend and < SettledBend);
        curvature = Definite(curvature, size);
        double gain = Newton.SolveDense(curvature, slopes).Gain;
        step = [.. Frame.Displace(new double[size], slopes, 1)];
        Spans.Scale(step, Math.Min(1, LongestStep / LargestLog(step)));
        Frame = Frame.Compose(AffineMap.FromPrecision(new double[size], curvature));
        return gain;
    }

    public double HeightAt(double share) => (tried = (share, share == 0 ? Height : height(Along(share)))).Height;

    public void Move(double share)
    {
        if (share > 0 && share == tried.Share)
        {
            (Frame, Height) = (new(Along(share), Frame.Factor), tried.Height);
            WasCalledOff = !Visit(Frame.Centre);
        }
    }

    /// <summary>Away from a summit the curvature may be flat or point the wrong way. Its size still says how far to go.</summary>
    private static double[] Definite(double[] curvature, int size)
    {
        double[] lowered = [.. curvature];
        Spans.AddToDiagonal(lowered, size, -LeastBend);
        if (Cholesky.Factor(lowered, size))
        {
            return curvature;
        }

        var parts = Matrix<double>.Build.Dense(size, size, curvature).Evd(Symmetricity.Symmetric);
        var bends = Matrix<double>.Build.DenseOfDiagonalArray(
            [.. parts.EigenValues.Select(bend => Math.Max(Math.Abs(bend.Real), LeastBend))]);
        return (parts.EigenVectors * bends).TransposeAndMultiply(parts.EigenVectors).ToRowMajorArray();
    }

    private double LargestLog(double[] vector) => vector.Take(logs).Aggregate(0.0, (largest, value) => Math.Max(largest, Math.Abs(value)));

    private Reals Along(double share)
    {
        double[] point = [.. Frame.Centre];
        Spans.AddScaled(point, share, step);
        return point.AsImmutable();
    }

    /// <summary>The gradient and minus the Hessian in the frame's coordinates; null next to a point that cannot be computed.</summary>
    private (double[] Slopes, double[] Curvature)? Differences()
    {
        int size = Frame.Dimension, tied = size <= MostAllTied ? size : logs;
        double[] strides = Spans.Tabulate(size, axis => Math.Min(Stride, LongestDifference / LargestLog(Frame.Axis(axis))));
        (int Row, int Column)[] cells =
        [
            .. Enumerable.Range(0, size).Select(axis => (axis, axis)),
            .. Enumerable.Range(0, size).SelectMany(row => Enumerable.Range(0, Math.Min(row, tied)).Select(column => (row, column))),
        ];
        double[] rises = execution.Map(2 * cells.Length, index =>
        {
            var (row, column) = cells[index / 2];
            var direction = new double[size];
            (direction[row], direction[column]) = (strides[row], strides[column]);
            return height(Frame.Displace(Frame.Centre.AsSpan(), direction, index % 2 == 0 ? 1 : -1)) - Height;
        });

        double Fall(int cell) => -rises[2 * cell] - rises[(2 * cell) + 1];
        var curvature = new double[size * size];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var (row, column) = cells[cell];
            double fall = row == column ? Fall(cell) : (Fall(cell) - Fall(row) - Fall(column)) / 2;
            curvature[(row * size) + column] = curvature[(column * size) + row] = fall / (strides[row] * strides[column]);
        }

        double[] slopes = Spans.Tabulate(size, axis => (rises[2 * axis] - rises[(2 * axis) + 1]) / (2 * strides[axis]));
        return double.IsFinite(Spans.Dot(curvature, curvature)) ? (slopes, curvature) : null;
    }
}
