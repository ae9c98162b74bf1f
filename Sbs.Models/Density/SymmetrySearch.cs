namespace Sbs.Models;

/// <summary>Tries rearrangements on a density, and keeps those that leave it as it is.</summary>
internal sealed class SymmetrySearch(Objective objective, ParameterSpace space, Key key)
{
    /// <summary>The squared distance, in sds, from which an image is another mode. Nearer ones are sampled together.</summary>
    private const double Apart = 9;

    /// <summary>
    /// A difference in log density that changes no result, and the share of the density's size that rounding may add to it.
    /// </summary>
    private const double Negligible = 1e-4, Rounding = 1e-9;

    /// <summary>Draws that a rearrangement is tested on, at 1, 2, 4 and 8 times the mode's width.</summary>
    private const int TestDraws = 64;

    public static bool Agree(double height, double other) =>
        height == other || Math.Abs(height - other) <= Negligible + (Rounding * Math.Min(Math.Abs(height), Math.Abs(other)));

    /// <summary>
    /// The group with those of some rearrangements that hold and take a mode to a cell that it lacks; the same group if none does.
    /// </summary>
    public Symmetry Extend(Symmetry group, Mode mode, IEnumerable<Rearrangement> candidates, CancellationToken cancellation)
    {
        var (anchor, sds) = (Natural(mode.Centre), new Lazy<double[]>(() => Sds(mode)));
        foreach (var map in candidates)
        {
            cancellation.ThrowIfCancellationRequested();
            var image = map.OfFree(mode.Centre, space);
            bool isNew = Agree(mode.Height, objective.At(image)) && mode.Law.Affine.Distance(group.Fold(image).AsSpan()) > Apart;
            if (isNew && Draws(mode).All(point => Agree(objective.At(point), objective.At(map.OfFree(point, space))) || IsFar(point, mode)))
            {
                group = Symmetry.Of(space, [.. group.Generators, map], anchor, sds.Value) ?? group;
            }
        }

        return group;
    }

    /// <summary>The rearrangement that takes a mode to a summit of the same height, if there is one.</summary>
    public IEnumerable<Rearrangement> Shown(Mode mode, Reals summit) =>
        Rearrangement.Between(Natural(mode.Centre), Natural(summit), Array.ConvertAll(Sds(mode), sd => Symmetry.Tie * sd), space) is { } map
            ? [map]
            : [];

    /// <summary>The same group, with cells that are centred on a mode.</summary>
    public Symmetry Around(Symmetry group, Mode mode) => Symmetry.Of(space, group.Generators, Natural(mode.Centre), Sds(mode)) ?? group;

    /// <summary>Where both a point and its images have no mass, they may differ by rounding at the bounds.</summary>
    private bool IsFar(Reals point, Mode mode) => space.IsExtreme(point) && objective.At(point) < mode.Height - 20;

    private Reals Natural(Reals free) => space.Constrain(free).Point.Values;

    private Reals[] Draws(Mode mode)
    {
        var random = key.Open();
        return Spans.Tabulate(TestDraws, index => mode.Law.Affine.Jitter(mode.Centre.AsSpan(), 1 << (index % 4), random));
    }

    /// <summary>Half the range of each natural value over one sd either side of the mode, along each axis in turn.</summary>
    private double[] Sds(Mode mode)
    {
        var squares = new double[space.Schema.Names.Length];
        for (int axis = 0; axis < space.Dimension; axis++)
        {
            Reals Side(double sign) => Natural([.. mode.Centre.Zip(mode.Law.Affine.Axis(axis), (centre, step) => centre + (sign * step))]);
            foreach (var (place, (up, down)) in Side(1).Zip(Side(-1)).Index())
            {
                squares[place] += (up - down) * (up - down) / 4;
            }
        }

        return Array.ConvertAll(squares, square => Math.Sqrt(Math.Clamp(square, 1e-200, 1e200)));
    }
}
