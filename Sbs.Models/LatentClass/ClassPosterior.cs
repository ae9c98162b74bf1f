namespace Sbs.Models;

/// <summary>The posterior for one number of classes, made readable: named values in one labelling, and memberships.</summary>
internal sealed class ClassPosterior
{
    /// <summary>Σπ², the chance that two respondents share a class. No relabelling changes it.</summary>
    public const string Concentration = "sumSquaredWeights";

    /// <summary>Enough to average a table of answers that is then held against counts.</summary>
    private const int DependenceDraws = 100;

    private readonly LatentClassData data;
    private readonly ClassLayout layout;
    private readonly ClassVariational? variational;
    private readonly Posterior<Reals> posterior;
    private readonly Key key;
    private readonly Schema schema;
    private readonly Func<Reals, int[]> relabel;
    private readonly Lazy<Reals[]> ofOwnPatterns;

    public ClassPosterior(LatentClassData data, ClassLayout layout, ClassApproximation approximation, Posterior<Reals> posterior, Key key)
    {
        (this.data, this.layout, this.posterior, this.key) = (data, layout, posterior, key);
        (variational, Criteria) = (approximation.Optima.FirstOrDefault(), approximation.Criteria);
        schema = SchemaOf(layout.Groups, layout.Width - 1, layout.Terms);
        relabel = Relabelling.Fit(new MarginalClasses(layout), posterior, layout.Shares, key.Split("relabel"), DrawsToRelabel(layout));
        ofOwnPatterns = new(() => OfPatterns(layout));
    }

    public ClassCriteria Criteria { get; }

    public ClassDraws Draws => new(layout, posterior);

    public Posterior<Point> Unrelabelled => posterior.Select(ToPoint);

    public static Schema SchemaOf(int groups, int levels, int terms) => new(
    [
        new("pi", groups),
        new("gamma", groups, levels),
        new(Concentration),
        .. terms == 0 ? [] : new Variable[] { new("share", groups), new("beta", groups, terms) },
    ]);

    /// <summary>A draw with named values, in the labelling of the results.</summary>
    public Point Report(Reals logs) => ToPoint(Relabelled(logs));

    public ModelFit Summarise(Execution execution)
    {
        int groups = layout.Groups, levels = layout.Width - 1, shares = layout.Length + 1, coefficients = shares + groups;
        string[] answers = [.. layout.Patterns.Items.SelectMany(item => item.Levels.Select(level => $"{item.Name} = {level}"))];
        string Contrast((int Group, int Term) cell) => $"class {cell.Group + 1} against 1: {data.Covariates!.Names[cell.Term]}";
        string? Label(int index) => index switch
        {
            _ when index < groups => $"class {index + 1}: share{(layout.Terms > 0 ? " at the covariates' means" : "")}",
            _ when index < layout.Length => $"class {((index - groups) / levels) + 1}: {answers[(index - groups) % levels]}",
            _ when index < shares => "sum of squared shares",
            _ when index < coefficients => $"class {index - shares + 1}: share",
            _ when index < coefficients + layout.Terms => null,
            _ => Contrast(Math.DivRem(index - coefficients, layout.Terms)),
        };

        var points = posterior.Select((logs, _) => Report(logs), execution);
        return FitContents.Summarise(groups, points, variational is null ? null : Approximate(variational), execution, Label);
    }

    /// <summary>For each row, the mean over draws of its probability of each class: of the survey, or of other patterns.</summary>
    public ImmutableArray<Reals> Memberships(Patterns? others = null)
    {
        var ofPattern = others is null ? ofOwnPatterns.Value : OfPatterns(layout.For(others));
        return Array.ConvertAll((others ?? layout.Patterns).OfRow, pattern => ofPattern[pattern]).AsImmutable();
    }

    /// <summary>For the respondents whose most probable class is each one, the sums of their probabilities of each class.</summary>
    public double[][] Classification()
    {
        double[][] sums = Spans.Tabulate(layout.Groups, _ => new double[layout.Groups]);
        foreach (var (pattern, chances) in ofOwnPatterns.Value.Index())
        {
            Spans.AddScaled(sums[Spans.IndexOfMax(chances.AsSpan())], layout.Patterns.Counts[pattern], chances.AsSpan());
        }

        return sums;
    }

    public ItemPair[] Dependence() => LocalDependence.Of(layout, [.. posterior.Resample(DependenceDraws, key.Split("dependence"))]);

    public Posterior<Point> Outcomes() => new ClassOutcomes(data.Side, layout)
        .Of(count => [.. posterior.Resample(count, key.Split("outcomes")).Select(Relabelled)], posterior, key.Split("bootstrap"));

    /// <summary>It stands apart from the cost of a sweep in <see cref="MarginalClasses.Effort"/>, so that that one may be tuned.</summary>
    private static int DrawsToRelabel(ClassLayout layout) => Relabelling.DrawsAt(
        (layout.Patterns.Cells * (1 + (layout.Groups / 4.0))) + (10.0 * layout.TableLength) + (25.0 * layout.Length)
        + (layout.Groups << layout.Groups));

    private Reals[] OfPatterns(ClassLayout rows)
    {
        int stride = rows.Patterns.Counts.Length;
        var draws = posterior.Resample((int)Math.Clamp(1e9 / rows.Patterns.Cells / rows.Groups, 100, 4000), key.Split("memberships"));
        double[] sum = new double[rows.TableLength], table = new double[sum.Length];
        foreach (var logs in draws)
        {
            rows.Classify(Relabelled(logs).AsSpan(), table);
            Spans.AddScaled(sum, 1.0 / draws.Length, table);
        }

        return Spans.Tabulate(rows.Patterns.Count, pattern =>
            Spans.Tabulate(rows.Groups, group => sum[(group * stride) + pattern]).AsImmutable());
    }

    private Approximation Approximate(ClassVariational fit)
    {
        double[] shapes = Relabelling.PermuteRows(fit.Shapes, relabel(layout.MeanLogs(fit.Shapes).AsImmutable()));
        double[] means = layout.Means(shapes);
        (double Mean, double Sd) Moments(int index)
        {
            var (group, level) = Math.DivRem(index - layout.Groups, layout.Width - 1);
            int feature = index < layout.Groups ? index * layout.Width : (group * layout.Width) + 1 + level;
            return Dirichlets.Moments(shapes[feature], shapes[feature] / means[feature]);
        }

        return new("variational Bayes", fit.Bound, random => ToPoint(layout.Draw([.. shapes], random)))
        {
            Moments = index => index < shapes.Length ? Moments(index) : null,
        };
    }

    /// <summary>A point holds all of π and then γ row by row, whereas the layout keeps each class's π with its γ.</summary>
    private Point ToPoint(Reals logs)
    {
        int groups = layout.Groups, width = layout.Width, length = layout.Length, terms = layout.Terms;
        var values = new double[schema.Names.Length];
        for (int group = 0; group < groups; group++)
        {
            values[group] = logs[group * width];
            logs.CopyTo((group * width) + 1, values, groups + (group * (width - 1)), width - 1);
        }

        Simd.Exp(values.AsSpan(0, length + 1));
        values[length] = Spans.Dot(values.AsSpan(0, groups), values);
        layout.Regression?.Shares(logs.AsSpan()).CopyTo(values, length + 1);
        for (int cell = 0; cell < groups * terms; cell++)
        {
            values[length + 1 + groups + cell] = (logs[length + cell] - logs[length + (cell % terms)])
                / data.Covariates!.Scalings[cell % terms].Scale;
        }

        return new(schema, values.AsImmutable());
    }

    private Reals Relabelled(Reals logs) => layout.Permute(logs.AsSpan(), relabel(logs));
}
