namespace Sbs.Models;

/// <summary>A density that has a gradient, in the forms that a search with many coordinates needs.</summary>
internal sealed class SmoothDensity(DensityModel model, ParameterSpace space)
{
    private readonly AddGradient gradient = model.GradientOn(space)!;

    public DensityModel Model => model;

    public ParameterSpace Space => space;

    /// <summary>It counts the failures of all the workspaces.</summary>
    public Objective Objective { get; } = model.ObjectiveOn(space);

    public Split Whole { get; } = Split.Around([], space.Dimension);

    /// <summary>What a program has told, if it told of this split.</summary>
    public KnownEffects? KnownAt(Split split) =>
        model.Effects is { } known && known.Split.Hubs.SequenceEqual(split.Hubs) ? known : null;

    public Func<ConditionalDensity> Opener(Split split) => () =>
    {
        var workspace = new Workspace(Objective, gradient, split, KnownAt(split)?.Open());
        return split.Basis?.Turn(workspace) ?? workspace;
    };

    /// <summary>The hubs as a model of their own, with the effects integrated out by Laplace's approximation.</summary>
    public DensityModel Marginal(Anchor anchor)
    {
        var open = Opener(anchor.Split);
        var placements = new Pool<Placement>(() => new(anchor, open()));
        return new(Array.ConvertAll(anchor.Split.Hubs, hub => Parameter.Real(space.NameOf(hub))), point =>
        {
            using var lease = placements.Rent();
            lease.Item.Place(point.Values.AsSpan());
            return lease.Item.LogMarginal < double.PositiveInfinity ? lease.Item.LogMarginal : double.NegativeInfinity;
        });
    }

    /// <summary>A program's own workspace is faster, and a failure of its height is still counted and judged in the usual way.</summary>
    private sealed class Workspace(Objective objective, AddGradient gradient, Split split, ConditionalDensity? faster) : ConditionalDensity
    {
        private readonly double[] free = new double[split.Dimension], sums = new double[split.Dimension];

        public override void Hold(ReadOnlySpan<double> hubs)
        {
            Split.Put(hubs, split.Hubs, free);
            faster?.Hold(hubs);
        }

        public override double Height(ReadOnlySpan<double> effects) =>
            faster?.Height(effects) is < double.PositiveInfinity and double height ? height : objective.At(With(effects));

        public override bool Slopes(ReadOnlySpan<double> effects, Span<double> slopes)
        {
            if (faster is not null)
            {
                return faster.Slopes(effects, slopes);
            }

            Array.Clear(sums);
            if (!double.IsFinite(Spans.Dot(With(effects).AsSpan(), free)))
            {
                return false;
            }

            try
            {
                gradient(free.AsImmutable(), 1, sums);
            }
            catch (OverflowException)
            {
                return false;
            }

            Spans.Gather(sums, split.Effects, slopes);
            return double.IsFinite(Spans.Dot(slopes, slopes));
        }

        /// <summary>The density copies what it is given before the user sees it, so this array may change afterwards.</summary>
        private Reals With(ReadOnlySpan<double> effects)
        {
            Split.Put(effects, split.Effects, free);
            return free.AsImmutable();
        }
    }
}
