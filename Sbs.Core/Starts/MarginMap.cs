using MathNet.Numerics.Distributions;

namespace Sbs.Core;

/// <summary>
/// A rising map from a standard normal z to one coordinate x, which gives it its skew and its tails. Log dx/dz is linear between
/// knots, so the map and its inverse have closed forms.
/// </summary>
internal sealed class MarginMap
{
    public const int Knots = 25;

    private const int Middle = Knots / 2;
    private const double Spacing = 0.5;

    /// <summary>
    /// The χ² that a term of the log slope must explain, and the fewest points beyond the last quantile that it is fitted to.
    /// </summary>
    private const double LeastGain = 6, FewestBeyond = 4;

    /// <summary>Where <see cref="Widened"/> begins. Nine tenths of each side's mass lie within it, and are left as they are.</summary>
    private const double Shoulder = 1.25;

    /// <summary>Bounds on the change of the log slope for each unit of z. A Cauchy law needs 6 at the last knot.</summary>
    private const double SteepestFall = -4, SteepestRise = 6;

    private readonly double[] places = new double[Knots], slopes, rates;

    public MarginMap(double median, double[] logSlopes)
    {
        (Median, LogSlopes, slopes) = (median, logSlopes, Array.ConvertAll(logSlopes, Math.Exp));
        rates = Spans.Tabulate(Knots, knot => knot + 1 < Knots ? (logSlopes[knot + 1] - logSlopes[knot]) / Spacing : 0);
        places[Middle] = median;
        for (int step = 1; step <= Middle; step++)
        {
            places[Middle + step] = places[Middle + step - 1] + Rise(Middle + step - 1, Spacing);
            places[Middle - step] = places[Middle - step + 1] - Rise(Middle - step, Spacing);
        }
    }

    public double Median { get; }

    public double[] LogSlopes { get; }

    /// <summary>The log slope is a polynomial in z as far as the values reach, and goes on straight or level from there.</summary>
    public static MarginMap Fit(double[] values, ReadOnlySpan<double> weights, double effective)
    {
        var (middles, logSlopes, shares, reach) = Spacings(values, weights, effective);
        double[][] powers = Spans.Tabulate(5, power => Array.ConvertAll(middles, z => Math.Pow(z, power)));
        double[] terms = Stepwise.Fit(powers, logSlopes, Array.ConvertAll(shares, share => share * effective), LeastGain);
        double Inside(double z) => terms[0] + (z * (terms[1] + (z * (terms[2] + (z * (terms[3] + (z * terms[4])))))));
        var fitted = new double[Knots];
        fitted[Middle] = terms[0];
        foreach (int side in (int[])[-1, 1])
        {
            double beyond = Math.Max(0, Inside(side * reach) - Inside(side * (reach - 1)));
            for (int step = 1; step <= Middle; step++)
            {
                double z = step * Spacing;
                double rate = z > reach ? beyond : (Inside(side * z) - Inside(side * (z - Spacing))) / Spacing;
                int knot = Middle + (side * step);
                fitted[knot] = fitted[knot - side] + (Spacing * Math.Clamp(rate, SteepestFall, SteepestRise));
            }
        }

        return new(Quantiles.Weighted(values, weights, 0.5)[0], fitted);
    }

    /// <summary>The entropy of some values, from the spacing of their quantiles, up to a constant that depends on their number.</summary>
    public static double Entropy(double[] values, ReadOnlySpan<double> weights, double effective)
    {
        var (_, logSlopes, shares, _) = Spacings(values, weights, effective);
        return Spans.Dot(logSlopes, shares);
    }

    /// <summary>The same with heavier tails: beyond the shoulders the log slope grows faster by this much for each unit of z.</summary>
    public MarginMap Widened(double rate) => new(
        Median, Spans.Tabulate(Knots, knot => LogSlopes[knot] + (rate * Math.Max(0, (Math.Abs(knot - Middle) * Spacing) - Shoulder))));

    /// <summary>Turns x into z, and returns log dz/dx.</summary>
    public double Forward(ref double value)
    {
        int knot = 0;
        for (int stride = 16; stride > 0; stride /= 2)
        {
            knot += knot + stride < Knots && places[knot + stride] <= value ? stride : 0;
        }

        double straight = (value - places[knot]) / slopes[knot], rate = straight < 0 ? 0 : rates[knot];
        double along = Math.Abs(rate) < 1e-8 ? straight : Math.Log(Math.Max(1 + (rate * straight), 1e-300)) / rate;
        value = ((knot - Middle) * Spacing) + along;
        return -LogSlopes[knot] - (rate == 0 ? 0 : rate * along);
    }

    /// <summary>Turns z into x, and returns log dz/dx.</summary>
    public double Back(ref double value)
    {
        int knot = (int)Math.Clamp((value / Spacing) + Middle, 0, Knots - 1);
        double along = value - ((knot - Middle) * Spacing);
        value = places[knot] + (along < 0 ? slopes[knot] * along : Rise(knot, along));
        return -LogSlopes[knot] - (along < 0 ? 0 : rates[knot] * along);
    }

    /// <summary>For bins of equal width in z: their middles, the log of Δx/Δz and their shares of the mass.</summary>
    private static (double[] Middles, double[] LogSlopes, double[] Shares, double Reach) Spacings(
        double[] values, ReadOnlySpan<double> weights, double effective)
    {
        const int Bins = 14;
        double reach = Math.Clamp(-Normal.InvCDF(0, 1, Math.Min(0.5, FewestBeyond / effective)), 1, 3.5), width = 2 * reach / Bins;
        double[] levels = Spans.Tabulate(Bins + 1, edge => Normal.CDF(0, 1, (edge * width) - reach));
        double[] quantiles = Quantiles.Weighted(values, weights, levels);
        double least = Math.Max(1e-6 * (quantiles[Bins - 4] - quantiles[4]), 1e-100);
        double[] gaps = Spans.Tabulate(Bins, bin => quantiles[bin + 1] - quantiles[bin]);

        // A bin that one heavy point fills has no width, and says nothing.
        return (
            Spans.Tabulate(Bins, bin => ((bin + 0.5) * width) - reach),
            Array.ConvertAll(gaps, gap => Math.Log(Math.Max(gap, least) / width)),
            Spans.Tabulate(Bins, bin => gaps[bin] > least ? levels[bin + 1] - levels[bin] : 0),
            reach);
    }

    private double Rise(int knot, double along) =>
        slopes[knot] * (Math.Abs(rates[knot]) < 1e-8 ? along : (Math.Exp(rates[knot] * along) - 1) / rates[knot]);
}
