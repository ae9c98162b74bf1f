using MathNet.Numerics;

namespace Sbs.Models;

/// <summary>
/// A workspace for Laplace's law of the effects at some hubs: their mode, and the factor L of their precision there. In the standard
/// coordinates z = Lᵀ(effects − mode) a funnel is gone. Any centre and factor would be valid, so a search that fails costs only time.
/// </summary>
internal sealed class Placement : INewtonProblem
{
    public const double MostGraininess = 1e-3;

    /// <summary>
    /// Limits on the search. After <see cref="UsualSteps"/> it ends if the effects are lost to rounding. <see cref="MostTrials"/> bounds
    /// the halvings of all its steps, of which noise could cause twenty each.
    /// </summary>
    private const int UsualSteps = 3, MostSteps = 25, MostTrials = 30;

    /// <summary>The step of a difference, in sds. A quadratic has no error but rounding, so it takes long ones.</summary>
    private const double ShortStep = 1e-4, LongStep = 1;

    /// <summary>
    /// The search ends at a gain of <see cref="LeastGain"/>. Hubs whose log density is over <see cref="Depth"/> below its peak need only a
    /// rough mode, so there <see cref="Roughness"/> times the further fall is allowed too.
    /// </summary>
    private const double LeastGain = 1e-5, Roughness = 0.05, Depth = 40;

    /// <summary>Beyond this amplification the errors of the differences show in the determinant, and could make a false peak.</summary>
    private const double MostAmplification = 1e11;

    private readonly Anchor anchor;
    private readonly SparseCholesky factor;
    private readonly int[] places;
    private readonly double[] scales, slopes, steps, step, trial, ordered, work;
    private double reached, gain;
    private int trials;

    public Placement(Anchor anchor, ConditionalDensity density)
    {
        int size = anchor.Effects.Length;
        (this.anchor, Density, factor, places) = (anchor, density, new(anchor.Curvature.Pattern), anchor.Curvature.Pattern.FirstOf);
        (scales, Mode, Entries, work) = (anchor.Scales(), [.. anchor.Effects], [.. anchor.Entries], new double[2 * size]);
        (slopes, steps, step, trial, ordered) = (new double[size], new double[size], new double[size], new double[size], new double[size]);
        anchor.Curvature.Factor(anchor.Entries, factor);
    }

    public ConditionalDensity Density { get; }

    public double[] Mode { get; }

    public double[] Entries { get; }

    /// <summary>The log density at the mode.</summary>
    /// <remarks>A draw of Gaussian effects has no use for it, so for those it stays NaN until it is asked for.</remarks>
    public double Height { get => field = double.IsNaN(field) ? Density.Height(Mode) : field; private set; }

    /// <summary>Whether the search reached a mode whose precision is positive definite.</summary>
    public bool IsRegular { get; private set; }

    /// <summary>The Hessians that the search measured.</summary>
    public int Steps { get; private set; }

    /// <summary>
    /// The squared distance, in sds, by which rounding moves the effects. It grows without bound in the neck of a funnel.
    /// </summary>
    public double Graininess { get; private set; }

    /// <summary>log |∂effects / ∂z|. It is −∞ where doubles cannot tell the effects from their mode, since any z would then pass.</summary>
    public double LogVolume => Graininess < MostGraininess ? -factor.LogDeterminant : double.NegativeInfinity;

    /// <summary>Laplace's estimate of the log density of the hubs, with the effects integrated out.</summary>
    public double LogMarginal =>
        factor.Amplification < MostAmplification ? Height + LogVolume + (Mode.Length * Constants.LogSqrt2Pi) : double.NegativeInfinity;

    public bool IsSettled => true;

    public void Place(ReadOnlySpan<double> hubs)
    {
        Density.Hold(hubs);
        if (hubs.IsEmpty)
        {
            return;
        }

        anchor.Guess(hubs, Mode);
        (Steps, trials, Height) = (0, 0, anchor.IsGaussian ? 0 : Density.Height(Mode));
        var self = this;
        var end = !double.IsFinite(Height) ? NewtonEnd.NoStep
            : anchor.IsGaussian ? (double.IsNaN(Solve()) ? NewtonEnd.NoStep : NewtonEnd.Converged)
            : new Newton(LeastGain, MostSteps) { SkipsLastStep = true }.Climb(ref self);
        if (end == NewtonEnd.NoStep)
        {
            anchor.Effects.CopyTo(Mode, 0);
            anchor.Curvature.Factor(anchor.Entries, factor);
            Height = double.NegativeInfinity;
        }
        else if (end == NewtonEnd.Converged)
        {
            Spans.AddScaled(Mode, 1, step);
            Height = anchor.IsGaussian ? double.NaN : Height + (gain / 2);
        }

        (IsRegular, Graininess) = (IsRegular && end == NewtonEnd.Converged, end == NewtonEnd.NoStep ? 0 : MeasureGraininess());
    }

    /// <summary>Writes the effects that have these standard coordinates.</summary>
    public void Colour(ReadOnlySpan<double> standard, Span<double> effects)
    {
        standard.CopyTo(ordered);
        factor.SolveUpper(ordered);
        Spans.Gather(ordered, places, effects);
        Spans.AddScaled(effects, 1, Mode);
    }

    /// <summary>Writes a gradient in standard coordinates.</summary>
    public void Pull(ReadOnlySpan<double> gradient, Span<double> standard)
    {
        Split.Put(gradient, places, standard);
        factor.SolveLower(standard);
    }

    /// <summary>The inverse of <see cref="Colour"/>, as L⁻¹·H·(effects − mode).</summary>
    public double[] Standard(double[] effects)
    {
        double[] offset = [.. effects], standard = new double[effects.Length];
        Spans.AddScaled(offset, -1, Mode);
        Pull(anchor.Curvature.Times(double.IsNegativeInfinity(Height) ? anchor.Entries : Entries, offset), standard);
        return standard;
    }

    /// <summary>Whether the known ties account for the change of the gradient along a random line through the mode.</summary>
    public bool IsExplained(RandomSource random, double tolerance)
    {
        const double Step = 0.01;
        double[] standard = Array.ConvertAll(Mode, _ => Step * random.Normal()), change = new double[Mode.Length];
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            Colour(Array.ConvertAll(standard, value => sign * value), trial);
            Density.Slopes(trial, slopes);
            Spans.AddScaled(change, sign / 2.0, slopes);
        }

        Pull(change, ordered);
        Spans.AddScaled(ordered, 1, standard);
        return Spans.Dot(ordered, ordered) < tolerance * Spans.Dot(standard, standard);
    }

    public double Solve()
    {
        for (int axis = 0; axis < steps.Length; axis++)
        {
            steps[axis] =
                anchor.IsGaussian ? LongStep * scales[axis] : ShortStep * (Steps == 0 ? scales[axis] : 1 / Math.Sqrt(Entries[axis]));
        }

        Steps++;
        if (!Density.Slopes(Mode, slopes) || !anchor.Curvature.Measure(Density, Mode, slopes, steps, work, Entries))
        {
            return double.NaN;
        }

        IsRegular = anchor.Curvature.Factor(Entries, factor);
        if (!IsRegular && !anchor.Curvature.FactorWithRidge(Entries, scales, factor))
        {
            return double.NaN;
        }

        Pull(slopes, ordered);
        gain = Spans.Dot(ordered, ordered);
        factor.SolveUpper(ordered);
        Spans.Gather(ordered, places, step);
        double fall = Math.Max(0, anchor.Peak - Height + factor.LogDeterminant - (Mode.Length * Constants.LogSqrt2Pi) - Depth);

        // Steps that are smaller than rounding never settle.
        bool isLost = Steps >= UsualSteps && MeasureGraininess() > MostGraininess;
        return !double.IsFinite(gain) ? double.NaN : isLost ? 0 : Math.Max(0, gain - (Roughness * fall));
    }

    public double HeightAt(double share)
    {
        if (share == 0 || trials++ >= MostTrials)
        {
            return share == 0 ? Height : double.NegativeInfinity;
        }

        Mode.CopyTo(trial, 0);
        Spans.AddScaled(trial, share, step);
        return reached = Density.Height(trial);
    }

    public void Move(double share)
    {
        (share > 0 ? trial : Mode).CopyTo(Mode, 0);
        Height = share > 0 ? reached : Height;
    }

    private double MeasureGraininess()
    {
        const double Rounding = 1e-16;
        double sum = 0;
        for (int axis = 0; axis < Mode.Length; axis++)
        {
            sum += Entries[axis] * Mode[axis] * Mode[axis];
        }

        return sum * Rounding * Rounding;
    }
}
