namespace Sbs.Models;

/// <summary>A function on the unit square, as colours. It is the only mark of its chart.</summary>
/// <param name="Values">At the centres of a square grid, by the horizontal coordinate and then the vertical one.</param>
/// <param name="Colours">The range and the meaning of the colours.</param>
internal sealed record SurfaceMark(ImmutableArray<Reals> Values, Scale Colours) : Mark(Name: null);
