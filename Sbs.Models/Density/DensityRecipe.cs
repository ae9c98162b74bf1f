namespace Sbs.Models;

/// <summary>The parts of a <see cref="DensityModel"/>.</summary>
/// <param name="model">The model.</param>
/// <param name="space">Its parameters.</param>
/// <param name="given">The user's start, which stands in for the search and is not stored.</param>
/// <param name="run">The run.</param>
internal sealed class DensityRecipe(DensityModel model, ParameterSpace space, RealStart? given, RunContext run)
    : Recipe<DensityApproximation, Reals, DensityFit>(run)
{
    /// <summary>Up to this many draws for each effective one, more draws are cheaper than steps in ρ with their moves.</summary>
    private const double MostCostInOneStep = 40;

    /// <summary>
    /// The start's tails reach very far. Under a half-Cauchy prior they find 10⁶⁰ with a weight of 10⁻⁶⁷, which would be the whole sd.
    /// </summary>
    public const double Negligible = 1e-6;

    private const int Particles = 1000;

    /// <summary>
    /// <see cref="LongRun"/> is the draws of the longest default run. If even that would miss some mass, moves find it with
    /// <see cref="DrawsIfMassIsLacking"/>.
    /// </summary>
    private const int LongRun = Plan<Reals>.UsualMostReplicates * Particles, DrawsIfMassIsLacking = 48 * Particles;

    /// <summary>With a τ₁ below one particle's share, the whole bridge is one reweighting.</summary>
    private static readonly Settings OneStep = new() { Tau1 = 1e-9, Tau2 = 0 };

    private readonly Presentation presentation = model.Presentation ?? Presentation.Plain(space);

    protected override Codec<DensityApproximation> Codec => DensityApproximation.Codec(space);

    private StartSearch Search => new(model, space, Run.Key, Run.Execution);

    /// <summary>The bridge from the unrefined start to the whole posterior.</summary>
    public Bridge<Reals> FirstBridge() =>
        BridgeFrom(given is null ? Search.FromNothing(refine: false, fold: false) : Search.FromGiven(given, refine: false));

    /// <summary>The stored draws of release 1.0.0 are of the whole posterior, so such a run cannot go on in one cell of it.</summary>
    protected override DensityApproximation Approximate(int variant)
    {
        var found = given is null
            ? Search.FromNothing(model.Refine, fold: model.Edition != Edition.FormatOne)
            : Search.FromGiven(given, model.Refine);

        // The start reaches beyond the posterior, so its draws also show a model whose support has grown.
        var random = Run.Key.Split("probes").Open();
        IEnumerable<Point> Draws(int count) => Enumerable.Repeat(BridgeFrom(found).Start, count)
            .Select(start => start.Sample(random))
            .Where(free => space.Constrain(free).LogJacobian > double.NegativeInfinity)
            .Select(free => Natural(free, found.Symmetry));
        new DensityFingerprint(model, space).Leave(DensityFingerprint.AtStart, Draws, Run.Execution);
        return found;
    }

    protected override Plan<Reals> PlanFor(int variant, Lazy<DensityApproximation> approximation) =>
        RealPlans.Direct(new(() => BridgeFrom(approximation.Value)), space.Dimension, Particles) with
        {
            Thresholds = () => approximation.Value.Witness switch
            {
                null => new(),
                _ when IsOneStep(approximation.Value) => OneStep,
                _ => DensityBridge.Tempered,
            },
            AreTooFew = draws => AreTooFew(draws, approximation.Value),
            NegligibleMass = Negligible,
            Watched = new(presentation.Schema.Names, free => Shown(free, approximation.Value.Symmetry).Values),
            Review = (posterior, key) => new DensityReview(model, space, approximation.Value, Run.Execution).Of(posterior, key),
        };

    protected override DensityFit Summarise((DensityApproximation Approximation, Posterior<Reals> Posterior)[] results, Execution execution)
    {
        var (found, posterior) = results[0];
        var shown = given ?? found.Laplace!;
        var approximation = new Approximation(
            given is null ? "Laplace" : "given start", found.LaplaceEvidence, random => Shown(shown.Sample(random), found.Symmetry));
        var natural = posterior.Select((free, _) => Shown(free, found.Symmetry), execution);
        new DensityFingerprint(model, space).Leave(
            DensityFingerprint.AtPosterior, count => natural.Resample(count, Run.Key.Split("probes")), execution);
        string start = approximation.Name + (model.Refine ? ", refitted to pilot runs" : "");
        return presentation.Summarise(Run.Key.Seed, start, natural, approximation, execution);
    }

    private Point Shown(Reals free, Symmetry symmetry) => presentation.Show(Natural(free, symmetry));

    /// <summary>
    /// A draw in a random cell. Its own last digits choose it, so that the stopping rule and the result see the same draws.
    /// </summary>
    private Point Natural(Reals free, Symmetry symmetry)
    {
        var point = space.Constrain(free).Point;
        return symmetry.IsTrivial
            ? point
            : new(space.Schema, symmetry.Unfold(point.Values, new Key(BitConverter.DoubleToInt64Bits(Spans.Sum(free.AsSpan()))).Open()));
    }

    /// <summary>Whether the start is close to the bulk of the posterior, and the user has left the steps to us.</summary>
    private bool IsClose(DensityApproximation found) => found.Witness?.Cost <= MostCostInOneStep && Run.Settings.Tau1.IsNone;

    /// <summary>Where even a long run would seldom draw, a chance draw outweighs thousands. Only moves can spread that weight.</summary>
    private bool IsOneStep(DensityApproximation found) => IsClose(found) && found.Witness!.MassIsReachedBy(LongRun);

    private bool AreTooFew(double draws, DensityApproximation found) => IsOneStep(found)
        ? !found.Witness!.IsReachedBy(draws)
        : IsClose(found) && (draws < DrawsIfMassIsLacking || !found.Witness!.MassIsGlimpsedBy(draws));

    private Bridge<Reals> BridgeFrom(DensityApproximation found) => found.Start is { } regions
        ? DensityBridge.FromRegions(model, space, regions, found.Symmetry)
        : DensityBridge.Of(model, space, given!, found.Symmetry);
}
