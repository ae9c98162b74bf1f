namespace Sbs.Models;

/// <summary>The latent class model on θ = (log π, log γ), with the labels summed out over the patterns.</summary>
internal sealed class MarginalClasses(ClassLayout layout) : ILabelledModel<Reals>
{
    private const int RidgeMoves = 4;

    public int Groups => layout.Groups;

    public int FeatureWidth => layout.Width;

    /// <summary>E[x] and E[log x] of each feature.</summary>
    public int MomentWidth => 2 * layout.Width;

    public bool ComponentsDifferInScale => true;

    public Effort Effort =>
        new((layout.Patterns.Cells * (1 + (Groups / 4.0))) + (10.0 * layout.TableLength) + (25.0 * layout.Length) + (Groups << Groups));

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
            return FollowRidges(layout.Draw(ConditionalShapes(table, random), random), table, classify: false, random);
        }

        FollowRidges(point, table, classify: true, random);
        return layout.Draw(ConditionalShapes(table, random), random);
    }

    public Reals Permute(Reals point, int[] source) => Relabelling.PermuteRows(point.AsSpan(), source).AsImmutable();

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

        // Widening costs about dimension × share² / 4 nats, so it shrinks as the dimension grows.
        double kept = 1 - Math.Min(0.1, 0.5 / Math.Sqrt(layout.Dimension));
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
        int restarts = (int)Math.Ceiling(width * Effort.Scaled(3 * Groups, 6));
        var optima = ClassVariational.Optima(layout, restarts, tolerance: 0.01, key, new() { Cancellation = cancellation });
        var contenders = optima.TakeWhile(fit => fit.Bound > optima[0].Bound - 10 - (2 * Groups)).Take(8).ToArray();
        var random = key.Split(-1).Open();
        return Spans.Tabulate(8, chain => layout.Draw([.. contenders[chain % contenders.Length].Shapes], random));
    }

    private double[] Half(double[] moments, int which) =>
        Spans.Tabulate(layout.Length, index => moments[index + (((index / layout.Width) + which) * layout.Width)]);

    private double LogJoint(ReadOnlySpan<double> point, Span<double> table) => layout.LogPrior(point) + layout.Classify(point, table);

    /// <summary>Metropolis moves along ridges. If asked to classify, it leaves the classification of the last point in the table.</summary>
    private Reals FollowRidges(Reals start, Span<double> table, bool classify, RandomSource random)
    {
        int length = layout.Length;
        using var scratch = new Scratch<double>((2 * length) + table.Length);
        var probabilities = scratch.Span[..length];
        var proposed = scratch.Span[length..(2 * length)];
        var proposedTable = scratch.Span[(2 * length)..];
        double[] point = [.. start];
        point.CopyTo(probabilities);
        Simd.Exp(probabilities);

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
                    Simd.Exp(probabilities);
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

        public override double LogRest(Reals point) => logNormaliser;

        public override Reals Sample(RandomSource random) => layout.Draw([.. shapes], random);
    }
}
