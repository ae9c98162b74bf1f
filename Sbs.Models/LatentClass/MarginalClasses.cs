namespace Sbs.Models;

/// <summary>The latent class model on θ = (log π, log γ, β), with the labels summed out over the patterns.</summary>
/// <param name="layout">The model.</param>
/// <param name="smaller">A good fit with one class fewer, for the search to split.</param>
internal sealed class MarginalClasses(ClassLayout layout, Lazy<double[]>? smaller = null) : ILabelledModel<Reals>
{
    private const int RidgeMoves = 6;

    /// <summary>Beyond this many parameters, a full covariance for each basin costs more memory and draws than can be had.</summary>
    private const int MostCorrelated = 1000;

    /// <summary>The most summits that one scout weighs, and how far below the best their rough scores may be.</summary>
    private const int Contenders = 4, Contention = 8;

    public int Groups => layout.Groups;

    public int FeatureWidth => layout.Width;

    public (double Kept, double Working) BytesPerParticle => ((24.0 * Groups * FeatureWidth) + 400, 0);

    /// <summary>E[x] and E[log x] of each feature.</summary>
    public int MomentWidth => 2 * layout.Width;

    public bool ComponentsDifferInScale => true;

    /// <summary>Products of Dirichlet laws serve while sweeps are cheap enough to mend them, and cannot hold coefficients.</summary>
    public Effort Effort
    {
        get
        {
            var plain = new Effort(
                (layout.Patterns.Cells * (1 + (Groups / 4.0))) + (10.0 * layout.TableLength) + (25.0 * layout.Length) + (Groups << Groups));
            bool correlated = Groups > 1 && layout.Dimension <= MostCorrelated && (plain.IsDear || layout.Terms > 0);
            return correlated ? plain with { Correlated = layout.Dimension } : plain;
        }
    }

    public PointCodec<Reals> Codec => RealPlans.Codec;

    public LabelComponent<Reals> Diffuse => Component([.. layout.PriorShapes]);

    public double LogJoint(Reals point)
    {
        using var table = new Scratch<double>(layout.TableLength);
        return LogJoint(point.AsSpan(), table.Span);
    }

    /// <summary>Ridge moves, and then a Gibbs step: Z given θ, and θ given Z.</summary>
    public Reals Sweep(Reals point, bool backwards, RandomSource random)
    {
        using var scratch = new Scratch<double>(layout.TableLength);
        var table = scratch.Span;
        if (backwards)
        {
            layout.Classify(point.AsSpan(), table);
            return FollowRidges(DrawGivenLabels(point, table, random), table, classify: false, random);
        }

        return DrawGivenLabels(FollowRidges(point, table, classify: true, random), table, random);
    }

    public Reals Permute(Reals point, int[] source) => layout.Permute(point.AsSpan(), source);

    public void Score(Reals point, PanelMatrix natural, Span<double> scores)
    {
        for (int group = 0; group < Groups; group++)
        {
            natural.Multiply(point.AsSpan()[(group * layout.Width)..], scores.Slice(group * natural.PaddedRows, natural.PaddedRows));
        }
    }

    public double[] Moments(Reals point, RandomSource random)
    {
        using var table = new Scratch<double>(layout.TableLength);
        layout.Classify(point.AsSpan(), table.Span);
        double[] shapes = ConditionalShapes(table.Span, random);
        double[] means = layout.Means(shapes);
        double[] logs = layout.MeanLogs(shapes);
        var moments = new double[2 * layout.Length];
        int width = layout.Width;
        for (int group = 0; group < Groups; group++)
        {
            Array.Copy(means, group * width, moments, 2 * group * width, width);
            Array.Copy(logs, group * width, moments, ((2 * group) + 1) * width, width);
        }

        return moments;
    }

    public LabelComponent<Reals> Component(double[] moments, int draws)
    {
        double[] shapes = layout.Transform(
            Half(moments, 0), Half(moments, 1), 0, static (simplex, meanLogs, _) => Dirichlets.FitShapes(simplex, meanLogs));

        double kept = 1 - Widening.Share(layout.Dimension);
        return Component(Array.ConvertAll(shapes, shape => Math.Max(kept * shape, 1e-9)));
    }

    public LabelComponent<Reals> Component(double[] shapes) => new DirichletProduct(layout, shapes);

    /// <summary>Roots of the expected share of respondents with each feature, whose noise is about even.</summary>
    public double[] Coordinates(double[] moments)
    {
        double[] means = Half(moments, 0);
        return Spans.Tabulate(means.Length, index =>
        {
            int feature = index % layout.Width;
            return Math.Sqrt(means[index] * (feature == 0 ? 1 : means[index - feature]));
        });
    }

    public double[] Invariants(Reals point) => [layout.Weights(point).Sum(weight => weight * weight)];

    /// <summary>Draws near the variational optima of the scout's own restarts. The bound is loose, so even poor optima are kept.</summary>
    public Reals[] Search(int scout, double width, Key key, CancellationToken cancellation)
    {
        if (Effort.Correlated > 0)
        {
            return Summits(scout, width, key.Open(), cancellation);
        }

        int restarts = (int)Math.Ceiling(width * Effort.Scaled(3 * Groups, 6));
        var optima = ClassVariational.Optima(layout, restarts, tolerance: 0.01, key, new() { Cancellation = cancellation });
        var contenders = optima.TakeWhile(fit => fit.Bound > optima[0].Bound - 10 - (2 * Groups)).Take(8).ToArray();
        var random = key.Split(-1).Open();
        return Spans.Tabulate(8, chain => layout.Draw([.. contenders[chain % contenders.Length].Shapes], random));
    }

    public RealStart Sharpen(SymmetricMixture<Reals> fitted, Reals[] draws, Key key, Execution execution) =>
        Effort.Correlated > 0 ? new BasinFitting(this, layout, draws, key, execution).Fit(fitted) : fitted;

    /// <summary>Only two scouts begin at the smaller fit, so that agreement between scouts is evidence, and not an echo.</summary>
    private Reals[] Summits(int scout, double width, RandomSource random, CancellationToken cancellation)
    {
        var search = new ClassSearch(new(layout, Prior: 1, cancellation));
        var splits = scout < 2 && smaller is not null ? search.Splits(smaller.Value, random) : [];

        // Each round tries one pair of a class to dissolve and one to split.
        int rounds = (int)(width * 1.5 * Groups * (Groups - 1));
        var summits = search.Run(splits, restarts: (int)Math.Ceiling(width * Groups), rounds, random);
        return [.. summits.TakeWhile(mode => mode.Score > summits[0].Score - Contention).Take(Contenders)
            .Select(mode => mode.Point.AsImmutable())];
    }

    /// <summary>Draws Z from a table of probabilities, and then θ given Z.</summary>
    private Reals DrawGivenLabels(Reals point, Span<double> table, RandomSource random)
    {
        var drawn = layout.Draw(ConditionalShapes(table, random), random);
        if (layout.Regression is not { } regression)
        {
            return drawn;
        }

        double[] next = [.. drawn, .. point.AsSpan()[layout.Length..]];
        regression.Steps.Update(point.AsSpan(), table, next, random);
        return layout.Normalise(next).AsImmutable();
    }

    private double[] Half(double[] moments, int which) =>
        Spans.Tabulate(layout.Length, index => moments[index + (((index / layout.Width) + which) * layout.Width)]);

    private double LogJoint(ReadOnlySpan<double> point, Span<double> table) => layout.LogPrior(point) + layout.Classify(point, table);

    /// <summary>Metropolis moves along ridges. If asked to classify, it leaves the classification of the last point in the table.</summary>
    private Reals FollowRidges(Reals start, Span<double> table, bool classify, RandomSource random)
    {
        int length = layout.PointLength;
        using var scratch = new Scratch<double>((2 * length) + table.Length);
        var probabilities = scratch.Span[..length];
        var proposed = scratch.Span[length..(2 * length)];
        var proposedTable = scratch.Span[(2 * length)..];
        double[] point = [.. start];
        point.CopyTo(probabilities);
        Simd.Exp(probabilities[..layout.Length]);

        // Most proposals leave the simplex, so the likelihood is often not needed at all.
        double? logJoint = classify ? LogJoint(point, table) : null;
        for (int attempt = 0; attempt < (Groups == 1 ? 0 : RidgeMoves); attempt++)
        {
            if (RidgeMove.Propose(layout, point, probabilities, proposed, random) is double logJacobian)
            {
                logJoint ??= LogJoint(point, table);
                double proposedLogJoint = LogJoint(proposed, proposedTable);
                if (random.Accepts(proposedLogJoint + logJacobian - logJoint.Value))
                {
                    logJoint = proposedLogJoint;
                    proposedTable.CopyTo(table);
                    proposed.CopyTo(point);
                    proposed.CopyTo(probabilities);
                    Simd.Exp(probabilities[..layout.Length]);
                }
            }
        }

        return point.AsImmutable();
    }

    /// <summary>Draws Z from a table of probabilities, and gives the shapes of θ's law given it.</summary>
    private double[] ConditionalShapes(Span<double> table, RandomSource random)
    {
        double[] shapes = layout.Allocate(table, random);
        Spans.AddScaled(shapes, 1, layout.PriorShapes.AsSpan());
        return shapes;
    }

    private sealed class DirichletProduct(ClassLayout layout, double[] shapes)
        : LabelComponent<Reals>(Array.ConvertAll(shapes, shape => shape - 1))
    {
        private readonly double logNormaliser = layout.LogNormaliser(shapes);

        public override double LogRest(Reals point) => logNormaliser + (layout.Regression?.LogPrior(point.AsSpan()) ?? 0);

        public override Reals Sample(RandomSource random) =>
            layout.Draw([.. shapes], random).AddRange(layout.Regression?.DrawPrior(random) ?? []);
    }
}
