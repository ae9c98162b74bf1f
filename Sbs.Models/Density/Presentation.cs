namespace Sbs.Models;

/// <summary>How the fit of a density is described, and what its draws hold.</summary>
/// <param name="Title">The model, in a sentence.</param>
/// <param name="Priors">The priors, in words.</param>
/// <param name="Notes">Warnings that hold whatever the run finds.</param>
/// <param name="Schema">The names of the values of a draw.</param>
/// <param name="Show">A draw, from the natural values of the parameters.</param>
internal sealed record Presentation(string Title, string[] Priors, string[] Notes, Schema Schema, Func<Point, Point> Show)
{
    /// <summary>Of a density that is known only as code.</summary>
    public static Presentation Plain(ParameterSpace space) => new(
        $"A log density of {Wording.Count(space.Schema.Names.Length, "value")}",
        ["The prior is part of the log density."],
        [],
        space.Schema,
        point => point);

    public DensityFit Summarise(long seed, string start, Posterior<Point> draws, Approximation approximation, Execution execution) =>
        new(new FitContents(seed, Title, start, [.. Priors], [.. Notes])
            .With([FitContents.Summarise(1, draws, approximation, execution)], Schema.Names));
}
