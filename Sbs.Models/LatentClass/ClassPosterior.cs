namespace Sbs.Models;

/// <summary>The posterior for one number of classes, made readable: named values in one labelling, and memberships.</summary>
internal sealed class ClassPosterior(ClassLayout layout, ClassVariational variational, Posterior<Reals> posterior, Key key)
{
    /// <summary>Σπ², the chance that two respondents share a class. No relabelling changes it.</summary>
    public const string Concentration = "sumSquaredWeights";

    private readonly Schema schema = SchemaOf(layout.Groups, layout.Width - 1);
    private readonly Func<Reals, int[]> relabel =
        Relabelling.Fit(new MarginalClasses(layout), posterior, layout.Weights, key.Split("relabel"));

    public Posterior<Point> Unrelabelled => posterior.Select(logs => ToPoint(schema, logs));

    public static Schema SchemaOf(int groups, int levels) =>
        new(new Variable("pi", groups), new Variable("gamma", groups, levels), new Variable(Concentration));

    private static Point ToPoint(Schema schema, Reals logs)
    {
        int groups = schema.Variables[0].Length, width = logs.Length / groups;
        var values = new double[logs.Length + 1];
        for (int group = 0; group < groups; group++)
        {
            values[group] = logs[group * width];
            logs.CopyTo((group * width) + 1, values, groups + (group * (width - 1)), width - 1);
        }

        Simd.Exp(values);
        values[^1] = Spans.Dot(values.AsSpan(0, groups), values);
        return new(schema, values.AsImmutable());
    }

    public ModelFit Summarise(Execution execution)
    {
        int groups = layout.Groups, levels = layout.Width - 1;
        double[] shapes = Relabelling.PermuteRows(variational.Shapes, relabel(layout.MeanLogs(variational.Shapes).AsImmutable()));
        double[] means = layout.Means(shapes);
        string[] answers = [.. layout.Patterns.Items.SelectMany(item => item.Levels.Select(level => $"{item.Name} = {level}"))];

        // A point holds all of π and then γ row by row, whereas the layout keeps each class's π with its γ.
        int GammaClass(int index) => (index - groups) / levels;
        int GammaLevel(int index) => (index - groups) % levels;
        (double Mean, double Sd) Moments(int index)
        {
            int feature = index < groups ? index * layout.Width : (GammaClass(index) * layout.Width) + 1 + GammaLevel(index);
            return Dirichlets.Moments(shapes[feature], shapes[feature] / means[feature]);
        }

        string Label(int index) => index switch
        {
            _ when index < groups => $"class {index + 1}: share",
            _ when index < shapes.Length => $"class {GammaClass(index) + 1}: {answers[GammaLevel(index)]}",
            _ => "sum of squared shares",
        };

        Point Draw(RandomSource random) => ToPoint(schema, layout.Draw([.. shapes], random));
        var approximation = new Approximation("variational Bayes", variational.Bound, Draw)
        {
            Moments = index => index < shapes.Length ? Moments(index) : null,
        };
        var points = posterior.Select((logs, _) => ToPoint(schema, Relabelled(logs)), execution);
        return FitContents.Summarise(groups, points, approximation, execution, Label);
    }

    /// <summary>For each row of some patterns on the same items, the mean over draws of its probability of each class.</summary>
    public ImmutableArray<Reals> Memberships(Patterns patterns)
    {
        int stride = patterns.Counts.Length;
        var draws = posterior.Resample((int)Math.Clamp(1e9 / patterns.Cells / layout.Groups, 100, 4000), key.Split("memberships"));
        double[] sum = new double[layout.Groups * stride], table = new double[sum.Length];
        foreach (var logs in draws)
        {
            patterns.Score(Relabelled(logs).AsSpan(), table);
            patterns.Normalise(table);
            Spans.AddScaled(sum, 1.0 / draws.Length, table);
        }

        Reals Probabilities(int pattern) => Spans.Tabulate(layout.Groups, group => sum[(group * stride) + pattern]).AsImmutable();
        var ofPattern = Spans.Tabulate(patterns.Count, Probabilities);
        return Array.ConvertAll(patterns.OfRow, pattern => ofPattern[pattern]).AsImmutable();
    }

    private Reals Relabelled(Reals logs) => Relabelling.PermuteRows(logs.AsSpan(), relabel(logs)).AsImmutable();
}
