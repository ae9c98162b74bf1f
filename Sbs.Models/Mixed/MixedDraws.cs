namespace Sbs.Models;

/// <summary>A fitted regression with variances, as its bridges need it.</summary>
internal sealed record MixedDraws(MixedProblem Problem, MixedApproximation Approximation, Posterior<MixedPoint> Sampled);
