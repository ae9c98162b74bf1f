namespace Sbs.Models;

/// <summary>Equally weighted draws in random order, made a few at a time as they are read. A key gives the same ones each time.</summary>
internal delegate IEnumerable<EffectDraw> EffectDraws(int count, Key key, Execution execution);

/// <summary>The answer to a <see cref="MixedProblem"/>.</summary>
/// <param name="Parameters">The weighted draws in the problem's order, with the evidence and every doubt.</param>
/// <param name="Laplace">The fit that they are compared with.</param>
/// <param name="Start">Where the bridge started, in words.</param>
/// <param name="Effects">Draws with the groups' effects. Each costs about as much as a particle did.</param>
/// <param name="AffordableDraws">How many of those cost a small share of the fit: from 400 to 4,000.</param>
/// <param name="Sampled">The <see cref="GlmDraws"/> or the <see cref="MixedDraws"/>, which bridges set out from.</param>
internal sealed record MixedPosterior(
    Posterior<Reals> Parameters, LaplaceFit Laplace, string Start, EffectDraws Effects, int AffordableDraws, object Sampled);
