using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Models;

/// <summary>Turns the end of a climb into a <see cref="Mode"/>.</summary>
internal static class ModeFit
{
    private const int MostRounds = 8;

    /// <summary>The steps of the differences, in sds: short at first, and then long enough to see past a kink.</summary>
    private const double ShortStep = 0.02, LongStep = 0.5;

    /// <summary>Newton's steps have settled when they promise less than this, in a frame that fits within a factor of 3.</summary>
    private const double Settled = 1e-4;

    /// <summary>The share by which a mode's curvature may vary over the directions of another's frame, and still take its shape.</summary>
    private const double Alike = 0.02;

    /// <summary>
    /// A mode is atypical if the lower quartile of these draws' log weights falls short of its Laplace mass by <see cref="Shortfall"/>,
    /// plus <see cref="ShortfallEach"/> for each dimension.
    /// </summary>
    private const int TrialDraws = 48;
    private const double Shortfall = 4, ShortfallEach = 0.25;

    /// <param name="objective">The log density.</param>
    /// <param name="point">A point at or near the mode.</param>
    /// <param name="like">A known mode. If this one has its shape, the Hessian's d² evaluations are spared.</param>
    /// <param name="key">For the trial draws.</param>
    /// <param name="execution">Threads.</param>
    public static Mode At(Objective objective, Reals point, Mode? like, Key key, Execution execution)
    {
        var random = key.Open();
        var (frame, regular) =
            Borrowed(objective, point, like, random) is { } borrowed ? (borrowed, true) : Polish(objective, point, execution);
        var mode = new Mode(objective.At(frame.Centre), new(Narrowed(objective, frame)), regular);
        if (Mode.IsUnresolved(mode.Centre, mode.Law.Sd))
        {
            return mode with { Regular = false, Atypical = true };
        }

        double[] logAlphas =
        [
            .. Spans.Tabulate(TrialDraws, _ => mode.Law.Draw(random))
                .Select(draw => objective.At(draw.Point) - draw.LogDensity)
                .Where(double.IsFinite)
                .Order(),
        ];
        double least = mode.LogMass - Shortfall - (ShortfallEach * point.Length);
        return mode with { Atypical = logAlphas.Length < 4 || !(logAlphas[logAlphas.Length / 4] >= least) };
    }

    private static AffineMap? Borrowed(Objective objective, Reals point, Mode? like, RandomSource random)
    {
        if (like is not { Regular: true })
        {
            return null;
        }

        var shape = like.Law.Affine;
        int size = point.Length;
        double height = objective.At(point), first = 0;
        for (int line = 0; line < size + 8; line++)
        {
            double[] direction = Spans.Tabulate(size, axis => line >= size ? random.Normal() : axis == line ? 1 : 0);
            double step = ShortStep / Math.Sqrt(Spans.Dot(direction, direction));
            double up = objective.At(shape.Displace(point.AsSpan(), direction, step));
            double down = objective.At(shape.Displace(point.AsSpan(), direction, -step));
            double bend = ((2 * height) - up - down) / (ShortStep * ShortStep), slope = (up - down) / (2 * ShortStep);
            first = line == 0 ? bend : first;
            if (!(Math.Abs(bend - first) < Alike * first && slope * slope < Settled * bend))
            {
                return null;
            }
        }

        return new AffineMap(point, shape.Factor).Scaled(1 / Math.Sqrt(first));
    }

    private static (AffineMap Frame, bool Regular) Polish(Objective objective, Reals point, Execution execution)
    {
        var problem = new FramedProblem(objective, AffineMap.FromSds(point.AsSpan(), objective.Scales(point)), execution);
        var end = new Newton(Settled, MostRounds) { Cancellation = execution.Cancellation }.Climb(ref problem);
        return (problem.Frame, end == NewtonEnd.Converged);
    }

    /// <summary>
    /// At a flat top the curvature says nothing of the width, so no axis may reach far beyond where the density has fallen.
    /// </summary>
    private static AffineMap Narrowed(Objective objective, AffineMap frame)
    {
        double height = objective.At(frame.Centre);
        var origin = new double[frame.Dimension].AsImmutable();
        double[] widths = Spans.Tabulate(frame.Dimension, axis =>
        {
            double width = 1;
            double Side(double sign) => objective.At(frame.Colour(Objective.Along(origin, axis, sign * width).AsSpan()));
            while (width > 1e-12 && Math.Max(Side(1), Side(-1)) < height - 3)
            {
                width /= 2;
            }

            return width;
        });
        return Array.TrueForAll(widths, width => width == 1) ? frame : frame.Compose(AffineMap.FromSds(origin.AsSpan(), widths));
    }

    /// <summary>
    /// Each of Newton's steps is found in the frame of the last Hessian, so differences are taken at the posterior's own scales.
    /// </summary>
    private sealed class FramedProblem(Objective objective, AffineMap first, Execution execution) : INewtonProblem
    {
        private double[] step = [], covariance = [];
        private int round;

        public AffineMap Frame { get; private set; } = first;

        public bool IsSettled { get; private set; }

        public double Solve()
        {
            int size = Frame.Dimension;
            var (slopes, curvature) = objective.Derivatives(Frame, round++ < MostRounds / 2 ? ShortStep : LongStep, execution);

            // Math.NET's eigenvalues square the entries, and index out of range on whatever is then not finite.
            if (!double.IsFinite(Spans.Dot(curvature, curvature) + Spans.Dot(slopes, slopes)))
            {
                return double.NaN;
            }

            // Where the Hessian is not positive definite its size still gives a scale; a flat axis widens tenfold a round.
            var decomposition = Matrix<double>.Build.Dense(size, size, curvature).Evd(Symmetricity.Symmetric);
            double[] bends = [.. decomposition.EigenValues.Select(value => value.Real)];
            double[][] root = Spans.Tabulate(size, row =>
                Spans.Tabulate(size, axis => decomposition.EigenVectors[row, axis] / Math.Sqrt(Math.Max(Math.Abs(bends[axis]), 0.01))));
            covariance = Spans.Tabulate(size * size, cell => Spans.Dot(root[cell / size], root[cell % size]));
            step = Spans.Tabulate(size, row => Spans.Dot(slopes, covariance.AsSpan(row * size)));
            double gain = Spans.Dot(step, slopes);
            IsSettled = gain < Settled && Array.TrueForAll(bends, bend => bend is > 0.1 and < 10);
            return gain;
        }

        public double HeightAt(double share) => objective.At(Frame.Displace(Frame.Centre.AsSpan(), step, share));

        public void Move(double share) =>
            Frame = Frame.Compose(AffineMap.FromCovariance(Array.ConvertAll(step, part => share * part), covariance));
    }
}
