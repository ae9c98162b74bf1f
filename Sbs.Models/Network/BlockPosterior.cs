namespace Sbs.Models;

/// <summary>
/// The posterior for one number of groups, made readable: named values in one labelling, and facts about nodes and pairs.
/// </summary>
internal sealed class BlockPosterior(LabelledBlocks model, BlockVariational fit, Posterior<BlockState> posterior, Key key)
{
    /// <summary>A few draws tell the groups of a large network apart, and each costs n·g numbers.</summary>
    private const int DrawsToRelabelLarge = 8;

    private readonly PairDesign design = model.Sampler.Design;
    private readonly int groups = model.Groups;
    private readonly Schema schema = SchemaOf(model.Sampler.Design.Covariates.Select(covariate => covariate.Name), model.Groups);
    private readonly Func<BlockState, int[]> relabel = Relabelling.Fit(
        model,
        posterior,
        state => state.Sizes(model.Groups),
        key.Split("relabel"),
        model.FeatureWidth > InputLimits.MatrixNodes ? DrawsToRelabelLarge : Relabelling.DrawsAt(model.Effort.SweepCost));

    private ImmutableArray<Reals> memberships;

    public BlockSampler Sampler => model.Sampler;

    /// <summary>The draws as the sampler made them.</summary>
    public Posterior<BlockState> States => posterior;

    /// <inheritdoc cref="EmptyGroups.LogRatio"/>
    public Option<Estimate> LogRatioFromEmptyGroups { get; } = EmptyGroups.LogRatio(model.Sampler, posterior);

    /// <summary>Means of conditional probabilities, which are smoother than counts of labels. They are worked out once.</summary>
    public ImmutableArray<Reals> Memberships => memberships.IsDefault ? memberships = MeanProbabilities() : memberships;

    public Posterior<Point> Unrelabelled =>
        posterior.Select((state, index) => ToPoint(state, index, Sampler.Prior.Weights), Execution.Sequential);

    public static Schema SchemaOf(IEnumerable<string> terms, int groups) =>
        new([.. terms.Select(term => new Variable(term)), new("alpha", groups, groups), new("pi", groups)]);

    public ModelFit Summarise(Execution execution)
    {
        int terms = design.Terms, effects = groups * groups;
        string? Label(int index) => (index - terms) switch
        {
            < 0 => schema.Names[index],
            var cell when cell >= effects => $"group {cell - effects + 1}: share",
            var cell when design.Directed => $"group {(cell / groups) + 1} to group {(cell % groups) + 1}",
            var cell => cell / groups > cell % groups ? null : $"group {(cell / groups) + 1} with group {(cell % groups) + 1}",
        };
        var points = posterior.Select((state, index) => ToRelabelledPoint(state, index, Sampler.Prior.Weights), execution);
        return FitContents.Summarise(groups, points, Approximate(), execution, Label);
    }

    /// <summary>Equally weighted draws in the labelling of the results.</summary>
    public ImmutableArray<BlockState> Draws(int count) => [.. posterior.Resample(count, key.Split("average")).Select(Relabelled)];

    /// <summary>Any state as named values in the labelling of the results. The index picks its π, whose prior has this shape.</summary>
    public Point ToRelabelledPoint(BlockState state, int index, double shape) => ToPoint(Relabelled(state), index, shape);

    private ImmutableArray<Reals> MeanProbabilities()
    {
        var draws = Draws(groups == 1 ? 1 : (int)Math.Clamp(4e7 / design.Size / design.Size, 100, 2000));
        var mean = new double[groups * design.Size];
        foreach (var state in draws)
        {
            Spans.AddScaled(mean, 1.0 / draws.Length, Sampler.LabelProbabilities(state));
        }

        return [.. mean.Select(probability => Math.Min(1, probability)).Chunk(groups).Select(Spans.AsImmutable)];
    }

    private BlockState Relabelled(BlockState state) => model.Permute(state, relabel(state));

    /// <summary>π was summed out, so each draw gets one from its Dirichlet law given the labels.</summary>
    private Point ToPoint(BlockState state, int index, double shape)
    {
        double[] shapes = Array.ConvertAll(state.Sizes(groups), size => size + shape);
        return ToPoint([.. state.Beta], [.. state.Alpha], Dirichlets.Draw(shapes, key.Split(groups).Split(index).Open()));
    }

    private Point ToPoint(double[] beta, double[] alpha, double[] weights)
    {
        double shift = Scaling.ToDataUnits(design.Scalings.AsSpan(), beta);
        double[] effects = Spans.Tabulate(groups * groups, cell => shift + alpha[design.Block(cell / groups, cell % groups, groups)]);
        return new(schema, [.. beta, .. effects, .. weights]);
    }

    private Approximation Approximate()
    {
        int[] source = relabel(model.Sampler.State(fit.Labels(), fit.Beta, fit.Alpha));
        double[] alpha = model.Sampler.PermuteBlocks(fit.Alpha, source), variances = model.Sampler.PermuteBlocks(fit.AlphaVariance, source);
        double[] shapes = Relabelling.PermuteRows(fit.WeightShapes(model.Sampler.Prior), source);
        int terms = fit.Beta.Length;
        var coefficients = terms > 0 ? new Gaussian(AffineMap.FromCovariance(fit.Beta, fit.BetaCovariance)) : null;
        return new("variational Bayes", fit.Bound, random => ToPoint(
            [.. coefficients?.Sample(random) ?? []],
            Spans.Tabulate(alpha.Length, block => alpha[block] + (Math.Sqrt(variances[block]) * random.Normal())),
            Dirichlets.Draw([.. shapes], random)))
        {
            Moments = index => index < terms
                ? (fit.Beta[index] / design.Scalings[index].Scale, coefficients!.Affine.Sd(index) / design.Scalings[index].Scale)
                : null,
        };
    }
}
