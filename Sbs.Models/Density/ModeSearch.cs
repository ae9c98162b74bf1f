using MathNet.Numerics.LinearAlgebra;

namespace Sbs.Models;

/// <summary>Finds the modes of a log density from many starts, and builds a Laplace approximation at each.</summary>
internal static class ModeSearch
{
    private const int MostModes = 8;

    /// <summary>The modes that matter, as a mixture weighted by their Laplace evidence, and the log of its total.</summary>
    public static (RealMixture Laplace, double LogEvidence) Run(Objective objective, Reals[] starts, Key key, Execution execution)
    {
        var modes = Extend([], objective, starts, execution);
        for (int round = 0, known = 0; round < 3 && modes.Length > known && modes.Length < MostModes; round++)
        {
            known = modes.Length;
            modes = Extend(modes, objective, Surprises(objective, modes, key.Split(round), execution), execution);
        }

        double total = Spans.LogSumExp([.. modes.Select(mode => mode.LogMass)]);
        var parts = modes
            .Where(mode => mode.LogMass > total - 15)
            .Select(mode => (Math.Exp(mode.LogMass - total), (RealStart)mode.Law));
        return (new([.. parts]), total);
    }

    /// <summary>Points where the density is positive: the origin, and random ones at scales from 1 to 1,000.</summary>
    public static Reals[] Scatter(Objective objective, int dimension, Key key)
    {
        int wanted = dimension <= 10 ? 48 : 16;
        var random = key.Open();
        double Coordinate(int attempt) => attempt == 0 ? 0 : random.Normal() * Math.Pow(10, random.Index(1 + (attempt % 7)) / 2.0);
        return [.. Enumerable.Range(0, 100 * wanted)
            .Select(attempt => Spans.Tabulate(dimension, _ => Coordinate(attempt)).AsImmutable())
            .Where(point => double.IsFinite(objective.At(point)))
            .Take(wanted)];
    }

    /// <summary>Climbs from each start, and adds the summits that are new.</summary>
    private static Mode[] Extend(Mode[] known, Objective objective, Reals[] starts, Execution execution)
    {
        List<Mode> modes = [.. known];
        bool IsNew(Reals point) => modes.TrueForAll(mode => mode.Law.Ellipse.Distance(point.AsSpan()) > 2);
        int attempts = 0;
        var summits = execution.Map(starts.Length, index => Climber.Climb(objective, starts[index], execution.Cancellation));
        foreach (var summit in summits.OrderByDescending(summit => summit.Height))
        {
            // A lower mode may be wider and so hold more mass, but only by so much in each dimension.
            bool contender = modes.TrueForAll(mode => summit.Height > mode.Height - 20 - (5 * summit.Point.Length));
            if (!contender || modes.Count >= MostModes || !IsNew(summit.Point) || attempts >= MostModes)
            {
                continue;
            }

            attempts++;
            var law = Polish(objective, summit.Point, execution);
            if (IsNew(law.Mean))
            {
                modes.Add(new(objective.At(law.Mean), law));
            }
        }

        return [.. modes];
    }

    /// <summary>
    /// One evaluation is far cheaper than a climb, so thousands of points are probed around the known modes: in random
    /// directions, along axes, and with all coordinates moving together. Those that are much higher than any known mode
    /// predicts may lie on the slope of another.
    /// </summary>
    private static Reals[] Surprises(Objective objective, Mode[] modes, Key key, Execution execution)
    {
        var bestOfShells = execution.Map(12, shell =>
        {
            var random = key.Split(shell).Open();
            return Enumerable.Range(0, 600)
                .Select(probe => Probe(objective, modes, modes[probe % modes.Length].Law.Ellipse, shell, random))
                .MinBy(probe => probe.Fall);
        });
        return [.. bestOfShells.Where(probe => probe.Fall < 0.95).Select(probe => probe.Point)];
    }

    /// <summary>A random point around a mode, and how far the density has fallen there as a share of what the modes predict.</summary>
    private static (Reals Point, double Fall) Probe(Objective objective, Mode[] modes, Ellipse shape, int shell, RandomSource random)
    {
        int kind = random.Index(8);
        int axis = random.Index(shape.Dimension);
        double reach = Math.Pow(2, 1 + shell + random.Uniform());
        double common = random.Normal();
        double[] direction = Spans.Tabulate(shape.Dimension, index => kind switch
        {
            0 => common,
            1 => index == axis ? common : 0,
            _ => random.Normal(),
        });
        var point = shape.Displace(shape.Centre.AsSpan(), direction, reach);
        double PredictedFall(Mode mode) => mode.Law.Ellipse.Distance(point.AsSpan()) / 2;
        var highest = modes.MaxBy(mode => mode.Height - PredictedFall(mode))!;
        return (point, (highest.Height - objective.At(point) + 5) / (PredictedFall(highest) + 5));
    }

    /// <summary>Newton steps, each in the frame of the last Hessian, so that differences are taken at the posterior's own scales.</summary>
    private static Gaussian Polish(Objective objective, Reals point, Execution execution)
    {
        int size = point.Length;
        var frame = Ellipse.FromSds(point.AsSpan(), objective.Scales(point));
        for (int round = 0; round < 8; round++)
        {
            var (slopes, curvature) = objective.Derivatives(frame, round < 4 ? 0.02 : 0.5, execution);
            if (!double.IsFinite(Spans.Sum(curvature)))
            {
                break;
            }

            // Where the Hessian is not positive definite its size still gives a scale; a flat axis widens tenfold a round.
            var decomposition = Matrix<double>.Build.Dense(size, size, curvature).Evd(Symmetricity.Symmetric);
            double[] bends = [.. decomposition.EigenValues.Select(value => Math.Max(Math.Abs(value.Real), 0.01))];
            double[][] root = Spans.Tabulate(size, row =>
                Spans.Tabulate(size, axis => decomposition.EigenVectors[row, axis] / Math.Sqrt(bends[axis])));
            double[] covariance = Spans.Tabulate(size * size, cell => Spans.Dot(root[cell / size], root[cell % size]));
            double[] step = Spans.Tabulate(size, row => Spans.Dot(slopes, covariance.AsSpan(row * size)));
            double gain = Spans.Dot(step, slopes), height = objective.At(frame.Centre);
            for (int halving = 0; !(objective.At(frame.Colour(step)) >= height); halving++)
            {
                Spans.Scale(step, halving < 20 ? 0.5 : 0);
            }

            frame = frame.Compose(Ellipse.FromCovariance(step, covariance));
            if (gain < 1e-4 && Array.TrueForAll(bends, bend => bend is > 0.1 and < 10))
            {
                break;
            }
        }

        return Narrowed(objective, frame);
    }

    /// <summary>
    /// At a flat top the curvature says nothing of the width, so no axis may reach far beyond where the density has fallen.
    /// </summary>
    private static Gaussian Narrowed(Objective objective, Ellipse frame)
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
        return new(frame.Compose(Ellipse.FromSds(origin.AsSpan(), widths)));
    }

    private sealed record Mode(double Height, Gaussian Law)
    {
        public double LogMass => Height - Law.LogDensity(Law.Mean);
    }
}
