namespace Sbs.Models;

/// <summary>A smooth one-to-one map from free real numbers u to a parameter's natural values x.</summary>
internal abstract record Constraint
{
    public virtual int FreeLength(int length) => length;

    /// <summary>The natural value that a free number stands for.</summary>
    public virtual int PlaceOf(int coordinate) => coordinate;

    /// <summary>Writes x and returns log |∂x/∂u|, which is −∞ where rounding has put x on the boundary.</summary>
    public abstract double Constrain(ReadOnlySpan<double> free, Span<double> natural);

    /// <summary>Writes u, which is not finite if x breaks the constraint.</summary>
    public abstract void Free(ReadOnlySpan<double> natural, Span<double> free);

    /// <summary>Writes the gradient in u of a function plus the log Jacobian, from the function's gradient in x.</summary>
    public abstract void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free);

    /// <summary>Writes the sds of u that give x about these sds.</summary>
    public abstract void FreeScales(ReadOnlySpan<double> natural, ReadOnlySpan<double> scales, Span<double> free);

    /// <summary>gradient × slope. On the boundary the slope may be infinite, and the gradient is left at 0.</summary>
    protected static double Chain(double gradient, double slope) => gradient == 0 || slope == 0 ? 0 : gradient * slope;
}

/// <summary>The identity, a shifted exponential or a scaled logistic function, by which bounds are finite.</summary>
internal sealed record Interval(double Lower, double Upper) : Constraint
{
    /// <summary>Within this |u|, measuring x from a bound would lose two digits or more of its distance from the centre.</summary>
    private const double NearCentre = 0.02;

    /// <summary>Beyond this e^−|u| nears underflow, though its product with a great width may not.</summary>
    private const double FarOut = 700;

    private bool HasLower => double.IsFinite(Lower);

    private bool HasUpper => double.IsFinite(Upper);

    // Halved first, since the bounds may be the least and the greatest double.
    private double Centre => (Lower / 2) + (Upper / 2);

    private double Radius => (Upper / 2) - (Lower / 2);

    public override double Constrain(ReadOnlySpan<double> free, Span<double> natural)
    {
        if (!HasLower && !HasUpper)
        {
            free.CopyTo(natural);
            return 0;
        }

        double logJacobian = 0;
        for (int index = 0; index < free.Length; index++)
        {
            double u = free[index];
            var (x, logSlope) = HasLower && HasUpper ? Between(u) : (HasLower ? Lower + Math.Exp(u) : Upper - Math.Exp(u), u);
            natural[index] = x;
            logJacobian += x > Lower && x < Upper ? logSlope : double.NegativeInfinity;
        }

        return logJacobian;
    }

    public override void Free(ReadOnlySpan<double> natural, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            double x = natural[index];
            free[index] = (HasLower, HasUpper) switch
            {
                (true, true) when Math.Abs(x - Centre) < Radius / 2 => 2 * Math.Atanh((x - Centre) / Radius),
                (true, true) => x < Lower || x > Upper ? double.NaN : Special.LogDistance(x, Lower) - Special.LogDistance(Upper, x),
                (true, false) => Math.Log(x - Lower),
                (false, true) => Math.Log(Upper - x),
                (false, false) => x,
            };
        }
    }

    public override void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            double ofJacobian = (HasLower, HasUpper) switch
            {
                (true, true) => (Centre - natural[index]) / Radius,
                (false, false) => 0,
                _ => 1,
            };
            free[index] = Chain(gradient[index], Slope(natural[index])) + ofJacobian;
        }
    }

    public override void FreeScales(ReadOnlySpan<double> natural, ReadOnlySpan<double> scales, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            free[index] = scales[index] / Math.Abs(Slope(natural[index]));
        }
    }

    /// <summary>x and log ∂x/∂u. x is measured from the nearest of the bounds and the centre, so any of the three may be 0.</summary>
    private (double X, double LogSlope) Between(double u)
    {
        double size = Math.Abs(u), radius = Radius;
        if (size < NearCentre)
        {
            double share = Math.Tanh(u / 2);
            return (Centre + (radius * share), Math.Log(radius) + Math.Log((1 - (share * share)) / 2));
        }

        double odds = Math.Exp(-size), larger = 1 / (1 + odds);
        double logSlope = Math.Log(radius) + Math.Log(2 * larger * larger) - size;
        double margin = size < FarOut ? radius * (2 * odds * larger) : Math.Exp(logSlope);
        return (u < 0 ? Lower + margin : Upper - margin, logSlope);
    }

    /// <summary>∂x/∂u.</summary>
    private double Slope(double x)
    {
        double margin = Math.Min(x - Lower, Upper - x);
        return (HasLower, HasUpper) switch
        {
            (true, true) => margin * (1 - (margin / Radius / 2)),
            (true, false) => x - Lower,
            (false, true) => x - Upper,
            (false, false) => 1,
        };
    }
}

/// <summary>x = softmax(u, 0).</summary>
internal sealed record Simplex : Constraint
{
    public override int FreeLength(int length) => length - 1;

    public override double Constrain(ReadOnlySpan<double> free, Span<double> natural)
    {
        free.CopyTo(natural);
        natural[^1] = 0;
        double logTotal = Spans.Softmax(natural);
        return natural.Contains(0) ? double.NegativeInfinity : Spans.Sum(free) - (natural.Length * logTotal);
    }

    public override void Free(ReadOnlySpan<double> natural, Span<double> free)
    {
        bool sumsToOne = Math.Abs(Spans.Sum(natural) - 1) < 1e-3;
        for (int index = 0; index < free.Length; index++)
        {
            free[index] = sumsToOne ? Math.Log(natural[index]) - Math.Log(natural[^1]) : double.NaN;
        }
    }

    public override void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free)
    {
        // A constant added to the gradient changes nothing. Taking off the largest share's keeps the small shares' part.
        double common = gradient[Spans.IndexOfMax(natural)], mean = 0;
        for (int index = 0; index < natural.Length; index++)
        {
            mean += Chain(gradient[index] - common, natural[index]);
        }

        for (int index = 0; index < free.Length; index++)
        {
            free[index] = Chain(gradient[index] - common - mean - natural.Length, natural[index]) + 1;
        }
    }

    public override void FreeScales(ReadOnlySpan<double> natural, ReadOnlySpan<double> scales, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            free[index] = double.Hypot(scales[index] / natural[index], scales[^1] / natural[^1]);
        }
    }
}

/// <summary>x₁ = u₁, and each later gap is the exponential of its u.</summary>
/// <param name="IsPositive">Whether x₁ is a gap too, from 0.</param>
internal sealed record Ordered(bool IsPositive = false) : Constraint
{
    public override double Constrain(ReadOnlySpan<double> free, Span<double> natural)
    {
        double logJacobian = 0;
        natural[0] = free[0];
        for (int index = IsPositive ? 0 : 1; index < free.Length; index++)
        {
            natural[index] = Before(natural, index) + Math.Exp(free[index]);
            logJacobian +=
                natural[index] > Before(natural, index) && double.IsFinite(natural[index]) ? free[index] : double.NegativeInfinity;
        }

        return logJacobian;
    }

    public override void Free(ReadOnlySpan<double> natural, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            free[index] = IsGap(index) ? Math.Log(natural[index] - Before(natural, index)) : natural[0];
        }
    }

    public override void PullBack(ReadOnlySpan<double> natural, ReadOnlySpan<double> gradient, Span<double> free)
    {
        double fromHere = 0;
        for (int index = free.Length - 1; index >= 0; index--)
        {
            fromHere += gradient[index];
            free[index] = IsGap(index) ? Chain(fromHere, natural[index] - Before(natural, index)) + 1 : fromHere;
        }
    }

    public override void FreeScales(ReadOnlySpan<double> natural, ReadOnlySpan<double> scales, Span<double> free)
    {
        for (int index = 0; index < free.Length; index++)
        {
            free[index] = IsGap(index)
                ? double.Hypot(scales[index], Before(scales, index)) / (natural[index] - Before(natural, index))
                : scales[0];
        }
    }

    private static double Before(ReadOnlySpan<double> values, int index) => index == 0 ? 0 : values[index - 1];

    private bool IsGap(int index) => index > 0 || IsPositive;
}
