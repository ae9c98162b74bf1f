namespace Sbs.Models;

/// <summary>The joint density of the data and some coordinates, with all other unknowns integrated out.</summary>
/// <param name="LogJoint">Its log, or the log of an unbiased estimate of it.</param>
/// <param name="Parameters">In the problem's order. Coefficients that were integrated out are drawn anew, to go with the estimate.</param>
/// <param name="Rounding">A bound on what rounding did to that log.</param>
/// <param name="Effects">A draw that goes with the parameters, if one was asked for.</param>
internal sealed record Integral(double LogJoint, Reals Parameters, double Rounding, double[][]? Effects)
{
    /// <summary>The relative error of a long sum of doubles.</summary>
    public const double Epsilon = 1e-15;

    /// <summary>A log density that rounding may have moved by more is taken as −∞, lest it pass for a peak.</summary>
    public const double MostRounding = 1;
}

/// <summary>
/// The tuning of an estimated integral. It is fixed before sampling, so that a point's estimate depends on its key alone.
/// </summary>
/// <param name="Mode">The unknowns from which each search for a conditional mode begins.</param>
/// <param name="Effort">A rung of the integrator's ladder, from 0. Each costs about half as much again as the last.</param>
internal sealed record IntegralSetup(double[] Mode, int Effort)
{
    /// <summary>From the conditional mode to about the mean, in whitened unknowns; empty for none.</summary>
    public double[] Skew { get; init; } = [];
}

/// <summary>
/// Integrates the effects out. Its coordinates are those of <see cref="Variances"/>, and then any coefficients that it keeps.
/// </summary>
internal abstract class Integrator
{
    /// <summary>The highest rung; 0 if the integral is exact.</summary>
    public virtual int MostEffort => 0;

    /// <summary>The variance of the estimate's log that is worth reaching.</summary>
    public virtual double NoiseGoal => 0;

    /// <summary>The variance beyond which a result is doubted.</summary>
    public virtual double MostNoise => 1.1;

    /// <summary>The setup, with whatever else this integrator learns at a typical point.</summary>
    public virtual IntegralSetup Fitted(IntegralSetup setup, Reals coordinates, Key key) => setup;

    /// <summary>Null where the density is 0 or is lost to rounding. The same key gives the same estimate and parameters.</summary>
    public abstract Integral? At(Reals coordinates, IntegralSetup setup, Key key, RandomSource? forEffects = null);
}
