namespace Sbs.Models;

/// <summary>A fitted binomial or Poisson regression, as its bridges need it.</summary>
/// <param name="Joint">The model.</param>
/// <param name="Sampled">The sampler's draws.</param>
/// <param name="ToCoefficients">From one of those to the joint's coefficients.</param>
internal sealed record GlmDraws(GlmJoint Joint, Posterior<Reals> Sampled, Func<Reals, Reals> ToCoefficients)
{
    public Posterior<Reals> Coefficients => field ??= Sampled.Select(ToCoefficients);
}
