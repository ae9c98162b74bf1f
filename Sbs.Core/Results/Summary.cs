namespace Sbs.Core;

/// <summary>The posterior law of one number, in brief.</summary>
public record Summary
{
    internal Summary()
    {
    }

    /// <summary>The posterior mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The posterior standard deviation.</summary>
    public double Sd { get; internal init; }

    /// <summary>The 2.5% quantile.</summary>
    public double Q025 { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The 97.5% quantile.</summary>
    public double Q975 { get; internal init; }

    /// <summary>The Monte Carlo standard error of <see cref="Mean"/>.</summary>
    public double Mcse { get; internal init; }

    /// <summary>False for a number that is fixed but for rounding, such as the share of the only group.</summary>
    internal bool Varies => Sd > 1e-12 * Math.Abs(Mean);
}
