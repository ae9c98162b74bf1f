namespace Sbs.Models;

/// <summary>
/// Fits a density with a gradient and many coordinates, or a program with effects. It may hand either to the usual search.
/// </summary>
internal sealed class LargeRoute(DensityModel model, ParameterSpace space, RealStart? given, RunContext run) : IRecipe<DensityFit>
{
    /// <summary>Up to this dimension the usual search takes seconds, and it copes with more shapes.</summary>
    public const int MostForUsualSearch = 30;

    private static readonly string OpeningName = Shelf.Approximation("model-opening"),
    ItineraryName = Shelf.Approximation("model-itinerary");

    public Fin<DensityFit> Follow(Execution execution)
    {
        IRecipe<DensityFit> recipe;
        try
        {
            recipe = (Serves() ? Search() : null) ?? (IRecipe<DensityFit>)new DensityRecipe(model, space, given, run);
        }
        catch (OperationCanceledException) when (run.Execution.Deadline.IsCancellationRequested)
        {
            return execution.UnlessCancelled<DensityFit>([]).Map(fits => fits[0]);
        }

        return recipe.Follow(execution);
    }

    /// <summary>A stored run goes on by the route that it began on.</summary>
    private bool Serves()
    {
        bool IsStored(string name) => run.Execution.Store?.Load(name) is not null;
        return model is { Gradient: not null, Refine: true, Edition: not Edition.FormatOne } && (IsStored(OpeningName)
            || ((space.Dimension > MostForUsualSearch || model.Effects is not null)
                && !IsStored(DensityFingerprint.AtFirstStage) && !IsStored(Shelf.Approximation("model"))));
    }

    private LargeRecipe? Search()
    {
        var (execution, key) = (run.Execution, run.Key.Split("large"));
        var density = new SmoothDensity(model, space);
        execution.Report("approximating", 0);
        var opening = execution.Recall(
            OpeningName, Opening.Codec(density, execution.Cancellation), () =>
                new OpeningSearch(new(model, space), given, key, execution).Run());
        var first = new SplitTarget(opening.Anchor, density.Opener(opening.Anchor.Split), opening.Hubs?.Start);
        IEnumerable<Point> Draws(int count) => execution
            .Map(count, index => space.Constrain(first.Free(first.Draw(key.Split("probes").Split(index).Open()).Point)))
            .Where(draw => draw.LogJacobian > double.NegativeInfinity)
            .Select(draw => draw.Point);
        new DensityFingerprint(model, space).Leave(DensityFingerprint.AtFirstStage, Draws, execution);
        var itinerary = execution.Recall(
            ItineraryName, Itinerary.Codec(execution.Cancellation), () =>
                new ItinerarySearch(new(model, space), opening, key, execution).Run());
        return itinerary.IsAbandoned ? null : new(density, opening, itinerary, run);
    }
}
