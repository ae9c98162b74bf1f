namespace Sbs.Models;

/// <summary>
/// Free coordinates around one labelled point, in which the posterior is nearly normal. Each is a power of a probability's ratio to
/// the largest of its simplex. If the classes were known, that would be the cube root for a rare answer, which makes a gamma variable
/// normal, and the logarithm for a common one. Where they overlap, another class may explain a rare answer, so its probability reaches
/// further towards 0 and needs a higher power. Coefficients follow, as differences from the first class and as their mean.
/// </summary>
internal sealed class ClassChart
{
    /// <summary>A little under ⅓, so that few normal draws fall below a ratio of 0.</summary>
    private const double GammaPower = 0.3;

    /// <summary>Beyond this, the gradients that a Gaussian is fitted to have no variance, since they grow too fast towards 0.</summary>
    private const double LargestPower = 0.5;

    /// <summary>Keeps the transform clear of 0 / 0.</summary>
    private const double SmallestPower = 1e-3;

    private readonly ClassLayout layout;
    private readonly int[] cells, references;
    private readonly double[] origins, powers;

    /// <param name="layout">The model.</param>
    /// <param name="means">The posterior mean of each probability.</param>
    /// <param name="draws">Posterior draws in this labelling, whose skew the powers remove.</param>
    public ClassChart(ClassLayout layout, double[] means, Reals[] draws)
    {
        this.layout = layout;
        double[] largest = Spans.Tabulate(layout.Length, index => (double)index);
        layout.Transform(largest, means, 0, static (places, values, _) => places.Fill(places[Spans.IndexOfMax(values)]));
        cells = [.. Enumerable.Range(0, layout.Length).Where(cell => largest[cell] != cell)];
        references = Array.ConvertAll(cells, cell => (int)largest[cell]);
        double Ratio(int axis) => Math.Max(means[cells[axis]] / means[references[axis]], 1e-300);
        origins = Spans.Tabulate(cells.Length, axis => Math.Log(Ratio(axis)));
        powers = Spans.Tabulate(cells.Length, axis =>
        {
            double shape = Math.Min(1, layout.PriorShapes[cells[axis]]);
            double[] logs = Array.ConvertAll(draws, point => point[cells[axis]] - point[references[axis]] - origins[axis]);
            double ofKnownClasses = Math.Max(SmallestPower, GammaPower * shape * (1 - Ratio(axis)) / (1 + Ratio(axis)));
            return SymmetricPower(logs, ofKnownClasses, Math.Max(ofKnownClasses, LargestPower * shape));
        });
    }

    public int Dimension => cells.Length + (layout.Groups * layout.Terms);

    /// <summary>Writes a point's coordinates, and returns the log of the factor that takes a density on them to one on points.</summary>
    public double ToFree(ReadOnlySpan<double> point, Span<double> free)
    {
        double logJacobian = -Spans.Sum(point[..layout.Length]);
        for (int axis = 0; axis < cells.Length; axis++)
        {
            free[axis] = powers[axis] * (point[cells[axis]] - point[references[axis]] - origins[axis]);
            logJacobian += free[axis];
        }

        Simd.Exp(free[..cells.Length]);
        for (int axis = 0; axis < cells.Length; axis++)
        {
            free[axis] = (free[axis] - 1) / powers[axis];
        }

        ReadOnlySpan<double> beta = point[layout.Length..];
        var contrasts = free[cells.Length..Dimension];
        contrasts.Clear();
        for (int cell = 0; cell < beta.Length; cell++)
        {
            contrasts[cell] = cell < layout.Terms ? 0 : beta[cell] - beta[cell % layout.Terms];
            contrasts[cell % layout.Terms] += beta[cell] / layout.Groups;
        }

        return logJacobian;
    }

    /// <summary>Null where a ratio would be negative.</summary>
    public double[]? ToPoint(ReadOnlySpan<double> free)
    {
        var point = new double[layout.PointLength];
        for (int axis = 0; axis < cells.Length; axis++)
        {
            if (!(powers[axis] * free[axis] > -1))
            {
                return null;
            }

            point[cells[axis]] = origins[axis] + (Math.Log(1 + (powers[axis] * free[axis])) / powers[axis]);
        }

        var beta = point.AsSpan(layout.Length);
        var contrasts = free[cells.Length..];
        for (int term = 0; term < layout.Terms; term++)
        {
            beta[term] = contrasts[term];
            for (int cell = term + layout.Terms; cell < beta.Length; cell += layout.Terms)
            {
                beta[term] -= contrasts[cell] / layout.Groups;
            }
        }

        for (int cell = layout.Terms; cell < beta.Length; cell++)
        {
            beta[cell] = beta[cell % layout.Terms] + contrasts[cell];
        }

        return layout.Normalise(point);
    }

    /// <summary>The gradient of the log posterior of the coordinates, from <see cref="ClassLayout.Slopes"/>.</summary>
    public double[] Gradient(ReadOnlySpan<double> free, ReadOnlySpan<double> slopes)
    {
        var gradient = new double[Dimension];
        for (int axis = 0; axis < cells.Length; axis++)
        {
            gradient[axis] = (slopes[cells[axis]] - powers[axis]) / Math.Max(1 + (powers[axis] * free[axis]), 1e-6);
        }

        var ofBeta = slopes[layout.Length..];
        var ofContrasts = gradient.AsSpan(cells.Length);
        for (int cell = 0; cell < ofBeta.Length; cell++)
        {
            ofContrasts[cell % layout.Terms] += ofBeta[cell];
        }

        for (int cell = layout.Terms; cell < ofBeta.Length; cell++)
        {
            ofContrasts[cell] = ofBeta[cell] - (ofContrasts[cell % layout.Terms] / layout.Groups);
        }

        return gradient;
    }

    /// <summary>The power within two bounds that leaves the least skew in values with these logs. Skew rises with the power.</summary>
    private static double SymmetricPower(double[] logs, double low, double high)
    {
        var values = new double[logs.Length];
        for (int halving = 0; halving < 6; halving++)
        {
            double power = (low + high) / 2;
            logs.CopyTo(values, 0);
            Spans.Scale(values, power);
            Simd.Exp(values);
            double mean = Spans.Sum(values) / values.Length;
            bool leansLeft = values.Sum(value => (value - mean) * (value - mean) * (value - mean)) < 0;
            (low, high) = leansLeft ? (power, high) : (low, power);
        }

        return low;
    }
}
